using RobustCrt.Aids;
using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Tests.Aids;

public class FrameTests
{
    private static readonly (double[] Periods, double? Max)[] Geometries =
    [
        ([42, 45, 48], 1920),
        ([3, 4], null),
        ([85, 75], 700),
        ([7, 9, 11, 13, 17], null),
    ];

    [Fact]
    public void VectorsEqualTheScalarVersionOnAnyNumberOfThreads()
    {
        int moved = 0;
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            (int width, int height) = (random.Next(1, 70), random.Next(1, 70));
            var decoder = Decoder(seed, ofBound: 0.9);
            double[][] columns = Hills(seed, decoder, width, height, random);
            float[] noise = [.. columns[0].Select(_ => seed % 3 == 0 ? 1 : 0.5f + random.NextSingle())];
            double[] alone = new double[width * height];
            decoder.ReconstructMany(columns, alone);

            double[] scalar = [.. alone];
            ByScalars(decoder, columns, scalar, noise, width);

            double[] one = new double[alone.Length];
            double[] three = new double[alone.Length];
            decoder.ReconstructFrame(columns, noise, width, one);
            decoder.ReconstructFrame(columns, noise, width, three, options: new() { Threads = 3 });

            Assert.Equal(one, three);
            Assert.All(scalar.Zip(one), each => Assert.Equal(each.First, each.Second, 1e-6));
            moved += alone.Zip(one).Count(each => Math.Abs(each.First - each.Second) > 1);
        }

        Assert.InRange(moved, 1000, int.MaxValue);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void FloatFramesTakeTheFoldsOfTheScalarVersion(int seed)
    {
        const int Width = 53;
        var decoder = Decoder(seed, ofBound: 0.9);
        float[][] columns =
        [
            .. Hills(seed, decoder, Width, 50, new Random(seed)).Select(column => Array.ConvertAll(column, x => (float)x)),
        ];
        (float[] scalar, float[] vectors) = (new float[Width * 50], new float[Width * 50]);
        decoder.ReconstructMany(columns, scalar);
        float[] alone = [.. scalar];
        ByScalars(decoder, columns, scalar, null, Width);

        decoder.ReconstructFrame(columns, Width, vectors);
        Assert.All(scalar.Zip(vectors), each => Assert.Equal(each.First, each.Second, 0.01));
        Assert.InRange(alone.Zip(vectors).Count(each => Math.Abs(each.First - each.Second) > 1), 100, int.MaxValue);
    }

    [Fact]
    public void CountsWithMoreDigitsThanAFloatAreReducedBeforeThePathsOrACorrection()
    {
        // The true value is 0.1, and the third pixel's own readings say 0.83.
        int[][] columns =
        [
            [60, 60, 90, 60],
            [80, 80, 70, 80],
        ];
        columns = [.. columns.Select(column => Array.ConvertAll(column, count => count + 2_000_000_000))];
        var decoder = Reconstructor.ForFrequencies([3, 4], new() { FullScale = 200, Sigma = 8 });
        float[] values = new float[4];
        decoder.ReconstructFrame(columns, noise: null, 2, values);
        Assert.Equal([0.1, 0.1, 0.11, 0.1], values.Select(value => Math.Round(value, 5)));

        var random = new Random(1);
        double[] truth = [.. Enumerable.Range(0, 2000).Select(k => k / 2000.0)];
        double[][] log =
        [
            .. new[] { 600, 800 }.Select(counts => truth.Select(value => (value * counts + random.Gaussian()) % 200).ToArray()),
        ];
        decoder.WithCalibration(Calibration.Fit(decoder, log, truth)).ReconstructMany(columns, values);
        Assert.All(values.Zip([0.1, 0.1, 0.83, 0.1]), each => Assert.Equal(each.Second, each.First, 0.001));
    }

    [Fact]
    public void ValuesMayOverwriteAColumnAndOtherwiseNoColumnIsCopied()
    {
        const string Source = """
            using RobustCrt;
            [Periods(7, 9, 11, 13, 17, FullScale = 1, Sigma = 0.02)] public static partial class Five
            {
                public static void Frame(double[][] c, double[] v) => ReconstructFrame(c[0], c[1], c[2], c[3], c[4], 40, v);
                public static Reconstructor<double, double> Twin() => Crt.CreateReconstructor();
            }
            """;
        Type five = new Compiler().Build(Source).GetType("Five");
        var twin = five.Method<Func<Reconstructor<double, double>>>("Twin")();
        Action<double[][], double[]>[] engines =
        [
            five.Method<Action<double[][], double[]>>("Frame"),
            (columns, values) => twin.ReconstructFrame(columns, 40, values),
        ];
        foreach (Action<double[][], double[]> frame in engines)
        {
            double[][] columns = Hills(3, twin, 40, 4000, new Random(1));
            double[] values = new double[columns[0].Length];
            frame(columns, values);

            // A new thread has no working memory from earlier calls.
            long bytes = 0;
            var thread = new Thread(() =>
            {
                frame(columns, values);
                bytes = GC.GetAllocatedBytesForCurrentThread();
            });
            thread.Start();
            thread.Join();
            Assert.InRange(bytes, 1, 8 * values.Length);

            frame(columns, columns[2]);
            Assert.Equal(values, columns[2]);
        }
    }

