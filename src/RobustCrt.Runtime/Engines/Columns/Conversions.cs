#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RobustCrt.Engines;

/// <summary>Copies columns from one type of number to another, with vectors.</summary>
internal static class Conversions
{
    /// <summary>A float holds every whole number up to this.</summary>
    private const int LargestInSingle = 1 << 24;

    /// <summary>Copies as many numbers as the target holds. False where one would change, but for a double's rounding to a float.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryCopy<TFrom, TTo>(ReadOnlySpan<TFrom> from, Span<TTo> to)
        where TFrom : struct
        where TTo : struct
    {
        from = from[..to.Length];
        if (typeof(TFrom) == typeof(TTo) && !RuntimeHelpers.IsReferenceOrContainsReferences<TTo>())
        {
            MemoryMarshal.Cast<TFrom, TTo>(from).CopyTo(to);
            return true;
        }

        int i = 0;
        bool exact = true;
        bool viaInts =
            !Scalars.IsReal<TFrom>() && typeof(TTo) != typeof(BigInteger) && !(typeof(TFrom) == typeof(long) && Scalars.IsReal<TTo>());
        if (Vector.IsHardwareAccelerated && viaInts)
        {
            Vector<int> lost = Vector<int>.Zero;
            // A whole vector of bytes is loaded for each half that is used.
            int reach = typeof(TFrom) == typeof(byte) ? Vector<byte>.Count : Vector<short>.Count;
            for (; i <= to.Length - reach; i += Vector<short>.Count)
            {
                (Vector<int> low, Vector<int> high) = Load(ref Unsafe.Add(ref MemoryMarshal.GetReference(from), i), ref lost);
                Store(low, ref to[i], ref lost);
                Store(high, ref to[i + Vector<int>.Count], ref lost);
            }

            exact = lost == Vector<int>.Zero;
        }

        if (Vector.IsHardwareAccelerated && Scalars.IsReal<TFrom>() && Scalars.IsReal<TTo>())
        {
            i =
                typeof(TFrom) == typeof(float)
                    ? Widen(MemoryMarshal.Cast<TFrom, Vector<float>>(from), MemoryMarshal.Cast<TTo, Vector<double>>(to))
                    : Narrow(MemoryMarshal.Cast<TFrom, Vector<double>>(from), MemoryMarshal.Cast<TTo, Vector<float>>(to));
        }

        if (Vector.IsHardwareAccelerated && typeof(TFrom) == typeof(double) && typeof(TTo) == typeof(int))
        {
            i = Truncate(MemoryMarshal.Cast<TFrom, Vector<double>>(from), MemoryMarshal.Cast<TTo, Vector<int>>(to));
        }

        for (; i < to.Length; i++)
        {
            to[i] = Scalars.Convert<TFrom, TTo>(from[i]);
            exact &= Scalars.IsReal<TFrom>() || Scalars.Convert<TTo, long>(to[i]) == Scalars.ToLong(from[i]);
        }

        return exact;
    }

    private static int Widen(ReadOnlySpan<Vector<float>> from, Span<Vector<double>> to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            Vector.Widen(from[i], out to[2 * i], out to[2 * i + 1]);
        }

        return from.Length * Vector<float>.Count;
    }

    /// <summary>The doubles have to be in an int's range.</summary>
    private static int Truncate(ReadOnlySpan<Vector<double>> from, Span<Vector<int>> to)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.Narrow(Vector.ConvertToInt64Native(from[2 * i]), Vector.ConvertToInt64Native(from[2 * i + 1]));
        }

        return to.Length * Vector<int>.Count;
    }

    private static int Narrow(ReadOnlySpan<Vector<double>> from, Span<Vector<float>> to)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.Narrow(from[2 * i], from[2 * i + 1]);
        }

        return to.Length * Vector<float>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<int> Low, Vector<int> High) Load<T>(ref T first, ref Vector<int> lost)
    {
        if (typeof(T) == typeof(short))
        {
            Vector<short> shorts = Vector.LoadUnsafe(ref Unsafe.As<T, short>(ref first));
            return (Vector.WidenLower(shorts), Vector.WidenUpper(shorts));
        }

        if (typeof(T) == typeof(ushort) || typeof(T) == typeof(byte))
        {
            Vector<ushort> counts =
                typeof(T) == typeof(byte)
                    ? Vector.WidenLower(Vector.LoadUnsafe(ref Unsafe.As<T, byte>(ref first)))
                    : Vector.LoadUnsafe(ref Unsafe.As<T, ushort>(ref first));
            return (Vector.AsVectorInt32(Vector.WidenLower(counts)), Vector.AsVectorInt32(Vector.WidenUpper(counts)));
        }

        return (LoadInts(ref first, ref lost), LoadInts(ref Unsafe.Add(ref first, Vector<int>.Count), ref lost));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> LoadInts<T>(ref T first, ref Vector<int> lost)
    {
        if (typeof(T) == typeof(int))
        {
            return Vector.LoadUnsafe(ref Unsafe.As<T, int>(ref first));
        }

        // A long fits an int when adding 2^31 leaves its high half clear.
        Vector<long> low = Vector.LoadUnsafe(ref Unsafe.As<T, long>(ref first));
        Vector<long> high = Vector.LoadUnsafe(ref Unsafe.As<T, long>(ref first), (nuint)Vector<long>.Count);
        var bias = new Vector<long>(1L << 31);
        lost |= Vector.AsVectorInt32(((low + bias) | (high + bias)) >>> 32);
        return Vector.Narrow(low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Vector<int> ints, ref T first, ref Vector<int> lost)
    {
        if (typeof(T) == typeof(int))
        {
            ints.StoreUnsafe(ref Unsafe.As<T, int>(ref first));
        }
        else if (typeof(T) == typeof(float))
        {
            lost |= Vector.AsVectorInt32(Vector.GreaterThan(Vector.AsVectorUInt32(Vector.Abs(ints)), new Vector<uint>(LargestInSingle)));
            Vector.ConvertToSingle(ints).StoreUnsafe(ref Unsafe.As<T, float>(ref first));
        }
        else
        {
            StoreLongs(Vector.WidenLower(ints), ref first);
            StoreLongs(Vector.WidenUpper(ints), ref Unsafe.Add(ref first, Vector<long>.Count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreLongs<T>(Vector<long> longs, ref T first)
    {
        Vector<long> bits = typeof(T) == typeof(double) ? Vector.AsVectorInt64(Vector.ConvertToDouble(longs)) : longs;
        bits.StoreUnsafe(ref Unsafe.As<T, long>(ref first));
    }
}
#endif
