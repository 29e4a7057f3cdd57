#if !NET
using System.Numerics;
using System.Runtime.CompilerServices;

namespace RobustCrt.Engines;

/// <summary>The vector that the library's loops are written in, for frameworks whose only vector is <see cref="Vector{T}"/>.</summary>
internal readonly unsafe struct Pack<T>(Vector<T> lanes)
    where T : unmanaged
{
    public readonly Vector<T> Lanes = lanes;

    public static int Count => Vector<T>.Count;

    public static Pack<T> Zero
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Vector<T>.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator +(Pack<T> a, Pack<T> b) => new(a.Lanes + b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator -(Pack<T> a, Pack<T> b) => new(a.Lanes - b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator *(Pack<T> a, Pack<T> b) => new(a.Lanes * b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator /(Pack<T> a, Pack<T> b) => new(a.Lanes / b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator &(Pack<T> a, Pack<T> b) => new(a.Lanes & b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator |(Pack<T> a, Pack<T> b) => new(a.Lanes | b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator ^(Pack<T> a, Pack<T> b) => new(a.Lanes ^ b.Lanes);

    /// <summary>It flips the sign bit, since some runtimes subtract from zero and so never give −0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator -(Pack<T> a) => new(a.Lanes ^ Pack.Splat<T>(-0.0).Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* target) => *(Vector<T>*)target = Lanes;
}

internal static unsafe partial class Pack
{
    /// <summary>Adding 1.5 × 2^23 to a float, or 1.5 × 2^52 to a double, pushes its fraction out of the last place.</summary>
    private const double SingleRounder = 3L << 22,
        DoubleRounder = 3L << 51;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Create<T>(T number)
        where T : unmanaged => new(new Vector<T>(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Load<T>(T* source)
        where T : unmanaged => new(*(Vector<T>*)source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Abs<T>(Pack<T> a)
        where T : unmanaged => new(Vector.Abs(a.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> SquareRoot<T>(Pack<T> a)
        where T : unmanaged => new(Vector.SquareRoot(a.Lanes));

    /// <summary>It is exact below 2^22 for floats and 2^51 for doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Round<T>(Pack<T> a)
        where T : unmanaged
    {
        Vector<T> rounder = Splat<T>(typeof(T) == typeof(float) ? SingleRounder : DoubleRounder).Lanes;
        return new(a.Lanes + rounder - rounder);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> MultiplyAddEstimate<T>(Pack<T> a, Pack<T> b, Pack<T> c)
        where T : unmanaged => new(a.Lanes * b.Lanes + c.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> MinNative<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.Min(a.Lanes, b.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> MaxNative<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.Max(a.Lanes, b.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> AndNot<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.AndNot(a.Lanes, b.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> LessThan<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.LessThan(a.Lanes, b.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> LessThanOrEqual<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.LessThanOrEqual(a.Lanes, b.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> AreEqual<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.Equals(a.Lanes, b.Lanes));

    /// <summary>It goes by the sign bit, so −0 is negative too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> IsNegative<T>(Pack<T> a)
        where T : unmanaged => LessThan(a & Splat<T>(-0.0) | Splat<T>(1), Pack<T>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LessThanAny<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged => Vector.LessThanAny(a.Lanes, b.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAnyNegative<T>(Pack<T> a)
        where T : unmanaged => LessThanAny(a & Splat<T>(-0.0) | Splat<T>(1), Pack<T>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> ConditionalSelect<T>(Pack<T> mask, Pack<T> a, Pack<T> b)
        where T : unmanaged => new(Vector.ConditionalSelect(mask.Lanes, a.Lanes, b.Lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<float> LoadCounts<T>(T* counts)
        where T : unmanaged => new(Vector.ConvertToSingle(Conversions.FirstInts(counts)));
}
#endif
