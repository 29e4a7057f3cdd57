using System.Numerics;
using RobustCrt.Decoders;

namespace RobustCrt.Tests.Decoding;

/// <summary>Whichever pass a row meets in a batch with spares, it gets the set and the value that it would get alone.</summary>
public class SpareBatchTests
{
    private static readonly Spec<double>[] Reals =
    [
        new(7, 9, 11, 13)
        {
            Min = -40,
            Max = 20,
            Spares = 2,
        },
        new(31, 37, 41, 43, 47)
        {
            Max = 1000,
            Spares = 3,
            FullScale = 2 * Math.PI,
        },
        new(31, 37, 41, 43, 47)
        {
            Max = 600,
            Spares = 2,
            Noise = [0.5, 3, 1, 1, 2],
            Tolerance = 0.1,
        },
        new(97, 83, 64, 51) { AreFrequencies = true, Spares = 2 },
        new(21, 23, 25)
        {
            Max = 400,
            Spares = 1,
            FullScale = 4096,
        },
        // Floats need a margin here that is too wide for the sets' passes, and then too wide for any pass.
        new(354, 272, 269, 101)
        {
            Max = 18281,
            Spares = 2,
            FullScale = 1,
        },
        new(1009, 1201, 1423, 1709)
        {
            Max = 1e6,
            Spares = 2,
            FullScale = 1,
        },
        // Floats have a wide margin here too, and rows that fit the bound but miss the tolerance.
        new(140, 81, 70, 6, 91)
        {
            AreFrequencies = true,
            Span = 0.037,
            Tolerance = 0.02,
            Spares = 1,
        },
        // Sets of these read the same doubles as slightly different fractions.
        new(0.037 / 141, 0.037 / 129, 0.037 / 38, 0.037 / 137, 0.037 / 130) { Max = 0.0014, Spares = 2 },
        // Only the sets that leave out one reading have passes, and then none has.
        new(211, 223, 227, 229, 233, 239, 241, 251, 257) { Max = 900, Spares = 1 },
        new(101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151) { Max = 250, Spares = 1 },
    ];

    private static readonly Spec<long>[] Integers =
    [
        new(70, 90, 110, 130) { Max = 500, Spares = 2 },
        new(420, 660, 780, 1020, 1140)
        {
            Min = -700,
            Max = 900,
            Spares = 3,
            Noise = [1, 2, 0.5, 1, 3],
        },
        new(440, 520, 680, 760, 920)
        {
            Max = 2500,
            Spares = 2,
            Tolerance = 6,
        },
        // Any two of these have the whole period, so they are decoded in stages.
        new(1050, 700, 420, 300) { Spares = 2 },
        new(210, 230, 250) { Max = 2000, Spares = 1 },
    ];

    public static TheoryData<int> EachReal => [.. Enumerable.Range(0, Effort.Of(Reals.Length))];

    public static TheoryData<int> EachInteger => [.. Enumerable.Range(0, Effort.Of(Integers.Length))];

    [Theory]
    [MemberData(nameof(EachReal))]
    public void RealBatchesGiveWhatScalarsDo(int index) => AssertReals(Reals[index].Build(), new Random(index));

    [Theory]
    [MemberData(nameof(EachInteger))]
    public void IntegersTakeTheFirstSetThatSomeValueExplains(int index) => AssertIntegers(Integers[index].Build(), new Random(index));

    /// <summary>Encoders that count to 64, one of them backwards, each with a zero of its own.</summary>
    [Fact]
    public void ALeadReadsAWildChannelInItsOwnUnit()
    {
        long[] teeth = [7, 9, 11, 13];
        int[] directions = [1, 1, -1, 1];
        long[] offsets = [5, 60, 17, 33];
        var options = new ReconstructorOptions<long>
        {
            Max = 1200,
            Spares = 2,
            FullScales = [.. directions.Select(direction => 64.0 * direction)],
            Offsets = offsets,
        };
        var decoder = Reconstructor.ForModuli([.. teeth.Select(count => 64 * count)], options);
        var random = new Random(1);
        long[] truths = [.. Enumerable.Range(0, 3000).Select(_ => random.NextInt64(1201))];
        long Count(long truth, int i) => i == 2 ? random.Next(64) : (long)Math.Round((double)truth / teeth[i]) + offsets[i];
        long[][] columns = [.. teeth.Select((_, i) => truths.Select(truth => Count(truth, i) % 64).ToArray())];

        long[] values = new long[truths.Length];
        var statuses = new ReconstructionStatus[truths.Length];
        decoder.ReconstructMany(columns, values, statuses);
        IEnumerable<Reconstruction<long>> alone = truths.Select((_, k) => decoder.Decode([.. columns.Select(column => column[k])]));
        Assert.Equal(alone.Select(result => (result.Value, result.Status)), values.Zip(statuses));
        Assert.All(values.Zip(truths), each =>
            Assert.InRange(Math.Abs(each.First - each.Second), 0, 2 * decoder.ErrorBounds[3] * teeth[3])
        );
    }

