using System.ComponentModel;
using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Engines;
using RobustCrt.Estimating;
using static System.FormattableString;

namespace RobustCrt.CompilerServices;

/// <summary>One call of ReconstructFrame: decode each pixel alone, and then let the paths overrule some of those values. The paths read the columns where they are, or copies of them.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PixelColumns<T>
    where T : unmanaged
{
    private const int MostCandidates = 8;

    private readonly NoiseModel _model;
    private readonly FrameOptions _options;
    private readonly int _length;
    private readonly int _width;

    /// <param name="model">The declaration.</param>
    /// <param name="length">The number of pixels.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="options">How to decode them.</param>
    /// <exception cref="ArgumentException">The width does not divide the length, or an option is out of range.</exception>
    public PixelColumns(NoiseModel model, int length, int width, FrameOptions options)
    {
        if (width < 1 || length % width != 0)
        {
            throw new ArgumentException(
                Invariant($"The width must be positive and divide the length, {length}; it is {width}."),
                nameof(width)
            );
        }

        bool isValid =
            options.Window is >= 1 and <= FrameOptions.WidestWindow
            && options.Window % 2 == 1
            && options.Candidates is >= 1 and <= MostCandidates
            && options.Rounds is >= 1 and <= FrameOptions.MostRounds
            && options.Threads >= 1;
        if (!isValid)
        {
            throw new ArgumentException(
                Invariant(
                    $"The window must be odd and at most {FrameOptions.WidestWindow}, the candidates from 1 to {MostCandidates}, the rounds from 1 to {FrameOptions.MostRounds}, and the threads 1 or more."
                ),
                nameof(options)
            );
        }

        if ((long)length * model.Count > Limits.FrameReadings)
        {
            throw new ArgumentException("The frame is too large. Decode it in bands.", nameof(length));
        }

        _model = model;
        _options = options;
        _length = length;
        _width = width;
    }

    /// <summary>An array for the columns, one after another. It may be longer than they are, and is this thread's until its next frame.</summary>
    public T[] RoomForCopies() => Buffers<T>.FrameCopies(_model.Count * _length);

    /// <summary>Throws unless the values are apart from the noise or the support, which are used after the values have been written.</summary>
    /// <param name="values">The first value.</param>
    /// <param name="other">The first of as many numbers as there are pixels.</param>
    /// <param name="name">What those numbers are called.</param>
    public unsafe void CheckApart<TValue>(ref TValue values, ref float other, string name)
        where TValue : unmanaged
    {
        fixed (TValue* firstValue = &values)
        fixed (float* firstOther = &other)
        {
            if (Column.Of(firstValue).Overlaps(Column.Of(firstOther), _length))
            {
                throw new ArgumentException($"The values and the {name} must not share memory.", name);
            }
        }
    }

    /// <summary>Copies one reading's column to its place among the copies.</summary>
    /// <param name="index">Which of the readings it is.</param>
    /// <param name="first">The first pixel's reading.</param>
    /// <param name="copies">The array from <see cref="RoomForCopies"/>.</param>
    public unsafe void Copy<TColumn>(int index, ref TColumn first, T[] copies)
        where TColumn : unmanaged
    {
        fixed (TColumn* readings = &first)
        {
            Copy(index, Column.Of(readings), copies);
        }
    }

    /// <summary>Throws unless each pixel's noise is positive or NaN.</summary>
    /// <param name="noise">The first of as many numbers as there are pixels.</param>
    public unsafe void CheckNoise(ref float noise)
    {
        fixed (float* first = &noise)
        {
            for (int pixel = 0; pixel < _length; pixel++)
            {
                if (first[pixel] <= 0)
                {
                    throw new ArgumentException(
                        Invariant($"The noise must be positive, and at pixel {pixel} it is {first[pixel]}."),
                        nameof(noise)
                    );
                }
            }
        }
    }

    /// <summary>Replaces the values that the neighbours overrule. Each reference is the first of as many numbers as there are pixels.</summary>
    /// <param name="values">Each pixel's own value.</param>
    /// <param name="hasNoise">Whether to read the noise.</param>
    /// <param name="noise">What Sigma is multiplied by at each pixel.</param>
    /// <param name="copies">The readings, in <see cref="RoomForCopies"/>.</param>
    public unsafe void Mend<TValue>(ref TValue values, bool hasNoise, ref float noise, T[] copies)
        where TValue : unmanaged
    {
        Column* columns = stackalloc Column[_model.Count];
        fixed (T* first = copies)
        {
            Column.InBlock(first, _length, new Span<Column>(columns, _model.Count));
            Follow(columns, ref values, hasNoise, ref noise);
        }
    }

#if NET
    /// <summary>Copies one reading from a column of any type.</summary>
    public unsafe void CopyAny(int index, LentColumn column, T[] copies)
    {
        fixed (byte* first = column)
        {
            Copy(index, new Column(first, column.Type), copies);
        }
    }

    /// <summary>Returns a column that the paths can read after the values have been written: the column itself if possible, or else a copy.</summary>
    /// <param name="index">Which of the readings it is.</param>
    /// <param name="column">The readings.</param>
    /// <param name="values">The first value.</param>
    public unsafe LentColumn Lend<TValue>(int index, LentColumn column, ref TValue values)
        where TValue : unmanaged
    {
        fixed (byte* first = column)
        fixed (TValue* firstValue = &values)
        {
            if (MayLend(new Column(first, column.Type), firstValue))
            {
                return column;
            }

            T[] copies = RoomForCopies();
            Copy(index, new Column(first, column.Type), copies);
            return LentColumn.Of<T>(copies.AsSpan(index * _length, _length));
        }
    }

    /// <summary>Replaces the values that the neighbours overrule, given the first eight columns that Lend returned. Generated code cannot pin a span, so each is a parameter.</summary>
    public unsafe void Mend<TValue>(
        ref TValue values,
        bool hasNoise,
        ref float noise,
        LentColumn a,
        LentColumn b,
        LentColumn c = default,
        LentColumn d = default,
        LentColumn e = default,
        LentColumn f = default,
        LentColumn g = default,
        LentColumn h = default
    )
        where TValue : unmanaged
    {
        ReadOnlySpan<TypeCode> types = [a.Type, b.Type, c.Type, d.Type, e.Type, f.Type, g.Type, h.Type];
        Column* columns = stackalloc Column[_model.Count];
        fixed (
            byte* pa = a,
                pb = b,
                pc = c,
                pd = d,
                pe = e,
                pf = f,
                pg = g,
                ph = h
        )
        {
            byte** firsts = stackalloc[] { pa, pb, pc, pd, pe, pf, pg, ph };
            for (int i = 0; i < _model.Count; i++)
            {
                // With more than eight readings, every column is a copy, and the copies follow each other.
                columns[i] = i < Limits.LentColumns ? new(firsts[i], types[i]) : columns[i - 1].Skip(_length);
            }

            Follow(columns, ref values, hasNoise, ref noise);
        }
    }
#endif

    /// <summary>Finds the share of each pixel's window that agrees with it.</summary>
    /// <param name="values">The first value.</param>
    /// <param name="support">Receives as many shares.</param>
    public unsafe void CountSupport<TValue>(ref TValue values, ref float support)
        where TValue : unmanaged
    {
        fixed (TValue* firstValue = &values)
        fixed (float* firstShare = &support)
        {
            Support.Count(Picture(null, firstValue, null), _options.Window, firstShare);
        }
    }

    /// <summary>The one rule for reading a column where it is: the values must not overwrite it, and a call must be able to pin every column.</summary>
    internal unsafe bool MayLend<TValue>(Column column, TValue* values)
        where TValue : unmanaged => _model.Count <= Limits.LentColumns && !column.Overlaps(Column.Of(values), _length);

    private unsafe void Copy(int index, Column column, T[] copies)
    {
        fixed (T* target = &copies[index * _length])
        {
            column.CopyReduced(target, _length, _model.Rows[index].FullScale);
        }
    }

    private unsafe Picture<TValue> Picture<TValue>(Column* columns, TValue* values, float* noise)
        where TValue : unmanaged => new(_model, columns, values, noise, _width, _length / _width);

    /// <summary>Follows the paths over columns that cannot move.</summary>
    internal unsafe void Follow<TValue>(Column* columns, ref TValue firstValue, bool hasNoise, ref float firstNoise)
        where TValue : unmanaged
    {
        if (_options.Window == 1 || _options.Candidates == 1)
        {
            return;
        }

        fixed (TValue* values = &firstValue)
        fixed (float* sizes = &firstNoise)
        {
            Paths.Follow<T, TValue>(Picture(columns, values, hasNoise ? sizes : null), _options.Threads);
        }
    }
}
