using RobustCrt.Declarations;
using RobustCrt.Kernels;

namespace RobustCrt.Statistics;

/// <summary>A guess at the value.</summary>
/// <param name="Value">NaN where there is none.</param>
/// <param name="Spread">Its standard deviation.</param>
internal readonly record struct Guess(double Value, double Spread)
{
    public static Guess None => new(double.NaN, 1);

    public bool IsGiven => Math.Abs(Value) < double.PositiveInfinity;

    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public static Guess Of(double value, double spread) =>
        spread > 0 ? new(value, spread) : throw new ArgumentOutOfRangeException(nameof(spread), spread, "The spread must be positive.");
}

/// <summary>Some readings with Gaussian errors, in doubles. A <i>position</i> is a reading in the value's unit, less its offset.</summary>
internal sealed class Model
{
    /// <param name="scheme">The readings and the range.</param>
    /// <param name="sigma">The standard deviation of a reading whose noise is 1, in its own unit.</param>
    public Model(Scheme scheme, double sigma)
    {
        Scheme = scheme;
        Sigma = sigma;
        Channels = RealChannel.Of(scheme);
        Reference = scheme.Quietest;
        Periods = [.. Channels.Select(channel => channel.Period)];
        Weights = [.. scheme.Channels.Select(channel => Math.Pow(sigma * channel.Spread.ToDouble(), -2))];
        TotalWeight = Weights.Sum();
        IsReal = scheme.IsReal;
        IsCircle = scheme.IsCircle;
        Min = scheme.Min.ToDouble();
        Length = scheme.Extent.ToDouble();
        Max = IsReal && IsCircle ? RealEnds.Below(scheme.Max.ToDouble()) : scheme.Max.ToDouble();
        Half = 0.5 + 1e-9 + 16 * RoundingLedger.DoublePrecision * Math.Max(Math.Abs(Min), Math.Abs(Max));
    }

    public Scheme Scheme { get; }

    public double Sigma { get; }

    public RealChannel[] Channels { get; }

    public int Count => Periods.Length;

    /// <summary>The quietest reading.</summary>
    public int Reference { get; }

    public double[] Periods { get; }

    /// <summary>The inverse of each position's variance.</summary>
    public double[] Weights { get; }

    /// <summary>The inverse of their mean's variance.</summary>
    public double TotalWeight { get; }

    public bool IsReal { get; }

    public bool IsCircle { get; }

    public double Min { get; }

    /// <summary>The greatest value that can be returned.</summary>
    public double Max { get; }

    /// <summary>The length of the range, or of the circle.</summary>
    public double Length { get; }

    /// <summary>A half, and enough more that a mean which should end in a half is rounded up whatever its own rounding.</summary>
    public double Half { get; }

    /// <summary>The signed distance from one value to another: the short way, on a circle.</summary>
    public double Apart(double from, double to)
    {
        double apart = to - from;
        return IsCircle && Math.Abs(apart) > Length / 2 ? apart - Length * Math.Round(apart / Length) : apart;
    }

    /// <summary>A folding's value and cost, from the mean of its positions and their χ² about that mean.</summary>
    public Candidate<double> Rate(double mean, double misfit, Guess guess)
    {
        double value = mean;
        if (mean < Min || mean >= Min + Length)
        {
            value = IsCircle ? mean - Length * Math.Floor((mean - Min) / Length) : Math.Max(Min, Math.Min(Min + Length, mean));
            misfit += IsCircle ? 0 : TotalWeight * (mean - value) * (mean - value);
        }

        return new(value, misfit + Surprise(value, guess));
    }

    /// <summary>What a guess adds to the cost of a value.</summary>
    public double Surprise(double value, Guess guess)
    {
        double spreads = guess.IsGiven ? Apart(guess.Value, value) / guess.Spread : 0;
        return spreads * spreads;
    }

    /// <summary>A rated value as it is returned: whole for integers, with halves rounded up, and never past an end.</summary>
    public double Finish(double value)
    {
        value = IsReal ? value : Math.Floor(value + Half);
        if (value > Max)
        {
            return IsCircle && !IsReal ? Min : Max;
        }

        return value < Min ? Min : value;
    }

    /// <summary>The folding that has the reference at its fold nearest to some value, and the other readings nearest to that.</summary>
    public Candidate<double> Near(double[] positions, double target, Guess guess)
    {
        double period = Periods[Reference];
        double anchor = positions[Reference] + period * Math.Round((target - positions[Reference]) / period);
        double squares = 0;
        double pull = 0;
        for (int i = 0; i < Periods.Length; i++)
        {
            double offset = positions[i] - anchor;
            offset -= Periods[i] * Math.Round(offset / Periods[i]);
            pull += Weights[i] * offset;
            squares += Weights[i] * offset * offset;
        }

        double shift = pull / TotalWeight;
        return Rate(anchor + shift, Math.Max(0, squares - shift * pull), guess);
    }
}
