using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Aids;

public class CandidateTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void CandidatesAreThoseOfAnExhaustiveSearch(int count)
    {
        var random = new Random(count);
        for (int trial = 0; trial < Effort.Of(12); trial++)
        {
            double[] periods = [.. Enumerable.Range(9, 20).OrderBy(_ => random.Next()).Take(count).Select(size => (double)size)];
            double[] noise = random.GetItems([1, 1.5, 2], count);
            double circle = (double)BruteForce.Lcm(periods.Select(period => (long)period));
            bool isCircle = circle < 700 && trial % 2 == 0;
            double length = isCircle ? circle : Math.Min(0.7 * circle, 150);
            double sigma = 0.05 + random.NextDouble();
            var decoder = Reconstructor.ForPeriods(
                periods,
                new()
                {
                    Min = -7,
                    Max = isCircle ? null : length - 7,
                    Noise = noise,
                    Sigma = sigma,
                }
            );
            for (int sample = 0; sample < 10; sample++)
            {
                double[] readings = [.. periods.Select(period => period * random.NextDouble())];
                double guess = sample % 2 == 0 ? double.NaN : length * random.NextDouble() - 7;
                var found = new Candidate<double>[1 + random.Next(8)];
                var oracle = new Foldings(periods, [.. noise.Select(size => size * sigma)], -7, length, isCircle);
                Candidate<double>[] expected = [.. oracle.All(readings, guess, spread: 9).Take(found.Length)];

                Assert.Equal(found.Length, decoder.FindCandidates(readings, guess, 9, found));
                Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First.Cost, pair.Second.Cost, 1e-6 * (1 + pair.First.Cost)));
                Assert.Equal(expected[0].Value, decoder.ReconstructNear(readings, guess, 9), 1e-6);
            }
        }
    }

    [Fact]
    public void IntegersHaveTheSameCostsAndWholeValues()
    {
        var random = new Random(1);
        var decoder = Reconstructor.ForModuli([70, 90, 110], new() { Max = 500, Sigma = 4 });
        var oracle = new Foldings([70, 90, 110], [4, 4, 4], 0, 500, IsCircle: false);
        var found = new Candidate<long>[3];
        for (int sample = 0; sample < 100; sample++)
        {
            long[] readings = [random.Next(70), random.Next(90), random.Next(110)];
            Candidate<double>[] expected = [.. oracle.All([.. readings.Select(reading => (double)reading)], double.NaN, 1).Take(3)];
            decoder.FindCandidates(readings, found);
            Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First.Cost, pair.Second.Cost, 1e-6));
            Assert.Contains(expected, each => Math.Abs(each.Cost - found[0].Cost) < 1e-6 && Math.Abs(each.Value - found[0].Value) <= 0.5);
        }
    }

    /// <summary>A search that tried each fold would not finish.</summary>
    [Fact]
    public void ARangeOfATrillionIsSearched()
    {
        long[] moduli = [100 * 2203, 100 * 2207, 100 * 2213];
        var decoder = Reconstructor.ForModuli(moduli, new() { Max = 1_000_000_000_000, Sigma = 3 });
        var random = new Random(1);
        var found = new Candidate<long>[8];
        for (int sample = 0; sample < 3000; sample++)
        {
            long value = random.NextInt64(1_000_000_000_000);
            long[] readings = [.. moduli.Select(modulus => value % modulus + random.Next(-9, 10))];
            Assert.Equal(
                8,
                sample % 2 == 0 ? decoder.FindCandidates(readings, found) : decoder.FindCandidates(readings, value + 5000, 1e4, found)
            );
            Assert.InRange(found[0].Value - value, -9, 9);
        }
    }

    [Fact]
    public void BadInputIsRefusedBeforeAnythingIsWritten()
    {
        var decoder = Reconstructor.ForFrequencies([3, 4], new() { Sigma = 0.02 });
        double[][] columns = [new double[6], new double[6]];
        double[] values = [7, 7, 7, 7, 7, 7];
        Assert.ThrowsAny<ArgumentException>(() => decoder.ReconstructFrame(columns, 4, values));
        Assert.ThrowsAny<ArgumentException>(() => decoder.ReconstructFrame(columns, 3, values, options: new(window: 4)));
        Assert.ThrowsAny<ArgumentException>(() => decoder.ReconstructManyNear(columns, new double[6], 0, values));
        Assert.ThrowsAny<ArgumentException>(() => decoder.CreateTracker(double.NaN));
        Assert.All(values, value => Assert.Equal(7, value));
        Assert.Throws<InvalidOperationException>(() => Reconstructor.ForFrequencies([3, 4]).CreateTracker(1));
    }

    [Theory]
    [InlineData("--frequencies 70 64 59", 0.02)]
    [InlineData("--frequencies 70 64 59", 0.012)]
    [InlineData("--frequencies 3 4", 0.03)]
    [InlineData("--periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096", 45)]
    [InlineData("--periods 42 45 48 --max 1920 --full-scale 1", 0.012)]
    [InlineData("--frequencies 97 83 71 59 43", 0.045)]
    [InlineData("--moduli 180 220 486 513", 2.5)]
    [InlineData("--moduli 180 220 486 513 --method SingleStage", 1.2)]
    [InlineData("--moduli 2801 2603 2399 --max 20000", 45)]
    public void TheStatedFailureRateIsWithinTwiceTheSimulatedOne(string options, double sigma)
    {
        var analysis = JsonNode.Parse(Scratch.Tool($"analyze {options} --sigma {sigma} --json").Succeeded().Output);
        string levels = $"--distribution gaussian --levels {sigma} --trials 200000 --json";
        var methods = JsonNode.Parse(Scratch.Tool($"simulate {options} --sigma {sigma} {levels}").Succeeded().Output)["levels"][0][
            "methods"
        ];
        string method = (string)analysis["methods"].AsArray().First(each => (string)each["plan"] == (string)analysis["plan"])["method"];
        double simulated = (double)
            methods.AsArray().Last(each => (string)each["method"] == method || (string)each["method"] == "Auto")["failureRate"];
        Assert.InRange(simulated, 5e-5, 0.15);
        Assert.InRange((double)analysis["failureRate"] / simulated, 0.5, 2);
    }
}