    /// <summary>Paths start with no confidence, and a folding that fits the bounds need not be the one of least cost.</summary>
    [Fact]
    public void TinyFramesOfNoiseEqualTheScalarVersion()
    {
        var random = new Random(1);
        double[] periods = [135, 180, 162];
        var decoder = Reconstructor.ForPeriods(periods, new() { Sigma = 8 });
        for (int trial = 0; trial < 20_000; trial++)
        {
            double[][] columns = [.. periods.Select(period => Enumerable.Range(0, 3).Select(_ => period * random.NextDouble()).ToArray())];
            (double[] scalar, double[] vectors) = (new double[3], new double[3]);
            decoder.ReconstructMany(columns, scalar);
            ByScalars(decoder, columns, scalar, null, 3);
            decoder.ReconstructFrame(columns, 3, vectors);
            Assert.All(scalar.Zip(vectors), each => Assert.Equal(each.First, each.Second, 1e-6));
        }
    }

    [Fact]
    public void SingleBrightPixelsBeforeADimWallSurviveWithTheirNoise()
    {
        const int Width = 64;
        double[] frequencies = [80, 16, 120];
        var decoder = Reconstructor.ForFrequencies(frequencies, new() { Span = 150, Sigma = 0.04 });
        var random = new Random(1);
        bool IsBright(int pixel) => pixel % 5 == 2 && pixel / Width % 5 == 2;
        double[] truth = [.. Enumerable.Range(0, Width * Width).Select(pixel => IsBright(pixel) ? 1 + 8 * random.NextDouble() : 12)];
        float[] noise = [.. truth.Select((_, pixel) => IsBright(pixel) ? 0.1f : 1)];
        double[][] columns =
        [
            .. frequencies.Select(f => truth.Select((value, pixel) => value * f / 150 + 0.04 * noise[pixel] * random.Gaussian()).ToArray()),
        ];
        double[] values = new double[truth.Length];

        decoder.ReconstructFrame(columns, noise, Width, values);
        Assert.All(truth.Zip(values), each => Assert.Equal(each.First, each.Second, 0.3));

        noise[7] = 0;
        Assert.Contains("pixel 7", Assert.Throws<ArgumentException>(() => decoder.ReconstructFrame(columns, noise, Width, values)).Message);
    }

    [Fact]
    public void NeighboursNameAWildReadingThatTheSparesCannot()
    {
        double[] periods = [70, 90, 110, 130];
        var decoder = Reconstructor.ForPeriods(
            periods,
            new()
            {
                Max = 500,
                Spares = 2,
                Sigma = 1,
            }
        );
        var random = new Random(1);
        double[][] columns =
        [
            .. periods.Select(_ => Enumerable.Range(0, 900).Select(pixel => 200 + pixel % 30 + random.Gaussian()).ToArray()),
        ];
        for (int pixel = 31; pixel < 870; pixel += 7)
        {
            (columns[0][pixel], columns[1][pixel]) = (double.NaN, random.Next(90));
        }

        double[] values = new double[900];
        int Wrong() => values.Where((value, pixel) => Math.Abs(value - 200 - pixel % 30) > 35).Count();
        decoder.ReconstructMany(columns, values);
        Assert.InRange(Wrong(), 20, 120);
        decoder.ReconstructFrame(columns, 30, values);
        Assert.Equal(0, Wrong());
    }

