using System.Numerics;

namespace RobustCrt.Tests.Support;

/// <summary>Checks the design's guarantee on readings that are made from known values and errors.</summary>
public static class Guarantee
{
    /// <summary>The tests' noise is in halves, up to 3, so this over the square of any of them is whole.</summary>
    private const double WeightScale = 900;

    /// <summary>Below this, a double is precise to an eighth or better, so a bound's whole part can be trusted.</summary>
    private const double PreciseBounds = 1L << 50;

    /// <summary>The largest whole errors that are strictly below the bounds, even where a double has rounded them.</summary>
    public static long[] LargestErrors(this Engines<long, BigInteger> engines)
    {
        static double Safe(double bound) => bound < PreciseBounds ? bound : bound * (1 - 1e-15);
        return [.. engines.ErrorBounds.Select(bound => (long)Math.Ceiling(Safe(bound)) - 1)];
    }

    /// <summary>Both ends and random values, with errors at the corners of the box and inside it.</summary>
    public static void AssertAtCorners(this Engines<long, BigInteger> engines, Random random, int trials, long[]? largest = null)
    {
        largest ??= engines.LargestErrors();
        BigInteger min = engines.Runtime.Min;
        BigInteger max = engines.Runtime.Max;
        (BigInteger Truth, long[] Errors) Trial(int k)
        {
            BigInteger truth = EndOrInside(k, min, max, () => min + random.Below(max - min + 1));
            bool isInsideBox = k % 5 == 0;
            long Error(long most) => isInsideBox ? random.NextInt64(-most, most + 1) : most * Sign(random);
            return (truth, [.. largest.Select(Error)]);
        }

        engines.AssertRecovers(Enumerable.Range(0, trials).Select(Trial));
    }

    /// <summary>Ok, the right folds, and exactly the rounded mean, wrapped or clamped.</summary>
    public static void AssertRecovers(this Engines<long, BigInteger> engines, IEnumerable<(BigInteger Truth, long[] Errors)> trials)
    {
        Spec<long> spec = engines.Spec;
        var all = trials.ToArray();
        BigInteger period = BruteForce.Lcm(spec.Sizes);
        BigInteger min = spec.Min ?? 0;
        bool circle = spec.Max is null || spec.Max - min >= period - 1;
        BigInteger Weight(double noise) => new(Math.Round(WeightScale / Math.Pow(noise, 2)));
        BigInteger[] weights = [.. spec.Sizes.Select((_, i) => Weight(spec.Noise?[i] ?? 1))];
        long[][] rows = [.. all.Select(trial => BruteForce.Readings(spec.Sizes, trial.Truth, trial.Errors))];
        foreach ((var result, (BigInteger truth, long[] errors), long[] row) in engines.Decode(rows).Zip(all, rows))
        {
            BigInteger mean = truth + RoundedMean(errors, weights);
            BigInteger expected = circle ? min + BruteForce.Mod(mean - min, period) : BigInteger.Clamp(mean, min, spec.Max.Value);
            BigInteger moved = circle ? expected - mean : 0;
            bool IsRightFold(int i) => result.Folds[i] * spec.Sizes[i] + row[i] == truth + errors[i] + moved;
            bool foldsRight = Enumerable.Range(0, spec.Count).All(IsRightFold);
            if (result.Status != ReconstructionStatus.Ok || result.Value != expected || !foldsRight || result.Residual > 1 + 1e-12)
            {
                string given = $"{truth} with errors {string.Join(", ", errors)}";
                Assert.Fail($"{spec}: {given} gave {result}, folds {string.Join(", ", result.Folds)}; expected {expected}");
            }
        }
    }

    public static double[] Periods(this Spec<double> spec) =>
        spec.AreFrequencies ? [.. spec.Sizes.Select(f => (spec.Span ?? 1) / f)] : spec.Sizes;

    /// <summary>The value's units in one unit of each reading.</summary>
    public static double[] Scales(this Spec<double> spec)
    {
        double DefaultFullScale(double period) => spec.AreFrequencies ? 1 : period;
        return [.. spec.Periods().Select(period => period / (spec.FullScale ?? DefaultFullScale(period)))];
    }

    /// <summary>One period of each reading, in its own unit.</summary>
    public static double[] Turns(this Spec<double> spec) => [.. spec.Periods().Zip(spec.Scales(), (period, scale) => period / scale)];

    public static double[] Spreads(this Spec<double> spec) => [.. spec.Scales().Select((scale, i) => scale * (spec.Noise?[i] ?? 1))];

