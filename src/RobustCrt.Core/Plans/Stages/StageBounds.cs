using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The error that each reading may have under a grouping, in the value's unit.</summary>
internal static class StageBounds
{
    /// <summary>The same error level for every reading.</summary>
    public static ReadingBound[] Uniform(Scheme scheme, Rational level) =>
        [.. scheme.Channels.Select(channel => new ReadingBound(level * channel.Spread, Inclusive: false))];

    /// <summary>Corollary 3 for one stage, Corollary 5 for two, and Theorem 4 for more.</summary>
    public static ReadingBound[] ForEachReading(Scheme scheme, Stage last)
    {
        if (last.Depth == 1)
        {
            return OneStageBounds(last);
        }

        Rational uniform = last.Bound.GetValueOrDefault();
        var sizes = new Rational[scheme.Count];
        foreach (KeyValuePair<Stage, Rational> entry in Levels(last))
        {
            if (entry.Key.Reading is { } reading)
            {
                // The paper's M / 4 for a group of one is a convention, and must not cut into the uniform bound.
                sizes[reading] = Rational.Max(entry.Value, uniform) * entry.Key.Spread;
            }
        }

        return [.. sizes.Select(size => new ReadingBound(size, Inclusive: false))];
    }

    private static ReadingBound[] OneStageBounds(Stage stage)
    {
        Stage reference = stage.Inputs[stage.Reference];
        ReadingBound Bound(Stage input) =>
            input == reference
                ? new(stage.OwnBound * input.Spread, Inclusive: false)
                : new(Room(input, reference, stage.OwnBound), Inclusive: true);

        return [.. stage.Inputs.OrderBy(input => input.Reading).Select(Bound)];
    }

    /// <summary>The error level that each stage and reading may have: the least that any stage after it allows.</summary>
    private static Dictionary<Stage, Rational> Levels(Stage last)
    {
        List<Stage> lastFirst = last.InOrder();
        lastFirst.Reverse();

        Dictionary<Stage, Rational> levels;
        if (last.Depth == 2 && last.Inputs.Count > 1)
        {
            // Corollary 5 already accounts for the last stage.
            levels = TwoStageLevels(last);
            lastFirst.Remove(last);
        }
        else
        {
            levels = new() { [last] = last.OwnBound };
        }

        foreach (Stage stage in lastFirst)
        {
            Rational level = Rational.Min(levels[stage], stage.OwnBound);
            foreach (Stage input in stage.Inputs)
            {
                levels[input] = levels.TryGetValue(input, out Rational other) ? Rational.Min(other, level) : level;
            }
        }

        return levels;
    }

    private static Dictionary<Stage, Rational> TwoStageLevels(Stage last)
    {
        Stage reference = last.Inputs[last.Reference];
        Rational papersLevel = Rational.Min(reference.OwnBound, last.OwnBound);
        Rational referenceLevel = Rational.Max(papersLevel, last.Bound.GetValueOrDefault());
        var levels = new Dictionary<Stage, Rational> { [reference] = referenceLevel };
        foreach (Stage group in last.Inputs.Where(group => group != reference))
        {
            Rational levelLeft = Room(group, reference, referenceLevel) / group.Spread;
            levels[group] = Rational.Min(group.OwnBound, levelLeft);
        }

        return levels;
    }

    /// <summary>What Theorem 1 leaves for an input once the reference has used its share.</summary>
    private static Rational Room(Stage input, Stage reference, Rational referenceLevel) =>
        Rational.Gcd(input.Period, reference.Period) / 2 - referenceLevel * reference.Spread;
}