    [Fact]
    public void ManyGuessesGiveWhatTheSearchGives()
    {
        for (int seed = 0; seed < 16; seed++)
        {
            var random = new Random(seed);
            var decoder = Decoder(seed, ofBound: 0.9);
            double[][] columns = Hills(seed, decoder, 37, 31, random);
            double[] spreads =
            [
                .. columns[0].Select(_ => Geometries[seed % Geometries.Length].Periods[0] * Math.Pow(10, 1 - 3 * random.NextDouble())),
            ];
            double[] guesses =
            [
                .. spreads.Select((spread, k) => k % 50 == 3 ? double.NaN : Ground(decoder, k % 37, k / 37) + spread * random.Gaussian()),
            ];
            double[] values = new double[guesses.Length];
            decoder.ReconstructManyNearEach(columns, guesses, spreads, values);
            foreach ((int k, double value) in values.Index())
            {
                double[] row = [.. columns.Select(column => column[k])];
                var best = new Candidate<double>[1];
                double expected = decoder.FindCandidates(row, guesses[k], spreads[k], best) > 0 ? best[0].Value : double.NaN;
                Assert.Equal(expected, value, 1e-6);
                Assert.Equal(expected, decoder.ReconstructNear(row, guesses[k], spreads[k]), 1e-6);
            }
        }
    }

    [Fact]
    public void GeneratedFramesAndGuessesTakeBytesNoiseAndSpreads()
    {
        const string Source = """
            using RobustCrt;
            [Frequencies(3, 4, FullScale = 200, Sigma = 8)] public static partial class Real { }
            [Moduli(70, 90, Sigma = 5)] public static partial class Whole { }
            public static class Use
            {
                public static double[] Run()
                {
                    byte[] high = [60, 60, 90, 60], low = [80, 80, 70, 80];
                    float[] mended = new float[4], kept = new float[4], support = new float[4];
                    double[] near = new double[4];
                    int[] ints = new int[1], frame = new int[1];
                    Real.ReconstructFrame(high, low, 2, mended, new FrameOptions { Threads = 2 });
                    Real.ReconstructFrame(high, low, [1, 1, 0.1f, 1], 2, kept, support);
                    Real.ReconstructManyNear(high, low, [0.1, 0.8, 0.1, 0.8], [0.01, 0.001, 0.01, 100], near);
                    Whole.ReconstructManyNear(new byte[] { 50 }, new ushort[] { 40 }, [390], [5.0], ints);
                    Whole.ReconstructFrame(new byte[] { 50 }, new byte[] { 40 }, 1, frame);
                    return [mended[2], kept[2], near[1], near[2], near[3], ints[0], frame[0]];
                }
            }
            """;
        double[] results = new Compiler().Build(Source).GetType("Use").Method<Func<double[]>>("Run")();

        // Means with weights of 9 and 16: of 0.45 / 3 and 0.35 / 4, of 2.45 / 3 and 3.35 / 4, and of 2.3 / 3 and 3.4 / 4.
        Assert.Equal([0.11, 0.83, 0.82, 0.11, 0.1, 400, 400], results.Select(result => Math.Round(result, 5)));
    }

    private static unsafe void ByScalars<T>(Reconstructor<double, double> decoder, T[][] columns, T[] alone, float[] noise, int width)
        where T : unmanaged
    {
        Column* pinned = stackalloc Column[columns.Length];
        fixed (
            T* values = alone,
                readings = columns.SelectMany(column => column).ToArray()
        )
        fixed (float* sizes = noise)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                pinned[i] = new(readings + i * alone.Length, Type.GetTypeCode(typeof(T)));
            }

            ScalarPaths<T>.Run(new(NoiseModel.Of(decoder.Plan), pinned, values, sizes, width, alone.Length / width));
        }
    }

    private static Reconstructor<double, double> Decoder(int seed, double ofBound)
    {
        (double[] periods, double? max) = Geometries[seed % Geometries.Length];
        double sigma = ofBound * Reconstructor.ForPeriods(periods, new() { Max = max, FullScale = 1 }).ErrorBound;
        return Reconstructor.ForPeriods(
            periods,
            new()
            {
                Max = max,
                FullScale = 1,
                Sigma = sigma,
            }
        );
    }

    /// <summary>It has a cliff, and runs into the end of the range or round the circle.</summary>
    private static double Ground(Reconstructor<double, double> decoder, int x, int y) =>
        Math.Min(decoder.Max, decoder.Max * (y > 20 ? 0.4 : 1) + 2 * Math.Sin(x / 9.0 + y / 13.0));

    private static double[][] Hills(int seed, Reconstructor<double, double> decoder, int width, int height, Random random) =>
        [
            .. Geometries[seed % Geometries.Length]
                .Periods.Select(period =>
                    Enumerable
                        .Range(0, width * height)
                        .Select(k =>
                            random.Next(40) == 0
                                ? double.NaN
                                : Ground(decoder, k % width, k / width) / period + 0.9 * decoder.ErrorBound * random.Gaussian()
                        )
                        .ToArray()
                ),
        ];
}
