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
            Stage reference = last.Inputs[last.Reference];
            return
            [
                .. last
                    .Inputs.OrderBy(input => input.Reading)
                    .Select(input =>
                        input == reference
                            ? new ReadingBound(last.OwnBound * input.Spread, Inclusive: false)
                            : new ReadingBound(Room(input, reference, last.OwnBound), Inclusive: true)
                    ),
            ];
        }

        Dictionary<Stage, Rational> levels =
            last.Depth == 2 && last.Inputs.Count > 1 ? TwoStageLevels(last) : new() { [last] = last.OwnBound };
        var readings = new Rational[scheme.Count];
        List<Stage> stages = last.InOrder();
        stages.Reverse();
        foreach (Stage stage in stages.Where(stage => stage != last || levels.ContainsKey(last)))
        {
            Rational level = Rational.Min(levels[stage], stage.OwnBound);
            foreach (Stage input in stage.Inputs)
            {
                levels[input] = levels.TryGetValue(input, out Rational other) ? Rational.Min(other, level) : level;
            }
        }

        foreach (KeyValuePair<Stage, Rational> entry in levels)
        {
            if (entry.Key.Reading is { } reading)
            {
                // The paper's M / 4 for a group of one is a convention, and must not cut into the uniform bound.
                readings[reading] = Rational.Max(entry.Value, last.Bound.GetValueOrDefault()) * entry.Key.Spread;
            }
        }

        return [.. readings.Select(size => new ReadingBound(size, Inclusive: false))];
    }

    private static Dictionary<Stage, Rational> TwoStageLevels(Stage last)
    {
        Stage reference = last.Inputs[last.Reference];
        Rational referenceLevel = Rational.Max(Rational.Min(reference.OwnBound, last.OwnBound), last.Bound.GetValueOrDefault());
        return last.Inputs.ToDictionary(
            group => group,
            group =>
                group == reference ? referenceLevel : Rational.Min(group.OwnBound, Room(group, reference, referenceLevel) / group.Spread)
        );
    }

    /// <summary>What Theorem 1 leaves for an input once the reference has used its share.</summary>
    private static Rational Room(Stage input, Stage reference, Rational referenceLevel) =>
        Rational.Gcd(input.Period, reference.Period) / 2 - referenceLevel * reference.Spread;
}
