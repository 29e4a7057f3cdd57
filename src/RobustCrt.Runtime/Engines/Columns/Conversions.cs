using System.Numerics;
using System.Runtime.CompilerServices;

namespace RobustCrt.Engines;

/// <summary>Copies columns from one type of number to another, with vectors.</summary>
internal static unsafe class Conversions
{
    /// <summary>A float holds every whole number up to this.</summary>
    private const int LargestInSingle = 1 << 24;

    /// <summary>Copies as many numbers as the target holds. It returns false where an integer would change.</summary>
    [MethodImpl(Pack.HotLoop)]
    public static bool TryCopy<TFrom, TTo>(TFrom* from, Span<TTo> to)
        where TFrom : struct
        where TTo : struct
    {
        int done = 0;
        bool isExact = true;
        if (typeof(TTo) != typeof(BigInteger))
        {
            fixed (TTo* target = to)
            {
                done = CopyInBulk(from, target, to.Length, ref isExact);
            }
        }

        for (int i = done; i < to.Length; i++)
        {
            to[i] = Scalars.Convert<TFrom, TTo>(from[i]);
            isExact &= Scalars.IsReal<TFrom>() || Scalars.Convert<TTo, long>(to[i]) == Scalars.ToLong(from[i]);
        }

        return isExact;
    }

    /// <summary>The first bytes or ushorts of a whole vector of them, as many as fill a vector of ints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> FirstInts<T>(T* counts)
        where T : struct
    {
        Vector.Widen(Ushorts(counts), out Vector<uint> low, out _);
        return Vector.AsVectorInt32(low);
    }

    /// <summary>Returns how many of the numbers it has copied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CopyInBulk<TFrom, TTo>(TFrom* from, TTo* to, int length, ref bool isExact)
        where TFrom : struct
        where TTo : struct
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            long bytes = (long)length * sizeof(TTo);
            Buffer.MemoryCopy(from, to, bytes, bytes);
            return length;
        }

        if (!Vector.IsHardwareAccelerated || (typeof(TFrom) == typeof(long) && Scalars.IsReal<TTo>()))
        {
            return 0;
        }

        return typeof(TFrom) == typeof(float) ? (typeof(TTo) == typeof(double) ? Widen((float*)from, (double*)to, length) : 0)
            : typeof(TFrom) == typeof(double) ? Narrow((double*)from, to, length)
            : CopyThroughInts(from, to, length, out isExact);
    }

    [MethodImpl(Pack.HotLoop)]
    private static int Widen(float* from, double* to, int length)
    {
        int i = 0;
        for (; i <= length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector.Widen(*(Vector<float>*)(from + i), out Vector<double> low, out Vector<double> high);
            *(Vector<double>*)(to + i) = low;
            *(Vector<double>*)(to + i + Vector<double>.Count) = high;
        }

        return i;
    }

    /// <summary>Doubles that become integers have to be whole, and within the target's range.</summary>
    [MethodImpl(Pack.HotLoop)]
    private static int Narrow<TTo>(double* from, TTo* to, int length)
        where TTo : struct
    {
        int i = 0;
        for (; typeof(TTo) != typeof(long) && i <= length - Vector<float>.Count; i += Vector<float>.Count)
        {
            Vector<double> low = *(Vector<double>*)(from + i);
            Vector<double> high = *(Vector<double>*)(from + i + Vector<double>.Count);
            *(Vector<int>*)(to + i) =
                typeof(TTo) == typeof(float)
                    ? Vector.AsVectorInt32(Vector.Narrow(low, high))
                    : Vector.Narrow(Vector.ConvertToInt64(low), Vector.ConvertToInt64(high));
        }

        return i;
    }

    [MethodImpl(Pack.HotLoop)]
    private static int CopyThroughInts<TFrom, TTo>(TFrom* from, TTo* to, int length, out bool isExact)
        where TFrom : struct
        where TTo : struct
    {
        // A whole vector of bytes is loaded for each half that is used.
        int reach = typeof(TFrom) == typeof(byte) ? Vector<byte>.Count : Vector<short>.Count;
        Vector<int> lost = Vector<int>.Zero;
        int i = 0;
        for (; i <= length - reach; i += Vector<short>.Count)
        {
            Load(from + i, out Vector<int> low, out Vector<int> high, ref lost);
            Store(low, to + i, ref lost);
            Store(high, to + i + Vector<int>.Count, ref lost);
        }

        isExact = lost == Vector<int>.Zero;
        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Ushorts<T>(T* counts)
        where T : struct
    {
        if (typeof(T) == typeof(ushort))
        {
            return *(Vector<ushort>*)counts;
        }

        Vector.Widen(*(Vector<byte>*)counts, out Vector<ushort> low, out _);
        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load<T>(T* first, out Vector<int> low, out Vector<int> high, ref Vector<int> lost)
        where T : struct
    {
        if (typeof(T) == typeof(short))
        {
            Vector.Widen(*(Vector<short>*)first, out low, out high);
        }
        else if (typeof(T) == typeof(ushort) || typeof(T) == typeof(byte))
        {
            Vector.Widen(Ushorts(first), out Vector<uint> lower, out Vector<uint> upper);
            low = Vector.AsVectorInt32(lower);
            high = Vector.AsVectorInt32(upper);
        }
        else
        {
            low = LoadInts(first, ref lost);
            high = LoadInts(first + Vector<int>.Count, ref lost);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> LoadInts<T>(T* first, ref Vector<int> lost)
        where T : struct
    {
        if (typeof(T) == typeof(int))
        {
            return *(Vector<int>*)first;
        }

        // A long fits an int when adding 2^31 leaves its high half clear.
        Vector<long> low = *(Vector<long>*)first;
        Vector<long> high = *(Vector<long>*)(first + Vector<long>.Count);
        var bias = new Vector<long>(1L << 31);
        lost |= Vector.AsVectorInt32(((low + bias) | (high + bias)) & new Vector<long>(-1L << 32));
        return Vector.Narrow(low, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(Vector<int> ints, T* first, ref Vector<int> lost)
        where T : struct
    {
        if (typeof(T) == typeof(int))
        {
            *(Vector<int>*)first = ints;
        }
        else if (typeof(T) == typeof(float))
        {
            lost |= Vector.AsVectorInt32(Vector.GreaterThan(Vector.AsVectorUInt32(Vector.Abs(ints)), new Vector<uint>(LargestInSingle)));
            *(Vector<float>*)first = Vector.ConvertToSingle(ints);
        }
        else
        {
            Vector.Widen(ints, out Vector<long> low, out Vector<long> high);
            StoreLongs(low, first);
            StoreLongs(high, first + Vector<long>.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreLongs<T>(Vector<long> longs, T* first)
        where T : struct =>
        *(Vector<long>*)first = typeof(T) == typeof(double) ? Vector.AsVectorInt64(Vector.ConvertToDouble(longs)) : longs;
}
