using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>Prints a kernel as C# 7.3 for one set of readings, each number in the narrowest type that holds it.</summary>
internal sealed class ScalarPrinter(SourceWriter writer, Scope scope, WideIntegers wide, RealFormat reals) : Printer(writer, scope, reals)
{
    /// <summary>The statement that an <see cref="Escape"/> runs.</summary>
    public string? OnEscape { get; init; }

    private string RealMath => Reals.SingleArithmetic ? "global::System.MathF" : "global::System.Math";

    /// <summary>An integer in another type; a narrower one keeps the low bits.</summary>
    public Code As(Node node, Width width) =>
        node.Kind != Kind.Integer ? Operand(node)
        : node.IsConstant ? Integer(node.Constant.Numerator, width, typed: true)
        : Cast(Operand(node), node.Width, width);

    /// <summary>Prints a routine as a method that returns its outputs through parameters.</summary>
    public void PrintSearch(Routine routine)
    {
        IEnumerable<string> inputs = routine.Inputs.Select(input => $"{TypeOf(input)} {Scope.NameOf(input)}");
        string[] results = [.. routine.Outputs.Select((_, i) => Scope.Fresh(Names.Indexed("result", i)))];
        Writer.Gap();
        Writer.Block(
            $"internal static void Search({string.Join(", ", inputs.Concat(routine.Outputs.Select((output, i) => $"out {TypeOf(output)} {results[i]}")))})",
            () => Writer.Block("unchecked", () =>
                {
                    Print(routine.Body);
                    Writer.Gap();
                    for (int i = 0; i < results.Length; i++)
                    {
                        Writer.Line($"{results[i]} = {Operand(routine.Outputs[i])};");
                    }
                })
        );
    }

    protected override string TypeOf(Node node) =>
        node.Kind switch
        {
            Kind.Flag => "bool",
            Kind.Real => Reals.Type,
            _ => Type(node.Width),
        };

    protected override void PrintControl(Statement statement)
    {
        switch (statement)
        {
            case Assign assign:
                Writer.Line(
                    $"{(assign.Declares ? TypeOf(assign.Variable) + " " : "")}{Operand(assign.Variable)} = {As(assign.Value, assign.Variable.Width)};"
                );
                break;
            case Escape escape:
                Writer.Line($"if ({Operand(escape.Condition)}) {OnEscape}");
                break;
            case When branch:
                Writer.Block($"if ({Operand(branch.Condition)})", () => Print(branch.Body));
                break;
            case Repeat repeat:
                Code counter = Operand(repeat.Counter);
                Writer.Block($"for (int {counter} = 1; {counter} <= {Literals.Digits(repeat.Counter.High)}; {counter}++)", () =>
                    Print(repeat.Body)
                );
                break;
            case BreakIf exit:
                Writer.Line($"if ({Operand(exit.Condition)}) break;");
                break;
            case Call call:
                IEnumerable<string> results = call.Results.Select(result => $"out {TypeOf(result)} {Operand(result)}");
                Writer.Line(
                    $"Crt.Kernel.Search({string.Join(", ", call.Arguments.Select(argument => Operand(argument).Text).Concat(results))});"
                );
                break;
        }
    }

    protected override Code Formula(Node node)
    {
        Node[] x = node.Operands;
        Width common = x.Where(operand => operand.Kind == Kind.Integer).Select(operand => operand.Width).Aggregate(Width.Int, Widths.Wider);
        string Compare(string sign) => $"{As(x[0], common).At(Binding.Additive)} {sign} {As(x[1], common).At(Binding.Additive)}";
        return node.Op switch
        {
            Op.Sum => node.Kind == Kind.Real ? RealSum(node, value => Reals.Literal(value), Reals.Type) : IntegerSum(node, 1),
            Op.Product => Times(As(x[0], node.Width), As(x[1], node.Width)),
            Op.Quotient or Op.Remainder => Cast(Divide(node), common, node.Width),
            Op.Reduce when node.Kind == Kind.Integer => Cast(
                new($"{Operand(x[0])} % {Integer(node.Constant.Numerator, common)}", Binding.Multiplicative),
                common,
                node.Width
            ),

            // In double even for a float, whose own period would be off by a rounding for every turn.
            Op.Reduce => new(
                $"{(Reals.SingleArithmetic ? "(float)" : "")}({Operand(x[0])} % {Literals.Double(node.Constant.ToDouble())})",
                Binding.Unary
            ),
            Op.Round or Op.Floor or Op.Abs => $"{RealMath}.{node.Op}({Operand(x[0])})",
            Op.Sign => new($"{Operand(x[0]).At(Binding.Additive)} < 0 ? {Reals.Literal(-1)} : {Reals.Literal(1)}", Binding.Loose),
            Op.Min or Op.Max when node.Kind == Kind.Real => $"{RealMath}.{node.Op}({Operand(x[0])}, {Operand(x[1])})",
            Op.Min or Op.Max => Cast(
                $"{(common == Width.Wide ? wide.Type : "global::System.Math")}.{node.Op}({As(x[0], common)}, {As(x[1], common)})",
                common,
                node.Width
            ),
            Op.Clamp => Clamp(node),
            Op.ToReal when common == Width.Wide && wide.UsesStruct => $"{wide.Type}.ToDouble({Operand(x[0])})",
            Op.ToReal => new($"({Reals.Type}){Operand(x[0]).At(Binding.Atom)}", Binding.Unary),
            Op.Select => new(
                $"{Operand(x[0]).At(Binding.Or)} ? {As(x[1], node.Width).At(Binding.Or)} : {As(x[2], node.Width)}",
                Binding.Loose
            ),
            Op.Less => new(Compare("<"), Binding.Comparison),
            Op.LessOrEqual => new(Compare("<="), Binding.Comparison),
            Op.Outside => Outside(node, Widths.Wider(common, Widths.Of(0, node.Constant.Numerator))),
            Op.Or => new($"{Operand(x[0]).At(Binding.Or)} || {Operand(x[1]).At(Binding.Or)}", Binding.Or),
            Op.Not => new("!" + Operand(x[0]).At(Binding.Unary), Binding.Unary),
            _ => throw new InvalidOperationException($"{node.Op} has no formula."),
        };
    }

