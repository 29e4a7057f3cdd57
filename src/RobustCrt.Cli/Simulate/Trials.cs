using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>What one method made of one noise level.</summary>
/// <param name="Method">Its name.</param>
/// <param name="FailureRate">The share of values that are further off than their worst reading, which only wrong folds can be.</param>
/// <param name="MeanError">Over all trials, in the value's unit.</param>
internal sealed record Outcome(string Method, double FailureRate, double MeanError);

/// <summary>Decodes random values under random errors. Every method sees the same ones.</summary>
internal sealed class Trials
{
    private readonly string _name;
    private readonly Scheme _scheme;
    private readonly double[] _scales;
    private readonly double[] _noise;
    private readonly Func<Random, double[], double> _miss;

    public Trials(string name, Plan plan)
    {
        (_name, _scheme) = (name, plan.Scheme);
        _scales = [.. _scheme.Channels.Select(channel => channel.Scale.ToDouble())];
        _noise = [.. _scheme.Channels.Select(channel => channel.Noise.ToDouble())];
        _miss = _scheme.IsReal ? RealMiss(Reconstructor.OfReals(plan)) : IntegerMiss(Reconstructor.OfIntegers(plan));
    }

    /// <param name="level">The largest error, or with <paramref name="gaussian"/> the standard deviation, in the readings' unit.</param>
    /// <param name="gaussian">Whether the errors are normal rather than uniform.</param>
    /// <param name="count">The number of trials.</param>
    /// <param name="seed">Fixes the values and the errors.</param>
    /// <param name="cancellation">Stops the run.</param>
    public Outcome Run(double level, bool gaussian, int count, int seed, CancellationToken cancellation)
    {
        var random = new Random(seed);
        double[] errors = new double[_scheme.Count];
        double slack = _scheme.IsReal ? 1e-12 * Rational.Max(_scheme.Min.Abs(), _scheme.Max.Abs()).ToDouble() : 0;
        (int failures, double total) = (0, 0);
        for (int trial = 0; trial < count; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            double worst = 0;
            for (int i = 0; i < errors.Length; i++)
            {
                errors[i] = Draw(random, level * _noise[i], gaussian);
                worst = Math.Max(worst, Math.Abs(errors[i] * _scales[i]));
            }

            double miss = _miss(random, errors);
            failures += miss > worst + slack ? 1 : 0;
            total += miss;
        }

        return new Outcome(_name, (double)failures / count, total / count);
    }

    private double Draw(Random random, double size, bool gaussian)
    {
        if (gaussian)
        {
            double error = size * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
            return _scheme.IsReal ? error : Math.Round(error);
        }

        return _scheme.IsReal
            ? size * (2 * random.NextDouble() - 1)
            : Math.Floor(random.NextDouble() * (2 * Math.Floor(size) + 1)) - Math.Floor(size);
    }

    private Func<Random, double[], double> RealMiss(Reconstructor<double, double> decoder)
    {
        double[] offsets = [.. _scheme.Channels.Select(channel => channel.Offset.ToDouble())];
        double length = decoder.Max - decoder.Min;
        return (random, errors) =>
        {
            double truth = decoder.Min + length * random.NextDouble();
            double miss = Math.Abs(decoder.Reconstruct([.. errors.Select((error, i) => truth / _scales[i] + offsets[i] + error)]) - truth);
            return _scheme.IsCircle ? Math.Min(miss, length - miss) : miss;
        };
    }

    private Func<Random, double[], double> IntegerMiss(Reconstructor<long, BigInteger> decoder)
    {
        BigInteger values = decoder.Max - decoder.Min + 1;
        byte[] bytes = new byte[values.GetByteCount() + 4];
        return (random, errors) =>
        {
            random.NextBytes(bytes);
            BigInteger truth = decoder.Min + new BigInteger(bytes, isUnsigned: true) % values;
            BigInteger miss = BigInteger.Abs(
                truth
                    - decoder.Reconstruct([
                        .. _scheme.Channels.Select(
                            (channel, i) =>
                                (long)Integers.Mod(truth + channel.Offset.Numerator + new BigInteger(errors[i]), channel.Period.Numerator)
                        ),
                    ])
            );
            return Math.Min((double)(_scheme.IsCircle ? BigInteger.Min(miss, values - miss) : miss), 1e290);
        };
    }
}
