using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>The methods that can be compared on a declaration's readings.</summary>
internal static class Methods
{
    /// <summary>The declared groups, if any, and then each method that applies.</summary>
    public static List<(string Name, Plan Plan)> Of(Plan plan, CancellationToken cancellation)
    {
        // Spares and a choice of eight readings go only with the default method.
        if (plan.Parts.Count > 0 || plan.Core is not null)
        {
            return [(nameof(ReconstructionMethod.Auto), plan)];
        }

        IEnumerable<ReconstructionMethod> methods = Enum.GetValues<ReconstructionMethod>()
            .Where(method =>
                method switch
                {
                    ReconstructionMethod.Auto => false,
                    ReconstructionMethod.Lattice => plan.Limit is not null,
                    _ => plan.Scheme.Period is { } period && (!plan.Scheme.IsReal || period <= plan.Scheme.ShortestPeriod * (1 << 20)),
                }
            );
        List<(string Name, Plan Plan)> declared = plan.Declaration.Groups.Count > 0 ? [("Groups", plan)] : [];
        return
        [
            .. declared,
            .. methods.Select(method =>
                (method.ToString(), Planner.Plan(plan.Declaration.Unconstrained() with { Method = method }, cancellation))
            ),
        ];
    }
}
