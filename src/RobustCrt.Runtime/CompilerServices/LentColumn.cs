#if NET
using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RobustCrt.CompilerServices;

/// <summary>A caller's column of any type, which a frame's paths read where it is.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct LentColumn
{
    private readonly ref byte _first;

    // A span of bytes could not hold a column of 2 GB.
    private readonly long _bytes;

    private LentColumn(ref byte first, long bytes, TypeCode type)
    {
        _first = ref first;
        _bytes = bytes;
        Type = type;
    }

    internal TypeCode Type { get; }

    /// <summary>For counts.</summary>
    public static LentColumn Of(ReadingColumn counts) =>
        new(ref MemoryMarshal.GetReference(counts.Bytes), counts.Bytes.Length, counts.Type);

    /// <summary>For any type that ReconstructMany takes.</summary>
    public static LentColumn Of<T>(ReadOnlySpan<T> readings)
        where T : struct =>
        new(
            ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(readings)),
            (long)readings.Length * Unsafe.SizeOf<T>(),
            System.Type.GetTypeCode(typeof(T))
        );

    /// <summary>Whether writing some values would change the column. Only code that 0.3.0 generated asks.</summary>
    public bool Overlaps<T>(Span<T> values)
        where T : struct
    {
        LentColumn other = Of<T>(values);
        long ahead = Unsafe.ByteOffset(ref _first, ref other._first);
        return -other._bytes < ahead && ahead < _bytes;
    }

    internal ref readonly byte GetPinnableReference() => ref _first;
}
#endif
