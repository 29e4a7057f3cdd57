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

/// <summary>The errors to draw.</summary>
/// <param name="Level">The largest error, or the standard deviation, in the readings' unit.</param>
/// <param name="IsGaussian">Whether they are normal rather than uniform.</param>
internal sealed record Noise(double Level, bool IsGaussian);

/// <summary>Decodes random values under random errors, in batches and on every core. Every method sees the same ones.</summary>
internal abstract class Trials(string name, Scheme scheme)
{
    /// <summary>Each batch has its own seed, so the results do not depend on the number of cores.</summary>
    private const int BatchSize = 4096;

    /// <summary>Batches are added up in order, this many at a time, so that neither does the rounding of their sum.</summary>
    private const int BatchesAtOnce = 256;

    protected Scheme Scheme => scheme;

    protected RealChannel[] Channels { get; } = RealChannel.Of(scheme);

    public static Trials For(string name, Plan plan)
    {
        if (plan.Scheme.IsReal)
        {
            return new RealTrials(name, Reconstructor.OfReals(plan));
        }

        // A range of up to 2^62 leaves a long room for the sums below.
        bool fitsLong = Rational.Max(plan.Scheme.Min.Abs(), plan.Scheme.Max.Abs()) < Limits.Modulus;
        return fitsLong
            ? new IntegerTrials<long>(name, Reconstructor.OfLongs(plan))
            : new IntegerTrials<BigInteger>(name, Reconstructor.OfIntegers(plan));
    }

    public Outcome Run(Noise noise, int count, int seed, CancellationToken cancellation)
    {
        var seeds = new Random(seed);
        long failures = 0;
        double total = 0;
        foreach (int[] batches in Enumerable.Range(0, (count - 1) / BatchSize + 1).Chunk(BatchesAtOnce))
        {
            (int Size, int Seed)[] work = [.. batches.Select(batch => (Math.Min(BatchSize, count - batch * BatchSize), seeds.Next()))];
            var results = new (int Failures, double Misses)[work.Length];
            Parallel.For(0, work.Length, new() { CancellationToken = cancellation }, i =>
                results[i] = Batch(noise, work[i].Size, work[i].Seed)
            );
            failures += results.Sum(result => result.Failures);
            total += results.Sum(result => result.Misses);
        }

        return new Outcome(name, (double)failures / count, total / count);
    }

    /// <summary>Draws a value for each row of errors, and returns how far off each is decoded.</summary>
    protected abstract double[] Misses(Random random, double[][] errors);

    /// <summary>The readings at some values, each with its error added by a function that is given its index and its row.</summary>
    private static TReading[][] Columns<TReading, TValue>(
        Reconstructor<TReading, TValue> decoder,
        TValue[] truths,
        Func<TReading, int, int, TReading> withError
    )
        where TReading : struct
        where TValue : struct
    {
        var readings = new TReading[decoder.Count];
        TReading[][] columns = Array.ConvertAll(readings, _ => new TReading[truths.Length]);
        for (int row = 0; row < truths.Length; row++)
        {
            decoder.Encode(truths[row], readings);
            for (int i = 0; i < readings.Length; i++)
            {
                columns[i][row] = withError(readings[i], i, row);
            }
        }

        return columns;
    }

    private (int Failures, double Misses) Batch(Noise noise, int size, int seed)
    {
        var random = new Random(seed);
        double[] worst = new double[size];
        double[][] errors = [.. Channels.Select(_ => new double[size])];
        foreach ((double[] column, RealChannel channel) in errors.Zip(Channels))
        {
            double scale = Math.Abs(channel.Period / channel.FullScale);
            for (int row = 0; row < size; row++)
            {
                column[row] = Draw(random, noise.Level * channel.Noise, noise.IsGaussian);
                worst[row] = Math.Max(worst[row], Math.Abs(column[row]) * scale);
            }
        }

        // A real is off by some thousands of roundings at most, and a count that spans several values by half of that span.
        double largest = Rational.Max(scheme.Min.Abs(), scheme.Max.Abs()).ToDouble();
        double slack = scheme.IsReal
            ? 1e-12 * largest
            : Channels.Max(channel => Math.Floor(Math.Abs(channel.Period / channel.FullScale) / 2));
        double[] misses = Misses(random, errors);
        return (misses.Where((miss, row) => miss > worst[row] + slack).Count(), misses.Sum());
    }

    private double Draw(Random random, double size, bool gaussian)
    {
        if (gaussian)
        {
            double error = size * Draws.Gaussian(random);
            return scheme.IsReal ? error : Math.Round(error);
        }

        double whole = Math.Floor(size);
        return scheme.IsReal ? size * (2 * random.NextDouble() - 1) : Math.Floor(random.NextDouble() * (2 * whole + 1)) - whole;
    }

    private sealed class RealTrials(string name, Reconstructor<double, double> decoder) : Trials(name, decoder.Plan.Scheme)
    {
        protected override double[] Misses(Random random, double[][] errors)
        {
            double length = decoder.Max - decoder.Min;
            double[] truths = Array.ConvertAll(errors[0], _ => decoder.Min + length * random.NextDouble());
            double[] values = new double[truths.Length];
            decoder.ReconstructMany(
                Columns(decoder, truths, (reading, i, row) => (reading + errors[i][row]) % Channels[i].FullScale),
                values
            );
            IEnumerable<double> misses = values.Zip(truths, (value, truth) => Math.Abs(value - truth));
            return [.. Scheme.IsCircle ? misses.Select(miss => Math.Min(miss, length - miss)) : misses];
        }
    }

    private sealed class IntegerTrials<T>(string name, Reconstructor<long, T> decoder) : Trials(name, decoder.Plan.Scheme)
        where T : struct, IBinaryInteger<T>
    {
        /// <summary>A billion of these still add up to a finite double.</summary>
        private const double LargestMiss = 1e290;

        protected override double[] Misses(Random random, double[][] errors)
        {
            T count = decoder.Max - decoder.Min + T.One;
            T[] truths = Array.ConvertAll(errors[0], _ => decoder.Min + Below(random, count));
            var values = new T[truths.Length];
            long[] counts = [.. Scheme.Channels.Select(channel => (long)channel.FullScale.Abs().Numerator)];
            decoder.ReconstructMany(
                Columns(decoder, truths, (reading, i, row) => (reading + (long)(errors[i][row] % counts[i])) % counts[i]),
                values
            );

            IEnumerable<T> misses = values.Zip(truths, (value, truth) => T.Abs(value - truth));
            misses = Scheme.IsCircle ? misses.Select(miss => T.Min(miss, count - miss)) : misses;
            return [.. misses.Select(miss => Math.Min(double.CreateSaturating(miss), LargestMiss))];
        }

        private static T Below(Random random, T limit)
        {
            if (limit is long small)
            {
                return T.CreateChecked(random.NextInt64(small));
            }

            // Four more bytes make the remainder uniform to a part in 2^32.
            byte[] bytes = new byte[limit.GetByteCount() + 4];
            random.NextBytes(bytes);
            return T.ReadLittleEndian(bytes, isUnsigned: true) % limit;
        }
    }
}
