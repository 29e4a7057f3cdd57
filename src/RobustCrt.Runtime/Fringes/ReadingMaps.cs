using RobustCrt.Declarations;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>A scan's readings and amplitudes, for the statistics that look at some of its pixels.</summary>
internal readonly unsafe struct ReadingMaps(Column* columns, RealChannel[] channels, float[] amplitudes, int width)
{
    /// <summary>The pixels that show whether the value changes along the rows or down the columns.</summary>
    private const int DirectionProbes = 256;

    public float[] Amplitudes => amplitudes;

    public int Width => width;

    public int Length => amplitudes.Length;

    public int Count => channels.Length;

    /// <summary>The pixel with some number in a sequence that covers the image evenly, however soon it is cut off, and beats with no fringe.</summary>
    public int Probe(int number)
    {
        // The inverse of the plastic number and its square give Roberts's R2 sequence.
        const double Across = 0.7548776662466927,
            Down = 0.5698402909980532;
        (double x, double y) = (number * Across, number * Down);
        return (int)((y - (int)y) * (Length / width)) * width + (int)((x - (int)x) * width);
    }

    /// <summary>Fills in a pixel's readings, and says whether it has them all.</summary>
    public bool TryRead(int pixel, double[] readings)
    {
        double sum = 0;
        for (int i = 0; i < readings.Length; i++)
        {
            sum += readings[i] = columns[i].At<double>(pixel);
        }

        return RealChannel.IsFinite(sum);
    }

    /// <summary>The greatest step of any reading from one pixel to another, in turns. It is NaN if either pixel lacks a reading or is outside.</summary>
    public double Step(int pixel, int other)
    {
        double longest = other < Length ? 0 : double.NaN;
        for (int i = 0; i < channels.Length && other < Length; i++)
        {
            longest = Math.Max(
                longest,
                Math.Abs(RealChannel.Wrap((columns[i].At<double>(other) - columns[i].At<double>(pixel)) / channels[i].FullScale))
            );
        }

        return longest;
    }

    /// <summary>Some evenly spaced rows or columns with about so many pixels in all, in whichever direction the readings change faster.</summary>
    public (int First, int Step, int Length)[] Lines(int pixels)
    {
        int votes = 0;
        for (int k = 0; k < DirectionProbes; k++)
        {
            int pixel = Probe(k);
            (double across, double down) = (Step(pixel, pixel + 1), Step(pixel, pixel + width));
            votes +=
                down > across ? 1
                : down < across ? -1
                : 0;
        }

        (int step, int length, int spacing) = votes > 0 || width == 1 ? (width, Length / width, 1) : (1, width, width);
        int available = Length / length;
        int count = Math.Min(available, pixels / length + 1);
        return [.. Enumerable.Range(0, count).Select(k => ((int)((k + 0.5) * available / count) * spacing, step, length))];
    }
}
