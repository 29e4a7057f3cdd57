using System.Numerics;

namespace RobustCrt.Tests.Decoding;

public class SparesTests
{
    private const double Gone = double.NaN;

    [Theory]
    [InlineData(0, 12.5)]
    [InlineData(1, 5)]
    [InlineData(2, 2.5)]
    public void TheBoundIsThatOfTheContract(int spares, double bound) =>
        Assert.Equal(bound, Reconstructor.ForModuli([70, 90, 110, 130], new() { Max = 500, Spares = spares }).ErrorBound);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void EveryPatternWithinTheGuaranteeDecodesAndTheBoundIsTight(int spares)
    {
        var random = new Random(spares);
        for (int trial = 0; trial < 10; trial++)
        {
            int count = spares + 2 + trial % 2;
            long[] moduli =
            [
                .. new long[] { 11, 13, 17, 19, 23, 29, 31 }
                    .OrderBy(_ => random.Next())
                    .Take(count)
                    .Select(prime => 60 * prime),
            ];
            long max = random.Next(1500, 6000);
            var whole = Reconstructor.ForModuli(moduli, new() { Max = max, Spares = spares });
            var real = Reconstructor.ForPeriods([.. moduli.Select(modulus => (double)modulus)], new() { Max = max, Spares = spares });

            // At the least limit of any set that may be left, two values give that set the same readings.
            double LimitWithout(int gone)
            {
                double[] left = [.. moduli.Where((_, i) => (gone >> i & 1) == 0).Select(modulus => (double)modulus)];
                return BruteForce.Limit(left, [.. left.Select(_ => 1.0)], max, circle: false).Level;
            }

            double bound = Enumerable.Range(0, 1 << count).Where(gone => BitOperations.PopCount((uint)gone) == spares).Min(LimitWithout);
            Assert.Equal(bound, whole.ErrorBound, 1e-9);
            Assert.Equal(bound, real.ErrorBound, 1e-9);
            for (int sample = 0; sample < 1500; sample++)
            {
                int missing = spares == 0 ? 0 : random.Next(spares + 2);
                int wild = random.Next(Math.Max(0, spares - missing) + 1);
                long value = random.NextInt64(max + 1);
                long decoy = sample % 2 == 0 ? random.NextInt64(max + 1) : value + random.NextInt64((long)(4 * bound));
                long?[] readings = new long?[count];
                foreach ((int rank, int i) in Enumerable.Range(0, count).OrderBy(_ => random.Next()).Index())
                {
                    long error = ((long)Math.Ceiling(bound) - 1) * (random.Next(3) - 1);
                    readings[i] = rank < missing ? null : ((rank < missing + wild ? decoy : value) + error) % moduli[i];
                }

                Reconstruction<long> exact = spares == 0 ? whole.Decode([.. readings.OfType<long>()]) : whole.DecodeWithGaps(readings);
                Reconstruction<double> rough = real.Decode([.. readings.Select(reading => reading ?? Gone)]);
                foreach (
                    (double found, ReconstructionStatus status, long ignored) in new[]
                    {
                        (exact.Value, exact.Status, exact.Ignored),
                        (rough.Value, rough.Status, rough.Ignored),
                    }
                )
                {
                    bool isNear = Math.Abs(found - value) < 2 * bound;
                    Assert.Equal(missing > spares, status == ReconstructionStatus.InvalidInput);
                    Assert.True(isNear || status != ReconstructionStatus.Ok);
                    if (missing + 2 * wild <= spares)
                    {
                        Assert.True(isNear);
                        Assert.Equal(ignored == 0 ? ReconstructionStatus.Ok : ReconstructionStatus.Recovered, status);
                        Assert.InRange(BitOperations.PopCount((ulong)ignored), missing, missing + wild);
                    }
                }
            }
        }
    }

    /// <summary>Two values, with whole errors no larger than the bound, give the same readings once the spares are missing.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AtTheBoundSomePatternHasTwoAnswers(int spares)
    {
        var random = new Random(spares);
        for (int trial = 0; trial < 10; trial++)
        {
            // Multiples of four make the bound a whole error.
            long[] primes = [11, 13, 17, 19, 23, 29, 31];
            random.Shuffle(primes);
            long[] moduli = [.. primes.Take(spares + 2 + trial % 2).Select(prime => 4 * prime)];
            long max = random.Next(150, 500);
            double bound = Reconstructor.ForModuli(moduli, new() { Max = max, Spares = spares }).ErrorBound;

            // A shift can be hidden in a reading if two errors bring it to a multiple of the modulus.
            bool HasTwoAnswers(double error) =>
                Enumerable
                    .Range(1, (int)max)
                    .Where(shift => shift > 2 * error)
                    .Any(shift => moduli.Count(modulus => BruteForce.Around(shift, modulus) > 2 * error) <= spares);

            Assert.True(HasTwoAnswers(Math.Ceiling(bound)), $"{string.Join(", ", moduli)} to {max}");
            Assert.False(HasTwoAnswers(Math.Ceiling(bound) - 1), $"{string.Join(", ", moduli)} to {max}");
        }
    }