    /// <summary>Readings 1 and 3 are a whole bound apart, so they fit both the value and one 2.65 above it.</summary>
    [Fact]
    public void AtTheBoundTheSetDoesNotDependOnTheLead()
    {
        double[] periods = [0.7, 0.9, 1.1, 1.3];
        var random = new Random(1);
        double[] Row(int k)
        {
            double value = 0.05 * random.Next(40);
            double[] tie = [value, value - 0.025, value + 2.65, value + 0.025];
            double[] wild = [value, value, 1.1 * random.NextDouble(), value];
            return [.. (k % 10 == 0 ? tie : wild).Zip(periods, BruteForce.Mod)];
        }

        double[][] rows = [.. Enumerable.Range(0, 4000).Select(Row)];
        var results = new Spec<double>(periods) { Max = 5, Spares = 2 }
            .Build()
            .Decode(rows);

        // Decode has compared the batches with the scalars. Those took the far value for some ties, which a lead would not.
        Assert.Contains(results, result => result.Value > 2.6 && result.Status == ReconstructionStatus.Recovered);
    }

    [Fact]
    public void TheDeclarationsCoverEveryKindOfPass()
    {
        BatchKernel[] floats =
        [
            .. Reals.Select(spec => spec.Runtime().Plan).Select(plan => BatchKernel.OfSingles(plan, Decoder.Build(plan))),
        ];

        Assert.Contains(floats, batch => batch.Leaders != 0 && batch.Passes.All(pass => pass.Lane == Element.Single));
        Assert.Contains(floats, batch => batch.Leaders != 0 && batch.Passes is [{ Lane: Element.Single }, { Lane: Element.Double }, ..]);
        Assert.Contains(floats, batch => batch.Leaders != 0 && batch.Passes[0].Lane == Element.Double);
        Assert.Contains(floats, batch => batch.Leaders == 0);
        Assert.Contains(Integers, spec => spec.Runtime().Plan.Stages.Count > 0);
    }

    [Fact]
    public void RecoveringAllocatesNothingAndMayOverwriteAColumn()
    {
        Engines<double, double> engines = Reals[0].Build();
        double[][] rows = Rows(engines, new Random(1));
        float[][] columns = Singles(rows);
        float[] expected = engines.Floats(rows).Values;
        float[] values = new float[rows.Length];
        void Work()
        {
            ((IFloatBatch)engines.Generated).Many(columns, values, null);
            engines.Runtime.ReconstructMany(columns, values);
            engines.Runtime.FindFolds(rows[0].AsSpan(), stackalloc double[4]);
        }

        Assert.Equal(0, Allocations.Of(Work, warmUp: 300));
        ((IFloatBatch)engines.Generated).Many(columns, columns[3], null);
        Assert.Equal(expected, columns[3]);
        columns = Singles(rows);
        engines.Runtime.ReconstructMany(columns, columns[3]);
        Assert.Equal(expected, columns[3]);
    }

    /// <summary>Floats, so that both types of batch get the same readings.</summary>
    private static double[][] Rows(Engines<double, double> engines, Random random)
    {
        Spec<double> spec = engines.Spec;
        double[] periods = spec.Periods();
        double[] turns = spec.Turns();
        double[] bounds = [.. spec.Spreads().Select(spread => spread * engines.ErrorBound)];
        double Value() => double.Lerp(engines.Runtime.Min, engines.Runtime.Max, Math.Clamp(1.02 * random.NextDouble() - 0.01, 0, 1));
        double Missing() => random.Next(10) == 0 ? double.NegativeInfinity : double.NaN;
        double Reading(double? inTurns, int i) => random.Next(5000) == 0 ? float.MaxValue : (float)(inTurns * turns[i] ?? Missing());

        return [.. FaultyFrames.Make(random, periods, bounds, Value, mostDigits: 10).Select(row => row.Select(Reading).ToArray())];
    }

