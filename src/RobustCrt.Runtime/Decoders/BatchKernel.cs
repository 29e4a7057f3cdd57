using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// How a batch fills its vectors. The usual pass runs over every row. The rows that it doubts are gathered, so that
/// the attempts and the search run on full vectors too, and the few that are left go to scalar code.
/// </summary>
/// <param name="Usual">Null where a number outgrows 64 bits.</param>
/// <param name="Search">Null where there is none, or its numbers outgrow 64 bits.</param>
internal sealed record BatchKernel(Pass? Usual, Pass? Search)
{
    /// <summary>With spares, what comes before the search. Those that can settle a row with no gaps are the first.</summary>
    public IReadOnlyList<Attempt> Attempts { get; private init; } = [];

    /// <summary>How many of the attempts can settle a row with no gaps.</summary>
    public int WholeAttempts { get; private init; }

    /// <summary>The passes for the kernel's own types: integers, or doubles.</summary>
    public static BatchKernel Of(Plan plan, Kernel kernel) => Cut(plan, kernel, kernel, Pass.OwnLane(plan), Margin.None);

    /// <summary>The passes for floats, which compute in float as far as that keeps the guarantee.</summary>
    public static BatchKernel OfSingles(Plan plan, Kernel kernel)
    {
        if (Singles.MarginFor(plan, kernel.Rounding) is not { } margin)
        {
            return Of(plan, kernel);
        }

        Kernel screened = margin.IsNone ? kernel : Decoder.Build(plan, margin);
        return Singles.Covers(margin, screened.Rounding) ? Cut(plan, kernel, screened, Element.Single, margin) : Of(plan, kernel);
    }

    /// <param name="plan">What is decoded.</param>
    /// <param name="exact">Its kernel.</param>
    /// <param name="screened">The same, built with the margin.</param>
    /// <param name="lane">The narrowest lanes that the usual pass may have.</param>
    /// <param name="margin">What those need.</param>
    private static BatchKernel Cut(Plan plan, Kernel exact, Kernel screened, Element lane, Margin margin)
    {
        // With spares the usual pass has more to do, and written-out neighbours would no longer fit in the registers.
        bool IsPutOff(When branch) => Searches(branch) || (plan.Parts.Count > 0 && branch.Hints.SeeksFit);
        Routine firstTry = screened
            .Unsliced(screened.ValueAndStatus)
            .Escaping(branch => Reduces(branch) || IsPutOff(branch) ? Doubt(branch) : null);

        // With two spares or more, a row that all the readings do not agree on has to go through the smaller sets first.
        // With one, it has to go to a search in double if there is one, as it would if a lead passed over it.
        bool searchesInDouble = margin.Share > Singles.WidestSearchMargin;
        bool leavesMisfits = plan.Declaration.Spares > (searchesInDouble ? 0 : 1);
        if (Pass.Of(plan, screened, leavesMisfits ? OnlyConsistent(firstTry, screened) : firstTry, lane) is not { } usual)
        {
            return new BatchKernel(null, null);
        }

        Attempt[] attempts = Attempt.For(plan, exact, usual.Lane, margin);
        bool hasSearch = attempts.Length > 0 || screened.WithStatus.Body.OfType<When>().Any(IsPutOff);

        // A lead passes over rows that the first try settles. If no attempt takes them, the search must round them as that does.
        bool keepsFirstTry = attempts.Length > 0 && attempts[0].Subset.Dropped > 0;
        Pass? Search(Kernel kernel, Element searchLane)
        {
            if (!hasSearch)
            {
                return null;
            }

            Routine whole = (keepsFirstTry ? kernel.WithStatus : kernel.WithStatus.Direct()).Escaping(branch =>
                Reduces(branch) ? branch.Condition : null
            );
            return Pass.Of(plan, kernel, Attempt.Exhaust(plan, attempts) ? whole : OnlyConsistent(whole, kernel), searchLane);
        }

        Pass? search = searchesInDouble ? Search(exact, Element.Double) : Search(screened, usual.Lane);
        return new BatchKernel(usual, search)
        {
            Attempts = attempts,
            WholeAttempts = attempts.Count(attempt => attempt.Subset.LeastGaps(plan.Declaration.Spares) == 0),
        };
    }

    private static Routine OnlyConsistent(Routine routine, Kernel kernel) =>
        routine with
        {
            Body = [.. routine.Body, new Escape(kernel[Output.Inconsistent])],
        };

    /// <summary>Vectors have no exact remainder of reals.</summary>
    private static bool Reduces(When branch) =>
        branch.Body.Any(statement => statement.Reads.Any(node => node is { Op: Op.Reduce, Kind: Kind.Real }));

    private static Node Doubt(When branch) => branch.Hints is { ScreensVectors: true, Screen: { } screen } ? screen : branch.Condition;

    private static bool Searches(When branch) => branch.Body.OfType<Call>().Any();
}
