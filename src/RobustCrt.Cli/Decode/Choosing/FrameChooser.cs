using RobustCrt.CompilerServices;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Lets the pixels of each image in a log vote. It reads the whole log first, and is then asked for the same rows again.</summary>
internal sealed class FrameChooser : IChooser
{
    /// <summary>An 8K image has just under this many, and takes about 2 GB here.</summary>
    private const int MostPixels = 1 << 25;

    private readonly List<Pixel> _pixels = [];
    private int _next;

    public FrameChooser(Plan plan, Evidence evidence, (string Row, string Column) names, CsvLog log, RowDecoder decoder)
    {
        int row = log.Resolve(names.Row);
        int column = log.Resolve(names.Column);
        int? series = evidence.Series is { } name ? log.Resolve(name) : null;
        while (log.Read())
        {
            if (log.Kind == RowKind.Data)
            {
                decoder.Decode(log.Readings);
                string image = series is { } place ? log.Text(place) : "";
                var pixel = new Pixel(image, log.Line, Coordinate(log, row), Coordinate(log, column), new double[plan.Scheme.Count]);
                decoder.CopyReadings(pixel.Readings);
                _pixels.Add(pixel);
            }
        }

        var estimator = new Estimator(plan.Declaration, plan.Scheme);
        foreach (IGrouping<string, Pixel> image in _pixels.GroupBy(pixel => pixel.Image))
        {
            Vote(estimator, [.. image], evidence.Voting);
        }
    }

    public Column[] Columns => [new("support") { Number = row => new Amount(row.Support), IsRounded = true }];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        Pixel pixel = _pixels[_next++];
        decoder.Prefer(pixel.Value);
        decoder.Row.Support = decoder.Row.IsValid ? pixel.Support : double.NaN;
    }

    private static int Coordinate(CsvLog log, int column)
    {
        double number = log.Number(column);
        return double.IsInteger(number) && Math.Abs(number) <= MostPixels
            ? (int)number
            : throw new InvalidDataException(
                $"--frame needs whole numbers of up to {MostPixels:N0}, and line {log.Line} has '{log.Text(column)}'."
            );
    }

    private static void Vote(Estimator estimator, Pixel[] image, FrameOptions options)
    {
        int top = image.Min(pixel => pixel.Row);
        int left = image.Min(pixel => pixel.Column);
        int width = image.Max(pixel => pixel.Column) - left + 1;
        long area = (long)width * (image.Max(pixel => pixel.Row) - top + 1);
        int length =
            area <= MostPixels
                ? (int)area
                : throw new InvalidDataException($"A frame spans {area:N0} pixels; the most is {MostPixels:N0}.");
        int Place(Pixel pixel) => (pixel.Row - top) * width + pixel.Column - left;

        using var frame = new Frame<double>(estimator, length, width, options);
        int count = image[0].Readings.Length;
        Array.Fill(frame.Readings, double.NaN, 0, count * length);
        var taken = new HashSet<int>();
        foreach (Pixel pixel in image)
        {
            if (!taken.Add(Place(pixel)))
            {
                throw new InvalidDataException(
                    $"Line {pixel.Line} repeats the pixel {pixel.Row}, {pixel.Column}. Name the column that tells frames apart with --series."
                );
            }

            for (int i = 0; i < count; i++)
            {
                frame.Readings[i * length + Place(pixel)] = pixel.Readings[i];
            }
        }

        frame.Resolve(withSupport: true);
        foreach (Pixel pixel in image)
        {
            pixel.Value = frame.Results[Place(pixel)];
            pixel.Support = frame.Results[length + Place(pixel)];
        }
    }

    private sealed record Pixel(string Image, int Line, int Row, int Column, double[] Readings)
    {
        public double Value { get; set; }

        public double Support { get; set; }
    }
}
