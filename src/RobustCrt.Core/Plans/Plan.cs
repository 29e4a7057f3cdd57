using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The plan for some of a declaration's readings.</summary>
internal sealed record Part(Subset Subset, Plan Plan);

/// <summary>A declaration's method, chosen and measured: what generated code, diagnostics and the run-time decoder all start from.</summary>
/// <param name="Declaration">What the user wrote.</param>
/// <param name="Scheme">The problem that it describes.</param>
/// <param name="Bounds">The error that each reading may have, in the value's unit.</param>
/// <param name="ErrorBound">The error level that is tolerated on every reading at once.</param>
internal sealed record Plan(Declaration Declaration, Scheme Scheme, IReadOnlyList<ReadingBound> Bounds, Rational ErrorBound)
{
    /// <summary>The stages in the order that they run; empty for the lattice.</summary>
    public IReadOnlyList<Stage> Stages { get; init; } = [];

    public SearchPlan? Search { get; init; }

    /// <summary>The plan that finds the least squares where the stages find no value that fits. Null if the stages' value stands.</summary>
    public Plan? Fallback { get; init; }

    /// <summary>Past <see cref="Limits.LatticeModuli"/> readings, in place of the search.</summary>
    public SweepPlan? Sweep { get; init; }

    /// <summary>Where the range is too long for that, the readings that find the folding for the rest.</summary>
    public Part? Core { get; init; }

    /// <summary>With spares, each set of readings that may be left, the largest first.</summary>
    public IReadOnlyList<Part> Parts { get; init; } = [];

    /// <summary>Null if the readings are taken as they are.</summary>
    public Baked? Baked { get; init; }

    /// <summary>The bound with no spares, with one, and so on up to those that are declared.</summary>
    public IReadOnlyList<Rational> BoundsBySpares { get; init; } = [];

    /// <summary>Whether readings that agree may include wild ones, which must not drag the value from the others.</summary>
    public bool MayAgreeByChance { get; init; }

    /// <summary>Null past <see cref="Limits.LatticeModuli"/> readings, on a range that is too long to sweep.</summary>
    public Ambiguity? Limit { get; init; }

    /// <summary>The method that is really used, which is never Auto.</summary>
    public ReconstructionMethod Method =>
        Stages.Count == 0
            ? ReconstructionMethod.Lattice
            : Stages[Stages.Count - 1].Depth switch
            {
                1 => ReconstructionMethod.SingleStage,
                2 => ReconstructionMethod.TwoStage,
                _ => ReconstructionMethod.MultiStage,
            };

    /// <summary>The errors that count as Ok: the bounds, or a declared tolerance where that is tighter.</summary>
    public IReadOnlyList<ReadingBound> Accepted =>
        Declaration.Tolerance is { } tolerance
            ?
            [
                .. Bounds.Select(
                    (bound, i) =>
                        ReadingBound.Tighter(bound, new(SimpleFractions.Read(tolerance) * Scheme.Channels[i].Spread, Inclusive: true))
                ),
            ]
            : Bounds;

    /// <summary>The bounds in each reading's own unit.</summary>
    public IEnumerable<Rational> ReadingBounds => Bounds.Select((bound, i) => bound.Size / Scheme.Channels[i].Scale.Abs());

    public Width ReadingWidth { get; init; } =
        Scheme.IsReal || Scheme.Channels.All(channel => channel.FullScale.Abs() <= int.MaxValue) ? Width.Int : Width.Long;

    /// <summary>The type of an integer value; wide is BigInteger here.</summary>
    public Width ValueWidth { get; } = Widths.Of(Scheme.Min.Floor(), Scheme.Max.Floor());
}
