using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Decides how far a batch of floats may compute in float and still keep the guarantee.</summary>
internal static class Singles
{
    /// <summary>With a wider margin, so much of pure noise would go on to scalar code that a search in double is faster.</summary>
    public const double WidestSearchMargin = 1.0 / 100;

    /// <summary>With a wider margin, errors near the bound would send too many rows to the search.</summary>
    private const double WidestUsualMargin = 1.0 / 16;

    /// <summary>With spares those rows go to an attempt, which costs far less than a search.</summary>
    private const double WidestMarginWithSpares = 1.0 / 8;

    /// <summary>The share of the shortest period by which a float may misplace a value. Past it, the value itself needs a double.</summary>
    private const double WidestEndMargin = 1.0 / 100;

    /// <summary>A kernel with a margin has slightly larger numbers than the one that the margin is measured on.</summary>
    private const double MarginHeadroom = 1.25;

    /// <summary>Products of a few numbers between this and its inverse stay well inside a float's exponents.</summary>
    private const double LargestInSingle = 1e9;

    /// <summary>The margin that a kernel with some rounding needs in float, which may be none. Null where it needs double.</summary>
    public static Margin? MarginFor(Plan plan, RoundingLedger rounding)
    {
        if (!plan.Scheme.Channels.All(IsModest))
        {
            return null;
        }

        if (rounding.FitsSingle)
        {
            return Margin.None;
        }

        var margin = new Margin(rounding.SingleShare * MarginHeadroom, rounding.SingleEndError * MarginHeadroom);
        bool endsAreClear = !(margin.End > WidestEndMargin * plan.Scheme.Channels.Min(channel => channel.Period).ToDouble());
        double widest = plan.Parts.Count > 0 ? WidestMarginWithSpares : WidestUsualMargin;
        return plan.Search is not null && margin.Share <= widest && endsAreClear ? margin : null;
    }

    /// <summary>Whether a margin is enough for the kernel that was built with it.</summary>
    public static bool Covers(Margin margin, RoundingLedger rounding) =>
        margin.IsNone ? rounding.FitsSingle : rounding.SingleShare <= margin.Share && rounding.SingleEndError <= margin.End;

    private static bool IsModest(Channel channel)
    {
        Rational[] sizes = [channel.Period, channel.FullScale.Abs(), channel.Noise];
        return sizes.All(size => size.ToDouble() is > 1 / LargestInSingle and < LargestInSingle);
    }
}