    /// <summary>The plain mean of these errors is 2.12 bounds.</summary>
    [Fact]
    public void WildReadingsThatAgreeByChanceDoNotDragTheValuePastTwiceTheBound()
    {
        var decoder = Reconstructor.ForPeriods([31, 37, 41, 43, 47], new() { Max = 200, Spares = 3 });
        double[] errors = [0.95, 0.95, 2.9, 2.9, 2.9];
        Reconstruction<double> result = decoder.Decode([.. errors.Select(error => 100 + error * decoder.ErrorBound)]);

        Assert.Equal(ReconstructionStatus.Ok, result.Status);
        Assert.InRange(result.Value - 100, 0, 2 * decoder.ErrorBound);
    }

    [Fact]
    public void WhereNoSetAgreesTheValueIsTheLeastSquares()
    {
        double[] periods = [31, 37, 41, 43, 47];
        var decoder = Reconstructor.ForPeriods(periods, new() { Max = 1000, Spares = 2 });
        double[] errors = [-2.5, 2.2, 1.9, -2.2, 1.4];
        double[] readings = [.. errors.Select(error => 500 + error * decoder.ErrorBound)];
        Reconstruction<double> result = decoder.Decode(readings);

        Assert.Equal(ReconstructionStatus.Inconsistent, result.Status);
        Assert.Equal(BruteForce.LeastSquares(periods, [1, 1, 1, 1, 1], readings, 0, 1000), result.Value, 1e-9);
    }

    /// <summary>Readings 0.5 apart are at the bound, where 7 and 9 have two foldings.</summary>
    [Fact]
    public void AToleranceAtTheBoundDoesNotLetReadingsAtTheBoundAgree()
    {
        var spec = new Spec<double>(7, 9, 11, 13)
        {
            Min = -40,
            Max = 20,
            Spares = 2,
            Tolerance = 0.25,
        };
        var results = spec.Build()
            .Decode([
                [1, 1.5, Gone, Gone],
                [1, 1.25, Gone, Gone],
            ]);

        Assert.Equal([ReconstructionStatus.Inconsistent, ReconstructionStatus.Recovered], results.Select(result => result.Status));
    }

    [Fact]
    public void GeneratedCodeRecoversInScalarsBatchesAndDomainTypes()
    {
        const string Source = """
            using System;
            using RobustCrt;
            [Periods(7, 9, 11, 13, Min = -40, Max = 20, Spares = 2, Sigma = 0.05)] public static partial class Real { }
            [Moduli(Max = 500, Spares = 2, Sigma = 1)]
            public readonly partial record struct Whole([Modulus(70)] int? A, [Modulus(90)] uint? B, [Modulus(110)] short C, [Modulus(130)] ulong? D);
            [Moduli(4000000007, 4000000009, 1000003, Max = 1000000000000, Spares = 1)] public static partial class Wide { }
            public static class Use
            {
                public static Reconstruction<double> Decode(double[] r) => Real.Decode(r[0], r[1], r[2], r[3]);
                public static double Near(double[] r) => Real.ReconstructNear(r[0], r[1], r[2], r[3], 15, 10);
                public static void Many(float[][] c, float[] v, ReconstructionStatus[] s) => Real.ReconstructMany(c[0], c[1], c[2], c[3], v, s);
                public static string Wholes()
                {
                    bool fits = new Whole(null, 40, 70, null).TryReconstruct(out int value);
                    Whole.FindFolds(50, 40, 11, 10, out int a, out int b, out int c, out int d);
                    int[] many = new int[40];
                    int[] Column(int reading) => System.Linq.Enumerable.ToArray(System.Linq.Enumerable.Repeat(reading, 40));
                    Whole.ReconstructMany(Column(50), Column(7), Column(70), Column(10), many);
                    int tracked = new Whole.Crt.Tracker(1).Update(50, null, 70, 10).Value;
                    return $"{fits} {value} {a}{b}{c}{d} {many[3]} {tracked} {Whole.Decode(null, null, 1, null).Status} {Wide.Reconstruct(null, 5, 5)}";
                }
            }
            """;
        Type use = new Compiler().Build(Source).GetType("Use");
        var decode = use.Method<Func<double[], Reconstruction<double>>>("Decode");
        var runTime = Reconstructor.ForPeriods(
            [7, 9, 11, 13],
            new()
            {
                Min = -40,
                Max = 20,
                Spares = 2,
            }
        );
        double[] sound = [3.75, 8.75, 6.75, 4.75];
        List<(double[] Readings, long Ignored)> cases = [(sound, 0)];
        foreach (int i in Enumerable.Range(0, 4))
        {
            cases.AddRange(Enumerable.Range(0, 50).Select(step => (With(sound, i, sound[i] + 0.6 + step / 10.0), 1L << i)));
            cases.AddRange(Enumerable.Range(0, 4).Select(j => (With(With(sound, i, Gone), j, double.PositiveInfinity), 1L << i | 1L << j)));
        }

        float[][] columns = [.. sound.Select((_, i) => cases.Select(each => (float)each.Readings[i]).ToArray())];
        float[][] values = [new float[cases.Count], new float[cases.Count]];
        ReconstructionStatus[][] statuses = [new ReconstructionStatus[cases.Count], new ReconstructionStatus[cases.Count]];
        use.Method<Action<float[][], float[], ReconstructionStatus[]>>("Many")(columns, values[0], statuses[0]);
        runTime.ReconstructMany(columns, values[1], statuses[1]);

        Assert.Equal(0.25, runTime.ErrorBound);
        foreach ((int k, (double[] readings, long ignored)) in cases.Index())
        {
            ReconstructionStatus status = ignored == 0 ? ReconstructionStatus.Ok : ReconstructionStatus.Recovered;
            Assert.All([decode(readings), runTime.Decode(readings)], each =>
                Assert.Equal((17.75, status, ignored), (Math.Round(each.Value, 9), each.Status, each.Ignored))
            );
            Assert.All([0, 1], engine => Assert.Equal((17.75, status), (Math.Round(values[engine][k], 4), statuses[engine][k])));
            Assert.Equal(17.75, use.Method<Func<double[], double>>("Near")(readings), 1e-9);
        }

        Assert.Equal(0, Allocations.Of(() => decode(cases[1].Readings)));
        Assert.Equal("True 400 5403 400 400 InvalidInput 5", use.Method<Func<string>>("Wholes")());
    }

