using System.Numerics;

namespace RobustCrt.Tests.Decoding;

public class ManyReadingsTests
{
    private static readonly double[] Nine = [30.13, 30.71, 31.97, 33.31, 34.43, 35.87, 37.19, 38.93, 40.37];
    private static readonly long[] Primes = [211, 223, 227, 229, 233, 239, 241, 251, 257, 263];

    [Fact]
    public void NinePeriodsAndTenPrimesReachTheirLimits()
    {
        var nine = Reconstructor.ForPeriods(Nine, new() { FullScale = 1, Max = 1280 });
        var ten = Reconstructor.ForModuli(Primes, new() { Max = 5000 });
        Assert.Equal((256.0 / 3525, 256.0 / 3525), (nine.ErrorBound, nine.ErrorLimit));
        Assert.Equal((13, 13), (ten.ErrorBound, ten.ErrorLimit));
        Assert.DoesNotContain("warning", Scratch.Tool($"analyze --moduli {string.Join(' ', Primes)} --max 5000").Succeeded().Output);
    }

    [Fact]
    public void TheBestStagesOfManyReadingsStillDrawNoWarning() =>
        Assert.DoesNotContain(
            "RCRT103",
            Scratch.Tool($"analyze --moduli {string.Join(' ', Primes)} --max 5000 --method MultiStage").Succeeded().Output
        );

    [Fact]
    public void IntegersDecodeUpToTheLimitOfABruteForceSearch()
    {
        var random = new Random(1);
        Spec<long> Draw(int count) =>
            new([.. Enumerable.Range(200, 400).OrderBy(_ => random.Next()).Take(count).Select(size => (long)size)])
            {
                Min = -100,
                Max = random.Next(500, 30_000),
            };
        Spec<long>[] specs =
        [
            Draw(9),
            Draw(12),
            Draw(20),
            Draw(32),
            new(120, 126, 140, 168, 180, 210, 252, 280, 315) { Method = ReconstructionMethod.Lattice },
        ];
        foreach ((Spec<long> spec, Engines<long, BigInteger> engines) in specs.Zip(specs.Build()))
        {
            long min = spec.Min ?? 0;
            long length = spec.Max - min ?? 2520;

            // Two values are confused once each reading is within twice the error of repeating. The best shift is a whole or a half.
            double Confusion(double shift) => spec.Sizes.Max(size => BruteForce.Around(shift, size)) / 2;
            int first = (int)spec.Sizes.Min();
            int last = (int)(spec.Max is null ? length : 2 * length);
            double limit = Enumerable.Range(first, last - first + 1).Min(halves => Confusion(halves / 2.0));
            Assert.Equal(limit, engines.ErrorBound, 1e-9);

            long most = (long)Math.Ceiling(limit) - 1;
            long[] values = [min, min + length - 1, .. Enumerable.Range(0, 500).Select(_ => min + random.NextInt64(length))];
            IEnumerable<long[]> readings = values.Select(value =>
                BruteForce.Readings(spec.Sizes, value, random.GetItems([-most, most], spec.Count))
            );
            foreach ((long value, var result) in values.Zip(engines.Decode(readings)))
            {
                Assert.Equal(ReconstructionStatus.Ok, result.Status);
                Assert.InRange(spec.Max is null ? BruteForce.Around(result.Value - value, length) : result.Value - value, -most, most);
            }
        }
    }

    [Theory]
    [InlineData(1280)]
    [InlineData(5e6)]
    public void RealsDecodeAtTheBoundAndNineAreNoWorseThanEight(double max)
    {
        var spec = new Spec<double>(Nine) { FullScale = 1, Max = max };
        Engines<double, double> engines = spec.Build();
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 1000).Select(_ => max * random.NextDouble())];
        double[] Readings(double value) =>
            [.. Nine.Select(period => value / period % 1 + 0.998 * engines.ErrorBound * (2 * random.Next(2) - 1))];
        Assert.All(values.Zip(engines.Decode(values.Select(Readings))), each =>
            Assert.True(each.Second.Status == ReconstructionStatus.Ok && Math.Abs(each.Second.Value - each.First) < 4)
        );
        Assert.All(Nine, gone => Assert.True((spec with { Sizes = [.. Nine.Except([gone])] }).Runtime().ErrorBound <= engines.ErrorBound));
    }

    [Fact]
    public void ANinthReadingDoesNotRaiseTheFailureRate()
    {
        const double Sigma = 0.06;
        var random = new Random(1);
        var eight = Reconstructor.ForPeriods(Nine[..8], new() { FullScale = 1, Max = 1280 });
        var nine = Reconstructor.ForPeriods(
            Nine,
            new()
            {
                FullScale = 1,
                Max = 1280,
                Sigma = Sigma,
            }
        );
        (int ofEight, int ofNine) = (0, 0);
        for (int sample = 0; sample < 40_000; sample++)
        {
            double value = 1280 * random.NextDouble();
            double[] readings = [.. Nine.Select(period => value / period + Sigma * random.Gaussian())];
            ofEight += Math.Abs(eight.Reconstruct(readings[..8]) - value) > 15 ? 1 : 0;
            ofNine += Math.Abs(nine.Reconstruct(readings) - value) > 15 ? 1 : 0;
        }

        Assert.InRange(ofNine, 50, ofEight);
        Assert.InRange(nine.FailureRate * 40_000 / ofNine, 0.5, 2);
    }
}
