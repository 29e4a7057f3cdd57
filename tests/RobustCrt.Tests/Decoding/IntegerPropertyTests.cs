using System.Numerics;
using static RobustCrt.ReconstructionMethod;

namespace RobustCrt.Tests.Decoding;

public class IntegerPropertyTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void StatusAndValueAgreeWithASearchOfEveryValue(int seed)
    {
        var random = new Random(seed);
        var seen = new HashSet<ReconstructionStatus>();
        Spec<long> Next() => AnyMethod(random, random.Moduli(random.Next(2, 6), 8000));
        Spec<long>[] specs = [.. Enumerable.Range(0, Effort.Of(40)).Select(_ => Next())];
        foreach (Engines<long, BigInteger> engines in specs.Build())
        {
            engines.AssertAtCorners(random, 200);
            long[] moduli = engines.Spec.Sizes;
            long min = (long)engines.Runtime.Min;
            long max = (long)engines.Runtime.Max;
            long[] strict = engines.LargestErrors();
            long[] inclusive = [.. engines.ErrorBounds.Select(bound => (long)bound)];

            // Values just outside the range, and errors of twice the bounds, put rows on both sides of Ok.
            long[] Row(bool isPureNoise)
            {
                long value = random.NextInt64(min - 3, max + 4);
                long Error(long modulus, long most) =>
                    isPureNoise ? random.NextInt64(modulus) : random.NextInt64(-2 * most - 1, 2 * most + 2);
                return BruteForce.Readings(moduli, value, [.. moduli.Zip(strict, Error)]);
            }

            long[][] rows = [.. Enumerable.Range(0, 100).Select(k => Row(isPureNoise: k >= 80))];
            foreach ((long[] row, var result) in rows.Zip(engines.Decode(rows)))
            {
                bool ok = result.Status == ReconstructionStatus.Ok;
                seen.Add(result.Status);
                Assert.InRange(result.Value, min, max);

                // Only Corollary 3 admits an error equal to its bound.
                long[] largest = ok && engines.Runtime.Method == SingleStage ? inclusive : strict;
                bool isExplained = BruteForce.Explanations(moduli, min, max, row, largest).Any();
                string context = $"{engines.Spec} on {string.Join(", ", row)}: {result}";
                Assert.True(ok == isExplained, context);
                Assert.True(ok ? result.Residual <= 1 + 1e-12 : result.Residual >= 1 - 1e-12, context);
            }
        }

        Assert.Equal(2, seen.Count);
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 20)]
    [InlineData(3, 31)]
    [InlineData(4, 44)]
    [InlineData(5, 62)]
    public void LargeModuliAreExact(int seed, int bits)
    {
        var random = new Random(seed);
        long[] Moduli()
        {
            long common = random.NextInt64(1, 1L << random.Next(1, bits - 4));
            long most = ((1L << bits) - 1) / common;

            // Some lie close together, which makes the lattice very skewed.
            long least = random.Next(4) == 0 ? Math.Max(1, most - 40) : 1;
            return [.. Enumerable.Range(0, random.Next(2, 7)).Select(_ => common * random.NextInt64(least, most + 1))];
        }

        Spec<long>[] specs = [.. Enumerable.Range(0, Effort.Of(24)).Select(_ => AnyMethod(random, Moduli()))];
        foreach (Engines<long, BigInteger> engines in specs.Build())
        {
            engines.AssertAtCorners(random, 100);
            AssertReadingsAreResidues(engines, random);
        }
    }

    [Fact]
    public void PeriodsAtTheEdgesOfTheTypesAreExact()
    {
        Spec<long>[] edges =
        [
            new(1L << 31, 1L << 20),
            new(1L << 30, 6 << 28),
            new(65536 * 4, 65535 * 4),
            new(46341 * 2, 23170 * 2),
            new(int.MaxValue, 1),
            new(1, 1),
            new(int.MaxValue, int.MaxValue - 1),
            new(1L << 31, (1L << 32) - 1),
            new(1L << 61, 3L << 59),
            new(1L << 61, 7L << 59),
            new((1L << 62) - 1, (1L << 62) - 2),
            new(1L << 61, 5L << 58) { Min = long.MinValue },
            new(65536, 65535) { Min = int.MinValue },
            new(180, 220) { Min = int.MaxValue - 1979 },
            new(180, 220) { Min = long.MaxValue - 100, Max = long.MaxValue },
            new(180, 220) { Min = 7, Max = 7 },
            new((1L << 62) - 57, (1L << 61) + 12345, 3L << 59) { Min = long.MinValue, Max = long.MaxValue },
        ];
        var random = new Random(1);
        Spec<long>[] BothMethods(Spec<long> spec) => [spec with { Method = SingleStage }, spec with { Method = Lattice }];
        foreach (Engines<long, BigInteger> engines in edges.SelectMany(BothMethods).Build())
        {
            engines.AssertAtCorners(random, 200);
            AssertReadingsAreResidues(engines, random);
        }
    }

    [Theory]
    [InlineData(8, Lattice)]
    [InlineData(9, Auto)]
    [InlineData(32, SingleStage)]
    [InlineData(32, TwoStage)]
    [InlineData(32, Auto)]
    public void ManyModuliWork(int count, ReconstructionMethod method)
    {
        var random = new Random(count);
        long[] moduli = [.. Enumerable.Range(0, count).Select(_ => 12 * random.NextInt64(100, 3000))];
        Engines<long, BigInteger> engines = new Spec<long>(moduli) { Method = method }.Build();
        Assert.Equal(count > 8, double.IsNaN(engines.ErrorLimit));
        Assert.True(engines.ErrorBound >= 3);
        engines.AssertAtCorners(random, 200);
    }

    [Theory]
    [InlineData(SingleStage)]
    [InlineData(Lattice)]
    public void ToleranceIsInclusiveAndLeavesTheValueAlone(ReconstructionMethod method)
    {
        var spec = new Spec<long>(180, 220) { Method = method };
        long[][] rows =
        [
            [100, 100],
            [102, 98],
            [103, 98],
            [104, 96],
            [106, 97],
        ];
        string Statuses(double? tolerance)
        {
            var results = (spec with { Tolerance = tolerance }).Build().Decode(rows);
            Assert.Equal([100, 100, 101, 100, 102], results.Select(result => (int)result.Value));
            return string.Concat(results.Select(result => result.Status == ReconstructionStatus.Ok ? '+' : '-'));
        }

        Assert.Equal("+----", Statuses(0));
        Assert.Equal("++---", Statuses(2));
        Assert.Equal("++++-", Statuses(4));
        Assert.Equal(Statuses(null), Statuses(50));
    }

    [Fact]
    public void ResidualIsTheWorstMisfitAtTheBestValue()
    {
        Engines<long, BigInteger> engines = new Spec<long>(180, 220, 486, 513) { Max = 5000, Noise = [1, 2, 1, 0.5] }.Build();
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            long truth = trial < 50 ? 0 : random.Next(5001);
            long[] errors = [.. engines.LargestErrors().Select(most => random.NextInt64(-most, most + 1))];
            double WorstMisfit(int value) => errors.Select((error, i) => Math.Abs(truth + error - value) / engines.ErrorBounds[i]).Max();
            double expected = Enumerable.Range(0, 5001).Min(WorstMisfit);
            long[] readings = BruteForce.Readings(engines.Spec.Sizes, truth, errors);
            Assert.Equal(expected, engines.Generated.Decode(readings).Residual, 1e-12);
        }
    }

    private static Spec<long> AnyMethod(Random random, long[] moduli)
    {
        Spec<long> spec = random.WithRange(new Spec<long>(moduli) { Noise = random.Noise(moduli.Length) });

        // Each method is as likely as another, and declared groups are twice as likely.
        int methods = Enum.GetValues<ReconstructionMethod>().Length;
        int pick = random.Next(methods + 2);
        if (pick < methods)
        {
            return spec with { Method = (ReconstructionMethod)pick };
        }

        return spec with
        {
            Groups = random.Groups(moduli),
        };
    }

    private static void AssertReadingsAreResidues(Engines<long, BigInteger> engines, Random random)
    {
        long[] moduli = engines.Spec.Sizes;
        bool takesInts = moduli.Max() <= int.MaxValue;
        long least = takesInts ? int.MinValue : long.MinValue;
        long most = takesInts ? int.MaxValue : long.MaxValue;
        long Awkward(long modulus) => random.GetItems([least, most, -1, modulus, random.NextInt64(least, most)], 1)[0];
        long[] Reduce(long[] row) => [.. row.Zip(moduli, BruteForce.Mod)];

        long[][] rows = [.. Enumerable.Range(0, 64).Select(_ => moduli.Select(Awkward).ToArray())];
        var reduced = engines.Decode(rows.Select(Reduce));
        Assert.Equal(
            reduced.Select(result => (result.Value, result.Status)),
            engines.Decode(rows).Select(result => (result.Value, result.Status))
        );
        Assert.All(reduced, result => Assert.InRange(result.Value, engines.Runtime.Min, engines.Runtime.Max));
    }
}
