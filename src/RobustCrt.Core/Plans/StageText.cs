using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>What limits a plan's stages, in words, for those who have chosen the groups or the method.</summary>
internal static class StageText
{
    /// <summary>The bound of each stage, or null if there is only one.</summary>
    public static string? Bounds(Plan plan)
    {
        Stage[] stages = Joining(plan);
        return stages.Length < 2
            ? null
            : "Bounds of the stages: " + Names.List(stages.Select(stage => $"{stage.OwnBound} for {Named(plan, stage)}"));
    }

    /// <summary>Which stage sets the plan's bound, or null if there is only one.</summary>
    public static string? Weakest(Plan plan)
    {
        Stage[] stages = Joining(plan);
        if (stages.Length < 2)
        {
            return null;
        }

        Stage weakest = stages.OrderBy(stage => stage.OwnBound).First();
        string ends = plan.ErrorBound < weakest.OwnBound ? ", but telling the ends of the range apart tolerates less still" : "";
        return $"The weakest is {Named(plan, weakest)}{ends}";
    }

    /// <summary>A group of one passes its input on, and so limits nothing.</summary>
    private static Stage[] Joining(Plan plan) => [.. plan.Stages.Where(stage => stage.Inputs.Count > 1)];

    private static string Named(Plan plan, Stage stage) =>
        $"{PlanText.Label(plan, stage)} ({string.Join(", ", stage.Inputs.Select(input => PlanText.Label(plan, input)))})";
}
