using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Decides how far a batch of floats may compute in float and still keep the guarantee.</summary>
internal static class Singles
{
    /// <summary>With a wider guard band, so much of pure noise would go on to scalar code that a search in double is faster.</summary>
    public const double WidestSearchBand = 1.0 / 100;

    /// <summary>With a wider guard band, errors near the bound would send too many rows to the search.</summary>
    private const double WidestUsualBand = 1.0 / 16;

    /// <summary>With spares those rows go to a set's pass, which costs far less than a search.</summary>
    private const double WidestBandWithSpares = 1.0 / 8;

    /// <summary>The share of the shortest period by which a float may misplace a value. Past it, the value itself needs a double.</summary>
    private const double WidestEndBand = 1.0 / 100;

    /// <summary>A kernel with a guard band has slightly larger numbers than the one that the guard band is measured on.</summary>
    private const double BandHeadroom = 1.25;

    /// <summary>Products of a few numbers between this and its inverse stay well inside a float's exponents.</summary>
    private const double LargestInSingle = 1e9;

    /// <summary>The guard band that a kernel with some rounding needs in float, which may be none. Null where it needs double.</summary>
    public static GuardBand? GuardBandFor(Plan plan, RoundingLedger rounding)
    {
        if (!plan.Scheme.Channels.All(IsModest))
        {
            return null;
        }

        if (rounding.FitsSingle)
        {
            return GuardBand.None;
        }

        var guard = new GuardBand(rounding.SingleShare * BandHeadroom, rounding.SingleEndError * BandHeadroom);
        bool endsAreClear = !(guard.End > WidestEndBand * plan.Scheme.ShortestPeriod.ToDouble());
        double widest = plan.Parts.Count > 0 ? WidestBandWithSpares : WidestUsualBand;
        return plan.Search is not null && guard.Share <= widest && endsAreClear ? guard : null;
    }

    /// <summary>Whether a guard band is enough for the kernel that was built with it.</summary>
    public static bool Covers(GuardBand guard, RoundingLedger rounding) =>
        guard.IsNone ? rounding.FitsSingle : rounding.SingleShare <= guard.Share && rounding.SingleEndError <= guard.End;

    private static bool IsModest(Channel channel)
    {
        Rational[] sizes = [channel.Period, channel.FullScale.Abs(), channel.Noise];
        return sizes.All(size => size.ToDouble() is > 1 / LargestInSingle and < LargestInSingle);
    }
}
