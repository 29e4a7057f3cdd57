#if !NET
namespace System;

/// <summary>As much of a span as our own code uses, so that it is written once although netstandard2.0 has none.</summary>
internal readonly ref struct Span<T>(T[]? array)
{
    public int Length => array?.Length ?? 0;

    public ref T this[int index] => ref array![index];

    public static implicit operator Span<T>(T[]? array) => new(array);

    public static implicit operator ReadOnlySpan<T>(Span<T> span) => span.Items;

    private T[]? Items => array;
}

/// <inheritdoc cref="Span{T}"/>
internal readonly ref struct ReadOnlySpan<T>(T[]? array)
{
    public int Length => array?.Length ?? 0;

    public ref readonly T this[int index] => ref array![index];

    public static implicit operator ReadOnlySpan<T>(T[]? array) => new(array);
}
#endif
