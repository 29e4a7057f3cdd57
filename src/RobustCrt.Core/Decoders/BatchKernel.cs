using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// The vector loops of a batch, cut from one kernel. The first decodes ordinary rows. With spares, one for each set of readings
/// follows. The last searches the rows that are still left, and whatever it leaves goes to scalar code.
/// </summary>
/// <param name="Reading">The type of the readings in memory.</param>
/// <param name="Value">The type of the values in memory.</param>
/// <param name="Passes">In the order that a row meets them. None where a number outgrows 64 bits.</param>
internal sealed record BatchKernel(Element Reading, Element Value, IReadOnlyList<Pass> Passes)
{
    /// <summary>A bit for each pass that leaves out a reading. While that reading stays faulty, its pass may run first.</summary>
    public int Leaders => Passes.Select((pass, k) => pass.Set?.Dropped > 0 ? 1 << k : 0).Sum();

    /// <summary>Whether long readings are reduced before the passes after the first.</summary>
    public bool Shortens => Leaders != 0 && Reading is Element.Single or Element.Double;

    /// <summary>The passes for the kernel's own types: integers, or doubles.</summary>
    public static BatchKernel Of(Plan plan, Kernel kernel)
    {
        Element Stored(Width width) =>
            plan.Scheme.IsReal ? Element.Double
            : width == Width.Int ? Element.Int32
            : Element.Int64;
        return new(Stored(plan.ReadingWidth), Stored(plan.ValueWidth), Cut(plan, kernel, kernel, Pass.OwnLane(plan), GuardBand.None));
    }

    /// <summary>The passes for floats, which compute in float as far as that keeps the guarantee.</summary>
    public static BatchKernel OfSingles(Plan plan, Kernel kernel)
    {
        GuardBand? guard = Singles.GuardBandFor(plan, kernel.Rounding);
        Plan coarse = plan.Baked is { } baked ? plan with { Baked = baked with { Precision = Baked.ForSingles } } : plan;
        Kernel guarded = guard is { } needed && (!needed.IsNone || plan.Baked is not null) ? Decoder.Build(coarse, needed) : kernel;
        Pass[] passes =
            guard is { } band && Singles.Covers(band, guarded.Rounding)
                ? Cut(plan, kernel, guarded, Element.Single, band)
                : Cut(plan, kernel, kernel, Element.Double, GuardBand.None);
        return new(Element.Single, Element.Single, passes);
    }

    /// <param name="plan">What is decoded.</param>
    /// <param name="exact">Its kernel.</param>
    /// <param name="guarded">The same, built with the guard band.</param>
    /// <param name="lane">The narrowest lanes that the first pass may have.</param>
    /// <param name="guard">What those need.</param>
    private static Pass[] Cut(Plan plan, Kernel exact, Kernel guarded, Element lane, GuardBand guard)
    {
        bool hasSpares = plan.Parts.Count > 0;
        bool searchesInDouble = guard.Share > Singles.WidestSearchBand;

        // With spares the first pass has more to do, and written-out neighbours would no longer fit in the registers.
        bool IsPutOff(When branch) => branch.Body.OfType<Call>().Any() || (hasSpares && branch.Hints.SeeksFit);
        Routine firstTry = guarded
            .Unsliced(guarded.ValueAndStatus)
            .Escaping(branch => Reduces(branch) || IsPutOff(branch) ? Doubt(branch) : null);

        // Two spares can find a wild reading, so a row whose readings disagree must go on to the smaller sets.
        if (Pass.Of(plan, guarded, plan.Declaration.Spares > 1 ? OnlyConsistent(firstTry, guarded) : firstTry, lane) is not { } first)
        {
            return [];
        }

        bool putsOff = guarded.WithStatus.Body.OfType<When>().Any(IsPutOff);
        Pass[] sets = SetPasses.For(plan, exact, first.Lane, guard, putsOff);
        Kernel searched = searchesInDouble ? exact : guarded;
        Routine whole = WithoutReducing(searched.WithStatus.Direct());

        // A row that disagrees is Inconsistent only once every set that could leave out a wild reading has been tried.
        bool triedEverySet =
            plan.Declaration.Spares / 2 == 0
            || (plan.Declaration.Spares / 2 == 1 && sets.Count(pass => pass.Set?.Dropped == 1) == plan.Scheme.Count);
        Pass? search =
            sets.Length > 0 || putsOff
                ? Pass.Of(
                    plan,
                    searched,
                    triedEverySet ? whole : OnlyConsistent(whole, searched),
                    searchesInDouble ? Element.Double : first.Lane
                )
                : null;
        return search is null ? [first, .. sets] : [first, .. sets, search];
    }

    private static Routine OnlyConsistent(Routine routine, Kernel kernel) =>
        routine with
        {
            Body = [.. routine.Body, new Escape(kernel[Output.Inconsistent])],
        };

    private static Routine WithoutReducing(Routine routine) => routine.Escaping(branch => Reduces(branch) ? branch.Condition : null);

    /// <summary>Vectors have no exact remainder of reals, so a row that needs one is left to scalar code.</summary>
    private static bool Reduces(When branch) =>
        branch.Body.Any(statement => statement.Reads.Any(node => node is { Op: Op.Reduce, Kind: Kind.Real }));

    private static Node Doubt(When branch) => branch.Hints is { ScreensVectors: true, Screen: { } screen } ? screen : branch.Condition;
}
