using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Aids;

/// <summary>Compares the measured ratios of the periods with the declared ones.</summary>
/// <param name="plan">The declaration.</param>
/// <param name="finest">The reading with the shortest period.</param>
/// <param name="slopes">The slope of each reading.</param>
internal sealed class MeasuredRatios(Plan plan, int finest, MeasuredSlope[] slopes)
{
    /// <summary>A difference is real if it is this many times what the measurement may be off by.</summary>
    private const double Certain = 2;

    /// <summary>The least error of a slope, as a share of it, so that exact readings still get a simple fraction.</summary>
    private const double Rounding = 1e-7;

    private IEnumerable<int> Readings => Enumerable.Range(0, slopes.Length);

    /// <summary>The misfit, in bounds, that the surest differences would cause at the ends of the range. It is 0 if none is real.</summary>
    public double Misfit => Readings.Where(Differs).Select(MisfitOf).DefaultIfEmpty().Max();

    /// <summary>Each period as a multiple of the shortest declared one.</summary>
    public double[] Periods => [.. slopes.Select(slope => 1 / slope.Size)];

    /// <summary>Gives the measured ratios beside the declared ones.</summary>
    public string Describe()
    {
        string Sentence(int i) =>
            Invariant(
                $"The period of reading {i + 1} measures {1 / slopes[i].Size:G5} times that of reading {finest + 1}, but is declared as {1 / Declared(i).ToDouble():G5} times."
            );
        return string.Join(" ", Readings.Where(Differs).Select(Sentence));
    }

    private Rational Declared(int i) => plan.Scheme.Channels[finest].Period / plan.Scheme.Channels[i].Period;

    private double Error(int i) => Math.Max(slopes[i].Error, Rounding * slopes[i].Size);

    private bool Differs(int i)
    {
        // Evenly spread over one turn, a reading has a standard deviation of 1 / √12.
        bool hasWholeTurn = slopes[i].Size * slopes[i].Spread > 1 / Math.Sqrt(12);
        double unseenRipple = hasWholeTurn ? 0 : Links.StrongRipple / slopes[i].Spread;
        return Math.Abs(slopes[i].Size - Declared(i).ToDouble()) > Certain * (Error(i) + unseenRipple);
    }

    /// <summary>With the offsets centred, the two readings drift apart over half of the range, and their two bounds have to cover that.</summary>
    private double MisfitOf(int i)
    {
        double Bound(int reading) => (plan.ReadingBounds.ElementAt(reading) * plan.Scheme.Channels[reading].Scale.Abs()).ToDouble();
        double share = Math.Abs(slopes[i].Size / Declared(i).ToDouble() - 1);
        return share * plan.Scheme.Extent.ToDouble() / 2 / (Bound(i) + Bound(finest));
    }
}
