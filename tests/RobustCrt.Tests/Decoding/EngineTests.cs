using System.Numerics;

namespace RobustCrt.Tests.Decoding;

/// <summary>Generated code, the compiled run-time decoder and the interpreter give the same answers, even on readings that fit no value.</summary>
public class EngineTests
{
    /// <summary>More than a block of the drivers and several of their queues, and no whole number of vectors.</summary>
    private const int Rows = 1500 + 7;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RealsAgreeOnPureNoise(int seed)
    {
        var random = new Random(seed);
        Spec<double> Next(int k) => random.Reals(2 + k % 5) with { Tolerance = k % 4 == 0 ? 1e-3 : null };

        foreach (Engines<double, double> engines in Enumerable.Range(0, Effort.Of(15)).Select(Next).ToArray().Build())
        {
            double[] turns = engines.Spec.Turns();

            // Floats, so that both types of batch get the same readings. A few are far from reduced.
            double Reading(double turn) => (float)(turn * random.NextDouble() * (random.Next(100) == 0 ? 40 : 1));
            double[][] rows = [.. Enumerable.Range(0, Rows).Select(_ => turns.Select(Reading).ToArray())];
            var expected = AssertAgree(engines, rows);

            (float[] singles, ReconstructionStatus[] statuses) = engines.Floats(rows);
            float[][] columns = [.. turns.Select((_, i) => rows.Select(row => (float)row[i]).ToArray())];
            float[] compiled = new float[Rows];
            engines.Runtime.ReconstructMany(columns, compiled);
            Assert.Equal(singles, compiled);

            // A float may part from a double only at a near tie, or within its 0.1% of a bound.
            double near = 1e-5 * (engines.Runtime.Max - engines.Runtime.Min) + 1e-3 * engines.Spec.Periods().Min();
            bool Differs(int k) => engines.Distance(singles[k], expected[k].Value) > near || statuses[k] != expected[k].Status;
            Assert.InRange(Enumerable.Range(0, Rows).Count(Differs), 0, 2);
        }
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 24)]
    public void IntegersAgreeOnPureNoise(int seed, int bits)
    {
        var random = new Random(seed);
        Spec<long> Next(int k) =>
            random.WithRange(
                new Spec<long>([.. Enumerable.Range(0, 2 + k % 4).Select(_ => random.NextInt64(1L << (bits - 3), 1L << bits))]),
                1L << (bits + 8)
            );

        foreach (Engines<long, BigInteger> engines in Enumerable.Range(0, Effort.Of(16)).Select(Next).ToArray().Build())
        {
            AssertAgree(
                engines,
                [.. Enumerable.Range(0, Rows).Select(_ => engines.Spec.Sizes.Select(m => random.NextInt64(-m / 50, m)).ToArray())]
            );
        }
    }

    /// <summary>In these, some readings can disagree whatever another is, which sends its NaN to the search.</summary>
    [Theory]
    [InlineData(0, new[] { 70.0, 2, 280, 14 }, null)]
    [InlineData(1, new[] { 1.0, 31, 950 }, new[] { 1.0, 1, 35 })]
    [InlineData(0, new[] { 27.0, 1, 110, 7, 220 }, null)]
    public void NoSearchLosesANaN(int spares, double[] frequencies, double[]? noise)
    {
        Engines<double, double> engines = new Spec<double>(frequencies)
        {
            AreFrequencies = true,
            Noise = noise,
            Spares = spares,
        }.Build();
        var random = new Random(1);
        double[] Row(int k) => [.. frequencies.Select((_, i) => i == k % frequencies.Length ? double.NaN : random.NextSingle())];

        double[][] rows = [.. Enumerable.Range(0, Rows).Select(Row)];
        var doubles = engines.Decode(rows);
        (float[] singles, ReconstructionStatus[] statuses) = engines.Floats(rows);
        Assert.All(doubles.Select(result => result.Status).Concat(statuses), status =>
            Assert.Equal(spares == 0, status == ReconstructionStatus.InvalidInput)
        );
        Assert.InRange(singles.Where((single, k) => engines.Distance(single, doubles[k].Value) > 1e-3).Count(), 0, 2);
    }

    [Fact]
    public void ExactTiesGoTheSameWay()
    {
        var random = new Random(1);
        double[] Tenths() => [random.Next(190) / 10.0, random.Next(204) / 10.0, random.Next(110) / 10.0];

        AssertAgree(
            new Spec<double>(19, 20.4, 11) { Max = 1000 }.Build(),
            [
                [12, 13.1, 6.1],
                .. Enumerable.Range(0, 20_000).Select(_ => Tenths()),
            ]
        );
    }

    /// <summary>With a margin, and near the ends of a range that a float resolves only coarsely.</summary>
    [Theory]
    [InlineData(null, 4096, 4095)]
    [InlineData(0.45, 997, 1409)]
    [InlineData(0.9, 2003, 1709, 1201)]
    public void FloatsNeverCallOkWhatDoublesDecodeOtherwise(double? max, params int[] frequencies)
    {
        Engines<double, double> engines = new Spec<double>([.. frequencies.Select(f => (double)f)])
        {
            AreFrequencies = true,
            Max = max,
        }.Build();
        var random = new Random(2);
        double Truth(int k) => k % 3 == 0 ? (max ?? 1) * random.NextDouble() : (k % 3 - 1) * (max ?? 1) + 3e-6 * random.Gaussian();
        double Error() => engines.ErrorBound * (2 * random.Next(2) - 1) * (1 + 0.01 * random.Gaussian());
        double[] Row(int k) =>
            [.. engines.Spec.Readings(Truth(k), [.. frequencies.Select(_ => Error())]).Select(reading => (double)(float)reading)];

        double[][] rows = [.. Enumerable.Range(0, 6000).Select(Row)];
        (float[] values, ReconstructionStatus[] statuses) = engines.Floats(rows);
        var doubles = engines.Decode(rows);
        int[] clear = [.. Enumerable.Range(0, rows.Length).Where(k => Math.Abs(doubles[k].Residual - 1) > 1e-3)];
        Assert.Equal(clear.Select(k => doubles[k].Status), clear.Select(k => statuses[k]));
        Assert.All(clear.Where(k => statuses[k] == ReconstructionStatus.Ok), k =>
            Assert.InRange(engines.Distance(values[k], doubles[k].Value), 0, 1e-6)
        );
        Assert.InRange(clear.Length, 1000, rows.Length);
    }

    [Fact]
    public void TheRunTimeDecoderAllocatesNothingOnSpans()
    {
        Reconstructor<double, double> decoder = Reconstructor.ForPeriods([21, 23, 25], new() { Max = 1919, FullScale = 4096 });
        ushort[] counts = [.. Enumerable.Range(0, 700).Select(k => (ushort)(k * k))];
        ReadOnlyMemory<ushort>[] columns = [counts.AsMemory(0, 600), counts.AsMemory(50, 600), counts.AsMemory(100, 600)];
        float[] values = new float[600];
        void Work()
        {
            ReadOnlySpan<double> row = stackalloc double[] { 1, 2000, 3000 };
            decoder.Reconstruct(row);
            decoder.TryReconstruct(row, out _);
            decoder.Decode(row);
            decoder.FindFolds(row, stackalloc double[3]);
            decoder.ReconstructMany<ushort, float>(columns, values);
        }

        Assert.Equal(0, Allocations.Of(Work, warmUp: 300));
    }

    [Fact]
    public void FactoriesTakeIntsAndFloats()
    {
        Assert.Equal(1234, Reconstructor.ForModuli(new[] { 180, 220 }).Reconstruct(154, 134));
        Assert.Equal(1234, Reconstructor.ForLargeModuli(new List<int> { 180, 220 }).Reconstruct(154, 134));
        Assert.Equal(1234, Reconstructor.ForPeriods(new[] { 180, 220 }).Reconstruct(154, 134), 1e-9);
        Assert.Equal(1.995, Reconstructor.ForPeriods(new[] { 0.095f, 0.105f }).Period);
        Assert.Equal(1, Reconstructor.ForFrequencies(new[] { 70, 64, 59 }).Period);
        Assert.Equal(10, Reconstructor.ForFrequencies(new[] { 0.3f, 0.4f }).Period);
    }

    [Fact]
    public void AColumnOfAnotherTypeIsRefusedBeforeAnythingIsWritten()
    {
        long[] values = [-1];
        Assert.Throws<ArgumentException>(() => Reconstructor.ForModuli([180, 220]).ReconstructMany([new[] { 1.5 }, new[] { 2.5 }], values));
        Assert.Equal([-1], values);
    }

    private static (TValue Value, ReconstructionStatus Status, double Residual, TValue[] Folds)[] AssertAgree<T, TValue>(
        Engines<T, TValue> engines,
        T[][] rows
    )
        where T : struct, INumber<T>
        where TValue : struct
    {
        var expected = engines.Decode(rows);
        T[][] columns = [.. Enumerable.Range(0, engines.Spec.Count).Select(i => rows.Select(row => row[i]).ToArray())];
        foreach (int callsToCompile in new[] { 0, int.MaxValue })
        {
            var decoder = new Reconstructor<T, TValue>(engines.Runtime.Plan, callsToCompile);
            var values = new TValue[rows.Length];
            var statuses = new ReconstructionStatus[rows.Length];
            decoder.ReconstructMany(columns, values, statuses);
            Assert.Equal(expected.Select(each => (each.Value, each.Status)), values.Zip(statuses));
            Assert.Equal(values, rows.Select(row => decoder.Reconstruct(row)));
            Assert.Equal(statuses, rows.Select(row => decoder.Decode(row).Status));
        }

        return expected;
    }
}
