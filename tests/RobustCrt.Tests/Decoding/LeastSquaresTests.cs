using System.Numerics;

namespace RobustCrt.Tests.Decoding;

/// <summary>What the lattice does beyond its guarantee.</summary>
public class LeastSquaresTests
{
    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void InconsistentRealsGetTheLeastSquaresValue()
    {
        var random = new Random(5);
        int compared = 0;
        Spec<double>[] specs = [.. Enumerable.Range(0, 42).Select(k => random.Reals(2 + k % 7))];
        foreach (Engines<double, double> engines in specs.Build())
        {
            double[] periods = engines.Spec.Periods();
            double[] spreads = engines.Spec.Spreads();
            double[] scales = engines.Spec.Scales();
            double[] RandomRow() => [.. periods.Select((period, i) => random.NextDouble() * period / scales[i])];
            double[][] rows = [.. Enumerable.Range(0, 200).Select(_ => RandomRow())];
            var inconsistent = rows.Zip(engines.Decode(rows)).Where(pair => pair.Second.Status != ReconstructionStatus.Ok);
            foreach ((double[] row, var result) in inconsistent)
            {
                double[] positions = [.. row.Zip(scales, (reading, scale) => reading * scale)];
                double best = BruteForce.LeastSquares(periods, spreads, positions, engines.Runtime.Min, engines.Runtime.Max);
                double least = BruteForce.Cost(periods, spreads, positions, best);
                if (Math.Sqrt(least) < engines.Runtime.Plan.Search.Nearest.ExactRadius)
                {
                    compared++;
                    double cost = BruteForce.Cost(periods, spreads, positions, result.Value);
                    Assert.True(cost < least * (1 + 1e-7), $"{engines.Spec} on {string.Join(", ", row)}");
                }
            }
        }

        Assert.InRange(compared, 5000, 8400);
    }

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void InconsistentIntegersGetTheLeastSquaresFolds()
    {
        var random = new Random(6);
        Spec<long> Next(int count)
        {
            long[] moduli = random.Moduli(count, 30000);
            return random.WithRange(new Spec<long>(moduli) { Noise = random.Noise(count), Method = ReconstructionMethod.Lattice });
        }

        int compared = 0;
        Spec<long>[] specs = [.. Enumerable.Range(0, 50).Select(k => Next(2 + k % 5))];
        foreach (Engines<long, BigInteger> engines in specs.Build())
        {
            long[] moduli = engines.Spec.Sizes;
            bool isCircle = engines.Runtime.Plan.Scheme.IsCircle;
            double[] periods = [.. moduli.Select(m => (double)m)];
            double[] spreads = engines.Spec.Noise ?? [.. moduli.Select(_ => 1.0)];
            double totalWeight = spreads.Sum(spread => 1 / (spread * spread));
            double min = (double)engines.Runtime.Min;
            double max = (double)engines.Runtime.Max + (isCircle ? 1 : 0);
            long[][] rows = [.. Enumerable.Range(0, 100).Select(_ => moduli.Select(m => random.NextInt64(m)).ToArray())];
            var inconsistent = rows.Zip(engines.Decode(rows)).Where(pair => pair.Second.Status != ReconstructionStatus.Ok);
            foreach ((long[] row, var result) in inconsistent)
            {
                double[] positions = [.. row.Select(reading => (double)reading)];
                double best = BruteForce.LeastSquares(periods, spreads, positions, min, max);
                double least = BruteForce.Cost(periods, spreads, positions, best);
                double[] unfolded = [.. result.Folds.Select((fold, i) => (double)fold * periods[i] + row[i])];
                double mean = unfolded.Select((u, i) => u / (spreads[i] * spreads[i])).Sum() / totalWeight;
                double value = isCircle ? mean : Math.Clamp(mean, min, max);
                if (Math.Sqrt(least) < engines.Runtime.Plan.Search.Nearest.ExactRadius)
                {
                    compared++;
                    double cost = unfolded.Select((u, i) => Math.Pow((u - value) / spreads[i], 2)).Sum();
                    Assert.True(cost < least + 1e-6, $"{engines.Spec} on {string.Join(", ", row)}");
                }
            }
        }

        Assert.InRange(compared, 2000, 5000);
    }

    // In turn: one wide hole, two, most of a common period, a range too long to sweep, and five readings.
    [Theory]
    [InlineData(1_000_000, 10_000, 10_001)]
    [InlineData(12_310_018, 185_854, 187_409, 185_525)]
    [InlineData(1_300_000, 3_600, 3_610)]
    [InlineData(24_443_029, 527, 579, 567, 486)]
    [InlineData(392_055, 3183, 3366, 2215, 3709, 3985)]
    public void OnARangeEveryEngineFindsTheLeastSquaresOfAnyReadings(long max, params int[] moduli)
    {
        var spec = new Spec<long>([.. moduli])
        {
            Min = max / 100,
            Max = max,
            Method = ReconstructionMethod.Lattice,
        };
        var random = new Random(8);
        long[][] rows = [.. Enumerable.Range(0, 100).Select(_ => spec.Sizes.Select(modulus => random.NextInt64(modulus)).ToArray())];
        var inconsistent = rows.Zip(spec.Build().Decode(rows)).Where(pair => pair.Second.Status != ReconstructionStatus.Ok).ToArray();

        Assert.NotEmpty(inconsistent);
        Assert.All(inconsistent, pair => BruteForce.AssertLeastSquares(spec, pair.First, pair.Second.Folds));
    }

    // The errors are just past the bound, and every other folding's are far larger. The lines have millions of points.
    [Theory]
    [InlineData(25_000_000_000_000, 4_705_389, new long[] { 10_000_000, 10_000_001, 10_000_003 }, new long[] { -1, -2, 3 })]
    [InlineData(2_500_000_000_000_000, 94_244_138, new long[] { 100_000_000, 100_000_001 }, new long[] { -1, 0 })]
    public void AVeryLongLineIsSearchedToItsEnd(long max, long truth, long[] moduli, long[] errors)
    {
        var engines = new Spec<long>(moduli) { Max = max, Method = ReconstructionMethod.Lattice }.Build();
        var result = engines.Decode([
            [.. errors.Select(error => truth + error)],
        ])[0];
        Assert.Equal((truth, ReconstructionStatus.Inconsistent), (result.Value, result.Status));
    }

    [Theory]
    [Trait(Effort.Length, Effort.Lengthy)]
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
        double[] sizes = [.. frequencies.Select(f => (double)f)];
        Engines<double, double> engines = new Spec<double>(sizes) { AreFrequencies = true, Max = max }.Build();
        double[] periods = engines.Spec.Periods();
        bool Fails(double value, double truth) => engines.Distance(value, truth) > periods.Min() / 2;
        var random = new Random(7);
        const int Trials = 10_000;
        int levels = 0;
        for (double sigma = 0.3 * engines.ErrorLimit; sigma < 2 * engines.ErrorLimit; sigma *= 1.1)
        {
            int lattice = 0;
            int search = 0;
            for (int trial = 0; trial < Trials; trial++)
            {
                double truth = random.NextDouble() * (max ?? 1);
                double[] row = engines.Spec.Readings(truth, [.. periods.Select(_ => sigma * random.Gaussian())]);
                double[] positions = [.. row.Zip(periods, (phase, period) => phase * period)];
                double best = BruteForce.LeastSquares(periods, periods, positions, 0, max ?? 1);
                search += Fails(best, truth) ? 1 : 0;
                lattice += Fails(engines.Generated.Reconstruct(row), truth) ? 1 : 0;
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
