using System.Numerics;

namespace RobustCrt.Tests.Design;

public class DesignerTests
{
    // No test depends on the machine's speed: an exhaustive search gets all the time it wants.
    private static readonly DesignOptions Patient = new() { TimeLimit = TimeSpan.FromHours(1) };

    [Theory]
    [InlineData(2, 10, 60, 0, 199)]
    [InlineData(3, 40, 60, 0, 999)]
    [InlineData(3, 5, 24, -100, 259)]
    [InlineData(4, 20, 32, 0, 2000)]
    [InlineData(2, 2, 12, 0, 59)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void ModuliMatchBruteForce(int count, int smallest, int largest, int min, int max)
    {
        int length = max - min;
        double Limit(long[] set)
        {
            BigInteger period = BruteForce.Lcm(set);
            return period < length ? 0 : SweptLimit(set, length, circle: period <= length + 1);
        }

        DesignResult result = Designer.ForModuli(count, Designer.Between(smallest, largest), min, max, Patient);
        AssertBest(result, Sets(count, smallest, largest), Limit);
    }

    [Theory]
    [InlineData(2, 3, 30, 1)]
    [InlineData(3, 20, 38, 1)]
    [InlineData(3, 20, 36, 0.3)]
    public void FrequenciesMatchBruteForce(int count, int smallest, int largest, double share)
    {
        double Limit(long[] set)
        {
            bool repeatsInRange = set.Aggregate(BruteForce.Gcd) * share > 1;
            double[] periods = [.. set.Select(frequency => 1.0 / frequency)];
            return repeatsInRange ? 0 : BruteForce.Limit(periods, spreads: periods, share, circle: share == 1).Level;
        }

        IEnumerable<long> allowed = Designer.Between(smallest, largest);
        DesignResult result =
            share == 1
                ? Designer.ForFrequencies(count, allowed, Patient)
                : Designer.ForFrequenciesInRange(count, allowed, 10, -1, 10 * share - 1, Patient);
        AssertBest(result, Sets(count, smallest, largest), Limit);
    }

    [Fact]
    public void AListNeedsNoOrderAndMayRepeat()
    {
        DesignResult result = Designer.ForModuli(2, [220, 7, 180, 7], 0, 1979, Patient);
        Assert.Equal([180, 220], Assert.Single(result.Candidates).Moduli);
        Assert.Equal((5, 3), (result.Candidates[0].ErrorLimit, result.SetsTried));
    }

    [Fact]
    public void ASearchThatCannotFinishSaysSoAndStillReportsTrueLimits()
    {
        var hurried = new DesignOptions { TimeLimit = TimeSpan.FromMilliseconds(500), Top = 3 };
        DesignResult result = Designer.ForModuli(6, Designer.Between(500, 1500), 0, 50_000, hurried);
        Assert.False(result.IsExhaustive);
        Assert.Equal(3, result.Candidates.Select(candidate => string.Join(",", candidate.Moduli)).Distinct().Count());
        Assert.Equal(
            result.Candidates.Select(candidate => candidate.ErrorLimit).OrderDescending(),
            result.Candidates.Select(candidate => SweptLimit(candidate.Moduli, 50_000, circle: false))
        );
    }

    [Fact]
    public void ItCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            Designer.ForModuli(8, Designer.Between(500, 1500), 0, 50_000, Patient, new CancellationToken(canceled: true))
        );

    [Theory]
    [InlineData(1, 10, 20, 99)]
    [InlineData(9, 10, 20, 99)]
    [InlineData(3, 10, 11, 99)]
    [InlineData(2, 0, 20, 99)]
    [InlineData(2, 10, 20, -1)]
    public void BadRequestsAreRefused(int count, int smallest, int largest, int max) =>
        Assert.Throws<ArgumentException>(() => Designer.ForModuli(count, Designer.Between(smallest, largest), 0, max));

    [Fact]
    public void TwoModuliHaveTheLevelsOfTheirContinuedFraction()
    {
        IReadOnlyList<RangeLevel> levels = Designer.RangeLevels(Reconstructor.ForModuli([234, 377]));
        Assert.Equal([35.75, 22.75, 13, 9.75, 3.25], levels.Select(level => level.ErrorLimit));
        Assert.Equal(new RangeLevel(3.25, 6786, IsCircle: true), levels[^1]);
    }

    [Fact]
    public void EachLevelHoldsToItsLengthAndNoFurther()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            long[] moduli = random.Moduli(2 + trial % 3, 20_000);
            double Limit(double length, bool circle = false) => SweptLimit(moduli, length, circle);
            double period = (double)BruteForce.Lcm(moduli);
            IReadOnlyList<RangeLevel> levels = Designer.RangeLevels(Reconstructor.ForModuli(moduli));
            Assert.Equal(new RangeLevel(Limit(period, circle: true), period, IsCircle: true), levels[^1]);
            Assert.All(levels.SkipLast(1), level =>
                Assert.True(
                    Limit(level.Length) >= level.ErrorLimit && Limit(level.Length + 1) < level.ErrorLimit,
                    $"{string.Join(", ", moduli)}: {level}"
                )
            );
        }
    }

    private static double SweptLimit(IReadOnlyList<long> moduli, double length, bool circle)
    {
        double[] periods = [.. moduli.Select(modulus => (double)modulus)];
        double[] equalNoise = [.. moduli.Select(_ => 1.0)];
        return BruteForce.Limit(periods, equalNoise, length, circle).Level;
    }

    /// <summary>Every ascending list of that many values.</summary>
    private static List<long[]> Sets(int count, int smallest, int largest)
    {
        if (count == 0)
        {
            return [Array.Empty<long>()];
        }

        var sets = new List<long[]>();
        for (int first = smallest; first <= largest; first++)
        {
            foreach (long[] rest in Sets(count - 1, first + 1, largest))
            {
                sets.Add([first, .. rest]);
            }
        }

        return sets;
    }

    private static void AssertBest(DesignResult result, List<long[]> sets, Func<long[], double> limit)
    {
        Assert.Equal((true, sets.Count), (result.IsExhaustive, result.SetsTried));
        Assert.Equal(
            sets.Select(limit).Where(level => level > 0).OrderDescending().Take(10),
            result.Candidates.Select(candidate => candidate.ErrorLimit),
            (a, b) => Math.Abs(a - b) < 1e-9
        );
        Assert.All(result.Candidates, candidate => Assert.Equal(limit([.. candidate.Moduli]), candidate.ErrorLimit, 1e-9));
    }
}
