using RobustCrt.Declarations;

namespace RobustCrt.Plans;

/// <summary>All that a guess, a frame or a tracker needs of a declaration, as plain numbers that generated code can hold.</summary>
internal static class NoiseTable
{
    /// <summary>The numbers for each reading: its period, full scale, offset and standard deviation.</summary>
    public const int Columns = 4;

    /// <summary>A float misplaces a reading by about this many turns for each fold of the range.</summary>
    private const double SingleErrorForAFold = 1.0 / (1 << 22);

    /// <summary>Rounding below this share of the noise changes no choice that matters.</summary>
    private const double Negligible = 0.1;

    public static double[] Of(Scheme scheme, double sigma) =>
        [
            .. scheme.Channels.SelectMany(each =>
                new[] { each.Period.ToDouble(), each.FullScale.ToDouble(), each.Offset.ToDouble(), sigma * each.Spread.ToDouble() }
            ),
        ];

    /// <summary>Whether a frame or a batch of floats may be worked on as floats.</summary>
    public static bool SuitsSingles(Scheme scheme, double sigma)
    {
        double furthest = Math.Max(scheme.Min.Abs().ToDouble(), scheme.Max.Abs().ToDouble());
        return scheme.IsReal
            && scheme.Channels.All(each =>
                furthest * SingleErrorForAFold < Negligible * sigma * each.Spread.ToDouble() && each.Period.ToDouble() is > 1e-9 and < 1e9
            );
    }
}
