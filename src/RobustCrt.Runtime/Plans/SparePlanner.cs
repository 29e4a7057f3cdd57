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
            .. SpareSets.Of(declaration, scheme).Select(subset => new Part(subset, Planner.Plan(subset.Declaration, cancellation))),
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

        return Held(free[0].Plan) with
        {
            Declaration = declaration,
            Limit = free.All(part => part.Plan.Limit is not null)
                ? free.Select(part => part.Plan.Limit).OrderBy(limit => limit?.Level).First()
                : null,
            Parts = [.. free.Select(part => part with { Plan = Held(part.Plan) })],
            BoundsBySpares = [.. Enumerable.Range(0, declaration.Spares + 1).Select(BoundWith)],
        };
    }
}
