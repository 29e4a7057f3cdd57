using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// A batch's pass for one set of readings. Attempts run in the order of the plan's parts, each on the rows that are still
/// open, so a row gets the set that scalar code would choose. One that an attempt escapes from goes to scalar code.
/// While a fault lasts, the attempt that settles most rows leads: it takes the place of the usual pass.
/// </summary>
internal sealed record Attempt(Subset Subset, Pass Pass)
{
    /// <summary>
    /// The most readings that the sets may have between them, which bounds the code and the editor's time. It covers every
    /// set of five readings, those of six that leave out two, and those of ten that leave out one.
    /// </summary>
    private const int MostReadings = 100;

    /// <summary>The status of the rows that it settles.</summary>
    public ReconstructionStatus Status => Subset.Dropped == 0 ? ReconstructionStatus.Ok : ReconstructionStatus.Recovered;

    /// <summary>Whether the rows that it escapes from stay open instead, because a finer pass on the same readings follows.</summary>
    public bool IsRough { get; private init; }

    /// <summary>The attempts that follow a usual pass, which has some lanes and a margin.</summary>
    public static Attempt[] For(Plan plan, Kernel kernel, Element usual, Margin margin)
    {
        Attempt? Of(int index)
        {
            Part part = plan.Parts[index];

            // All the readings take the usual pass's own margin, so that no float depends on which of the two a row meets.
            Margin? single = index == 0 ? margin : Singles.MarginFor(part.Plan, kernel.Parts[index].Rounding);
            bool maybeSingle = usual == Element.Single && single?.Share <= Singles.WidestSearchMargin;
            return (maybeSingle ? InSingle(plan, part, single.GetValueOrDefault()) : null) ?? InOwnType(plan, part, usual);
        }

        // No set may be tried before one that is left to scalar code.
        Attempt[] attempts = [.. Wanted(plan).Select(Of).TakeWhile(attempt => attempt is not null).OfType<Attempt>()];

        // Where that margin is too wide for an attempt, a row that a lead passes over still has to meet it before any double.
        bool needsRough = attempts.Length > 0 && margin.Share > Singles.WidestSearchMargin;
        return needsRough && InSingle(plan, plan.Parts[0], margin) is { } rough ? [rough with { IsRough = true }, .. attempts] : attempts;
    }

    /// <summary>Whether a whole row that some attempts leave open is sure to have no smaller set that agrees.</summary>
    public static bool Exhaust(Plan plan, IEnumerable<Attempt> attempts) =>
        plan
            .Parts.Select(part => part.Subset)
            .Where(subset => subset.Dropped > 0 && subset.LeastGaps(plan.Declaration.Spares) == 0)
            .All(subset => attempts.Any(attempt => attempt.Subset.Ignored == subset.Ignored));

    private static IEnumerable<int> Wanted(Plan plan)
    {
        int spares = plan.Declaration.Spares;
        Subset[] sets = [.. plan.Parts.Select(part => part.Subset)];
        bool IsAffordable(int dropped) => sets.Where(set => set.Dropped <= dropped).Sum(set => set.Kept.Length) <= MostReadings;

        // One spare cannot find a wild reading, so whole rows need no attempt before the search. No column of integers has gaps.
        bool IsUseful(Subset set) => set.LeastGaps(spares) == 0 ? spares > 1 : plan.Scheme.IsReal;

        return Enumerable.Range(0, sets.Length).Where(k => IsUseful(sets[k]) && IsAffordable(Math.Max(1, sets[k].Dropped)));
    }

    private static Attempt? InSingle(Plan plan, Part part, Margin margin)
    {
        Kernel kernel = AttemptKernel.Build(plan, part, margin);
        return Singles.Covers(margin, kernel.Rounding) ? new(part.Subset, new Pass(kernel, kernel.WithStatus, Element.Single)) : null;
    }

    private static Attempt? InOwnType(Plan plan, Part part, Element usual)
    {
        Kernel kernel = AttemptKernel.Build(plan, part, single: null);
        Element lane = plan.Scheme.IsReal ? Element.Double : usual;
        return Pass.Of(plan, kernel, kernel.WithStatus, lane) is { } pass ? new(part.Subset, pass) : null;
    }
}
