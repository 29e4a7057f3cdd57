#if NET
using System.ComponentModel;
using System.Runtime.InteropServices;

namespace RobustCrt.CompilerServices;

/// <summary>A caller's column of any type, which a frame's paths read where it is.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct LentColumn
{
    private readonly ReadOnlySpan<byte> _bytes;

    private LentColumn(ReadOnlySpan<byte> bytes, TypeCode type)
    {
        _bytes = bytes;
        Type = type;
    }

    internal TypeCode Type { get; }

    /// <summary>For counts.</summary>
    public static LentColumn Of(ReadingColumn counts) => new(counts.Bytes, counts.Type);

    /// <summary>For any type that ReconstructMany takes.</summary>
    public static LentColumn Of<T>(ReadOnlySpan<T> readings)
        where T : struct => new(MemoryMarshal.AsBytes(readings), System.Type.GetTypeCode(typeof(T)));

    /// <summary>Whether writing some values would change it.</summary>
    public bool Overlaps<T>(Span<T> values)
        where T : struct => _bytes.Overlaps(MemoryMarshal.AsBytes(values));

    internal ref readonly byte GetPinnableReference() => ref _bytes.GetPinnableReference();
}
#endif
