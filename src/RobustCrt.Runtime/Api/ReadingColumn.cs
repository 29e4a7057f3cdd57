#if NET
using System.ComponentModel;
using System.Runtime.InteropServices;
using RobustCrt.Engines;

namespace RobustCrt;

/// <summary>
/// A column of counts as a sensor delivers them. Arrays and spans of <see cref="byte"/>, <see cref="ushort"/>, <see cref="short"/> and
/// <see cref="int"/> convert to it by themselves and without a copy, so a program need never name it.
/// </summary>
public readonly ref struct ReadingColumn
{
    private readonly ReadOnlySpan<byte> _bytes;
    private readonly TypeCode _type;

    private ReadingColumn(ReadOnlySpan<byte> bytes, TypeCode type)
    {
        _bytes = bytes;
        _type = type;
    }

    /// <summary>The number of readings.</summary>
    public int Length => _bytes.Length / Column.SizeOf(_type);

    /// <summary>For generated code: the memory of the readings.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ReadOnlySpan<byte> Bytes => _bytes;

    internal TypeCode Type => _type;

    /// <summary>One reading.</summary>
    /// <param name="row">Its position, from 0.</param>
    public int this[int row] =>
        _type switch
        {
            TypeCode.Int32 => As<int>()[row],
            TypeCode.Int16 => As<short>()[row],
            TypeCode.Byte => _bytes[row],
            _ => As<ushort>()[row],
        };

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(ReadOnlySpan<int> readings) => new(MemoryMarshal.AsBytes(readings), TypeCode.Int32);

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(Span<int> readings) => (ReadOnlySpan<int>)readings;

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(int[] readings) => (ReadOnlySpan<int>)readings;

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(ReadOnlySpan<short> readings) => new(MemoryMarshal.AsBytes(readings), TypeCode.Int16);

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(Span<short> readings) => (ReadOnlySpan<short>)readings;

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(short[] readings) => (ReadOnlySpan<short>)readings;

    /// <summary>Views some readings as a column.</summary>
    [CLSCompliant(false)]
    public static implicit operator ReadingColumn(ReadOnlySpan<ushort> readings) => new(MemoryMarshal.AsBytes(readings), TypeCode.UInt16);

    /// <summary>Views some readings as a column.</summary>
    [CLSCompliant(false)]
    public static implicit operator ReadingColumn(Span<ushort> readings) => (ReadOnlySpan<ushort>)readings;

    /// <summary>Views some readings as a column.</summary>
    [CLSCompliant(false)]
    public static implicit operator ReadingColumn(ushort[] readings) => (ReadOnlySpan<ushort>)readings;

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(ReadOnlySpan<byte> readings) => new(readings, TypeCode.Byte);

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(Span<byte> readings) => (ReadOnlySpan<byte>)readings;

    /// <summary>Views some readings as a column.</summary>
    public static implicit operator ReadingColumn(byte[] readings) => (ReadOnlySpan<byte>)readings;

    /// <summary>For generated code: fills a span from a row on, and says whether its type holds every one of those readings.</summary>
    /// <typeparam name="T"><see cref="int"/>, <see cref="long"/>, <see cref="float"/> or <see cref="double"/>.</typeparam>
    /// <param name="start">The first row.</param>
    /// <param name="target">Receives the readings.</param>
    /// <exception cref="NotSupportedException">The type is another.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public unsafe bool TryCopyTo<T>(int start, Span<T> target)
        where T : struct
    {
        if (typeof(T) != typeof(int) && typeof(T) != typeof(long) && !Scalars.IsReal<T>())
        {
            throw new NotSupportedException("Readings can be copied to int, long, float or double.");
        }

        fixed (byte* first = _bytes.Slice(checked(start * Column.SizeOf(_type)), checked(target.Length * Column.SizeOf(_type))))
        {
            return new Column(first, _type).TryCopyTo(target);
        }
    }

    private ReadOnlySpan<T> As<T>()
        where T : struct => MemoryMarshal.Cast<byte, T>(_bytes);
}
#endif
