using System.Numerics;

namespace RobustCrt.Tests.Support;

/// <summary>Checks the design's guarantee on readings that are made from known values and errors.</summary>
public static class Guarantee
{
    /// <summary>The largest whole errors that are strictly below the bounds, even where a double has rounded them.</summary>
    public static long[] LargestErrors(this Engines<long, BigInteger> engines) =>
        [.. engines.ErrorBounds.Select(bound => (long)Math.Ceiling(bound < 1L << 50 ? bound : bound * (1 - 1e-15)) - 1)];

    /// <summary>Both ends and random values, with errors at the corners of the box and inside it.</summary>
    public static void AssertAtCorners(this Engines<long, BigInteger> engines, Random random, int trials, long[]? largest = null)
    {
        largest ??= engines.LargestErrors();
        (BigInteger min, BigInteger max) = (engines.Runtime.Min, engines.Runtime.Max);
        engines.AssertRecovers(
            Enumerable
                .Range(0, trials)
                .Select(k =>
                    (
                        (k % 4) switch
                        {
                            0 => min,
                            1 => max,
                            _ => min + random.Below(max - min + 1),
                        },
                        largest.Select(most => k % 5 == 0 ? random.NextInt64(-most, most + 1) : most * (2 * random.Next(2) - 1)).ToArray()
                    )
                )
        );
    }

    /// <summary>Ok, the right folds, and exactly the rounded mean, wrapped or clamped.</summary>
    public static void AssertRecovers(this Engines<long, BigInteger> engines, IEnumerable<(BigInteger Truth, long[] Errors)> trials)
    {
        (Spec<long> spec, var all) = (engines.Spec, trials.ToArray());
        BigInteger period = BruteForce.Lcm(spec.Sizes);
        BigInteger min = spec.Min ?? 0;

        // The tests' noise is in halves, up to 3, so these are whole.
        BigInteger[] weights = [.. spec.Sizes.Select((_, i) => new BigInteger(Math.Round(900 / Math.Pow(spec.Noise?[i] ?? 1, 2))))];
        BigInteger total = weights.Aggregate(BigInteger.Add);
        long[][] rows = [.. all.Select(trial => BruteForce.Readings(spec.Sizes, trial.Truth, trial.Errors))];
        foreach ((var result, (BigInteger truth, long[] errors), long[] row) in engines.Decode(rows).Zip(all, rows))
        {
            BigInteger twice = 2 * errors.Select((error, i) => error * weights[i]).Aggregate(BigInteger.Add) + total;
            BigInteger mean = truth + (twice - BruteForce.Mod(twice, 2 * total)) / (2 * total);
            bool circle = spec.Max is null || spec.Max - min >= period - 1;
            BigInteger expected = circle ? min + BruteForce.Mod(mean - min, period) : BigInteger.Clamp(mean, min, spec.Max.Value);
            BigInteger moved = circle ? expected - mean : 0;
            bool foldsRight = result
                .Folds.Select((fold, i) => fold * spec.Sizes[i] + row[i] == truth + errors[i] + moved)
                .All(right => right);
            if (result.Status != ReconstructionStatus.Ok || result.Value != expected || !foldsRight || result.Residual > 1 + 1e-12)
            {
                Assert.Fail(
                    $"{spec}: {truth} with errors {string.Join(", ", errors)} gave {result}, folds {string.Join(", ", result.Folds)}; expected {expected}"
                );
            }
        }
    }

    public static double[] Periods(this Spec<double> spec) =>
        spec.AreFrequencies ? [.. spec.Sizes.Select(f => (spec.Span ?? 1) / f)] : spec.Sizes;

    /// <summary>The value's units in one unit of each reading.</summary>
    public static double[] Scales(this Spec<double> spec) =>
        [.. spec.Periods().Select(period => period / (spec.FullScale ?? (spec.AreFrequencies ? 1 : period)))];

    public static double[] Spreads(this Spec<double> spec) => [.. spec.Scales().Select((scale, i) => scale * (spec.Noise?[i] ?? 1))];

    public static double[] Readings(this Spec<double> spec, double value, IReadOnlyList<double> errors) =>
        [
            .. spec.Periods()
                .Zip(spec.Scales())
                .Select((each, i) => BruteForce.Mod(value + errors[i] * each.Second, each.First) / each.Second),
        ];

    public static double Distance(this Engines<double, double> engines, double a, double b) =>
        engines.Spec.Max is null ? BruteForce.Around(a - b, engines.Runtime.Period) : Math.Abs(a - b);

    /// <summary>Doubles just under the bounds, and floats within the 0.1% that they may lose and their own rounding.</summary>
    public static void AssertAtCorners(this Engines<double, double> engines, Random random, int trials)
    {
        (Spec<double> spec, double min, double max) = (engines.Spec, engines.Runtime.Min, engines.Runtime.Max);
        (double[] scales, double[] periods) = (spec.Scales(), spec.Periods());
        double[] weights = [.. spec.Spreads().Select(spread => 1 / (spread * spread))];
        foreach (bool single in new[] { false, true })
        {
            double[] truths =
            [
                .. Enumerable
                    .Range(0, trials)
                    .Select(k =>
                        (k % 4) switch
                        {
                            0 => min,
                            1 => max,
                            _ => min + random.NextDouble() * (max - min),
                        }
                    ),
            ];
            double[][] errors =
            [
                .. truths.Select(_ =>
                    engines
                        .ErrorBounds.Select(
                            (bound, i) =>
                                (single ? 0.999 * bound - 1e-7 * periods[i] / scales[i] : 0.99999 * bound) * (2 * random.Next(2) - 1)
                        )
                        .ToArray()
                ),
            ];
            double[][] rows = [.. truths.Select((truth, k) => spec.Readings(truth, errors[k]))];
            var results = single
                ? engines.Floats(rows) is var floats
                    ? floats.Values.Zip(floats.Statuses, (value, status) => ((double)value, status, 0.0, (double[])null)).ToArray()
                    : null
                : engines.Decode(rows);
            for (int k = 0; k < trials; k++)
            {
                (double value, ReconstructionStatus status, double residual, double[]? folds) = results[k];
                double mean = truths[k] + errors[k].Select((error, i) => error * scales[i] * weights[i]).Sum() / weights.Sum();
                double slack =
                    (single ? 1e-6 : 1e-11) * Math.Max(Math.Max(-min, max), periods.Max())
                    + (single ? 1e-3 : 1e-7) * engines.ErrorBound * spec.Spreads().Min();
                bool foldsRight =
                    folds is null
                    || folds
                        .Select(
                            (fold, i) => engines.Distance(fold * periods[i] + rows[k][i] * scales[i], truths[k] + errors[k][i] * scales[i])
                        )
                        .Max() <= slack;
                if (
                    status != ReconstructionStatus.Ok
                    || value < min
                    || value > max
                    || residual > 1
                    || !foldsRight
                    || engines.Distance(value, spec.Max is null ? mean : Math.Clamp(mean, min, max)) > slack
                )
                {
                    Assert.Fail(
                        $"{spec}, {(single ? "float" : "double")}: {truths[k]} with errors {string.Join(", ", errors[k])} gave {results[k]}; expected {mean}"
                    );
                }
            }
        }
    }
}
