using System.Numerics;
using RobustCrt.Generators.Reading;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Prints a kernel as C# 7.3 for one set of readings, each number in the narrowest type that holds it.</summary>
internal sealed class CSharpPrinter(SourceWriter writer, Scope scope, WideIntegers wide, Framework framework) : ScalarPrinter(writer, scope)
{
    public override bool Fuses => framework.HasNet9Math;

    private string MathClass => framework.HasRuntimeLibrary ? "global::System.Math" : StandIns.MathClass;

    public override Code MultiplyAdd(Code left, Code right, Code addend) => $"double.MultiplyAddEstimate({left}, {right}, {addend})";

    public override Code As(Node node, Width width)
    {
        if (node.Kind != Kind.Integer)
        {
            return Operand(node);
        }

        return node.IsConstant ? Integer(node.Constant.Numerator, width, typed: true) : Cast(Operand(node), node.Width, width);
    }

    public override string TypeOf(Node node) =>
        node.Kind switch
        {
            Kind.Flag => "bool",
            Kind.Real => "double",
            _ => Type(node.Width),
        };

    /// <summary>Prints a routine as a method that returns its outputs through parameters.</summary>
    public void PrintMethod(Routine routine)
    {
        string[] inputs = [.. routine.Inputs.Select(input => $"{TypeOf(input)} {Operand(input)}")];
        string[] results = [.. routine.Outputs.Select(output => Scope.Fresh(output.Name + "Found"))];
        IEnumerable<string> outputs = routine.Outputs.Select((output, i) => $"out {TypeOf(output)} {results[i]}");

        void Body()
        {
            Print(routine.Body);
            Writer.BlankLine();
            for (int i = 0; i < results.Length; i++)
            {
                Writer.Statement($"{results[i]} = {Operand(routine.Outputs[i])};");
            }
        }

        Writer.BlankLine();
        Writer.Block($"internal static void {routine.Name}({Spelling.List([.. inputs, .. outputs])})", () =>
            Writer.Block("unchecked", Body)
        );
    }

    protected override void PrintCall(Call call)
    {
        IEnumerable<string> arguments = call.Arguments.Select(argument => Operand(argument).Text);
        IEnumerable<string> results = call.Results.Select(result => $"out {TypeOf(result)} {Operand(result)}");
        Writer.Statement($"__Crt.Kernel.{call.Routine.Name}({Spelling.List([.. arguments, .. results])});");
    }

    protected override Code Arithmetic(Node node)
    {
        Node[] x = node.Operands;
        Width common = CommonWidth(node);
        Code Remainder(Code modulus) => new($"{Operand(x[0])} % {modulus}", Binding.Multiplicative);

        return node.Op switch
        {
            Op.Sum => IntegerSum(node, 1),
            Op.Product => Code.Times(As(x[0], node.Width), As(x[1], node.Width)),
            Op.Quotient or Op.Remainder => Cast(Divide(node), common, node.Width),
            Op.Reduce when node.Kind == Kind.Real => Remainder(Real(node.Constant.ToDouble())),
            Op.Reduce => Cast(Remainder(Integer(node.Constant.Numerator, common)), common, node.Width),
            Op.Round or Op.Floor or Op.Abs => $"{MathClass}.{node.Op}({Operand(x[0])})",
            Op.Min or Op.Max when node.Kind == Kind.Real => $"{MathClass}.{node.Op}({Operand(x[0])}, {Operand(x[1])})",
            Op.Min or Op.Max => Cast(Extreme(node, common), common, node.Width),
            Op.ToReal => Code.Cast("double", Operand(x[0])),
            Op.Outside => Outside(node, Widths.Wider(common, Widths.Of(0, node.Constant.Numerator))),
            _ => throw new InvalidOperationException($"{node.Op} has no formula."),
        };
    }

    private static string UnsignedType(Width width) => width == Width.Int ? "uint" : "ulong";

    private string Type(Width width) => width == Width.Wide ? wide.Type : ApiTypes.Integer(width);

    private Code Extreme(Node node, Width width) =>
        $"{(width == Width.Wide ? wide.Type : MathClass)}.{node.Op}({As(node.Operands[0], width)}, {As(node.Operands[1], width)})";

