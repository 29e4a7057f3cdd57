using RobustCrt.Kernels;

namespace RobustCrt.Generators.Emitting;

/// <summary>How tightly an expression binds; anything looser than its place needs parentheses.</summary>
internal enum Binding
{
    Loose,
    Or,
    Comparison,
    Additive,
    Multiplicative,
    Unary,
    Atom,
}

/// <summary>A C# expression.</summary>
internal readonly record struct Code(string Text, Binding Binding = Binding.Atom)
{
    public static implicit operator Code(string atom) => new(atom, atom[0] == '-' ? Binding.Unary : Binding.Atom);

    public string At(Binding place) => Binding < place ? $"({Text})" : Text;

    public override string ToString() => Text;
}

/// <summary>How a printer writes reals.</summary>
/// <param name="SingleArithmetic">Whether it computes in float.</param>
/// <param name="SingleResult">Whether the value ends up as a float, and so has to be clamped to floats.</param>
/// <param name="HasNet9Math">Whether it may fuse multiplications with additions, and use the newer vector methods.</param>
internal readonly record struct RealFormat(bool SingleArithmetic, bool SingleResult, bool HasNet9Math)
{
    public string Type => SingleArithmetic ? "float" : "double";

    public string Literal(double value) => SingleArithmetic ? Literals.Single(value) : Literals.Double(value);
}

/// <summary>What printing a kernel for scalars and for vectors have in common.</summary>
internal abstract class Printer(SourceWriter writer, Scope scope, RealFormat reals)
{
    protected SourceWriter Writer => writer;

    protected Scope Scope => scope;

    protected RealFormat Reals => reals;

    public Code Operand(Node node) => node.Name is null ? Formula(node) : scope.NameOf(node);

    public void Print(IEnumerable<Statement> body)
    {
        foreach (Statement statement in body)
        {
            switch (statement)
            {
                case Comment comment:
                    writer.Gap();
                    writer.Line("// " + comment.Text);
                    break;
                case Define define:
                    Code formula = Formula(define.Node);
                    writer.Line($"{TypeOf(define.Node)} {scope.NameOf(define.Node)} = {formula};");
                    break;
                default:
                    PrintControl(statement);
                    break;
            }
        }
    }

    /// <summary>Joins terms from left to right, subtracting the magnitudes of the negative ones.</summary>
    protected static Code Join(IEnumerable<(bool Negative, Code Magnitude)> terms) =>
        terms.Aggregate((Code?)null, (sum, term) => Add(sum, term.Negative, term.Magnitude)).GetValueOrDefault();

    protected static Code Times(Code left, Code right) =>
        new($"{left.At(Binding.Multiplicative)} * {right.At(Binding.Unary)}", Binding.Multiplicative);

    /// <summary>A sum of reals, in the same order and with the same fusing for scalars and vectors.</summary>
    protected Code RealSum(Node node, Func<double, Code> constant, string fusingClass)
    {
        double last = node.Constant.ToDouble();
        Code? sum = null;
        foreach ((Node operand, double factor) in node.Operands.Zip(node.Factors, (operand, factor) => (operand, factor.ToDouble())))
        {
            bool isProduct = factor == 1 && operand is { Op: Op.Product, Name: null };
            if (sum is not null && reals.HasNet9Math && (isProduct || Math.Abs(factor) != 1))
            {
                (Code left, Code right) = isProduct
                    ? (Operand(operand.Operands[0]), Operand(operand.Operands[1]))
                    : (constant(factor), Operand(operand));
                sum = $"{fusingClass}.MultiplyAddEstimate({left}, {right}, {sum})";
            }
            else
            {
                sum =
                    sum is null && Math.Abs(factor) != 1
                        ? Times(reals.Literal(factor), Operand(operand))
                        : Add(
                            sum,
                            factor < 0,
                            Math.Abs(factor) == 1 ? Operand(operand) : Times(reals.Literal(Math.Abs(factor)), Operand(operand))
                        );
            }
        }

        return sum is not { } terms ? constant(last)
            : last == 0 ? terms
            : Add(terms, last < 0, constant(Math.Abs(last)));
    }

    protected abstract string TypeOf(Node node);

    protected abstract Code Formula(Node node);

    /// <summary>Prints an assignment, a branch, a loop or a call.</summary>
    protected abstract void PrintControl(Statement statement);

    private static Code Add(Code? sum, bool negative, Code magnitude)
    {
        string term = magnitude.At(Binding.Multiplicative);
        return sum is { } earlier ? new($"{earlier.At(Binding.Additive)} {(negative ? '-' : '+')} {term}", Binding.Additive)
            : negative ? new("-" + (term[0] == '-' ? $"({term})" : term), Binding.Additive)
            : magnitude;
    }
}
