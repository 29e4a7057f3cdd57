using System.Numerics;
using RobustCrt.Declarations;

namespace RobustCrt.Tests.Decoding;

/// <summary>What the lattice does beyond its guarantee.</summary>
public class LeastSquaresTests
{
    [Fact]
    public void InconsistentRealsGetTheLeastSquaresValue()
    {
        var random = new Random(5);
        int compared = 0;
        foreach (Engines<double, double> engines in Enumerable.Range(0, 42).Select(k => random.Reals(2 + k % 7)).ToArray().Build())
        {
            (double[] periods, double[] spreads, double[] scales) = (engines.Spec.Periods(), engines.Spec.Spreads(), engines.Spec.Scales());
            double[][] rows =
            [
                .. Enumerable.Range(0, 200).Select(_ => periods.Select((period, i) => random.NextDouble() * period / scales[i]).ToArray()),
            ];
            foreach (
                (double[] row, var result) in rows.Zip(engines.Decode(rows)).Where(pair => pair.Second.Status != ReconstructionStatus.Ok)
            )
            {
                double[] positions = [.. row.Zip(scales, (reading, scale) => reading * scale)];
                double least = BruteForce.Cost(
                    periods,
                    spreads,
                    positions,
                    BruteForce.LeastSquares(periods, spreads, positions, engines.Runtime.Min, engines.Runtime.Max)
                );
                if (Math.Sqrt(least) < engines.Runtime.Plan.Search.ExactRadius)
                {
                    compared++;
                    Assert.True(
                        BruteForce.Cost(periods, spreads, positions, result.Value) < least * (1 + 1e-7),
                        $"{engines.Spec} on {string.Join(", ", row)}"
                    );
                }
            }
        }

        Assert.InRange(compared, 5000, 8400);
    }

    [Fact]
    public void InconsistentIntegersGetTheLeastSquaresFolds()
    {
        var random = new Random(6);
        Spec<long> Next(int count) =>
            random.WithRange(
                new Spec<long>(random.Moduli(count, 30000)) { Noise = random.Noise(count), Method = ReconstructionMethod.Lattice }
            );
        int compared = 0;
        foreach (Engines<long, BigInteger> engines in Enumerable.Range(0, 50).Select(k => Next(2 + k % 5)).ToArray().Build())
        {
            (long[] moduli, Scheme scheme) = (engines.Spec.Sizes, engines.Runtime.Plan.Scheme);
            double[] periods = [.. moduli.Select(m => (double)m)];
            double[] spreads = engines.Spec.Noise ?? [.. moduli.Select(_ => 1.0)];
            (double min, double max) = ((double)engines.Runtime.Min, (double)engines.Runtime.Max + (scheme.IsCircle ? 1 : 0));
            long[][] rows = [.. Enumerable.Range(0, 100).Select(_ => moduli.Select(m => random.NextInt64(m)).ToArray())];
            foreach (
                (long[] row, var result) in rows.Zip(engines.Decode(rows)).Where(pair => pair.Second.Status != ReconstructionStatus.Ok)
            )
            {
                double[] positions = [.. row.Select(reading => (double)reading)];
                double least = BruteForce.Cost(periods, spreads, positions, BruteForce.LeastSquares(periods, spreads, positions, min, max));
                double[] unfolded = [.. result.Folds.Select((fold, i) => (double)fold * periods[i] + row[i])];
                double mean = unfolded.Select((u, i) => u / (spreads[i] * spreads[i])).Sum() / spreads.Sum(spread => 1 / (spread * spread));
                mean = scheme.IsCircle ? mean : Math.Clamp(mean, min, max);
                if (Math.Sqrt(least) < engines.Runtime.Plan.Search.ExactRadius)
                {
                    compared++;
                    Assert.True(
                        unfolded.Select((u, i) => Math.Pow((u - mean) / spreads[i], 2)).Sum() < least + 1e-6,
                        $"{engines.Spec} on {string.Join(", ", row)}"
                    );
                }
            }
        }

        Assert.InRange(compared, 2000, 5000);
    }

    [Theory]
    [InlineData(null, 21, 19)]
    [InlineData(0.5, 21, 19)]
    [InlineData(null, 70, 64, 59)]
    [InlineData(0.17, 154, 120, 115)]
    [InlineData(null, 112, 80, 35)]
    [InlineData(null, 97, 83, 64, 51)]
    [InlineData(0.4, 97, 83, 64, 51)]
    [InlineData(null, 131, 97, 83, 64, 51)]
    [InlineData(0.6, 131, 97, 83, 64, 51)]
    [InlineData(null, 173, 131, 97, 83, 64, 51)]
    [InlineData(0.3, 173, 131, 97, 83, 64, 51)]
    public void UnderGaussianNoiseItFailsAsRarelyAsAnExhaustiveSearch(double? max, params int[] frequencies)
    {
        Engines<double, double> engines = new Spec<double>([.. frequencies.Select(f => (double)f)])
        {
            AreFrequencies = true,
            Max = max,
        }.Build();
        double[] periods = engines.Spec.Periods();
        var random = new Random(7);
        const int Trials = 10_000;
        int levels = 0;
        for (double sigma = 0.3 * engines.ErrorLimit; sigma < 2 * engines.ErrorLimit; sigma *= 1.1)
        {
            (int lattice, int search) = (0, 0);
            for (int trial = 0; trial < Trials; trial++)
            {
                double truth = random.NextDouble() * (max ?? 1);
                double[] row = engines.Spec.Readings(truth, [.. periods.Select(_ => sigma * random.Gaussian())]);
                double best = BruteForce.LeastSquares(
                    periods,
                    periods,
                    [.. row.Zip(periods, (phase, period) => phase * period)],
                    0,
                    max ?? 1
                );
                search += engines.Distance(best, truth) > periods.Min() / 2 ? 1 : 0;
                lattice += engines.Distance(engines.Generated.Reconstruct(row), truth) > periods.Min() / 2 ? 1 : 0;
            }

            if (search > Trials / 10)
            {
                break;
            }

            if (search >= Trials / 100)
            {
                levels++;
                Assert.True(lattice <= 1.1 * search, $"At σ = {sigma}: {lattice} failures against {search}");
            }
        }

        Assert.True(levels >= 2, $"Only {levels} noise levels were between 1% and 10%.");
    }
}
