using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>Small loops over a number for each pixel, in floats or doubles.</summary>
internal static unsafe class Maps
{
    /// <summary>Adds masks, which are 0 or NaN, to some readings.</summary>
    [MethodImpl(Pack.HotLoop)]
    public static void Mask<T>(T* readings, T* masks, int count)
        where T : unmanaged
    {
        int k = 0;
        for (; Vector.IsHardwareAccelerated && k <= count - Pack<T>.Count; k += Pack<T>.Count)
        {
            (Pack.Load(readings + k) + Pack.Load(masks + k)).Store(readings + k);
        }

        for (; k < count; k++)
        {
            readings[k] = Scalars.FromDouble<T>(Scalars.ToDouble(readings[k]) + Scalars.ToDouble(masks[k]));
        }
    }

    /// <summary>Copies up to 2^24 values, and returns how many of them are NaN.</summary>
    [MethodImpl(Pack.HotLoop)]
    public static int CopyAndCountMasked<T>(T* from, T* to, int count)
        where T : unmanaged
    {
        Pack<T> one = Pack.Splat<T>(1);
        Pack<T> masked = Pack<T>.Zero;
        int k = 0;
        for (; Vector.IsHardwareAccelerated && k <= count - Pack<T>.Count; k += Pack<T>.Count)
        {
            Pack<T> value = Pack.Load(from + k);
            masked += Pack.AndNot(one, Pack.AreEqual(value, value));
            value.Store(to + k);
        }

        int total = (int)Pack.Sum(masked);
        for (; k < count; k++)
        {
            total += double.IsNaN(Scalars.ToDouble(to[k] = from[k])) ? 1 : 0;
        }

        return total;
    }

    /// <summary>The first pixel from a start at which two maps differ, or the count if there is none. NaN differs from nothing.</summary>
    [MethodImpl(Pack.HotLoop)]
    public static int NextDifference<T>(T* first, T* second, int start, int count)
        where T : unmanaged
    {
        int k = start;
        while (
            Vector.IsHardwareAccelerated
            && k <= count - Pack<T>.Count
            && !Pack.LessThanAny(Pack<T>.Zero, Pack.Abs(Pack.Load(first + k) - Pack.Load(second + k)))
        )
        {
            k += Pack<T>.Count;
        }

        while (k < count && !(Math.Abs(Scalars.ToDouble(first[k]) - Scalars.ToDouble(second[k])) > 0))
        {
            k++;
        }

        return k;
    }
}
