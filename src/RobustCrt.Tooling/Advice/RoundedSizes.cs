using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Tooling.Advice;

/// <summary>
/// Finds periods or frequencies that are rounded decimals of simple ratios. Taken at their word they promise a long
/// common period, but the instrument repeats after a short one, and only the rounding tells those repeats apart.
/// </summary>
internal static class RoundedSizes
{
    /// <summary>Above this chance that arbitrary digits would come as close to so simple a ratio, they are taken as meant.</summary>
    private const double MostChance = 0.08;

    /// <summary>No gear train or set of carriers has more cycles of one reading in its common period.</summary>
    private const int MostCycles = 5000;

    /// <summary>With fewer digits a decimal is taken as meant, and with more it was computed rather than typed.</summary>
    private const int FewestDigits = 3,
        MostDigits = 14;

    /// <summary>The sizes that were probably meant, or null where the declared ones look sound.</summary>
    public static Rational[]? Meant(Plan plan)
    {
        if (!plan.Scheme.IsReal)
        {
            return null;
        }

        Rational[] sizes = [.. plan.Declaration.Readings.Select(reading => reading.Size.ToRational())];
        Rational[] places = LastPlaces(sizes);
        if (places.All(place => place.Sign == 0))
        {
            return null;
        }

        // People round, or they cut the digits off.
        Interval[] rounded = [.. sizes.Select((size, i) => new Interval(size - places[i] / 2, size + places[i] / 2))];
        Interval[] cutOff = [.. sizes.Select((size, i) => new Interval(size, size + places[i]))];
        return Fit(plan, sizes, rounded) ?? Fit(plan, sizes, cutOff);
    }

    /// <summary>A size as people write a fraction.</summary>
    public static string Text(Rational size) => size.IsWhole ? size.ToString() : $"{(Rational)size.Numerator}/{(Rational)size.Denominator}";

    /// <summary>The place of each size's last digit, or 0 where it is taken as exact.</summary>
    private static Rational[] LastPlaces(Rational[] sizes)
    {
        int[] digits = [.. sizes.Select(TypedDigits)];

        // Several decimals of three digits come near a simple ratio too easily.
        int fewest = digits.Count(count => count >= FewestDigits) > 1 ? FewestDigits + 1 : FewestDigits;

        Rational Place(Rational size, int i)
        {
            if (SimpleFractions.IsRoundedFloat(size))
            {
                // A few roundings of float arithmetic, either way.
                return size * Rational.Power(2, -20);
            }

            return digits[i] >= fewest ? Decimals.LastPlace(size, digits[i]) : 0;
        }

        return [.. sizes.Select(Place)];
    }

    private static int TypedDigits(Rational size)
    {
        for (int digits = 1; digits <= MostDigits && !size.IsWhole; digits++)
        {
            Rational place = Decimals.LastPlace(size, digits);
            if ((place * (size / place).Round()).ToDouble() == size.ToDouble())
            {
                return digits;
            }
        }

        return 0;
    }

    private static Rational[]? Fit(Plan plan, Rational[] sizes, Interval[] allowed)
    {
        double[] periods = [.. plan.Scheme.Channels.Select(channel => channel.Period.ToDouble())];
        double[] widths = [.. allowed.Select((interval, i) => ((interval.High - interval.Low) / sizes[i]).ToDouble())];
        int anchor = Array.IndexOf(widths, widths.Min());

        // A repeat that lies outside the range does no harm. Around a circle, one past the half has a twin before it.
        double reach = (plan.Scheme.Length ?? plan.Scheme.Period.GetValueOrDefault() / 2).ToDouble() * (1 + widths.Max());
        double chance = 0;
        for (int count = 1; count <= MostCycles && count * periods[anchor] <= reach && chance <= MostChance; count++)
        {
            double[] cycles = [.. periods.Select(period => count * periods[anchor] / period)];
            double[] room = [.. cycles.Select((each, i) => each * (widths[i] + widths[anchor]))];
            bool IsNearWhole(int i) => Math.Abs(cycles[i] - Math.Round(cycles[i])) <= room[i] + 1e-9 && cycles[i] > 0.5;

            IEnumerable<int> others = Enumerable.Range(0, sizes.Length).Where(i => i != anchor);
            if (!others.Where(i => widths[i] == 0).All(IsNearWhole))
            {
                continue;
            }

            chance += others.Where(i => widths[i] > 0).Aggregate(1.0, (product, i) => product * Math.Min(1, room[i]));

            if (chance <= MostChance && others.All(IsNearWhole) && InRatio(plan, cycles, allowed) is { } meant)
            {
                // A nonius is meant to be close to 1 : n, so that ratio counts only against an exact size.
                bool isNonius = widths[anchor] > 0 && Math.Round(cycles.Min()) == 1;
                bool isAsDeclared = meant.Select((size, i) => size / sizes[i]).Distinct().Count() == 1;
                return isNonius || isAsDeclared ? null : meant;
            }
        }

        return null;
    }

    /// <summary>The simplest sizes within their intervals that have these whole numbers of cycles in a common period.</summary>
    private static Rational[]? InRatio(Plan plan, double[] cycles, Interval[] allowed)
    {
        bool areFrequencies = plan.Declaration.Kind == DeclarationKind.Frequencies;
        Rational[] counts = [.. cycles.Select(each => (Rational)(long)Math.Round(each))];
        Rational[] shares = [.. counts.Select(count => areFrequencies ? count : 1 / count)];
        Rational low = allowed.Select((interval, i) => interval.Low / shares[i]).Max();
        Rational high = allowed.Select((interval, i) => interval.High / shares[i]).Min();

        // The top of an interval would have been written with the next digit.
        bool needsTop = allowed.Where((interval, i) => interval.Low < interval.High && interval.High / shares[i] == low).Any();
        if (low > high || needsTop)
        {
            return null;
        }

        Rational[] Scaled(Rational scale) => [.. shares.Select(share => share * scale)];
        BigInteger Length(Rational[] sizes) => Integers.Sum(sizes.Select(size => size.Numerator * size.Denominator));
        return shares.Select(share => Scaled(SimpleFractions.Between(low * share, high * share) / share)).OrderBy(Length).First();
    }

    private sealed record Interval(Rational Low, Rational High);
}
