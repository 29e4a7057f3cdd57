using System.Runtime.InteropServices;
using RobustCrt.Aids;
using RobustCrt.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Cli;

/// <summary>One frame's rows of a log, in any order and with any gaps. Add them, decode them, and take the results in the same order.</summary>
internal sealed class LoggedFrame(NoiseModel model)
{
    /// <summary>An 8K image has just under this many.</summary>
    public const int MostPixels = 1 << 25;

    /// <summary>The area that is not worth packing: about 50 MB, and a few times what the pixels themselves take.</summary>
    private const long MostInAny = 1 << 20,
        MostForEach = 4;

    private readonly List<Pixel> _pixels = [];
    private readonly List<double> _readings = [];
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

    public void Add(Pixel pixel, RowDecoder decoder)
    {
        _pixels.Add(pixel with { Value = decoder.Row.Value.Real, Status = decoder.Row.Status });
        _readings.AddRange(decoder.Used);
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

        var frame = new PixelColumns<double>(model, area, width, options);
        Span<double> values = Filled(area, double.NaN);
        Span<float> noise = Filled(area, float.NaN);
        Span<bool> isTaken = Filled(area, false);
        double[] readings = frame.RoomForCopies();
        Array.Fill(readings, double.NaN, 0, model.Count * area);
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

            (isTaken[place], values[place], noise[place]) = (true, pixel.Value, pixel.Noise);
            for (int i = 0; i < model.Count; i++)
            {
                readings[i * area + place] = _readings[k * model.Count + i];
            }
        }

        frame.Mend(ref values[0], hasNoise: true, ref noise[0], readings);

        // The noise has done its work, and leaves its room to the support.
        Span<float> support = noise;
        frame.CountSupport(ref values[0], ref support[0]);
        int lonely = 0;
        Fate[] fates = new Fate[paints ? area : 0];
        foreach (ref Pixel pixel in CollectionsMarshal.AsSpan(_pixels))
        {
            int place = PlaceOf(pixel);
            if (paints)
            {
                fates[place] = Painter.FateOf(pixel.Status, isMoved: values[place] != pixel.Value);
            }

            pixel = pixel with { Value = values[place], Support = support[place] };
            lonely += Touching(isTaken, width, place) == 1 ? 1 : 0;
        }

        IsDecoded = true;
        return (lonely, paints ? new Painter(Array.ConvertAll(values.ToArray(), value => (float)value), fates, width) : null);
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

    private static Span<T> Filled<T>(int length, T value)
    {
        Span<T> span = Scratch<T, LoggedFrame>.Get(length).AsSpan(0, length);
        span.Fill(value);
        return span;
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
