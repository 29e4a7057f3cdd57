using System.Runtime.InteropServices;

namespace RobustCrt.Cli;

/// <summary>One frame's rows of a log, in any order and with any gaps. Add them, decode them, and take the results in the same order.</summary>
internal sealed class LoggedFrame(RowDecoder decoder)
{
    /// <summary>An 8K image has just under this many.</summary>
    public const int MostPixels = 1 << 25;

    /// <summary>The area that is not worth packing: about 50 MB, and a few times what the pixels themselves take.</summary>
    private const long MostInAny = 1 << 20,
        MostForEach = 4;

    private readonly List<Pixel> _pixels = [];
    private readonly List<double> _readings = [];
    private readonly double[][] _columns = [.. decoder.Row.Readings.Select(_ => Array.Empty<double>())];
    private double[] _values = [];
    private float[] _noise = [];
    private bool[] _isTaken = [];
    private int _next;

    public int Count => _pixels.Count;

    public bool IsDecoded { get; private set; }

    public bool IsSpent => _next == Count;

    /// <summary>Keeps the memory for the next frame.</summary>
    public LoggedFrame Emptied()
    {
        _pixels.Clear();
        _readings.Clear();
        (_next, IsDecoded) = (0, false);
        return this;
    }

    /// <summary>Adds the row that the decoder has just decoded.</summary>
    public void Add(Pixel pixel)
    {
        _pixels.Add(pixel with { Value = decoder.Row.Value.Real, Status = decoder.Row.Status });
        for (int i = 0; i < _columns.Length; i++)
        {
            _readings.Add(decoder.Reading(i));
        }
    }

    public (double Value, float Support, float Noise) Next()
    {
        Pixel pixel = _pixels[_next++];
        return (pixel.Value, pixel.Support, pixel.Noise);
    }

    /// <summary>Returns how many of the pixels touch no other, and a picture if one is wanted.</summary>
    public (int Lonely, Painter? Painter) Decode(FrameOptions options, bool paints)
    {
        // A frame that is nearly all gaps has them cut down to what no window reaches across, and unequally, to make no new diagonals.
        long spanned = Span(pixel => pixel.Row) * Span(pixel => pixel.Column);
        int longestStep =
            spanned <= MostForEach * Count + MostInAny ? 2 * MostPixels : Math.Min(options.Window, FrameOptions.WidestWindow) / 2 + 2;
        Dictionary<int, int> rows = Packed(pixel => pixel.Row, longestStep, out int height);
        Dictionary<int, int> columns = Packed(pixel => pixel.Column, longestStep + 1, out int width);
        int area =
            (long)width * height <= MostPixels
                ? width * height
                : throw new InvalidDataException($"A frame spans {(long)width * height:N0} pixels; the most is {MostPixels:N0}.");
        int PlaceOf(Pixel pixel) => rows[pixel.Row] * width + columns[pixel.Column];

        double[] values = Filled(ref _values, area, double.NaN);
        float[] noise = Filled(ref _noise, area, float.NaN);
        bool[] isTaken = Filled(ref _isTaken, area, false);
        for (int i = 0; i < _columns.Length; i++)
        {
            Filled(ref _columns[i], area, double.NaN);
        }

        for (int k = 0; k < Count; k++)
        {
            Pixel pixel = _pixels[k];
            int place = PlaceOf(pixel);
            if (isTaken[place])
            {
                throw new InvalidDataException(
                    $"Line {pixel.Line} repeats the pixel {pixel.Row}, {pixel.Column}. Name the column that tells frames apart with --series."
                );
            }

            (isTaken[place], noise[place]) = (true, pixel.Noise);
            for (int i = 0; i < _columns.Length; i++)
            {
                _columns[i][place] = _readings[k * _columns.Length + i];
            }
        }

        // The support is written last, so it can take the noise's place.
        float[] support = noise;
        decoder.DecodeFrame(_columns, noise, width, values, support, options);
        int lonely = 0;
        Fate[] fates = new Fate[paints ? area : 0];
        foreach (ref Pixel pixel in CollectionsMarshal.AsSpan(_pixels))
        {
            int place = PlaceOf(pixel);
            if (paints)
            {
                fates[place] = Painter.FateOf(pixel.Status, isMoved: !decoder.AreSameFolding(values[place], pixel.Value));
            }

            pixel = pixel with { Value = values[place], Support = support[place] };
            lonely += Touching(isTaken, width, place) == 1 ? 1 : 0;
        }

        IsDecoded = true;
        return (lonely, paints ? new Painter(Array.ConvertAll(values, value => (float)value), fates, width) : null);
    }

    private long Span(Func<Pixel, int> coordinate) => 1L + _pixels.Max(coordinate) - _pixels.Min(coordinate);

    /// <summary>Numbers one of the coordinates from 0.</summary>
    private Dictionary<int, int> Packed(Func<Pixel, int> select, int longestStep, out int length)
    {
        Dictionary<int, int> packed = [];
        (int? last, int place) = (null, 0);
        foreach (int coordinate in _pixels.Select(select).Distinct().Order())
        {
            place += Math.Min(longestStep, coordinate - (last ?? coordinate));
            (packed[coordinate], last) = (place, coordinate);
        }

        length = place + 1;
        return packed;
    }

    /// <summary>Frames that follow each other usually have one size, so their arrays are used again.</summary>
    private static T[] Filled<T>(ref T[] array, int length, T value)
    {
        array = array.Length == length ? array : new T[length];
        Array.Fill(array, value);
        return array;
    }

    /// <summary>The pixels in the square of nine around one.</summary>
    private static int Touching(ReadOnlySpan<bool> isTaken, int width, int place)
    {
        int left = place % width > 0 ? 1 : 0;
        int right = place % width + 1 < width ? 1 : 0;
        int count = 0;
        for (int middle = place >= width ? place - width : place; middle <= place + width && middle < isTaken.Length; middle += width)
        {
            count += isTaken[(middle - left)..(middle + right + 1)].Count(true);
        }

        return count;
    }

    internal readonly record struct Pixel(
        int Line,
        int Row,
        int Column,
        float Noise,
        float Support = 0,
        double Value = 0,
        ReconstructionStatus Status = default
    );
}
