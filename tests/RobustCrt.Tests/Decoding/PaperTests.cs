using System.Numerics;
using static RobustCrt.ReconstructionMethod;

namespace RobustCrt.Tests.Decoding;

public class PaperTests
{
    private static readonly long[] Example6 = [192, 288, 216, 360, 320, 448];
    private static readonly long[] Example8 = [840, 572, 308, 512, 324, 500, 676];

    // The bounds are in quarters, as the paper prints them, with its slips in Examples 3 and 8 corrected.
    private static readonly Dictionary<string, (Spec<long> Spec, double[] Quarters)> Examples = new()
    {
        ["Section II"] = (new(25, 35, 80, 95) { Method = SingleStage }, [5, 5, 5, 5]),
        ["Remark 1"] = (new(20, 45, 30) { Method = SingleStage }, [10, 20, 10]),
        ["Example 1"] = (new(70, 75, 80, 90) { Method = SingleStage }, [10, 20, 10, 10]),
        ["Example 2"] = (new(330, 310, 1050, 1110) { Method = SingleStage }, [10, 10, 50, 50]),
        ["Section III"] = (new(180, 220, 486, 513) { Groups = [G(180, 220), G(486, 513)] }, [18, 18, 18, 18]),
        ["Example 3"] = (new(130, 156, 189, 351, 420, 308) { Groups = [G(130, 156), G(189, 351), G(420, 308)] }, [26, 26, 27, 27, 28, 28]),
        ["Example 4, good"] = (new(192, 144, 168, 112) { Groups = [G(192, 144), G(168, 112)] }, [48, 48, 48, 48]),
        ["Example 4, poor"] = (new(192, 144, 168, 112) { Groups = [G(192, 112), G(144, 168)] }, [16, 24, 24, 16]),
        ["Example 5"] = (new(24, 42, 70, 98) { Groups = [G(24, 42), G(42, 70, 98)] }, [6, 6, 14, 14]),
        ["Example 6"] = (new(Example6) { Groups = [G(G(192, 288), G(216, 360)), G(320, 448)] }, [72, 72, 72, 72, 64, 64]),
        ["Example 7"] = (new(560, 480, 210) { Groups = [G(560, 480), G(210)] }, [80, 80, 210]),
        ["Example 8, M = 4"] = (new(Example8) { Method = TwoStage }, [8, 8, 8, 8, 8, 8, 8]),
        ["Section IV finds nothing"] = (new(25, 35, 80, 95) { Method = TwoStage }, [5, 5, 5, 5]),
        ["Section V"] = (new(135, 180, 162) { Method = TwoStage }, [45, 45, 45]),
    };

    public static TheoryData<string> ExampleNames => [.. Examples.Keys];

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void ExamplesHaveThePapersBounds(string name)
    {
        Engines<long, BigInteger> engines = Examples[name].Spec.Build();
        Assert.Equal(Examples[name].Quarters, engines.ErrorBounds.Select(bound => 4 * bound));
        Assert.Equal(Examples[name].Quarters.Min() / 4, engines.ErrorBound);
        engines.AssertAtCorners(new Random(1), 500);
    }

    [Fact]
    public void EveryValueSurvivesEveryErrorWithinTheBound()
    {
        Spec<long>[] specs =
        [
            new(45, 30),
            new(20, 45, 30) { Method = SingleStage },
            new(36, 48, 40) { Method = MultiStage, Min = -360 },
            new(24, 42, 70) { Groups = [G(24, 42), G(42, 70)] },
            new(56, 48, 21) { Method = Lattice },
            new(37, 41, 47) { Min = -50, Max = 120 },
            new(36, 48)
            {
                Method = SingleStage,
                Min = 5,
                Max = 144,
            },
        ];
        foreach (Engines<long, BigInteger> engines in specs.Build())
        {
            Assert.All(engines.LargestErrors(), largest => Assert.True(largest >= 1));
            int min = (int)engines.Runtime.Min;
            int max = (int)engines.Runtime.Max;
            engines.AssertRecovers(
                from value in Enumerable.Range(min, max - min + 1)
                from errors in BruteForce.Box(engines.LargestErrors())
                select (new BigInteger(value), errors)
            );
        }
    }

