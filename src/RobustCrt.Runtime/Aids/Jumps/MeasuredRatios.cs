using System.Globalization;
using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Aids;

/// <summary>Compares the measured ratios of the periods with the declared ones, and says what to declare instead.</summary>
/// <param name="plan">The declaration.</param>
/// <param name="finest">The reading with the shortest period.</param>
/// <param name="slopes">The slope of each reading.</param>
internal sealed class MeasuredRatios(Plan plan, int finest, MeasuredSlope[] slopes)
{
    /// <summary>A difference is real if it is this many times what the measurement may be off by.</summary>
    private const double Certain = 2;

    /// <summary>The least error of a slope, as a share of it, so that exact readings still get a simple fraction.</summary>
    private const double Rounding = 1e-7;

    /// <summary>Over a part of a turn, ripple looks like a slope and leaves no scatter. An uncorrected projector's has an RMS of up to this many turns.</summary>
    private const double StrongRipple = 0.03;

    private IEnumerable<int> Readings => Enumerable.Range(0, slopes.Length);

    /// <summary>The misfit, in bounds, that the surest differences would cause at the ends of the range. It is 0 if none is real.</summary>
    public double Misfit => Readings.Where(Differs).Select(MisfitOf).DefaultIfEmpty().Max();

    /// <summary>Each period as a multiple of the shortest declared one.</summary>
    public double[] Periods => [.. slopes.Select(slope => 1 / slope.Size)];

    /// <summary>Gives both ratios, and the options that declare the measured ones.</summary>
    public string Describe()
    {
        string[] sentences =
        [
            .. Readings
                .Where(Differs)
                .Select(i =>
                    Invariant(
                        $"The period of reading {i + 1} measures {1 / slopes[i].Size:G5} times that of reading {finest + 1}, but is declared as {1 / Declared(i).ToDouble():G5} times."
                    )
                ),
        ];
        string option = plan.Declaration.Kind.ToString().ToLowerInvariant();
        return Readings.Any(i => Differs(i) && slopes[i].Size <= slopes[i].Error)
            ? string.Join(" ", sentences)
            : $"{string.Join(" ", sentences)} The simplest sizes that fit are --{option} {string.Join(" ", Sizes().Select(Text))}.";
    }

    private static string Text(Rational size) =>
        size.IsWhole
            ? size.ToString()
            : $"{size.Numerator.ToString(CultureInfo.InvariantCulture)}/{size.Denominator.ToString(CultureInfo.InvariantCulture)}";

    private Rational Declared(int i) => plan.Scheme.Channels[finest].Period / plan.Scheme.Channels[i].Period;

    private double Error(int i) => Math.Max(slopes[i].Error, Rounding * slopes[i].Size);

    private bool Differs(int i)
    {
        // Evenly spread over one turn, a reading has a standard deviation of 1 / √12.
        bool hasWholeTurn = slopes[i].Size * slopes[i].Spread > 1 / Math.Sqrt(12);
        double unseenRipple = hasWholeTurn ? 0 : StrongRipple / slopes[i].Spread;
        return Math.Abs(slopes[i].Size - Declared(i).ToDouble()) > Certain * (Error(i) + unseenRipple);
    }

    /// <summary>With the offsets centred, the two readings drift apart over half of the range, and their two bounds have to cover that.</summary>
    private double MisfitOf(int i)
    {
        double Bound(int reading) => (plan.ReadingBounds.ElementAt(reading) * plan.Scheme.Channels[reading].Scale.Abs()).ToDouble();
        double share = Math.Abs(slopes[i].Size / Declared(i).ToDouble() - 1);
        return share * plan.Scheme.Extent.ToDouble() / 2 / (Bound(i) + Bound(finest));
    }

    /// <summary>Only ratios can be measured. So the largest group of readings whose ratios are right keeps its sizes, and the others change.</summary>
    private Rational[] Sizes()
    {
        Rational Measured(int i) =>
            Differs(i)
                ? SimpleFractions.Between(Rational.Exactly(slopes[i].Size - Error(i)), Rational.Exactly(slopes[i].Size + Error(i)))
                : Declared(i);

        bool areFrequencies = plan.Declaration.Kind == DeclarationKind.Frequencies;
        Rational[] declared = [.. plan.Declaration.Readings.Select(reading => reading.Size.ToRational())];
        Rational[] factors = [.. Readings.Select(i => areFrequencies ? Measured(i) / Declared(i) : Declared(i) / Measured(i))];
        Rational[][] choices =
        [
            .. factors
                .OrderByDescending(kept => factors.Count(factor => factor == kept))
                .Select(kept => Readings.Select(i => declared[i] * factors[i] / kept).ToArray()),
        ];
        if (!declared.All(size => size.IsWhole))
        {
            return choices[0];
        }

        // Sizes that were declared whole count teeth or fringes.
        BigInteger common = choices[0].Select(size => size.Denominator).Aggregate(Integers.Lcm);
        return choices.FirstOrDefault(sizes => sizes.All(size => size.IsWhole))
            ?? (plan.Declaration.Kind == DeclarationKind.Periods ? choices[0] : [.. choices[0].Select(size => size * common)]);
    }
}
