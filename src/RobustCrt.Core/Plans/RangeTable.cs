using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>How the limit falls as the range grows. It holds level, then drops as the next pair of values comes within reach.</summary>
internal static class RangeTable
{
    /// <summary>Real periods with no common one have levels without end.</summary>
    private const int MostLevels = 64;

    /// <summary>A suggested real Max is short enough to type, and gives up at most a part in 10^4 of the range.</summary>
    private const int SuggestedDigits = 5;

    /// <summary>
    /// Each level of the limit with the longest Max − Min that has it, from a range of the longest period up.
    /// Null is the whole circle.
    /// </summary>
    public static List<(Rational Level, Rational? Length)> Levels(Scheme scheme, CancellationToken cancellation)
    {
        Rational CircleLevel() => Limit(scheme, length: null, cancellation).Level;

        Rational length = scheme.Channels.Max(channel => channel.Period);
        if (length >= Ceiling(scheme))
        {
            return [(CircleLevel(), null)];
        }

        // A witness on which the readings agree is the common period, and then the first level is the circle's.
        ErrorLimit start = Limit(scheme, length, cancellation);
        Rational disagreement = start.Space.Disagreement(start.Witness);
        Rational level = disagreement.Sign == 0 ? CircleLevel() : disagreement;

        var levels = new List<(Rational Level, Rational? Length)>();
        while (levels.Count < MostLevels)
        {
            Drop? drop = NextDrop(scheme, level, length, cancellation);
            if (drop is null)
            {
                break;
            }

            if (drop.NextLevel.Sign == 0)
            {
                levels.Add((level, null));
                break;
            }

            length = scheme.IsReal ? drop.Reach : drop.Reach.Floor();
            levels.Add((level, length));
            level = drop.NextLevel;
        }

        return levels;
    }

    /// <summary>The greatest Max, short of the declared one, at which the limit is above a tolerance; null if there is none.</summary>
    public static Rational? MaxFor(Scheme scheme, Rational tolerance, CancellationToken cancellation)
    {
        Rational max = scheme.Max;
        while (max > scheme.Min)
        {
            Rational length = max - scheme.Min;
            Rational longestAllowed = Ceiling(scheme) - Step(scheme, length);
            ErrorLimit limit = Limit(scheme, Rational.Min(length, longestAllowed), cancellation);
            if (limit.Level > tolerance)
            {
                return max == scheme.Max ? null : max;
            }

            Rational reach = limit.Space.Reach(limit.Witness, tolerance);
            if (reach.Sign <= 0)
            {
                break;
            }

            // The last point of the grid at which this witness is out of reach.
            Rational step = Step(scheme, reach);
            Rational stepsToCollision = (scheme.Min + reach) / step;
            max = step * (stepsToCollision.Ceiling() - 1);
        }

        return null;
    }

    private static ErrorLimit Limit(Scheme scheme, Rational? length, CancellationToken cancellation) =>
        ErrorLimit.Of(scheme with { Length = length }, cancellation);

    /// <summary>The grid for a suggested Max.</summary>
    private static Rational Step(Scheme scheme, Rational length) => scheme.IsReal ? Decimals.LastPlace(length, SuggestedDigits) : 1;

    private static Rational Ceiling(Scheme scheme) => scheme.Period ?? scheme.ShortestPeriod * Limits.Cycles;

    /// <summary>Where a level ends; null if it holds as far as any range may go.</summary>
    private static Drop? NextDrop(Scheme scheme, Rational level, Rational from, CancellationToken cancellation)
    {
        Rational longestUseful = Ceiling(scheme) - level * scheme.Channels[scheme.Quietest].Spread;
        Rational length = Rational.Max(from, scheme.ShortestPeriod);
        Drop? found = null;
        while (true)
        {
            // Grow the range until something collides, then shrink it past each collision until nothing does.
            length = found?.Reach ?? Rational.Min(2 * length, longestUseful);
            ErrorLimit limit = Limit(scheme, Rational.Max(length, 0), cancellation);
            bool collides = limit.Level < level && length.Sign > 0;
            bool cannotGrow = scheme.Period is null && 2 * length > Ceiling(scheme);
            if (collides)
            {
                found = new Drop(limit.Space.Reach(limit.Witness, level), limit.Space.Disagreement(limit.Witness));
            }
            else if (found is not null || cannotGrow)
            {
                return found;
            }
        }
    }

    /// <summary>The longest range that keeps a level, and the level of the pair of values that ends it: 0 for the common period.</summary>
    private sealed record Drop(Rational Reach, Rational NextLevel);
}
