using RobustCrt.Declarations;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Plans;

/// <summary>A plan in words, for comments, diagnostics and the command line. It quotes numbers, never the user's text.</summary>
internal static class PlanText
{
    public static string Range(Scheme scheme) =>
        scheme.IsCircle
            ? Invariant($"{scheme.Min} {(scheme.IsReal ? "up to" : "to")} {scheme.Max}, on a circle")
            : Invariant($"{scheme.Min} to {scheme.Max}");

    /// <summary>The method in a few words.</summary>
    public static string Method(Plan plan)
    {
        if (plan.Core is { } core)
        {
            return $"lattice on the best eight found, {Names.List(core.Plan.Scheme.Channels.Select(channel => channel.Label))}";
        }

        if (plan.Stages.Count == 0)
        {
            return plan.Sweep is null ? "lattice" : "sweep";
        }

        Stage last = plan.Stages[plan.Stages.Count - 1];
        bool shared = plan
            .Stages.SelectMany(stage => stage.Inputs)
            .Where(input => input.Reading is null)
            .GroupBy(input => input)
            .Any(uses => uses.Count() > 1);
        return last.Depth == 1 ? "one stage"
            : shared ? Invariant($"{last.Depth} stages")
            : Invariant($"{last.Depth} stages, {Nested(plan, last)}");
    }

    /// <summary>What a plan without stages does with each set of readings.</summary>
    public static string Work(Plan plan) =>
        plan switch
        {
            { Sweep: { } sweep } => Invariant($"sweep: {sweep.Last + 1} folds"),
            { Core: { } core } => $"{Work(core.Plan)}, on eight readings",
            { Search: { } search } => Invariant(
                $"lattice: one rounding, then at most {Axes.Candidates(search.Tries)} candidates{Beyond(search)}"
            ),
            _ => "",
        };

    public static string Label(Plan plan, Stage stage) =>
        stage.Reading is { } reading
            ? plan.Scheme.Channels[reading].Label
            : Names.Indexed("stage ", plan.Stages.ToList().IndexOf(stage) + 1);

    /// <summary>What one stage joins, survives and gives.</summary>
    public static string Explain(Plan plan, Stage stage)
    {
        string inputs = Names.List(stage.Inputs.Select(input => Label(plan, input)));
        Stage reference = stage.Inputs[stage.Reference];
        string shares = Names.List(
            stage.Inputs.Where(input => input != reference).Select(input => Rational.Gcd(input.Period, reference.Period))
        );
        return stage.Inputs.Count switch
        {
            1 => $"{inputs} stands alone",
            2 => Invariant($"{inputs} share {shares}, so errors below {stage.OwnBound} are safe. Gives the value mod {stage.Period}"),
            _ => Invariant(
                $"of {inputs}, the reference {Label(plan, reference)} shares {shares} with the others, so errors below {stage.OwnBound} are safe. Gives the value mod {stage.Period}"
            ),
        };
    }

    /// <summary>The RCRT100 report.</summary>
    public static string Report(Plan plan)
    {
        string limit =
            plan.Limit is null ? "the limit is not computed past 8 readings on a range this long"
            : plan.Limit.Level == plan.ErrorBound ? "no decoder tolerates more"
            : Invariant($"the limit is {plan.Limit.Level}");
        return Invariant(
                $"Tolerates errors below τ = {plan.ErrorBound}{PerNoise(plan)}; {limit}. Range: {Range(plan.Scheme)}. Plan: {Method(plan)}"
            )
            + ChosenStages(plan)
            + Spares(plan)
            + Failures(plan);
    }

    /// <summary>The report, and what else a user of the decoder needs to know, a paragraph each.</summary>
    public static IEnumerable<string> Remarks(Plan plan)
    {
        yield return Report(plan) + ".";

        if (!HasChosenStages(plan) && ReadingByReading(plan) is { } bounds)
        {
            yield return bounds + ".";
        }

        if (plan.Baked is not null)
        {
            yield return "It takes one device's raw readings, and corrects them first. The bounds are for the corrected readings.";
        }

        if (plan.Declaration.Tolerance is { } tolerance)
        {
            yield return $"Readings further off than {(Number)tolerance}{PerNoise(plan)} are inconsistent.";
        }

        Plan searching = plan.Fallback ?? plan;
        if ((searching.Search?.Nearest.ExactRadius ?? searching.Sweep?.ExactRadius) is { } radius)
        {
            const int Digits = 3;
            string Reach() =>
                $" while its misfits have a root sum of squares below {Decimals.Format(Rational.Exactly(radius), Digits)}{PerNoise(plan)}";
            yield return $"Where no value fits within the bounds, the answer is the least-squares one{(double.IsInfinity(radius) ? "" : Reach())}.";
        }
    }

    public static string PerNoise(Plan plan) => plan.Declaration.Noise is null ? "" : " times each reading's Noise";

    private static string Beyond(SearchPlan search) =>
        search.Nearest.Sweep is not null ? " and a sweep"
        : search.Axes.Space.Scheme.IsCircle ? ""
        : Invariant($" and {Axes.Candidates(search.Nearest.Tries)} lines");

    /// <summary>Null where all the readings have the same bound.</summary>
    private static string? ReadingByReading(Plan plan)
    {
        string[] bounds = [.. plan.ReadingBounds.Select((size, i) => $"{(plan.Bounds[i].Inclusive ? "up to" : "below")} {size}")];
        return bounds.Distinct().Count() > 1 ? $"Reading by reading, the errors may be {Names.List(bounds)}" : null;
    }

    private static bool HasChosenStages(Plan plan) => !Planner.ReachesLimit(plan.Declaration) && StageText.Bounds(plan) is not null;

    /// <summary>Someone who has chosen groups or a method needs to see what limits them.</summary>
    private static string ChosenStages(Plan plan)
    {
        string?[] sentences = !HasChosenStages(plan) ? [] : [StageText.Bounds(plan), StageText.Weakest(plan), ReadingByReading(plan)];
        return string.Concat(sentences.OfType<string>().Select(sentence => ". " + sentence));
    }

    private static string Spares(Plan plan) =>
        plan.Parts.Count == 0
            ? ""
            : $". With {Names.List(plan.BoundsBySpares.Select((_, spares) => (Rational)spares))} spares, τ is {Names.List(plan.BoundsBySpares)}";

    private static string Failures(Plan plan)
    {
        const double Negligible = 1e-9;
        string? share = Odds.OfWrongAnswer(plan) switch
        {
            null => null,
            < Negligible => "fewer than 1 answer in a billion is",
            > 0.5 => "most answers are",
            double rate => $"about 1 answer in {RoughCount(1 / rate)} is",
        };
        return share is null ? "" : $". With Sigma = {(Number)plan.Declaration.Sigma.GetValueOrDefault()}, {share} wrong";
    }

    /// <summary>Two digits, which is more than the estimate is sure of.</summary>
    private static string RoughCount(double count)
    {
        Rational place = Rational.Max(1, Decimals.LastPlace(Rational.Exactly(count), 2));
        return Invariant($"{(long)(place * (Rational.Exactly(count) / place).Round()).Numerator:N0}");
    }

    private static string Nested(Plan plan, Stage stage) =>
        stage.Reading is null ? "{" + string.Join(", ", stage.Inputs.Select(input => Nested(plan, input))) + "}" : Label(plan, stage);
}
