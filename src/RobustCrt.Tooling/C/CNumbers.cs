using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>The arithmetic that the guess and the tracker are written in. A <i>place</i> is a value less Min, and an <i>inverse sigma</i> divides by a deviation.</summary>
internal abstract class CNumbers(Scheme scheme, double sigma)
{
    /// <summary>The length of the range, or of the circle.</summary>
    public Rational Length => scheme.Length ?? scheme.Period.GetValueOrDefault();

    /// <summary>The standard deviation of the readings' weighted mean.</summary>
    public double DeviationOfMean => 1 / Math.Sqrt(scheme.Channels.Select(Deviation).Sum(each => 1 / (each * each)));

    public abstract string MarginType { get; }

    protected Scheme Scheme => scheme;

    /// <summary>A reading's standard deviation in the value's unit.</summary>
    public double Deviation(Channel channel) => sigma * channel.Spread.ToDouble();

    /// <summary>Defines the types of a number and an inverse sigma, and the functions that Sample.cs and Tracking.cs have outside their portable parts.</summary>
    public abstract string Arithmetic();

    /// <summary>A constant in the value's unit.</summary>
    public abstract string Distance(Rational size);

    /// <summary>A constant in a reading's unit.</summary>
    public abstract string Plain(Rational size);

    public abstract string Cost(double cost);

    /// <summary>A reading's weight, as crt_inner_mean expects it.</summary>
    public abstract string Weight(int reading);

    public abstract string InverseSigma(double deviation);

    /// <summary>The place of any value, which on a circle lies within its one lap.</summary>
    public abstract string Place(string value);
}
