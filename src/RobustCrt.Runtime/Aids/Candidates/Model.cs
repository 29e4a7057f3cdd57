using RobustCrt.Declarations;
using RobustCrt.Estimating;
using RobustCrt.Plans;

namespace RobustCrt.Aids;

/// <summary>A guess at the value.</summary>
/// <param name="Value">NaN where there is none.</param>
/// <param name="Spread">Its standard deviation.</param>
internal readonly record struct Guess(double Value, double Spread)
{
    public static Guess None => new(double.NaN, 1);

    public bool IsGiven => Math.Abs(Value) < double.PositiveInfinity;

    /// <exception cref="ArgumentOutOfRangeException">The spread is not positive.</exception>
    public static Guess Of(double value, double spread)
    {
        Sample.RequirePositive(spread, nameof(spread));
        return new(value, spread);
    }
}

/// <summary>A noise model with what a search needs besides. A <i>position</i> is a reading in the value's unit, less its offset.</summary>
/// <param name="scheme">The readings and the range.</param>
/// <param name="sigma">The standard deviation of a reading whose noise is 1, in its own unit.</param>
internal sealed class Model(Scheme scheme, double sigma)
    : NoiseModel(
        NoiseTable.Of(scheme, sigma),
        scheme.Min.ToDouble(),
        scheme.Max.ToDouble(),
        scheme.IsCircle,
        scheme.IsReal,
        spares: 0,
        distance: 0
    )
{
    public Scheme Scheme { get; } = scheme;

    public double Sigma { get; } = sigma;

    public RealChannel[] Channels { get; } = RealChannel.Of(scheme);

    /// <summary>The quietest reading.</summary>
    public int Reference { get; } = scheme.Quietest;

    public double[] Periods => field ??= [.. Rows.Select(row => row.Period)];

    /// <summary>A folding's value and cost, from the mean of its positions and their χ² about that mean.</summary>
    public Candidate<double> Rate(double mean, double misfit, Guess guess)
    {
        double value = mean >= Min && mean < Min + Length ? mean : Min + Confine(mean - Min);
        double beyond = IsCircle ? 0 : mean - value;
        return new(value, misfit + TotalWeight * beyond * beyond + GuessCost(value, guess));
    }

    /// <summary>What a guess adds to the cost of a value.</summary>
    public double GuessCost(double value, Guess guess)
    {
        double spreads = guess.IsGiven ? Apart(guess.Value, value) / guess.Spread : 0;
        return spreads * spreads;
    }

    /// <summary>The folding that has the reference at its fold nearest to some value, and the other readings nearest to that.</summary>
    public Candidate<double> AtFold(Sample sample, double[] positions, double target, Guess guess)
    {
        double period = Periods[Reference];
        double anchor = positions[Reference] + period * Math.Round((target - positions[Reference]) / period);
        sample.Near(anchor - Min, move: 0);
        return new(Min + sample.Place, sample.Cost + GuessCost(Min + sample.Place, guess));
    }

    /// <summary>This thread's sample, filled with some positions.</summary>
    public Sample SampleOf(double[] positions)
    {
        Sample sample = Sample;
        for (int i = 0; i < Count; i++)
        {
            sample.SetPosition(i, positions[i]);
        }

        return sample;
    }
}
