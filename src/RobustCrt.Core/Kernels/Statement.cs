using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>One step of a decoder. Every loop has a fixed count, so every decoder has a worst case.</summary>
internal abstract record Statement
{
    /// <summary>The expressions that this statement itself evaluates.</summary>
    public virtual IEnumerable<Node> Reads => [];

    /// <summary>The named nodes that it sets.</summary>
    public virtual IEnumerable<Node> Writes => [];
}

internal sealed record Comment(string Text) : Statement;

/// <summary>Computes a named node.</summary>
internal sealed record Define(Node Node) : Statement
{
    /// <summary>A constant that belongs to the node's meaning, and that later sums add in its place.</summary>
    public Rational LeftOut { get; init; }

    public override IEnumerable<Node> Reads => Node.Parts();

    public override IEnumerable<Node> Writes => [Node];
}

/// <summary>Sets a variable, declaring it the first time.</summary>
internal sealed record Assign(Node Variable, Node Value, bool Declares) : Statement
{
    public override IEnumerable<Node> Reads => Value.AsOperand();

    public override IEnumerable<Node> Writes => [Variable];
}

internal abstract record Compound(IReadOnlyList<Statement> Body) : Statement;

/// <summary>What back ends may use to make a branch cheaper.</summary>
internal readonly record struct BranchHints
{
    /// <summary>A cheaper flag that is set whenever the condition is, and seldom otherwise.</summary>
    public Node? Screen { get; init; }

    /// <summary>Whether the screen is otherwise set so seldom that it serves vectors too.</summary>
    public bool ScreensVectors { get; init; }

    /// <summary>Whether a branch within another is so seldom taken, even on noise, that vectors do better to jump over it.</summary>
    public bool IsRare { get; init; }

    /// <summary>Whether it looks for another folding, because the first does not fit.</summary>
    public bool SeeksFit { get; init; }

    /// <summary>Whether it is taken only where no folding fits, to find the least squares.</summary>
    public bool SeeksNearest { get; init; }

    /// <summary>Whether its body gives the right answer whatever the condition, without what its variables held before.</summary>
    public bool StandsAlone { get; init; }
}

internal sealed record When(Node Condition, IReadOnlyList<Statement> Body, BranchHints Hints) : Compound(Body)
{
    public override IEnumerable<Node> Reads => Condition.AsOperand();
}

/// <summary>Gives up on the readings, for code that has every branch, or more precision, to decode.</summary>
internal sealed record Escape(Node Condition) : Statement
{
    public override IEnumerable<Node> Reads => Condition.AsOperand();
}

/// <summary>Runs the body with the counter going from 1 to its highest value.</summary>
internal sealed record Repeat(Node Counter, IReadOnlyList<Statement> Body) : Compound(Body);

/// <summary>Leaves the loop whose body holds this statement. Going on must change no output, as vectors do while any lane needs to.</summary>
internal sealed record BreakIf(Node Condition) : Statement
{
    public override IEnumerable<Node> Reads => Condition.AsOperand();
}

/// <summary>Runs another routine, and declares its results.</summary>
internal sealed record Call(Routine Routine, IReadOnlyList<Node> Arguments, IReadOnlyList<Node> Results) : Statement
{
    public override IEnumerable<Node> Reads => Arguments;

    public override IEnumerable<Node> Writes => Results;
}