    [Theory]
    [InlineData("--moduli 70 90 110 130 --max 700 --spares 2", "70 and 90 cannot stand alone")]
    [InlineData("--moduli 70 90 110 --spares 1", "cannot stand alone")]
    [InlineData("--moduli 70 90 110 --max 100 --spares 2", "from 0 to 1")]
    [InlineData("--moduli 211 223 227 229 233 239 241 251 257 263 --max 900 --spares 3", "more than 100 decoders")]
    [InlineData("--moduli 211 223 227 229 233 239 241 251 257 --max 9000000 --spares 1", "at most 10000 times the shortest")]
    public void TooManySparesIsAnError(string options, string message) =>
        Assert.Contains(message, Scratch.Tool($"analyze {options}").Error);

    [Fact]
    public void TheToolReportsDecodesAndDesignsWithSpares()
    {
        const string Options = "--moduli 70 90 110 130 --max 500 --spares 2";
        string report = Scratch.Tool($"analyze {Options}").Succeeded().Output;
        Assert.Contains("With 0, 1 and 2 spares, τ is 12.5, 5 and 2.5", report);
        Assert.DoesNotMatch("RCRT101|RCRT110", report);

        Outcome decoded = Scratch
            .Tool($"decode {Options}", new MemoryStream("a,b,c,d\n50,40,70,10\n,40,70,\n50,7,70,10\n,,70,\n"u8.ToArray()))
            .Succeeded();
        Assert.Matches(@"400,Ok,0,0\n.*400,Recovered,0,9\n.*400,Recovered,0,2\n.*InvalidInput", decoded.Output);
        Assert.Contains("a 1, b 1, c 0, d 1", decoded.Error);

        long[] allowed = [.. Enumerable.Range(40, 12).Select(size => (long)size)];
        double Pair(long a, long b) => BruteForce.Limit([a, b], [1, 1], 300, circle: false).Level;
        double best = allowed.Max(a => allowed.Max(b => allowed.Max(c => Math.Min(Pair(a, b), Math.Min(Pair(a, c), Pair(b, c))))));
        Assert.Equal(best, Designer.ForModuli(3, allowed, 0, 300, new() { Spares = 1 }).Candidates[0].ErrorLimit, 1e-9);
    }

    private static double[] With(double[] readings, int index, double reading) =>
        [.. readings.Select((each, i) => i == index ? reading : each)];

    [Fact]
    public void TheTextbookRedundantResidueCodeCorrectsAnyOneWrongResidue()
    {
        var spec = new Spec<long>(3, 5, 7, 11, 13)
        {
            Max = 104,
            Spares = 2,
            Tolerance = 0,
        };
        (long Value, long[] Row)[] cases =
        [
            .. from value in Enumerable.Range(0, 105)
            from wrong in Enumerable.Range(0, 5)
            from error in Enumerable.Range(0, (int)spec.Sizes[wrong])
            select ((long)value, spec.Sizes.Select((modulus, i) => (value + (i == wrong ? error : 0)) % modulus).ToArray()),
        ];
        Assert.Equal(
            cases.Select(each => each.Value),
            spec.Build().Decode(cases.Select(each => each.Row)).Select(result => (long)result.Value)
        );
        Assert.Throws<ArgumentException>(() => (spec with { Max = 105 }).Runtime());
    }
}
