#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt;

// These take a few readings as arguments, and so need no array. Each is generic, because the compiler then ignores it when
// it infers the type of a method group such as decoder.Decode. A params span would break calls in expression trees.
public sealed partial class Reconstructor<TReading, TValue>
{
    /// <summary>The best estimate, always in range; NaN where a reading is not finite. It allocates nothing.</summary>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1]));

    /// <inheritdoc cref="Reconstruct{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1, TReading r2)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2]));

    /// <inheritdoc cref="Reconstruct{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1, TReading r2, TReading r3)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3]));

    /// <inheritdoc cref="Reconstruct{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4]));

    /// <inheritdoc cref="Reconstruct{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4, TReading r5)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4, r5]));

    /// <inheritdoc cref="Reconstruct{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4, TReading r5, TReading r6)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4, r5, r6]));

    /// <inheritdoc cref="Reconstruct{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public TValue Reconstruct<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4, TReading r5, TReading r6, TReading r7)
        where T : struct, INumber<T> => Value(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4, r5, r6, r7]));

    /// <summary>The best estimate, with its status and residual. It allocates nothing.</summary>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1]));

    /// <inheritdoc cref="Decode{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1, TReading r2)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2]));

    /// <inheritdoc cref="Decode{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1, TReading r2, TReading r3)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3]));

    /// <inheritdoc cref="Decode{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4]));

    /// <inheritdoc cref="Decode{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4, TReading r5)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4, r5]));

    /// <inheritdoc cref="Decode{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4, TReading r5, TReading r6)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4, r5, r6]));

    /// <inheritdoc cref="Decode{T}(T, TReading)"/>
    [OverloadResolutionPriority(1)]
    public Reconstruction<TValue> Decode<T>(T r0, TReading r1, TReading r2, TReading r3, TReading r4, TReading r5, TReading r6, TReading r7)
        where T : struct, INumber<T> => Result(Row((ReadOnlySpan<TReading>)[First(r0), r1, r2, r3, r4, r5, r6, r7]));

    /// <summary>The compiler has converted the other readings, but it cannot check the first one.</summary>
    private static TReading First<T>(T r0)
        where T : struct, INumber<T> =>
        Scalars.IsReal<TReading>() ? Scalars.FromDouble<TReading>(double.CreateChecked(r0))
        : T.IsInteger(r0) ? Scalars.FromLong<TReading>(long.CreateChecked(r0))
        : throw new ArgumentException("A decoder of integers takes whole readings.", nameof(r0));
}
#endif
