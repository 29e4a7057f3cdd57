using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>Plans a decoder for each set of readings that may be left, and holds them all to the least of their bounds.</summary>
internal static class SparePlanner
{
    /// <exception cref="DeclarationException">The readings do not allow that many spares.</exception>
    public static Plan Plan(Declaration declaration, Scheme scheme, CancellationToken cancellation)
    {
        Part[] free =
        [
            .. SpareSets.Of(declaration, scheme).Select(subset => new Part(subset, Planner.Bounded(subset.Declaration, cancellation))),
        ];
        Rational BoundWith(int spares) => free.Where(part => part.Subset.Dropped <= spares).Min(part => part.Plan.ErrorBound);

        Rational level = BoundWith(declaration.Spares);
        Plan Held(Plan plan) =>
            plan with
            {
                Bounds = StageBounds.Uniform(plan.Scheme, level),
                ErrorBound = level,
                ReadingWidth = free[0].Plan.ReadingWidth,
                MayAgreeByChance = true,
            };

        // A search that is planned for the lower bound has fewer foldings to try, and often only one.
        Part[] parts = [.. free.Select(part => part with { Plan = Planner.WithSearch(Held(part.Plan), declaration, cancellation) })];
        return parts[0].Plan with
        {
            Declaration = declaration,
            Limit = free.All(part => part.Plan.Limit is not null)
                ? free.Select(part => part.Plan.Limit).OrderBy(limit => limit?.Level).First()
                : null,
            Parts = parts,
            BoundsBySpares = [.. Enumerable.Range(0, declaration.Spares + 1).Select(BoundWith)],
        };
    }
}
