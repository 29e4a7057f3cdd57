using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Advice;

/// <summary>How the limit falls as the range grows. It holds level, then drops as the next pair of values comes within reach.</summary>
internal static class RangeTable
{
    /// <summary>Real periods with no common one have levels without end.</summary>
    private const int MostLevels = 64;

    /// <summary>Each level of the limit with the longest Max − Min that has it, from a range of the longest period up. Null is the whole circle.</summary>
    public static List<(Rational Level, Rational? Length)> Levels(Scheme scheme, CancellationToken cancellation)
    {
        var levels = new List<(Rational Level, Rational? Length)>();
        Rational length = scheme.Channels.Max(channel => channel.Period);
        if (length >= Ceiling(scheme))
        {
            return [(ErrorLimit.Of(scheme with { Length = null }, cancellation).Level, null)];
        }

        ErrorLimit start = ErrorLimit.Of(scheme with { Length = length }, cancellation);
        Rational level = start.Space.Disagreement(start.Witness);
        level = level.Sign == 0 ? ErrorLimit.Of(scheme with { Length = null }, cancellation).Level : level;
        while (levels.Count < MostLevels && Longest(scheme, level, length, cancellation) is ({ } reach, { } next))
        {
            length = scheme.IsReal ? reach : reach.Floor();
            levels.Add((level, next.Sign == 0 ? null : length));
            if (next.Sign == 0)
            {
                break;
            }

            level = next;
        }

        return levels;
    }

    /// <summary>The greatest Max, short of the declared one, at which the limit is above a tolerance; null if there is none.</summary>
    public static Rational? MaxFor(Scheme scheme, Rational tolerance, CancellationToken cancellation)
    {
        for (Rational max = scheme.Max; max > scheme.Min; )
        {
            ErrorLimit limit = ErrorLimit.Of(
                scheme with
                {
                    Length = Rational.Min(max - scheme.Min, Ceiling(scheme) - Step(scheme, max - scheme.Min)),
                },
                cancellation
            );
            if (limit.Level > tolerance)
            {
                return max == scheme.Max ? null : max;
            }

            Rational reach = limit.Space.Reach(limit.Witness, tolerance);
            if (reach.Sign <= 0)
            {
                break;
            }

            Rational step = Step(scheme, reach);
            max = step * (((scheme.Min + reach) / step).Ceiling() - 1);
        }

        return null;
    }

    /// <summary>The grid for a suggested Max: whole numbers, or five digits of the range.</summary>
    private static Rational Step(Scheme scheme, Rational length) => scheme.IsReal ? Decimals.LastPlace(length, 5) : 1;

    private static Rational Ceiling(Scheme scheme) => scheme.Period ?? scheme.Channels.Min(channel => channel.Period) * Limits.Cycles;

    /// <summary>The longest range that keeps a level, and the level of the pair of values that ends it: 0 for the common period.</summary>
    private static (Rational? Reach, Rational? Next) Longest(Scheme scheme, Rational level, Rational from, CancellationToken cancellation)
    {
        (Rational? Reach, Rational? Next) found = default;
        Rational length = Rational.Max(from, scheme.Channels.Min(channel => channel.Period));
        while (true)
        {
            // Grow the range until something collides, then shrink it past each collision until nothing does.
            length = found.Reach ?? Rational.Min(2 * length, Ceiling(scheme) - level * scheme.Channels[scheme.Quietest].Spread);
            ErrorLimit limit = ErrorLimit.Of(scheme with { Length = Rational.Max(length, 0) }, cancellation);
            BigInteger[] witness = limit.Witness;
            if (limit.Level < level && length.Sign > 0)
            {
                found = (limit.Space.Reach(witness, level), limit.Space.Disagreement(witness));
            }
            else if (found.Reach is not null || (scheme.Period is null && 2 * length > Ceiling(scheme)))
            {
                return found;
            }
        }
    }
}
