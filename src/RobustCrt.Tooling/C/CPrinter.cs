using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>
/// Prints a kernel as C99 that is also C++. A kernel's integers may wrap on the way to a result that fits, and C's signed
/// ones may not, so every sum and product is worked in the unsigned type of the same width.
/// </summary>
internal sealed class CPrinter(SourceWriter writer, CTypes types, CHelpers helpers) : ScalarPrinter(writer, new Scope())
{
    protected override bool IsSingle => types.IsSingle;

    public override Code As(Node node, Width width)
    {
        if (node.Kind != Kind.Integer)
        {
            return Operand(node);
        }

        return node.IsConstant ? CSpelling.Integer(Literals.Wrap(node.Constant.Numerator, width)) : Cast(Operand(node), node.Width, width);
    }

    public override string TypeOf(Node node) =>
        node.Kind switch
        {
            Kind.Flag => "bool",
            Kind.Real => types.Real,
            _ => CSpelling.Signed(node.Width),
        };

    /// <summary>Keeps a name of the function's own from the kernel's locals.</summary>
    public string Reserve(string name) => Scope.Fresh(name);

    /// <summary>Prints a routine as a function that returns its outputs through pointers.</summary>
    public void PrintFunction(Routine routine)
    {
        string[] inputs = [.. routine.Inputs.Select(input => $"{TypeOf(input)} {Operand(input)}")];
        string[] results = [.. routine.Outputs.Select(output => Scope.Fresh(output.Name + "Found"))];
        IEnumerable<string> outputs = routine.Outputs.Select((output, i) => $"{TypeOf(output)} *{results[i]}");

        void Body()
        {
            PrintBody(routine);
            Writer.BlankLine();
            for (int i = 0; i < results.Length; i++)
            {
                Writer.Statement($"*{results[i]} = {Operand(routine.Outputs[i])};");
            }
        }

        Writer.BlankLine();
        Writer.Block($"static inline void {NameOf(routine)}({string.Join(", ", inputs.Concat(outputs))})", Body);
    }

    /// <summary>Prints a routine's statements, without what no output needs, of which C compilers warn.</summary>
    public void PrintBody(Routine routine)
    {
        Routine needed = routine.Slice([.. routine.Outputs]);
        HashSet<Node> read = [.. needed.Statements.SelectMany(each => each.Reads), .. needed.Outputs.SelectMany(each => each.AsOperand())];
        foreach (Node input in needed.Inputs.Where(input => !read.Contains(input)))
        {
            Writer.Line($"(void){Operand(input)};");
        }

        Print(needed.Body);
    }

    protected override void PrintCall(Call call)
    {
        foreach (Node result in call.Results)
        {
            Writer.Line($"{TypeOf(result)} {Operand(result)};");
        }

        IEnumerable<string> arguments = call.Arguments.Select(argument => Operand(argument).Text);
        IEnumerable<string> results = call.Results.Select(result => "&" + Operand(result));
        Writer.Statement($"{NameOf(call.Routine)}({string.Join(", ", arguments.Concat(results))});");
    }

    protected override Code Arithmetic(Node node) => node.Kind == Kind.Real ? RealArithmetic(node) : IntegerArithmetic(node);

    private static string NameOf(Routine routine) => "crt_kernel_" + CName.SnakeCase(routine.Name);

    private static Code Cast(Code code, Width from, Width to) => from == to ? code : Code.Cast(CSpelling.Signed(to), code);

    private static Code Divide(Code dividend, string sign, Code divisor) =>
        new($"{dividend.At(Binding.Multiplicative)} {sign} {divisor}", Binding.Multiplicative);

    private Code RealArithmetic(Node node)
    {
        Code x = Operand(node.Operands[0]);
        return node.Op switch
        {
            Op.Reduce => $"{types.Math("fmod")}({x}, {Real(node.Constant.ToDouble())})",
            Op.Round => $"{helpers.Round()}({x})",
            Op.Floor => $"{types.Math("floor")}({x})",
            Op.Abs => $"{types.Math("fabs")}({x})",
            Op.Min or Op.Max => $"{helpers.Extreme(node.Op == Op.Min, null)}({x}, {Operand(node.Operands[1])})",
            Op.ToReal => Code.Cast(types.Real, x),
            _ => throw new InvalidOperationException($"{node.Op} has no formula."),
        };
    }

