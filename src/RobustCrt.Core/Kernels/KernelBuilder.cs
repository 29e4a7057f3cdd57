using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>Collects a routine's statements. Its arithmetic is in the other part of this class.</summary>
internal sealed partial class KernelBuilder(Kind kind, RoundingLedger rounding)
{
    private List<Statement> _body = [];

    /// <summary>Whether the numbers being built are integers or reals.</summary>
    public Kind Kind { get; set; } = kind;

    public bool IsReal => Kind == Kind.Real;

    public RoundingLedger Rounding => rounding;

    public IReadOnlyList<Statement> Body => _body;

    /// <summary>A parameter or a result of a call, with the type and values of another node.</summary>
    public static Node StoredLike(string name, Node model) =>
        new Node(Op.Stored, model.Kind)
        {
            Depth = model.Depth,
            Low = model.Low,
            High = model.High,
            DeclaredWidth = model.DeclaredWidth,
            Magnitude = model.Magnitude,
            Error = model.Error,
            IsWhole = model.IsWhole,
        }.Named(name);

    /// <summary>The parameters of a routine that is called with some nodes.</summary>
    public static Node[] Parameters(IEnumerable<Node> arguments) =>
        [.. arguments.Select(argument => StoredLike(argument.Name ?? "", argument))];

    public static Node Flag(bool isSet) => new(Op.Flag, Kind.Flag) { Constant = isSet ? 1 : 0 };

    public static Node And(Node a, Node b) => new(Op.And, Kind.Flag, a, b);

    /// <summary>A loop's counter as the kind of number that is being built.</summary>
    public Sum FromCounter(Node counter) => IsReal ? Let("turn", ToReal(counter)) : counter;

    public void Comment(FormattableString text) => _body.Add(new Comment(FormattableString.Invariant(text)));

    /// <summary>Computes a value once, here. A constant added to a single term stays outside, to merge with later ones.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="value">The value.</param>
    /// <param name="deferred">A further constant that stays outside.</param>
    public Sum Let(string name, Sum value, Rational deferred = default)
    {
        if (value.Terms.Count == 0)
        {
            return value + deferred;
        }

        bool isOneTerm = value.Terms.Count == 1 && value.Terms[0].Factor == 1;
        Rational leftOut = isOneTerm ? value.Constant + deferred : deferred;
        return (Sum)Define(name, isOneTerm ? value.Terms[0].Node : ToNode(value), leftOut) + leftOut;
    }

    public Node Define(string name, Node value, Rational leftOut = default)
    {
        if (value.Name is not null)
        {
            return value;
        }

        Node named = value.Named(name);
        _body.Add(new Define(named) { LeftOut = leftOut });
        return named;
    }

    public Node Variable(string name, Sum initial)
    {
        Node value = ToNode(initial);
        Node variable = StoredLike(name, value);
        _body.Add(new Assign(variable, value, Declares: true));
        return variable;
    }

    /// <summary>Sets a variable and widens its range. Nodes already built on it keep the range that they saw.</summary>
    public void Assign(Node variable, Sum newValue)
    {
        Node value = ToNode(newValue);
        variable.Low = BigInteger.Min(variable.Low, value.Low);
        variable.High = BigInteger.Max(variable.High, value.High);
        variable.Magnitude = Math.Max(variable.Magnitude, value.Magnitude);
        variable.Error = Math.Max(variable.Error, value.Error);
        variable.IsWhole &= value.IsWhole;
        _body.Add(new Assign(variable, value, Declares: false));
    }

    public void When(Node condition, Action body, BranchHints hints = default)
    {
        List<Statement> inner = Nested(body);
        _body.Add(new When(condition, inner, hints));
    }

    public void Repeat(string name, int count, Action<Node> body)
    {
        Node counter = new Node(Op.Stored, Kind.Integer) { Low = 1, High = count }.Named(name);
        List<Statement> inner = Nested(() => body(counter));
        _body.Add(new Repeat(counter, inner));
    }

    public void BreakIf(Node condition) => _body.Add(new BreakIf(condition));

    public void Escape(Node condition) => _body.Add(new Escape(condition));

    public Node[] Call(Routine routine, IReadOnlyList<Node> arguments)
    {
        Node[] results = [.. routine.Outputs.Select(output => StoredLike(output.Name ?? "result", output))];
        _body.Add(new Call(routine, arguments, results));
        return results;
    }

    private List<Statement> Nested(Action build)
    {
        List<Statement> outer = _body;
        List<Statement> inner = [];
        _body = inner;
        build();
        _body = outer;
        return inner;
    }
}
