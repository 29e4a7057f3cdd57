using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RobustCrt.Benchmarks.Baselines;

/// <summary>The speed of memory: adds the columns into the output in one pass, with the widest vectors and no bounds checks.</summary>
internal static class StreamingSum
{
    /// <summary>The length has to be a whole number of vectors, as every frame's is.</summary>
    public static void Run<T>(T[][] columns, T[] sums)
        where T : struct, INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sums.Length % Vector512<T>.Count, 0);
        Action<T[][], T[]> run = columns.Length switch
        {
            2 => Unrolled<T, Two>,
            3 => Unrolled<T, Three>,
            4 => Unrolled<T, Four>,
            5 => Unrolled<T, Five>,
            6 => Unrolled<T, Six>,
            8 => Unrolled<T, Eight>,
            _ => throw new ArgumentException("There is no loop for this many columns.", nameof(columns)),
        };
        run(columns, sums);
    }

    // The count is a type, so the JIT compiles a loop for each with the unused columns removed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unrolled<T, TCount>(T[][] columns, T[] sums)
        where T : struct, INumber<T>
        where TCount : struct, ICount
    {
        ref T Start(int i) => ref MemoryMarshal.GetArrayDataReference(columns[i % columns.Length]);
        ref T a = ref Start(0),
            b = ref Start(1),
            c = ref Start(2),
            d = ref Start(3),
            e = ref Start(4),
            f = ref Start(5),
            g = ref Start(6),
            h = ref Start(7);
        ref T output = ref MemoryMarshal.GetArrayDataReference(sums);
        int step = Vector512.IsHardwareAccelerated ? Vector512<T>.Count : Vector<T>.Count;
        for (nuint i = 0; i < (nuint)sums.Length; i += (nuint)step)
        {
            if (Vector512.IsHardwareAccelerated)
            {
                Vector512<T> sum = Vector512.LoadUnsafe(ref a, i) + Vector512.LoadUnsafe(ref b, i);
                sum = TCount.Value > 2 ? sum + Vector512.LoadUnsafe(ref c, i) : sum;
                sum = TCount.Value > 3 ? sum + Vector512.LoadUnsafe(ref d, i) : sum;
                sum = TCount.Value > 4 ? sum + Vector512.LoadUnsafe(ref e, i) : sum;
                sum = TCount.Value > 5 ? sum + Vector512.LoadUnsafe(ref f, i) : sum;
                sum = TCount.Value > 6 ? sum + Vector512.LoadUnsafe(ref g, i) + Vector512.LoadUnsafe(ref h, i) : sum;
                sum.StoreUnsafe(ref output, i);
            }
            else
            {
                Vector<T> sum = Vector.LoadUnsafe(ref a, i) + Vector.LoadUnsafe(ref b, i);
                sum = TCount.Value > 2 ? sum + Vector.LoadUnsafe(ref c, i) : sum;
                sum = TCount.Value > 3 ? sum + Vector.LoadUnsafe(ref d, i) : sum;
                sum = TCount.Value > 4 ? sum + Vector.LoadUnsafe(ref e, i) : sum;
                sum = TCount.Value > 5 ? sum + Vector.LoadUnsafe(ref f, i) : sum;
                sum = TCount.Value > 6 ? sum + Vector.LoadUnsafe(ref g, i) + Vector.LoadUnsafe(ref h, i) : sum;
                sum.StoreUnsafe(ref output, i);
            }
        }
    }

    private interface ICount
    {
        static abstract int Value { get; }
    }

    private struct Two : ICount
    {
        public static int Value => 2;
    }

    private struct Three : ICount
    {
        public static int Value => 3;
    }

    private struct Four : ICount
    {
        public static int Value => 4;
    }

    private struct Five : ICount
    {
        public static int Value => 5;
    }

    private struct Six : ICount
    {
        public static int Value => 6;
    }

    private struct Eight : ICount
    {
        public static int Value => 8;
    }
}
