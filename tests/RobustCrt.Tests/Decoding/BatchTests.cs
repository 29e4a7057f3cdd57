using System.Numerics;

namespace RobustCrt.Tests.Decoding;

public class BatchTests
{
    private const string Source = """
        using System; using System.Linq; using RobustCrt;
        [Moduli(180, 220, 486, 513)] static partial class Stages { }
        [Moduli(24296003008, 24296003264)] static partial class Huge { }
        [Moduli(4611686018427387847, 2305843009213706297, Max = 9000000000000000000)] static partial class HugeLattice { }
        [Frequencies(70, 64, 59)] static partial class Fringes { }
        public static class Probe
        {
            public static void Integers(int[][] c, int start, int length, int[] v, ReconstructionStatus[] s) => Stages.ReconstructMany(
                c[0].AsSpan(start, length), c[1].AsSpan(start, length), c[2].AsSpan(start, length), c[3].AsSpan(start, length), v.AsSpan(start, length), s.AsSpan(start, length));
            public static void Floats(float[][] c, int start, int length, float[] v, ReconstructionStatus[] s) => Fringes.ReconstructMany(
                c[0].AsSpan(start, length), c[1].AsSpan(start, length), c[2].AsSpan(start, length), v.AsSpan(start, length), s.AsSpan(start, length));
            public static void Whole(int[][] c, int[] v, ReconstructionStatus[] s) => Stages.ReconstructMany(c[0], c[1], c[2], c[3], v, s);
            public static double Everything(int[] ints, float[] floats, long k)
            {
                Stages.ReconstructMany(ints, ints, ints, ints, ints);
                Fringes.ReconstructMany(floats, floats, floats, floats);
                Stages.FindFolds(1, 2, 3, 4, out _, out _, out _, out _);
                return Stages.Decode(1, 50, 3, 4).Residual + Huge.Decode(k, 77 * k).Value + HugeLattice.Decode(k, k << 50).Value + Fringes.Decode(k, 0.3, 0.6).Value;
            }
        }
        """;

    private static readonly Type Probe = new Compiler().Build(Source).GetType("Probe");

    private delegate void Slice<T>(T[][] columns, int start, int length, T[] values, ReconstructionStatus[] statuses);

    [Fact]
    public void IntegersDoNotDependOnLengthOrAlignment() => AssertEverySlice("Integers", random => random.Next(-50, 600));

    [Fact]
    public void FloatsDoNotDependOnLengthOrAlignment() =>
        AssertEverySlice("Floats", random => random.NextSingle() * (random.Next(100) == 0 ? 50 : 1));

    [Fact]
    public void DifferentLengthsThrowBeforeAnythingIsWritten()
    {
        var whole = Probe.GetMethod("Whole").CreateDelegate<Action<int[][], int[], ReconstructionStatus[]>>();
        for (int odd = 0; odd < 6; odd++)
        {
            int[][] arrays = [.. Enumerable.Range(0, 5).Select(i => Enumerable.Repeat(-7, i == odd ? 39 : 40).ToArray())];
            Assert.Throws<ArgumentException>(() => whole(arrays, arrays[4], new ReconstructionStatus[odd == 5 ? 0 : 40]));
            Assert.All(arrays[4], value => Assert.Equal(-7, value));
        }
    }

    [Fact]
    public void NothingUpTo64BitsAllocates()
    {
        var everything = Probe.GetMethod("Everything").CreateDelegate<Func<int[], float[], long, double>>();
        (int[] ints, float[] floats) = (new int[100], new float[100]);
        everything(ints, floats, 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int k = 0; k < 1000; k++)
        {
            everything(ints, floats, k);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void ThirtyTwoReadingsFitASmallStack()
    {
        double[] periods = [.. Enumerable.Range(0, 32).Select(i => 101.0 + i)];
        var decoder = Reconstructor.ForPeriods(periods, new() { Max = 999 });
        double[] truths = [.. Enumerable.Range(0, 999).Select(k => k + 0.5)];
        float[][] columns = [.. periods.Select(period => truths.Select(truth => (float)(truth % period)).ToArray())];
        double[] values = new double[truths.Length];

        // The first call compiles, and the JIT needs more stack than that.
        decoder.ReconstructMany(columns, new double[truths.Length]);
        var thread = new Thread(() => decoder.ReconstructMany(columns, values), maxStackSize: 128 * 1024);
        thread.Start();
        thread.Join();
        Assert.All(values.Zip(truths), each => Assert.Equal(each.Second, each.First, 1e-9));
    }

    /// <summary>The expected results are those of one element at a time.</summary>
    private static void AssertEverySlice<T>(string method, Func<Random, T> reading)
        where T : INumber<T>
    {
        const int Size = 100;
        const ReconstructionStatus Untouched = (ReconstructionStatus)9;
        Slice<T> slice = Probe.GetMethod(method).CreateDelegate<Slice<T>>();
        var random = new Random(1);
        T[][] columns = [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, Size).Select(_ => reading(random)).ToArray())];
        (T[] expected, var expectedStatuses) = (new T[Size], new ReconstructionStatus[Size]);
        for (int i = 0; i < Size; i++)
        {
            slice(columns, i, 1, expected, expectedStatuses);
        }

        IEnumerable<(int Start, int Length)> slices =
            from start in Enumerable.Range(0, 17)
            from length in Enumerable.Range(0, 70)
            select (start, length);
        foreach ((int start, int length) in slices)
        {
            (T[] values, ReconstructionStatus[] statuses) = ([.. Enumerable.Repeat(-T.One, Size)], [.. Enumerable.Repeat(Untouched, Size)]);
            slice(columns, start, length, values, statuses);
            Assert.Equal(
                expected.Select((value, i) => i >= start && i < start + length ? (value, expectedStatuses[i]) : (-T.One, Untouched)),
                values.Zip(statuses)
            );
        }

        slice(columns, 0, Size, columns[1], new ReconstructionStatus[Size]);
        Assert.Equal(expected, columns[1]);
    }
}
