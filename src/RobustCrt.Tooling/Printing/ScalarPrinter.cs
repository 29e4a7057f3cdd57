using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Tooling.Printing;

/// <summary>
/// Prints a kernel for one set of readings, in a language of the C family. A new language derives from this, and
/// says how it spells types, numbers, arithmetic and calls.
/// </summary>
internal abstract class ScalarPrinter(SourceWriter writer, Scope scope) : IRealArithmetic<Code>
{
    /// <summary>The statement that an <see cref="Escape"/> runs.</summary>
    public string? OnEscape { get; init; }

    /// <summary>A statement to run where no folding fits, before the search for the least squares. It may return early.</summary>
    public string? OnNoFit { get; init; }

    public virtual bool Fuses => false;

    protected SourceWriter Writer => writer;

    protected Scope Scope => scope;

    /// <summary>Whether reals are floats.</summary>
    protected virtual bool IsSingle => false;

    public Code Operand(Node node) => node.Name is null ? Formula(node) : scope.NameOf(node);

    public Code Real(double value) => IsSingle ? Literals.Single(value) : Literals.Double(value);

    public Code Negate(Code value) => Code.Negate(value);

    public Code Add(Code left, Code right) => Code.Add(left, right);

    public Code Subtract(Code left, Code right) => Code.Subtract(left, right);

    public Code Multiply(Code left, Code right) => Code.Times(left, right);

    public virtual Code MultiplyAdd(Code left, Code right, Code addend) => Add(addend, Multiply(left, right));

    /// <summary>An integer in another type, where a narrower one keeps the low bits; anything else as it is.</summary>
    public abstract Code As(Node node, Width width);

    public abstract string TypeOf(Node node);

    public void Print(IEnumerable<Statement> body)
    {
        foreach (Statement statement in body)
        {
            Print(statement);
        }
    }

    protected abstract void PrintCall(Call call);

    /// <summary>The operations that languages spell differently.</summary>
    protected abstract Code Arithmetic(Node node);

    /// <summary>The width that holds all of a node's integer operands.</summary>
    protected static Width CommonWidth(Node node) =>
        node.Operands.Where(operand => operand.Kind == Kind.Integer).Select(operand => operand.Width).Aggregate(Width.Int, Widths.Wider);

    private void Print(Statement statement)
    {
        IEnumerable<Node> written = statement.Reads.Where(node => node.Name is null).Concat(statement is Define ? statement.Writes : []);
        foreach (string note in written.Select(node => node.Note).OfType<string>().Distinct())
        {
            writer.Line("// " + note);
        }

        switch (statement)
        {
            case Comment comment:
                writer.BlankLine();
                writer.Line("// " + comment.Text);
                break;
            case Define define:
                Code formula = Formula(define.Node);
                bool defers = define.Node.Kind == Kind.Integer && define.LeftOut.Sign != 0;
                string remark = defers ? $" // Later sums add {Literals.Digits(define.LeftOut.Numerator)} to this." : "";
                writer.Statement($"{TypeOf(define.Node)} {Operand(define.Node)} = {formula};", remark);
                break;
            case Assign assign:
                string type = assign.Declares ? TypeOf(assign.Variable) + " " : "";
                writer.Statement($"{type}{Operand(assign.Variable)} = {As(assign.Value, assign.Variable.Width)};");
                break;
            case Escape escape:
                writer.Statement($"if ({Operand(escape.Condition)}) {OnEscape}");
                break;
            case When branch:
                writer.Block($"if ({Operand(branch.Condition)})", () =>
                {
                    if (branch.Hints.SeeksNearest && OnNoFit is not null)
                    {
                        writer.Statement(OnNoFit);
                    }

                    Print(branch.Body);
                });
                break;
            case Repeat repeat:
                Code counter = Operand(repeat.Counter);
                string header =
                    $"for ({TypeOf(repeat.Counter)} {counter} = 1; {counter} <= {Literals.Digits(repeat.Counter.High)}; {counter}++)";
                writer.Block(header, () => Print(repeat.Body));
                break;
            case BreakIf exit:
                writer.Statement($"if ({Operand(exit.Condition)}) break;");
                break;
            case Call call:
                PrintCall(call);
                break;
        }
    }

    private Code Formula(Node node)
    {
        Node[] x = node.Operands;
        return node.Op switch
        {
            Op.Sum when node.Kind == Kind.Real => this.Sum(node),
            Op.Product when node.Kind == Kind.Real => Multiply(Operand(x[0]), Operand(x[1])),
            Op.Sign => Code.Choose(Compare(Operand(x[0]), "<", Real(0)), Real(-1), Real(1)),
            Op.Clamp => Clamp(node),
            Op.Select => Code.Choose(Operand(x[0]), As(x[1], node.Width), As(x[2], node.Width)),
            Op.Less => Compare(As(x[0], CommonWidth(node)), "<", As(x[1], CommonWidth(node))),
            Op.LessOrEqual => Compare(As(x[0], CommonWidth(node)), "<=", As(x[1], CommonWidth(node))),
            Op.Flag => node.Constant.Sign == 0 ? "false" : "true",
            Op.And => new($"{Operand(x[0]).At(Binding.Comparison)} && {Operand(x[1]).At(Binding.Comparison)}", Binding.Loose),
            Op.Or => new($"{Operand(x[0]).At(Binding.Or)} || {Operand(x[1]).At(Binding.Or)}", Binding.Or),
            Op.Not => new("!" + Operand(x[0]).At(Binding.Unary), Binding.Unary),
            _ => Arithmetic(node),
        };
    }

    protected static Code Compare(Code left, string sign, Code right) =>
        new($"{left.At(Binding.Additive)} {sign} {right.At(Binding.Additive)}", Binding.Comparison);

    private Code Clamp(Node node)
    {
        (double low, double high) = RealEnds.Of(node, IsSingle);
        Code value = Operand(node.Operands[0]);
        return Code.Choose(Compare(value, "<", Real(low)), Real(low), Code.Choose(Compare(value, ">", Real(high)), Real(high), value));
    }
}