    [Fact]
    public void Corollary3IsInclusiveExceptOnTheReference()
    {
        // 168 is the reference, with a bound of exactly 6.
        Engines<long, BigInteger> engines = new Spec<long>(192, 144, 168, 112) { Method = SingleStage }.Build();
        engines.AssertAtCorners(new Random(1), 500, [6, 6, 5, 22]);
        Assert.Equal(ReconstructionStatus.Inconsistent, engines.Generated.Decode([1000 + 6, 1000 - 6, 1000 + 6 + 6, 1000]).Status);
    }

    /// <summary>The first modulus is the reference in each. In the last, the cofactors 4 and 6 are not coprime.</summary>
    [Theory]
    [InlineData(12, 20)]
    [InlineData(15, 20, 35)]
    [InlineData(30, 20, 42)]
    [InlineData(45, 60, 54)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void Theorem1HoldsInBothDirections(params int[] sizes)
    {
        long[] moduli = [.. sizes.Select(size => (long)size)];
        var spec = new Spec<long>(moduli) { Method = SingleStage };
        IGenerated<long, BigInteger> code = spec.Build().Generated;
        long period = (long)BruteForce.Lcm(moduli);
        var folds = new BigInteger[moduli.Length];
        var outcomes = new HashSet<bool>();
        foreach (long[] errors in BruteForce.Box(moduli.Select(_ => 5L)))
        {
            bool HoldsFor(int i)
            {
                long gcd = BruteForce.Gcd(moduli[0], moduli[i]);
                long twice = 2 * (errors[i] - errors[0]);
                return -gcd <= twice && twice < gcd;
            }

            bool condition = Enumerable.Range(0, moduli.Length).All(HoldsFor);
            outcomes.Add(condition);
            for (long value = 0; value < period; value++)
            {
                long[] readings = BruteForce.Readings(moduli, value, errors);
                code.FindFolds(readings, folds);
                BigInteger[] misses = [.. folds.Select((fold, i) => fold * moduli[i] + readings[i] - value - errors[i])];
                Assert.Equal(condition, misses.All(miss => miss == misses[0] && miss % period == 0));
            }
        }

        Assert.Equal(2, outcomes.Count);
    }

    [Fact]
    public void NoGroupingBeatsMultiStage()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            var spec = new Spec<long>(random.Moduli(random.Next(2, 6), long.MaxValue));
            double Bound(ReconstructionMethod method) => (spec with { Method = method }).Runtime().ErrorBound;
            double best = Bound(MultiStage);
            Assert.Equal(BestOfAllGroupings(spec.Sizes), best);
            Assert.InRange(Bound(TwoStage), Bound(SingleStage), best);
            Spec<long> grouped = spec with { Groups = random.Groups(spec.Sizes) };
            Assert.InRange(grouped.Runtime().ErrorBound, 0.25, best);
        }
    }

    /// <summary>
    /// Every way to join two clusters at a time. A stage of more inputs is no better than joining them to its
    /// reference in turn.
    /// </summary>
    private static double BestOfAllGroupings(long[] clusters)
    {
        if (clusters.Length == 1)
        {
            return double.PositiveInfinity;
        }

        double best = 0;
        for (int i = 0; i < clusters.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                long gcd = BruteForce.Gcd(clusters[i], clusters[j]);
                long joined = clusters[i] / gcd * clusters[j];
                long[] rest = [.. clusters.Where((_, k) => k != i && k != j), joined];
                best = Math.Max(best, Math.Min(gcd / 4.0, BestOfAllGroupings(rest)));
            }
        }

        return best;
    }

    private static object[] G(params object[] members) => members;
}
