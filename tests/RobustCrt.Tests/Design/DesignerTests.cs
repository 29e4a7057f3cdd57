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
    public void ModuliMatchBruteForce(int count, int smallest, int largest, int min, int max)
    {
        double Limit(long[] set) =>
            BruteForce.Lcm(set) < max - min
                ? 0
                : BruteForce
                    .Limit(
                        [.. set.Select(m => (double)m)],
                        [.. set.Select(_ => 1.0)],
                        max - min,
                        circle: BruteForce.Lcm(set) <= max - min + 1
                    )
                    .Level;
        AssertBest(
            Designer.ForModuli(count, Designer.Between(smallest, largest), min, max, Patient),
            Sets(count, smallest, largest),
            Limit
        );
    }

    [Theory]
    [InlineData(2, 3, 30, 1)]
    [InlineData(3, 20, 38, 1)]
    [InlineData(3, 20, 36, 0.3)]
    public void FrequenciesMatchBruteForce(int count, int smallest, int largest, double share)
    {
        double Limit(long[] set) =>
            set.Aggregate(BruteForce.Gcd) * share > 1
                ? 0
                : BruteForce.Limit([.. set.Select(f => 1.0 / f)], [.. set.Select(f => 1.0 / f)], share, circle: share == 1).Level;
        IEnumerable<long> allowed = Designer.Between(smallest, largest);
        AssertBest(
            share == 1
                ? Designer.ForFrequencies(count, allowed, Patient)
                : Designer.ForFrequenciesInRange(count, allowed, 10, -1, 10 * share - 1, Patient),
            Sets(count, smallest, largest),
            Limit
        );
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
        DesignResult result = Designer.ForModuli(
            6,
            Designer.Between(500, 1500),
            0,
            50_000,
            new() { TimeLimit = TimeSpan.FromMilliseconds(500), Top = 3 }
        );
        Assert.False(result.IsExhaustive);
        Assert.Equal(3, result.Candidates.Select(candidate => string.Join(",", candidate.Moduli)).Distinct().Count());
        Assert.Equal(
            result.Candidates.Select(candidate => candidate.ErrorLimit).OrderDescending(),
            result.Candidates.Select(candidate =>
                BruteForce.Limit([.. candidate.Moduli.Select(m => (double)m)], [1, 1, 1, 1, 1, 1], 50_000, circle: false).Level
            )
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
            double Limit(double length, bool circle = false) =>
                BruteForce.Limit([.. moduli.Select(m => (double)m)], [.. moduli.Select(_ => 1.0)], length, circle).Level;
            IReadOnlyList<RangeLevel> levels = Designer.RangeLevels(Reconstructor.ForModuli(moduli));
            Assert.Equal(
                new RangeLevel(Limit((double)BruteForce.Lcm(moduli), circle: true), (double)BruteForce.Lcm(moduli), IsCircle: true),
                levels[^1]
            );
            Assert.All(levels.SkipLast(1), level =>
                Assert.True(
                    Limit(level.Length) >= level.ErrorLimit && Limit(level.Length + 1) < level.ErrorLimit,
                    $"{string.Join(", ", moduli)}: {level}"
                )
            );
        }
    }

    private static List<long[]> Sets(int count, int smallest, int largest) =>
        count == 0
            ?
            [
                [],
            ]
            :
            [
                .. Enumerable
                    .Range(smallest, Math.Max(0, largest - smallest + 1))
                    .SelectMany(first => Sets(count - 1, first + 1, largest).Select(rest => (long[])[first, .. rest])),
            ];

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
