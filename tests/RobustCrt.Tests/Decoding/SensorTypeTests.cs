namespace RobustCrt.Tests.Decoding;

/// <summary>Readings in the types that sensors deliver give what the same numbers give in the declaration's own types.</summary>
public class SensorTypeTests
{
    private const string Source = """
        using System;
        using RobustCrt;
        [Moduli(2801, 2603, 2399, Max = 20000)] static partial class Ints { }
        [Periods(21, 23, 25, FullScale = 4096, Max = 1919)] static partial class Reals { }
        public static class Probe
        {
            public static void OfInts(ushort[] a, short[] b, int[] c, int[] v, ReconstructionStatus[] s) => Ints.ReconstructMany(a, b.AsSpan(), (ReadOnlySpan<int>)c, v, s);
            public static void OfFloats(ushort[] a, short[] b, int[] c, float[] v, ReconstructionStatus[] s) => Reals.ReconstructMany(a, b, c, v, s);
            public static void OfDoubles(ushort[] a, short[] b, int[] c, double[] v, ReconstructionStatus[] s) => Reals.ReconstructMany(a, b, c, v, s);
            public static Reconstruction<int> Unsigned(uint a, uint b, uint c) => Ints.Decode(a, b, c) with { Value = Ints.Reconstruct(a, b, c) };
        }
        """;

    private const int Rows = 3000 + 5;

    private static readonly Type Probe = new Compiler().Build(Source).GetType("Probe");
    private static readonly Reconstructor<long, long> Ints = Reconstructor.ForModuli([2801, 2603, 2399], new() { Max = 20000 });
    private static readonly Reconstructor<double, double> Reals = Reconstructor.ForPeriods(
        [21, 23, 25],
        new() { FullScale = 4096, Max = 1919 }
    );

    private readonly ushort[] _a = [.. Enumerable.Range(0, Rows).Select(k => (ushort)(k * 7919))];
    private readonly short[] _b = [.. Enumerable.Range(0, Rows).Select(k => (short)(k * 104729))];

    // One has more digits than a float.
    private readonly int[] _c = [.. Enumerable.Range(0, Rows).Select(k => k == 1500 ? int.MaxValue - 1000 : k * 37 % 4096)];

    private delegate void Many<T>(ushort[] a, short[] b, int[] c, T[] values, ReconstructionStatus[] statuses);

    [Fact]
    public void IntegersTakeMixedColumns()
    {
        IEnumerable<Reconstruction<long>> expected = _c.Select((c, k) => Ints.Decode(_a[k], _b[k], c));
        Assert.Equal(expected.Select(each => ((int)each.Value, each.Status)), Run<int>("OfInts"));
    }

    [Fact]
    public void RealsTakeCounts()
    {
        Reconstruction<double>[] expected = [.. _c.Select((c, k) => Reals.Decode(_a[k], _b[k], c))];
        Assert.Equal(expected.Select(each => (each.Value, each.Status)), Run<double>("OfDoubles"));
        Assert.Equal(expected.Select(each => each.Value), Run<float>("OfFloats").Select(each => (double)each.Value), (a, b) =>
            Math.Abs(a - b) < 1e-2
        );

        float[] values = new float[Rows];
        Reals.ReconstructMany(
            [
                [.. _a],
                [.. _b],
                _c,
            ],
            values
        );
        Assert.Equal(expected.Select(each => each.Value), values.Select(value => (double)value), (a, b) => Math.Abs(a - b) < 1e-2);
    }

    [Fact]
    public void AReadingPastAnIntIsStillAResidue()
    {
        // 12345 is 1141, 1933 and 350.
        const long Laps = 1_500_000;
        Reconstruction<int> result = Probe.Method<Func<uint, uint, uint, Reconstruction<int>>>("Unsigned")(
            (uint)(1141 + 2801 * Laps),
            1933,
            350
        );
        Assert.Equal((12345, ReconstructionStatus.Ok), (result.Value, result.Status));

        long[][] columns =
        [
            [.. Enumerable.Repeat(1141 + 2801 * Laps * Laps, 300)],
            [.. Enumerable.Repeat(1933L, 300)],
            [.. Enumerable.Repeat(350L, 300)],
        ];
        Ints.ReconstructMany(columns, columns[1]);
        Assert.All(columns[1], value => Assert.Equal(12345, value));
    }

    private IEnumerable<(T Value, ReconstructionStatus Status)> Run<T>(string method)
    {
        var values = new T[Rows];
        var statuses = new ReconstructionStatus[Rows];
        Probe.Method<Many<T>>(method)(_a, _b, _c, values, statuses);
        return values.Zip(statuses);
    }
}
