using System.Text;
using RobustCrt.Planning;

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
internal readonly record struct RealFormat(bool SingleArithmetic, bool SingleResult)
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
    protected static Code Join(IEnumerable<(bool Negative, Code Magnitude)> terms)
    {
        (bool Negative, Code Magnitude)[] all = [.. terms];
        if (all.Length == 1 && !all[0].Negative)
        {
            return all[0].Magnitude;
        }

        var text = new StringBuilder();
        foreach ((bool negative, Code magnitude) in all)
        {
            string term = magnitude.At(Binding.Multiplicative);
            text.Append(text.Length > 0 ? (negative ? " - " : " + ") + term : negative ? "-" + (term[0] == '-' ? $"({term})" : term) : term);
        }

        return new Code(text.ToString(), Binding.Additive);
    }

    protected static Code Times(Code left, Code right) => new($"{left.At(Binding.Multiplicative)} * {right.At(Binding.Unary)}", Binding.Multiplicative);

    protected abstract string TypeOf(Node node);

    protected abstract Code Formula(Node node);

    /// <summary>Prints an assignment, a branch, a loop or a call.</summary>
    protected abstract void PrintControl(Statement statement);
}
