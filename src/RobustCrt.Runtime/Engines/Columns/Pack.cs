#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RobustCrt.Engines;

/// <summary>
/// The widest vector of floats or doubles that the machine has, as <see cref="Vector{T}"/> stops at 256 bits. Only one of its
/// two fields is ever used, and the JIT drops the other. A loop of these uses up the JIT's budget for inlining, so
/// whatever else it calls has to ask for inlining too, or be a field. Compatibility/Polyfills has the same type for netstandard2.0.
/// </summary>
internal readonly unsafe struct Pack<T>
    where T : unmanaged
{
    public readonly Vector512<T> Wide;
    public readonly Vector<T> Usual;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack(Vector512<T> wide)
    {
        Unsafe.SkipInit(out this);
        Wide = wide;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pack(Vector<T> usual)
    {
        Unsafe.SkipInit(out this);
        Usual = usual;
    }

    public static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.IsHardwareAccelerated ? Vector512<T>.Count : Vector<T>.Count;
    }

    public static Pack<T> Zero
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Pack.Create(default(T));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator +(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide + b.Wide) : new(a.Usual + b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator -(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide - b.Wide) : new(a.Usual - b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator *(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide * b.Wide) : new(a.Usual * b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator /(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide / b.Wide) : new(a.Usual / b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator &(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide & b.Wide) : new(a.Usual & b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator |(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide | b.Wide) : new(a.Usual | b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator ^(Pack<T> a, Pack<T> b) =>
        Vector512.IsHardwareAccelerated ? new(a.Wide ^ b.Wide) : new(a.Usual ^ b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> operator -(Pack<T> a) => Vector512.IsHardwareAccelerated ? new(-a.Wide) : new(-a.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* target)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Wide.Store(target);
        }
        else
        {
            Usual.Store(target);
        }
    }
}

internal static unsafe partial class Pack
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Create<T>(T number)
        where T : unmanaged => Vector512.IsHardwareAccelerated ? new(Vector512.Create(number)) : new(Vector.Create(number));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Load<T>(T* source)
        where T : unmanaged => Vector512.IsHardwareAccelerated ? new(Vector512.Load(source)) : new(Vector.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Abs<T>(Pack<T> a)
        where T : unmanaged => Vector512.IsHardwareAccelerated ? new(Vector512.Abs(a.Wide)) : new(Vector.Abs(a.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> SquareRoot<T>(Pack<T> a)
        where T : unmanaged => Vector512.IsHardwareAccelerated ? new(Vector512.Sqrt(a.Wide)) : new(Vector.SquareRoot(a.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Round<T>(Pack<T> a)
        where T : unmanaged =>
        typeof(T) == typeof(float)
            ? (
                Vector512.IsHardwareAccelerated
                    ? new(Vector512.Round(a.Wide.As<T, float>()).As<float, T>())
                    : new(Vector.Round(a.Usual.As<T, float>()).As<float, T>())
            )
            : (
                Vector512.IsHardwareAccelerated
                    ? new(Vector512.Round(a.Wide.As<T, double>()).As<double, T>())
                    : new(Vector.Round(a.Usual.As<T, double>()).As<double, T>())
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> MultiplyAddEstimate<T>(Pack<T> a, Pack<T> b, Pack<T> c)
        where T : unmanaged =>
        typeof(T) == typeof(float)
            ? (
                Vector512.IsHardwareAccelerated
                    ? new(Vector512.MultiplyAddEstimate(a.Wide.As<T, float>(), b.Wide.As<T, float>(), c.Wide.As<T, float>()).As<float, T>())
                    : new(Vector.MultiplyAddEstimate(a.Usual.As<T, float>(), b.Usual.As<T, float>(), c.Usual.As<T, float>()).As<float, T>())
            )
            : (
                Vector512.IsHardwareAccelerated
                    ? new(
                        Vector512
                            .MultiplyAddEstimate(a.Wide.As<T, double>(), b.Wide.As<T, double>(), c.Wide.As<T, double>())
                            .As<double, T>()
                    )
                    : new(
                        Vector
                            .MultiplyAddEstimate(a.Usual.As<T, double>(), b.Usual.As<T, double>(), c.Usual.As<T, double>())
                            .As<double, T>()
                    )
            );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> MinNative<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? new(Vector512.MinNative(a.Wide, b.Wide)) : new(Vector.MinNative(a.Usual, b.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> MaxNative<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? new(Vector512.MaxNative(a.Wide, b.Wide)) : new(Vector.MaxNative(a.Usual, b.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> AndNot<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? new(Vector512.AndNot(a.Wide, b.Wide)) : new(Vector.AndNot(a.Usual, b.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> LessThan<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? new(Vector512.LessThan(a.Wide, b.Wide)) : new(Vector.LessThan(a.Usual, b.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> LessThanOrEqual<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? new(Vector512.LessThanOrEqual(a.Wide, b.Wide)) : new(Vector.LessThanOrEqual(a.Usual, b.Usual));

    /// <summary>It goes by the sign bit, so −0 is negative too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> IsNegative<T>(Pack<T> a)
        where T : unmanaged => Vector512.IsHardwareAccelerated ? new(Vector512.IsNegative(a.Wide)) : new(Vector.IsNegative(a.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> AreEqual<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? new(Vector512.Equals(a.Wide, b.Wide)) : new(Vector.Equals(a.Usual, b.Usual));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool LessThanAny<T>(Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated ? Vector512.LessThanAny(a.Wide, b.Wide) : Vector.LessThanAny(a.Usual, b.Usual);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAnyNegative<T>(Pack<T> a)
        where T : unmanaged =>
        (Vector512.IsHardwareAccelerated ? a.Wide.ExtractMostSignificantBits() : a.Usual.AsVector256().ExtractMostSignificantBits()) != 0;

    /// <summary>Loads bytes or ushorts as floats. It may read a whole <see cref="Vector{T}"/> of them, though it uses only a part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<float> LoadCounts<T>(T* counts)
        where T : unmanaged
    {
        bool isBytes = typeof(T) == typeof(byte);
        if (Vector512.IsHardwareAccelerated)
        {
            Vector512<int> wide = isBytes
                ? Avx512F.ConvertToVector512Int32(Vector128.Load((byte*)counts))
                : Avx512F.ConvertToVector512Int32(Vector256.Load((ushort*)counts));
            return new(Vector512.ConvertToSingle(wide));
        }

        bool hasOneInstruction = Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count;
        Vector<int> ints =
            !hasOneInstruction ? Conversions.FirstInts(counts)
            : isBytes ? Avx2.ConvertToVector256Int32((byte*)counts).AsVector()
            : Avx2.ConvertToVector256Int32((ushort*)counts).AsVector();
        return new(Vector.ConvertToSingle(ints));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> ConditionalSelect<T>(Pack<T> mask, Pack<T> a, Pack<T> b)
        where T : unmanaged =>
        Vector512.IsHardwareAccelerated
            ? new(Vector512.ConditionalSelect(mask.Wide, a.Wide, b.Wide))
            : new(Vector.ConditionalSelect(mask.Usual, a.Usual, b.Usual));
}
#endif
