using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Generators.Emitting;

/// <summary>The text that users see when they hover over a generated member.</summary>
internal static class Documentation
{
    /// <summary>The plan, the range and the bounds, and the cost of one routine if it is given.</summary>
    public static void Remarks(TypeEmitter type, Routine? routine = null)
    {
        type.Writer.Line("/// <remarks>");
        string? cost =
            !SetsEmitter.PrintsAll(type.Plan) ? TooManySets(type.Plan)
            : routine is not null && type.Plan.Parts.Count == 0 ? Cost(type, routine)
            : null;
        foreach (string paragraph in cost is null ? type.PlanRemarks : [.. type.PlanRemarks, cost])
        {
            type.Writer.Line($"/// <para>{paragraph}</para>");
        }

        type.Writer.Line("/// </remarks>");
    }

    public static string Reading(Plan plan, int index)
    {
        Channel channel = plan.Scheme.Channels[index];
        string scale = channel.FullScale == channel.Period ? "" : $", where {channel.FullScale} is one period";
        return $"for {plan.Declaration.Noun} {channel.Label}{scale}";
    }

    private static string TooManySets(Plan plan) =>
        Invariant($"These spares allow {plan.Parts.Count} sets of readings, and only {Limits.PrintedSubsets} can be printed as code. ")
        + "So a row with a missing or wild reading goes to a Reconstructor, which is made, and allocates, when the first such row comes.";

    private static string Cost(TypeEmitter type, Routine routine)
    {
        // Reconstruct hands unusual readings to TryReconstruct.
        Routine? behind = routine.Escapes ? type.Kernel.WithStatus : null;
        long most = routine.Operations() + (behind?.Operations() ?? 0);
        string cost = Invariant($"Cost: usually {routine.Operations(always: true)} operations, and at most {most}.");
        if (!type.Wide.IsUsed || !(behind ?? routine).Nodes.Any(node => node.Kind == Kind.Integer && node.Width == Width.Wide))
        {
            return cost;
        }

        return cost + (type.Wide.UsesBigInteger ? " Some are on BigInteger, which allocates." : " Some are on 256 bits.");
    }
}