    public static double[] Readings(this Spec<double> spec, double value, IReadOnlyList<double> errors)
    {
        double[] periods = spec.Periods();
        return [.. spec.Scales().Select((scale, i) => BruteForce.Mod(value + errors[i] * scale, periods[i]) / scale)];
    }

    public static double Distance(this Engines<double, double> engines, double a, double b) =>
        engines.Spec.Max is null ? BruteForce.Around(a - b, engines.Runtime.Period) : Math.Abs(a - b);

    /// <summary>Doubles just under the bounds, and floats within the 0.1% that they may lose and their own rounding.</summary>
    public static void AssertAtCorners(this Engines<double, double> engines, Random random, int trials)
    {
        AssertAtCorners(engines, random, trials, single: false);
        AssertAtCorners(engines, random, trials, single: true);
    }

    private static void AssertAtCorners(Engines<double, double> engines, Random random, int trials, bool single)
    {
        Spec<double> spec = engines.Spec;
        double min = engines.Runtime.Min;
        double max = engines.Runtime.Max;
        double[] scales = spec.Scales();
        double[] periods = spec.Periods();
        double[] weights = [.. spec.Spreads().Select(spread => 1 / (spread * spread))];

        // A value may be off by rounding of two kinds: a share of the largest number, and a share of the bound.
        double largest = Math.Max(Math.Max(-min, max), periods.Max());
        double shareOfLargest = single ? 1e-6 : 1e-11;
        double shareOfBound = single ? 1e-3 : 1e-7;
        double slack = shareOfLargest * largest + shareOfBound * engines.ErrorBound * spec.Spreads().Min();

        double LargestError(double bound, int i) => single ? 0.999 * bound - 1e-7 * periods[i] / scales[i] : 0.99999 * bound;
        double[] Corner() => [.. engines.ErrorBounds.Select((bound, i) => LargestError(bound, i) * Sign(random))];
        double Inside() => min + random.NextDouble() * (max - min);

        double[] truths = [.. Enumerable.Range(0, trials).Select(k => EndOrInside(k, min, max, Inside))];
        double[][] errors = [.. truths.Select(_ => Corner())];
        double[][] rows = [.. truths.Select((truth, k) => spec.Readings(truth, errors[k]))];
        var results = single ? DecodeFloats(engines, rows) : engines.Decode(rows);
        for (int k = 0; k < trials; k++)
        {
            (double value, ReconstructionStatus status, double residual, double[]? folds) = results[k];
            double mean = truths[k] + errors[k].Select((error, i) => error * scales[i] * weights[i]).Sum() / weights.Sum();
            double expected = spec.Max is null ? mean : Math.Clamp(mean, min, max);
            double Miss(double fold, int i) =>
                engines.Distance(fold * periods[i] + rows[k][i] * scales[i], truths[k] + errors[k][i] * scales[i]);

            bool foldsRight = folds is null || folds.Select(Miss).Max() <= slack;
            bool valueWrong = value < min || value > max || engines.Distance(value, expected) > slack;
            if (status != ReconstructionStatus.Ok || residual > 1 || !foldsRight || valueWrong)
            {
                string given = $"{truths[k]} with errors {string.Join(", ", errors[k])}";
                Assert.Fail($"{spec}, {(single ? "float" : "double")}: {given} gave {results[k]}; expected {mean}");
            }
        }
    }

    /// <summary>The float batch's answers in the shape of the double ones. It gives no residuals and no folds.</summary>
    private static (double, ReconstructionStatus, double, double[]?)[] DecodeFloats(Engines<double, double> engines, double[][] rows)
    {
        (float[] values, ReconstructionStatus[] statuses) = engines.Floats(rows);
        return [.. values.Zip(statuses, (value, status) => ((double)value, status, 0.0, (double[]?)null))];
    }

    /// <summary>A quarter of the trials are at each end of the range.</summary>
    private static T EndOrInside<T>(int trial, T min, T max, Func<T> inside) =>
        (trial % 4) switch
        {
            0 => min,
            1 => max,
            _ => inside(),
        };

    private static int Sign(Random random) => 2 * random.Next(2) - 1;

    /// <summary>The weighted mean, with halves rounded up.</summary>
    private static BigInteger RoundedMean(long[] errors, BigInteger[] weights)
    {
        BigInteger total = weights.Aggregate(BigInteger.Add);
        BigInteger weighted = errors.Select((error, i) => error * weights[i]).Aggregate(BigInteger.Add);
        BigInteger twice = 2 * weighted + total;
        return (twice - BruteForce.Mod(twice, 2 * total)) / (2 * total);
    }
}
