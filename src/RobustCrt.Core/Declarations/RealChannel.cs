namespace RobustCrt.Declarations;

/// <summary>A channel in doubles, for the code that works on many samples and needs no proof.</summary>
/// <param name="Period">In the value's unit.</param>
/// <param name="FullScale">The reading that equals one period; negative where it counts backwards.</param>
/// <param name="Offset">The reading at value 0.</param>
/// <param name="Noise">The relative size of its error, in the reading's unit.</param>
internal sealed record RealChannel(double Period, double FullScale, double Offset, double Noise)
{
    public static RealChannel[] Of(Scheme scheme) =>
        [
            .. scheme.Channels.Select(each => new RealChannel(
                each.Period.ToDouble(),
                each.FullScale.ToDouble(),
                each.Offset.ToDouble(),
                each.Noise.ToDouble()
            )),
        ];

    public static bool IsFinite(double number) => Math.Abs(number) < double.PositiveInfinity;

    /// <summary>What is left of some turns after the nearest whole number.</summary>
    public static double Wrap(double turns) => turns - Math.Round(turns);

    /// <summary>A reading as turns of the value, from its zero.</summary>
    public double Turns(double reading) => (reading - Offset) / FullScale;

    /// <summary>The reading that a value gives with no error, not yet reduced.</summary>
    public double ReadingAt(double value) => value / Period * FullScale + Offset;

    /// <summary>A reading less what a value would give, around its circle and in its own unit.</summary>
    public double Misfit(double reading, double value) => Wrap(Turns(reading) - value / Period) * FullScale;
}
