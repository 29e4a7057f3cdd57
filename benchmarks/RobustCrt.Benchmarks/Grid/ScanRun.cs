using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints the time from twelve 8-bit images to a masked map, over that of a loop which only reads the images and writes a map.</summary>
internal static class ScanRun
{
    private const int Images = 12;
    private const double Span = 1920;

    private static readonly double[][] Frequencies =
    [
        [70, 64, 59],
        [64, 8, 1],
        [16, 1],
        [40, 41, 45, 52],
    ];

    public static int Run()
    {
        (int Width, int Height)[] sizes = [(1280, 1024), (2448, 2048)];
        Table.Print(
            [
                "Alone",
                "Alone, calibrated",
                "Alone, with SetImage",
                "With neighbours",
                "With neighbours, calibrated",
                "And MinSupport",
                "The floor, in ms",
            ],
            sizes.SelectMany(size =>
                Frequencies.Select(each =>
                    ($"{string.Join(", ", each)} at {size.Width} × {size.Height}", Measure(each, size.Width, size.Height))
                )
            )
        );
        return 0;
    }

    private static double[] Measure(double[] frequencies, int width, int height)
    {
        int steps = Images / frequencies.Length;
        byte[][] images = Scene(frequencies, steps, width, height);
        float[] values = new float[width * height];
        FringeDecoder Filled(FringeDecoder fringes)
        {
            for (int k = 0; k < Images; k++)
            {
                fringes.SetImage(k, images[k]);
            }

            return fringes;
        }

        FringeDecoder Make(Reconstructor decoder) => Filled(new FringeDecoder(decoder, width, height, steps) { MinAmplitude = 10 });
        Action Decode(FringeDecoder fringes, bool useNeighbours, double minSupport = 0) =>
            () =>
            {
                (fringes.UseNeighbours, fringes.MinSupport) = (useNeighbours, minSupport);
                fringes.Decode(values);
            };

        var declared = Reconstructor.ForFrequencies(frequencies, new() { Span = Span });
        FringeDecoder plain = Make(declared);
        FringeDecoder calibrated = Make(declared.WithCalibration(plain.FitCalibration()));
        double[] times = Race.Run(
            () => ImageSum.Run(images, values),
            Decode(plain, useNeighbours: false),
            Decode(calibrated, useNeighbours: false),
            () => Decode(Filled(plain), useNeighbours: false)(),
            Decode(plain, useNeighbours: true),
            Decode(calibrated, useNeighbours: true),
            Decode(calibrated, useNeighbours: true, minSupport: 0.7)
        );
        return [.. times[1..].Select(time => time / times[0]), 1000 * times[0]];
    }

    /// <summary>A sloping wall with a box and its shadow, under a projector with a gamma of 1.2, and with noise of two grey levels.</summary>
    private static byte[][] Scene(double[] frequencies, int steps, int width, int height)
    {
        var random = new Random(1);
        byte Light(int image, int pixel)
        {
            (double x, double y) = ((double)(pixel % width) / width, (double)(pixel / width) / height);
            bool isBesideBox = y is > 0.3 and < 0.7;
            double column = Span * (0.05 + 0.8 * x + 0.03 * y + (isBesideBox && x is > 0.4 and < 0.6 ? 0.06 : 0));
            double cast = 0.5 + 0.5 * Math.Cos(Math.Tau * (frequencies[image / steps] * column / Span + (double)(image % steps) / steps));
            double brightness = isBesideBox && x is >= 0.6 and < 0.8 ? 0 : 80 + 120 * y;
            return (byte)(20 + brightness * Math.Pow(cast, 1.2) + 7 * random.NextDouble());
        }

        return
        [
            .. Enumerable
                .Range(0, Images)
                .Select(image => Enumerable.Range(0, width * height).Select(pixel => Light(image, pixel)).ToArray()),
        ];
    }
}
