using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The arithmetic that <see cref="CSweep"/> is written in. A <i>place</i> is a value less Min, and a <i>gauge</i> divides by a deviation.</summary>
internal abstract class CSweepNumbers(Scheme scheme, double sigma)
{
    /// <summary>The length of the range, or of the circle.</summary>
    public Rational Length => scheme.Length ?? scheme.Period.GetValueOrDefault();

    /// <summary>The standard deviation of the readings' weighted mean.</summary>
    public double DeviationOfMean => 1 / Math.Sqrt(scheme.Channels.Select(Deviation).Sum(each => 1 / (each * each)));

    public abstract string MarginType { get; }

    /// <summary>The margin of a history that has no rival.</summary>
    public abstract string WidestMargin { get; }

    protected Scheme Scheme => scheme;

    /// <summary>A reading's standard deviation in the value's unit.</summary>
    public double Deviation(Channel channel) => sigma * channel.Spread.ToDouble();

    /// <summary>
    /// Defines crt_number and crt_gauge, and the functions crt_distance, crt_centre, crt_mean, crt_gauge_of, crt_surprise,
    /// crt_hypot, crt_margin and crt_finish.
    /// </summary>
    public abstract string Arithmetic();

    /// <summary>A constant in the value's unit.</summary>
    public abstract string Distance(Rational size);

    public abstract string Cost(int cost);

    /// <summary>A reading's weight, as crt_mean expects it.</summary>
    public abstract string Weight(int reading);

    public abstract string Gauge(double deviation);

    /// <summary>A reading, brought within a full scale of zero.</summary>
    public abstract string Reduce(string reading, Rational fullScale);

    /// <summary>The place of any value, which on a circle lies within its one lap.</summary>
    public abstract string Place(string value);
}