    private Code Outside(Node node, Width width) =>
        Compare(Code.Cast(UnsignedType(width), As(node.Operands[0], width)), ">", Literals.Digits(node.Constant.Numerator));

    private Code Cast(Code code, Width from, Width to)
    {
        if (from == to)
        {
            return code;
        }

        // A BigInteger would throw rather than keep its low bits, and the struct converts only to long.
        if (from == Width.Wide && wide.UsesBigInteger)
        {
            code = Code.Cast("ulong", Code.Loose(code, "&", "ulong.MaxValue"));
        }
        else if (from == Width.Wide && to == Width.Int)
        {
            code = Code.Cast("long", code);
        }

        return Code.Cast(Type(to), code);
    }

    /// <summary>A constant. Unless it is to be <paramref name="typed"/>, a wide one that fits a long is left to convert itself.</summary>
    private Code Integer(BigInteger value, Width width, bool typed = false)
    {
        if (width != Width.Wide)
        {
            return Spelling.Integer(Literals.Wrap(value, width), width);
        }

        return typed && Widths.Of(value, value) != Width.Wide ? Cast(wide.Literal(value), Width.Long, Width.Wide) : wide.Literal(value);
    }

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
            bool widensItself = width == Width.Long && operand.Width == Width.Int && !(first && size.IsOne);
            Code value = widensItself ? Operand(operand) : As(operand, width);
            return (negative, size.IsOne ? value : Code.Times(Integer(size, width), value));
        }

        if (node.IsConstant)
        {
            return Integer(node.Constant.Numerator, width, typed: true);
        }

        IEnumerable<(bool, Code)> terms = node.Operands.Select((operand, i) => Term(node.Factors[i].Numerator, operand, i == 0));
        return Code.Join(node.Constant.Sign == 0 ? [.. terms] : [.. terms, Term(node.Constant.Numerator, null, false)]);
    }

    private Code Divide(Node node)
    {
        Code dividend = Operand(node.Operands[0]);
        Width width = node.Operands[0].Width;
        BigInteger divisor = node.Constant.Numerator;
        if (divisor.IsPowerOfTwo && node.Op == Op.Quotient)
        {
            // A shift's count is taken modulo the width of its type.
            int most = width switch
            {
                Width.Int => 31,
                Width.Long => 63,
                _ => int.MaxValue,
            };
            return Code.Loose(dividend, ">>", Literals.Digits(Math.Min(Integers.BitLength(divisor) - 1, most)));
        }

        if (width == Width.Wide)
        {
            return wide.Divide(node, dividend);
        }

        if (divisor.IsPowerOfTwo)
        {
            return Code.Loose(dividend, "&", Integer(divisor - 1, width));
        }

        // A comment says what each multiplication stands for, and comments do not nest.
        string meaning = $"{(node.Op == Op.Quotient ? "/" : "%")} {Literals.Digits(divisor)}";
        if (width == Width.Int && !dividend.Text.Contains("/*") && ByReciprocal(node, dividend) is { } product)
        {
            return new($"{product} /* {dividend.At(Binding.Unary)} {meaning} */", Binding.Loose);
        }

        return Code.Cast(Type(width), new($"{Code.Cast(UnsignedType(width), dividend)} {meaning}", Binding.Multiplicative));
    }

    private Code? ByReciprocal(Node node, Code dividend)
    {
        if (node.Op == Op.Quotient)
        {
            return Reciprocal.For(node, 31) is { } small
                ? Code.Loose(Code.Times(dividend, Literals.Digits(small.Factor)), ">>", Literals.Digits(small.Shift))
                : (Code?)null;
        }

        if (Reciprocal.At(node, 32) is not { } full)
        {
            return null;
        }

        // The fraction wraps at 32 bits, so the dividend's own factors merge into the reciprocal.
        Node x = node.Operands[0];
        Code fraction = x is { Op: Op.Sum, Name: null }
            ? IntegerSum(x, full.Factor)
            : Code.Times(dividend, Integer(full.Factor, Width.Int));
        return $"(int)(((ulong)(uint)({fraction}) * {Literals.Digits(node.Constant.Numerator)}) >> 32)";
    }
}
