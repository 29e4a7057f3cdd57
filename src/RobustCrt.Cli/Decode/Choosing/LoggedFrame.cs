using System.Runtime.InteropServices;
using RobustCrt.CompilerServices;
using RobustCrt.Frames;

namespace RobustCrt.Cli;

/// <summary>One frame's rows of a log, in any order and with any gaps. Add them, decode them, and take the results in the same order.</summary>
internal sealed class LoggedFrame(NoiseModel model)
{
    /// <summary>An 8K image has just under this many.</summary>
    public const int MostPixels = 1 << 25;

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
        _pixels.Add(pixel with { Value = decoder.Row.Value.Real });
        _readings.AddRange(decoder.Used);
    }

    public (double Value, float Support, float Noise) Next()
    {
        Pixel pixel = _pixels[_next++];
        return (pixel.Value, pixel.Support, pixel.Noise);
    }

    /// <summary>Returns how many of the pixels touch no other.</summary>
    public int Decode(FrameOptions options)
    {
        Dictionary<int, int> rows = Packed(_pixels.Select(pixel => pixel.Row), options.Window, out int height);
        Dictionary<int, int> columns = Packed(_pixels.Select(pixel => pixel.Column), options.Window, out int width);
        int area =
            (long)width * height <= MostPixels
                ? width * height
                : throw new InvalidDataException($"A frame spans {(long)width * height:N0} pixels; the most is {MostPixels:N0}.");
        int PlaceOf(Pixel pixel) => rows[pixel.Row] * width + columns[pixel.Column];

        var frame = new PixelColumns<double>(model, area, width, options);
        Span<double> values = Filled(area, double.NaN);
        Span<float> noise = Filled(area, float.NaN);
        Span<bool> isTaken = Filled(area, false);
        Array.Fill(frame.Readings, double.NaN, 0, model.Count * area);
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
                frame.Readings[i * area + place] = _readings[k * model.Count + i];
            }
        }

        frame.Mend(ref values[0], hasNoise: true, ref noise[0]);

        // The noise has done its work, and leaves its room to the support.
        Span<float> support = noise;
        frame.CountSupport(ref values[0], ref support[0]);
        int lonely = 0;
        foreach (ref Pixel pixel in CollectionsMarshal.AsSpan(_pixels))
        {
            int place = PlaceOf(pixel);
            pixel = pixel with { Value = values[place], Support = support[place] };
            lonely += Touching(isTaken, width, place) == 1 ? 1 : 0;
        }

        IsDecoded = true;
        return lonely;
    }

    /// <summary>Numbers coordinates from 0, with each gap cut down to what no window reaches across.</summary>
    private static Dictionary<int, int> Packed(IEnumerable<int> coordinates, int window, out int length)
    {
        int longestStep = Math.Max(2, Math.Min(window, FrameOptions.WidestWindow) / 2 + 1);
        Dictionary<int, int> packed = [];
        (int? last, int place) = (null, 0);
        foreach (int coordinate in coordinates.Distinct().Order())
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

    internal readonly record struct Pixel(int Line, int Row, int Column, float Noise, float Support = 0, double Value = 0);
}
