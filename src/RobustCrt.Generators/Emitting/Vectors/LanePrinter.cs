using RobustCrt.Decoders;
using RobustCrt.Lanes;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Prints steps on vectors as C#. The text names no width: that is left to the using directives around it.</summary>
/// <param name="writer">Receives the text.</param>
/// <param name="scope">Names the locals.</param>
/// <param name="isAnyWidth">Whether the vectors are those of System.Numerics, which spells a few things otherwise.</param>
internal sealed class LanePrinter(SourceWriter writer, Scope scope, bool isAnyWidth)
{
    /// <summary>The alias for a vector of some lanes.</summary>
    public static string Vector(Element element) => element + "s";

    public static string Keyword(Element element) =>
        element switch
        {
            Element.Single => "float",
            Element.Double => "double",
            Element.Int32 => "int",
            Element.Int64 => "long",
            Element.UInt32 => "uint",
            _ => "ulong",
        };

    public void Print(IEnumerable<LaneStep> steps)
    {
        foreach (LaneStep step in steps)
        {
            Print(step);
        }
    }

    public Code Text(Lane lane) =>
        lane switch
        {
            LaneLocal local => scope.NameOf(local, local.Name),
            Splat splat => Filled(splat.Type, Number(splat)),
            CounterSplat counter => Filled(counter.Type, $"({Keyword(counter.Type)}){Text(counter.Counter)}"),
            _ => Text((Operation)lane),
        };

    private static string Number(Splat splat) =>
        splat.Type switch
        {
            Element.Single => Literals.Single(splat.Real),
            Element.Double => Literals.Double(splat.Real),
            Element.Int32 => Spelling.Integer(splat.Whole, Width.Int),
            Element.Int64 => Spelling.Integer(splat.Whole, Width.Long),
            Element.UInt32 => Spelling.Unsigned(splat.Whole, Width.Int),
            _ => Spelling.Unsigned(splat.Whole, Width.Long),
        };

    private void Print(LaneStep step)
    {
        switch (step)
        {
            case Remark remark:
                writer.BlankLine();
                writer.Line("// " + remark.Text);
                break;
            case SetLocal set:
                Code value = Text(set.Value);
                writer.Statement($"{(set.Declares ? Vector(set.Local.Type) + " " : "")}{Text(set.Local)} = {value};");
                break;
            case IfAny branch:
                writer.Block($"if ({Bits(branch.Mask)} != 0)", () => Print(branch.Body));
                break;
            case CountedLoop loop:
                Code counter = Text(loop.Counter);
                writer.Block($"for (int {counter} = 1; {counter} <= {Literals.Digits(loop.Count)}; {counter}++)", () => Print(loop.Body));
                break;
            case BreakUnless exit:
                writer.Statement($"if ({Bits(exit.Mask)} == 0) break;");
                break;
        }
    }

    private string Filled(Element type, string number) => isAnyWidth ? $"new {Vector(type)}({number})" : $"Create({number})";

    private string Bits(Lane mask) => $"{Text(mask).At(Binding.Atom)}.ExtractMostSignificantBits()";

    private Code Text(Operation operation)
    {
        Code X(int i) => Text(operation.Operands[i]);

        // A vector can be multiplied by a plain number.
        Code Factor(int i) => operation.Operands[i] is Splat splat && operation.Operands[1 - i] is not Splat ? Number(splat) : X(i);

        return operation.Method switch
        {
            "Add" => Code.Add(X(0), X(1)),
            "Subtract" => Code.Subtract(X(0), X(1)),
            "Multiply" => Code.Times(Factor(0), Factor(1)),
            "Negate" => Code.Negate(X(0)),
            "BitwiseAnd" => Code.Loose(X(0), "&", X(1)),
            "BitwiseOr" => new($"{X(0).At(Binding.Or)} | {X(1).At(Binding.Or)}", Binding.Or),
            "OnesComplement" => new("~" + X(0).At(Binding.Unary), Binding.Unary),
            "LessThan" or "LessThanOrEqual" or "GreaterThan" when isAnyWidth =>
                $"{operation.Method}<{Keyword(operation.Type)}>({X(0)}, {X(1)})",
            _ when operation.Method == $"As{operation.Type}" => isAnyWidth
                ? $"AsVector{operation.Type}({X(0)})"
                : $"{X(0).At(Binding.Atom)}.{operation.Method}()",
            _ when operation.Bits is { } bits => $"{operation.Method}({X(0)}, {Literals.Digits(bits)})",
            _ => $"{operation.Method}({string.Join(", ", operation.Operands.Select(Text))})",
        };
    }
}