    private static float[][] Singles(double[][] rows) => [.. rows[0].Select((_, i) => rows.Select(row => (float)row[i]).ToArray())];

    private static void AssertReals(Engines<double, double> engines, Random random)
    {
        double[][] rows = Rows(engines, random);
        var expected = engines.Decode(rows);
        Assert.Equal(4, expected.DistinctBy(result => result.Status).Count());

        (float[] singles, ReconstructionStatus[] statuses) = engines.Floats(rows);
        float[] compiled = new float[rows.Length];
        var compiledStatuses = new ReconstructionStatus[rows.Length];
        engines.Runtime.ReconstructMany(Singles(rows), compiled, compiledStatuses);
        Assert.Equal(statuses, compiledStatuses);

        // A float may part from a double within its 0.1% of a bound, and keeps up to 1/8 of a bound further inside it.
        double near = engines.ErrorBound * engines.Spec.Spreads().Max() / 7;
        int Count(Func<int, bool> holds) => Enumerable.Range(0, rows.Length).Count(holds);
        bool IsApart(int k) => engines.Distance(singles[k], expected[k].Value) > near;
        bool Agrees(int k) => statuses[k] != ReconstructionStatus.Inconsistent;
        Assert.InRange(Count(k => statuses[k] != expected[k].Status || (Agrees(k) && IsApart(k))), 0, rows.Length / 1000);
        Assert.InRange(Count(IsApart), 0, rows.Length / 100);

        Assert.Equal(singles, compiled);

        // Shuffled, no fault lasts, so no set leads.
        int[] order = [.. Enumerable.Range(0, rows.Length)];
        random.Shuffle(order);
        (float[] shuffled, ReconstructionStatus[] shuffledStatuses) = engines.Floats([.. order.Select(k => rows[k])]);
        Assert.Equal(order.Select(k => (singles[k], statuses[k])), shuffled.Zip(shuffledStatuses));
    }

    private static void AssertIntegers(Engines<long, BigInteger> engines, Random random)
    {
        Spec<long> spec = engines.Spec;
        long min = (long)engines.Runtime.Min;
        long max = (long)engines.Runtime.Max;
        long[] largest = engines.LargestErrors();
        long[] accepted = [.. largest.Select(error => Math.Min(error, (long)(spec.Tolerance ?? error)))];
        long Reading(double? turns, int i) => (long)Math.Round((turns ?? 0) * spec.Sizes[i]);
        long[][] rows =
        [
            .. FaultyFrames
                .Make(
                    random,
                    [.. spec.Sizes.Select(size => (double)size)],
                    [.. accepted.Select(error => (double)error)],
                    () => random.NextInt64(min, max + 1),
                    mostDigits: 5
                )
                .Select(row => row.Select(Reading).ToArray()),
        ];

        // All the readings, and then with two spares or more each set that leaves out one. A bound of the modulus lets any value pass.
        int[] leftOut = [-1, .. Enumerable.Range(0, spec.Spares > 1 ? spec.Count : 0)];
        long[] Without(int one) => [.. accepted.Select((error, i) => i == one ? spec.Sizes[i] : error)];
        foreach ((long[] row, var result) in rows.Zip(engines.Decode(rows)).Where((_, k) => k % 5 == 0))
        {
            int first = Array.FindIndex(leftOut, one => BruteForce.Explanations(spec.Sizes, min, max, row, Without(one)).Any());
            ReconstructionStatus status = first switch
            {
                < 0 => ReconstructionStatus.Inconsistent,
                0 => ReconstructionStatus.Ok,
                _ => ReconstructionStatus.Recovered,
            };
            Assert.Equal((status, first > 0 ? 1L << leftOut[first] : 0), (result.Status, engines.Runtime.Decode(row).Ignored));
            if (first >= 0)
            {
                int[] used = [.. Enumerable.Range(0, spec.Count).Where(i => i != leftOut[first])];
                Assert.All(used, i => Assert.InRange(BruteForce.Around(row[i] - (long)result.Value, spec.Sizes[i]), 0, largest[i]));
            }
        }
    }
}
