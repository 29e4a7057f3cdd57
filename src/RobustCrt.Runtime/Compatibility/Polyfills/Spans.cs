#if !NET
namespace System;

/// <summary>
/// As much of a span as the library uses, over an array or over memory that cannot move. Depending on System.Memory instead
/// would make spans visible to some projects, and so change the signatures that are generated for them.
/// </summary>
internal readonly unsafe ref struct Span<T>
{
    private readonly T[]? _array;
    private readonly T* _first;
    private readonly int _start;

    public Span(void* first, int length)
        : this(null, (T*)first, 0, length) { }

    private Span(T[]? array, T* first, int start, int length)
    {
        _array = array;
        _first = first;
        _start = start;
        Length = length;
    }

    public int Length { get; }

    public bool IsEmpty => Length == 0;

    public ref T this[int index] => ref _array is null ? ref _first[_start + index] : ref _array[_start + index];

    public static implicit operator Span<T>(T[]? array) => new(array, null, 0, array?.Length ?? 0);

    public static implicit operator ReadOnlySpan<T>(Span<T> span) => new(span);

    public ref T GetPinnableReference() => ref IsEmpty ? ref *(T*)null : ref this[0];

    public Span<T> Slice(int start, int length) =>
        start >= 0 && length >= 0 && length <= Length - start
            ? new(_array, _first, _start + start, length)
            : throw new ArgumentOutOfRangeException(nameof(length));

    public void Fill(T value)
    {
        for (int i = 0; i < Length; i++)
        {
            this[i] = value;
        }
    }

    public void Clear()
    {
        for (int i = 0; i < Length; i++)
        {
            this[i] = default!;
        }
    }
}

/// <inheritdoc cref="Span{T}"/>
internal readonly unsafe ref struct ReadOnlySpan<T>(Span<T> span)
{
    private readonly Span<T> _span = span;

    public ReadOnlySpan(void* first, int length)
        : this(new Span<T>(first, length)) { }

    public int Length => _span.Length;

    public ref readonly T this[int index] => ref _span[index];

    public static implicit operator ReadOnlySpan<T>(T[]? array) => new(array);

    public ref readonly T GetPinnableReference() => ref _span.GetPinnableReference();
}
#endif