    private Code IntegerArithmetic(Node node)
    {
        Node[] x = node.Operands;
        Width common = CommonWidth(node);
        return node.Op switch
        {
            Op.Sum when node.IsConstant => As(node, node.Width),
            Op.Sum or Op.Product => Code.Cast(TypeOf(node), Wrapping(node)),
            Op.Quotient or Op.Remainder => Code.Cast(TypeOf(node), node.Constant.Numerator.IsPowerOfTwo ? ByBits(node) : ByConstant(node)),
            Op.Reduce => Code.Cast(TypeOf(node), Divide(Operand(x[0]), "%", CSpelling.Integer(node.Constant.Numerator))),
            Op.Min or Op.Max => Cast(
                $"{helpers.Extreme(node.Op == Op.Min, common)}({As(x[0], common)}, {As(x[1], common)})",
                common,
                node.Width
            ),
            Op.Outside => Outside(x[0], node.Constant.Numerator),
            _ => throw new InvalidOperationException($"{node.Op} has no formula."),
        };
    }

    private Code Outside(Node value, BigInteger most) =>
        Compare(Unsigned(value, Widths.Wider(value.Width, Widths.Of(0, most))), ">", CSpelling.Natural(most));

    /// <summary>An integer's low bits, in an unsigned type.</summary>
    private Code Unsigned(Node node, Width width) =>
        node is { Op: Op.Sum or Op.Product, Name: null, IsConstant: false } && node.Width == width
            ? Wrapping(node)
            : Code.Cast(CSpelling.Unsigned(width), Operand(node));

    /// <summary>A sum or a product in the unsigned type of its width.</summary>
    private Code Wrapping(Node node)
    {
        Width width = node.Width;
        if (node.Op == Op.Product)
        {
            return Code.Times(Unsigned(node.Operands[0], width), Unsigned(node.Operands[1], width));
        }

        (bool Negative, Code Magnitude) Term(Rational exact, Node? operand)
        {
            BigInteger factor = Literals.Wrap(exact.Numerator, width);
            Code size = CSpelling.Natural(BigInteger.Abs(factor));
            if (operand is null)
            {
                return (factor.Sign < 0, size);
            }

            Code value = Unsigned(operand, width);
            return (factor.Sign < 0, BigInteger.Abs(factor).IsOne ? value : Code.Times(size, value));
        }

        List<(bool Negative, Code Magnitude)> terms = [.. node.Operands.Select((operand, i) => Term(node.Factors[i], operand))];
        if (node.Constant.Sign != 0)
        {
            terms.Add(Term(node.Constant, null));
        }

        // A minus sign in front would negate a literal in its own, narrower, type. So one positive term leads, or else zero does.
        int leader = terms.FindIndex(term => !term.Negative);
        return Code.Join([leader < 0 ? (false, "0u") : terms[leader], .. terms.Where((_, i) => i != leader)]);
    }

    /// <summary>Division by a power of two, of a number that may be negative.</summary>
    private Code ByBits(Node node)
    {
        Node x = node.Operands[0];
        BigInteger divisor = node.Constant.Numerator;
        if (node.Op == Op.Remainder)
        {
            return Code.Loose(Unsigned(x, Widths.Wider(x.Width, node.Width)), "&", CSpelling.Natural(divisor - 1));
        }

        // A choice between two literals is an int, which may be too narrow for the count.
        Code dividend = x is { Op: Op.Select, Name: null } ? Code.Cast(TypeOf(x), Operand(x)) : Operand(x);
        int count = Math.Min(Integers.BitLength(divisor) - 1, CSpelling.Bits(x.Width) - 1);
        return Code.Loose(dividend, ">>", Literals.Digits(count));
    }

    /// <summary>Small chips have no divider and no long product, so their compilers call a slow routine where a short reciprocal would do.</summary>
    private Code ByConstant(Node node)
    {
        Node x = node.Operands[0];
        Code dividend = Unsigned(x, x.Width);
        Code divisor = CSpelling.Natural(node.Constant.Numerator);
        if (Reciprocal.For(node, CSpelling.Bits(x.Width)) is not { } reciprocal)
        {
            return Divide(dividend, node.Op == Op.Quotient ? "/" : "%", divisor);
        }

        Code quotient = Code.Loose(Code.Times(dividend, CSpelling.Natural(reciprocal.Factor)), ">>", Literals.Digits(reciprocal.Shift));
        return node.Op == Op.Quotient ? quotient : Code.Subtract(dividend, Code.Times(divisor, quotient));
    }
}