    private static string UnsignedType(Width width) => width == Width.Int ? "uint" : "ulong";

    private string Type(Width width) => width == Width.Wide ? wide.Type : ApiTypes.Integer(width);

    private Code Cast(Code code, Width from, Width to)
    {
        string operand = code.At(code.Text[0] == '-' ? Binding.Atom : Binding.Unary);
        string through =
            from != Width.Wide ? operand
            : wide.UsesBigInteger ? $"(ulong)({operand} & ulong.MaxValue)"
            : (to == Width.Int ? "(long)" : "") + operand;
        return from == to ? code : new($"({Type(to)}){(through[0] == '-' ? $"({through})" : through)}", Binding.Unary);
    }

    /// <summary>A constant. Unless it is to be <paramref name="typed"/>, a wide one that fits a long is left to convert itself.</summary>
    private Code Integer(BigInteger value, Width width, bool typed = false) =>
        width != Width.Wide ? Literals.Integer(Literals.Wrap(value, width), width)
        : typed && Widths.Of(value, value) != Width.Wide ? Cast(wide.Literal(value), Width.Long, Width.Wide)
        : wide.Literal(value);

    private Code IntegerSum(Node node, BigInteger scale)
    {
        Width width = node.Width;
        (bool Negative, Code Magnitude) Term(BigInteger factor, Node? operand, bool first)
        {
            factor = width == Width.Wide ? factor * scale : Literals.Wrap(factor * scale, width);

            // The most negative number has no magnitude in its own type.
            bool negative = factor.Sign < 0 && Widths.Of(0, -factor) <= width;
            BigInteger size = negative ? -factor : factor;
            if (operand is null)
            {
                return (negative, Integer(size, width));
            }

            // A long factor or an earlier term widens an int by itself.
            Code value =
                width == Width.Long && operand.Width == Width.Int && !(first && size.IsOne) ? Operand(operand) : As(operand, width);
            return (negative, size.IsOne ? value : Times(Integer(size, width), value));
        }

        IEnumerable<(bool, Code)> terms = node.Operands.Select((operand, i) => Term(node.Factors[i].Numerator, operand, i == 0));
        return node.IsConstant
            ? Integer(node.Constant.Numerator, width, typed: true)
            : Join(node.Constant.Sign == 0 ? terms : terms.Append(Term(node.Constant.Numerator, null, false)));
    }

    private Code Divide(Node node)
    {
        (Code dividend, Width width, BigInteger divisor) = (Operand(node.Operands[0]), node.Operands[0].Width, node.Constant.Numerator);
        if (divisor.IsPowerOfTwo && node.Op == Op.Quotient)
        {
            int bits = Math.Min(
                Integers.BitLength(divisor) - 1,
                width switch
                {
                    Width.Int => 31,
                    Width.Long => 63,
                    _ => int.MaxValue,
                }
            );
            return new($"{dividend.At(Binding.Unary)} >> {Literals.Digits(bits)}", Binding.Loose);
        }

        if (width == Width.Wide)
        {
            return wide.Divide(node, dividend);
        }

        if (divisor.IsPowerOfTwo)
        {
            return new($"{dividend.At(Binding.Unary)} & {Integer(divisor - 1, width)}", Binding.Loose);
        }

        // A comment says what each multiplication stands for, and comments do not nest.
        bool simple = width == Width.Int && !dividend.Text.Contains("/*");
        string meaning = $"{(node.Op == Op.Quotient ? "/" : "%")} {Literals.Digits(divisor)}";
        if (simple && node.Op == Op.Quotient && Reciprocal.For(node, 31) is { } small)
        {
            return new(
                $"({Times(dividend, Literals.Digits(small.Factor))}) >> {Literals.Digits(small.Shift)} /* {dividend.At(Binding.Unary)} {meaning} */",
                Binding.Loose
            );
        }

        if (simple && node.Op == Op.Remainder && Reciprocal.At(node, 32) is { } full)
        {
            // The fraction wraps at 32 bits, so the dividend's own factors merge into the reciprocal.
            Node x = node.Operands[0];
            Code fraction = x is { Op: Op.Sum, Name: null } ? IntegerSum(x, full.Factor) : Times(dividend, Integer(full.Factor, width));
            return new(
                $"(int)(((ulong)(uint)({fraction}) * {Literals.Digits(divisor)}) >> 32) /* {dividend.At(Binding.Unary)} {meaning} */",
                Binding.Loose
            );
        }

        return new($"({Type(width)})(({UnsignedType(width)}){dividend.At(Binding.Unary)} {meaning})", Binding.Unary);
    }

    private Code Outside(Node node, Width width) =>
        new(
            $"({UnsignedType(width)}){As(node.Operands[0], width).At(Binding.Unary)} > {Literals.Digits(node.Constant.Numerator)}",
            Binding.Comparison
        );

    private Code Clamp(Node node)
    {
        (double low, double high) = RealEnds.Of(node, Reals.SingleResult);
        (Code value, string least, string most) = (Operand(node.Operands[0]), Reals.Literal(low), Reals.Literal(high));
        return new($"{value} < {least} ? {least} : {value} > {most} ? {most} : {value}", Binding.Loose);
    }
}
