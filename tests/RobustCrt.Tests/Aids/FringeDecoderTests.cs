using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RobustCrt.Cli;

namespace RobustCrt.Tests.Aids;

public sealed class FringeDecoderTests(Xunit.Abstractions.ITestOutputHelper output) : IDisposable
{
    // More than one tile, and no whole number of vectors.
    private const int Width = 131;
    private const int Height = 77;
    private const int Length = Width * Height;

    private static readonly int[] Periods = [30, 40];

    private readonly Scratch _scratch = new();

    private static Reconstructor<double, double> Turns => Reconstructor.ForPeriods([30, 40], new() { FullScale = 1 });

    [Theory]
    [InlineData(1.0, 3)]
    [InlineData(2 * Math.PI, 4)]
    [InlineData(4096.0, 7)]
    [InlineData(null, 4)]
    public void PhasesAreScaledToTheDeclaredUnit(double? fullScale, int steps)
    {
        FringeDecoder fringes = Filled(Reconstructor.ForPeriods([30, 40], new() { FullScale = fullScale }), steps);
        (float[] singles, double[] doubles) = (new float[Length], new double[Length]);
        FringeReport report = fringes.Decode(singles);
        fringes.Decode(doubles);
        Assert.All(singles, (value, k) => Assert.Equal(Truth(k), value, 0.04));
        Assert.All(doubles, (value, k) => Assert.Equal(singles[k], value, 1e-3));
        Assert.All(fringes.Amplitudes, amplitude => Assert.Equal(100, amplitude, 1.0));
        Assert.Equal((0, 0, 0, 0.0), (report.Masked, report.Saturated, report.Moved, report.JumpShare));
    }

    [Fact]
    public void ADecoderOfModuliGivesWholeValues()
    {
        float[] values = new float[Length];
        Filled(Reconstructor.ForModuli([3000, 4000], new() { FullScale = 1000 }), 4).Decode(values);
        Assert.All(values, (value, k) => Assert.Equal((Math.Round(value), true), (value, Math.Abs(value - 100 * Truth(k)) < 4)));
    }

    [Fact]
    public void IntegersThatAFloatWouldRoundAreRefused()
    {
        float[] values = new float[Length];
        FringeDecoder Ending(long max) => Filled(Reconstructor.ForModuli([3000, 4000], new() { Min = max - 11_000, Max = max }), 4);

        Assert.Throws<ArgumentException>(() => Ending((1 << 24) + 1).Decode(values));
        Assert.All(values, value => Assert.Equal(0, value));
        Ending(1 << 24).Decode(values);
        Assert.All(values, value => Assert.InRange(value, (1 << 24) - 11_000, 1 << 24));
    }

    [Fact]
    public void AFitUsesABandOfKnownValuesThatItsLinesMiss()
    {
        // The lines are every fiftieth row from the 24th, and the band lies between two of them.
        const int Wide = 2448,
            High = 2048,
            Zero = 37;
        static double Column(int pixel) => 5 + 110.0 * (pixel % Wide) / Wide;

        var fringes = new FringeDecoder(Turns, Wide, High, steps: 4);
        for (int image = 0; image < fringes.ImageCount; image++)
        {
            byte[] row = [.. Enumerable.Range(0, Wide).Select(x => Light(image, 4, Column(x) + Zero))];
            fringes.SetImage(image, Enumerable.Repeat(row, High).SelectMany(each => each).ToArray());
        }

        double[] known = [.. Enumerable.Range(0, Wide * High).Select(pixel => pixel / Wide is >= 28 and < 70 ? Column(pixel) : double.NaN)];
        double[][] readings = fringes.GetReadings([1000]);
        Reconstructor<double, double> calibrated = Turns.WithCorrections(fringes.FitCalibration(known));
        Assert.Equal(Column(1000), calibrated.Reconstruct(readings[0][0], readings[1][0]), 0.1);
    }

    [Fact]
    public void AnImageMayBeTheReadingItself()
    {
        var decoder = Reconstructor.ForPeriods(
            [30, 120],
            new()
            {
                FullScales = [1, 8],
                Offsets = [0, -0.5],
                Noise = [1, 100],
            }
        );
        var fringes = new FringeDecoder(decoder, Width, Height, [3, 1]);
        Assert.All(Enumerable.Range(0, 3), k => fringes.SetImage(k, Step(k, steps: 3)));
        fringes.SetImage(3, Image(k => (byte)(Truth(k) / 15)));
        float[] values = new float[Length];
        fringes.Decode(values);
        Assert.All(values, (value, k) => Assert.Equal(Truth(k), value, 0.1));
    }

    [Fact]
    public unsafe void EveryKindOfBufferGivesTheSameValues()
    {
        const int Stride = Width + 5;
        static T[] Padded<T>(int image, Func<byte, T> convert) =>
            [.. Step(image, 4).Chunk(Width).SelectMany(row => (byte[])[.. row, .. new byte[Stride - Width]]).Select(convert)];

        (float[] expected, float[] values) = (new float[Length], new float[Length]);
        Filled(Turns, 4).Decode(expected);
        var fringes = new FringeDecoder(Turns, Width, Height, 4) { Threads = 2 };
        fringes.SetImage(0, Padded(0, light => light)[..^5], Stride);
        fringes.SetImage(1, Padded(1, light => (ushort)light), 2 * Stride);
        fringes.SetImage(2, Padded(2, light => (float)light).AsSpan(), 4 * Stride);
        fringes.SetImage(3, Padded(3, light => (double)light), 8 * Stride);
        fringes.SetImage(4, MemoryMarshal.AsBytes(Padded(4, light => (ushort)light).AsSpan()), 2 * Stride, PixelType.Gray16);
        for (int k = 5; k < 8; k++)
        {
            // The rows are stored from the bottom up, and the buffer is reused at once.
            ushort[] buffer = [.. Padded(k, light => (ushort)light).Chunk(Stride).Reverse().SelectMany(row => row)];
            fixed (ushort* top = &buffer[Stride * (Height - 1)])
            {
                fringes.SetImage(k, (IntPtr)top, -2 * Stride, PixelType.Gray16);
            }

            Array.Clear(buffer);
        }

        fringes.Decode(values);
        Assert.Equal(expected, values, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void EachMaskTakesItsOwnPixels()
    {
        // One pixel in each class lies in the last, partial vector.
        int[] dim = [200, Length - 1],
            washedOut = [300, Length - 2],
            bright = [400, Length - 3];
        const int Alien = 20 * Width + 20;
        var fringes = new FringeDecoder(Turns, Width, Height, 4) { UseNeighbours = false };
        for (int image = 0; image < 8; image++)
        {
            fringes.SetImage(
                image,
                Image(k =>
                    dim.Contains(k) && image >= 4 ? Light(image, 4, Truth(k), mean: 9, amplitude: 8)
                    : washedOut.Contains(k) ? Light(image, 4, Truth(k), mean: 200, amplitude: 40)
                    : bright.Contains(k) ? Light(image, 4, Truth(k), mean: 200, amplitude: 100)
                    : Light(image, 4, Truth(k) + (k == Alien ? 50 : 0))
                )
            );
        }

        void AssertMasked(params int[] expected)
        {
            float[] values = new float[Length];
            FringeReport report = fringes.Decode(values);
            Assert.Equal(expected.Order(), Enumerable.Range(0, Length).Where(k => float.IsNaN(values[k])));
            Assert.Equal(
                expected.Order(),
                Enumerable.Range(0, Length).Where(k => fringes.Statuses[k] == ReconstructionStatus.InvalidInput)
            );
            Assert.Equal((expected.Length, bright.Length), (report.Masked, report.Saturated));
        }

        AssertMasked();
        Assert.Equal(1f / 49, fringes.Support[Alien]);
        fringes.MinAmplitude = 10;
        AssertMasked(dim);
        (fringes.MinAmplitude, fringes.MinContrast) = (0, 0.3);
        AssertMasked(washedOut);
        (fringes.MinContrast, fringes.MinSupport) = (0, 0.5);
        AssertMasked(Alien);
    }

    [Fact]
    public void TheNoiseIsEstimatedAndTheNeighboursMendWhatItSpoils()
    {
        // With N steps, noise of s grey levels gives a phase an error of s √(2 / N) / amplitude radians.
        const double Noise = 22;
        var random = new Random(1);
        var fringes = new FringeDecoder(Turns, Width, Height, 4) { UseNeighbours = false };
        Assert.All(Enumerable.Range(0, 8), image =>
            fringes.SetImage(image, Image(k => (float)(Light(image, 4, Truth(k), amplitude: 60) + Noise * random.Gaussian())))
        );
        (float[] alone, float[] together) = (new float[Length], new float[Length]);
        int Wrong(float[] values) => values.Where((value, k) => BruteForce.Around(value - Truth(k), 120) > 15).Count();

        Assert.Equal(0, fringes.Decode(alone).Moved);
        fringes.UseNeighbours = true;
        FringeReport report = fringes.Decode(together);
        Assert.InRange(report.Sigma / (Noise * Math.Sqrt(0.5) / 60 / (2 * Math.PI)), 0.88, 1.12);
        Assert.InRange(Wrong(alone), 100, Length);
        Assert.InRange(Wrong(together), 0, Wrong(alone) / 20);
        Assert.Equal(alone.Zip(together, (a, b) => a != b), Enumerable.Range(0, Length).Select(fringes.WasMoved));
        Assert.Equal(alone.Zip(together).Count(each => each.First != each.Second), report.Moved);
    }

    [Fact]
    public void MistakesAreRefusedBeforeAnythingChanges()
    {
        var fringes = new FringeDecoder(Turns, Width, Height, 4);
        float[] values = new float[Length];
        Assert.Throws<ArgumentException>("steps", () => new FringeDecoder(Turns, Width, Height, 2));
        Assert.Throws<ArgumentException>("steps", () => new FringeDecoder(Turns, Width, Height, [3]));
        Assert.Throws<ArgumentException>(() => new FringeDecoder(Turns, 100_000, 100_000, 3));
        Assert.Throws<ArgumentOutOfRangeException>(() => fringes.MinSupport = 70);
        Assert.Throws<InvalidOperationException>(() => fringes.Support);
        Assert.All(Enumerable.Range(0, 7), k => fringes.SetImage(k, Step(k, 4)));
        Assert.Contains("Image 7", Assert.Throws<InvalidOperationException>(() => fringes.Decode(values)).Message);
        Assert.All(values, value => Assert.Equal(0, value));

        fringes.SetImage(7, Step(7, 4));
        Assert.Throws<ArgumentOutOfRangeException>("index", () => fringes.SetImage(8, new byte[Length]));
        Assert.Throws<ArgumentOutOfRangeException>("index", () => fringes.SetImage(-1, new byte[Length]));
        Assert.Throws<ArgumentException>("pixels", () => fringes.SetImage(0, new byte[Length - 1]));
        Assert.Throws<ArgumentException>("pixels", () => fringes.SetImage(0, new byte[Length], Width + 1));
        Assert.Throws<ArgumentOutOfRangeException>("stride", () => fringes.SetImage(0, new ushort[Length], Width));
        Assert.Throws<ArgumentNullException>("pixels", () => fringes.SetImage(0, IntPtr.Zero, Width));
        Assert.Throws<ArgumentException>("values", () => fringes.Decode(new float[Length + 1]));
        fringes.Decode(values);
        Assert.Equal(Truth(0), values[0], 0.04);
        Assert.Throws<ArgumentException>("values", () => fringes.Decode(fringes.Amplitudes));
    }

    [Fact]
    public void AnotherScanAllocatesLittle()
    {
        const int Side = 1000;
        var fringes = new FringeDecoder(Turns, Side, Side, 3) { MinSupport = 0.5 };
        byte[][] images =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(image => Enumerable.Range(0, Side * Side).Select(k => Light(image, 3, k % Side / 10.0)).ToArray()),
        ];
        float[] values = new float[Side * Side];
        void Scan()
        {
            for (int k = 0; k < images.Length; k++)
            {
                fringes.SetImage(k, images[k]);
            }

            fringes.Decode(values);
        }

        Scan();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Scan();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000);
    }

    [SharedFact]
    public void BothBuildsGiveWhatUnwrapGivesOnTheMeasuredScanAndSupportMasksItsEdges()
    {
        const string Program = """
            using RobustCrt;
            public static class Scanner
            {
                public static float[] Run(byte[][] images, string calibration)
                {
                    var decoder = Reconstructor.ForPeriods(new[] { 200.0 / 3, 100 }, new ReconstructorOptions<double> { FullScale = 1, Offsets = new[] { -1.0 / 3, -1.0 / 3 } });
                    var fringes = new FringeDecoder(decoder.WithCalibration(Calibration.Load(calibration)), 1936, 1216, steps: 3) { MinAmplitude = 5, MinSupport = 0.7 };
                    for (int k = 0; k < 6; k++) fringes.SetImage(k, images[k]);
                    var values = new float[1936 * 1216];
                    fringes.Decode(values);
                    return values;
                }
            }
            """;
        string folder = Path.Combine(Repository.Shared, "data", "scanner-images");
        string[] files = [.. Directory.GetFiles(folder, "pat*.png").Order()];
        Scratch
            .Tool(
                "calibrate --periods 200/3 100 --offsets -1/3 -1/3 --steps 3 --min-amplitude 5 -o",
                null,
                [_scratch["unit.json"], .. files]
            )
            .Succeeded();
        float[] Unwrap(string options)
        {
            Scratch
                .Tool(
                    $"unwrap --steps 3 --min-amplitude 5 {options} --calibration",
                    null,
                    [_scratch["unit.json"], .. files, "-o", _scratch["out.npy"]]
                )
                .Succeeded();
            return ImageFile.Read(_scratch["out.npy"]).As<float>();
        }

        float[] InBuild(string library)
        {
            var context = new AssemblyLoadContext(library);
            context.LoadFromAssemblyPath(library);
            var compiler = new Compiler
            {
                Parse = new(LanguageVersion.CSharp7_3),
                References = [.. Net80.References.All, MetadataReference.CreateFromFile(library)],
            };
            compiler = library == typeof(FringeDecoder).Assembly.Location ? new Compiler() : compiler;
            var run = Compiler
                .Load(Compiler.Emit(compiler.Input(Program)), context)
                .GetType("Scanner")
                .Method<Func<byte[][], string, float[]>>("Run");
            return run([.. files.Select(file => ImageFile.Read(file).As<byte>())], _scratch["unit.json"]);
        }

        (float[] all, float[] masked) = (Unwrap(""), Unwrap("--min-support 0.7"));
        Assert.True(masked.AsSpan().SequenceEqual(InBuild(typeof(FringeDecoder).Assembly.Location)));

        // The older build rounds differently, which can tip a pixel that lies exactly on a limit.
        float[] older = InBuild(Path.Combine(AppContext.BaseDirectory, "netstandard2.0", "RobustCrt.Runtime.dll"));
        int differing = masked
            .Zip(older)
            .Count(each => !each.First.Equals(each.Second) && !(BruteForce.Around(each.First - each.Second, 200) < 1e-3));

        byte[] cells = ImageFile.Read(Path.Combine(folder, "cell.png")).As<byte>();
        int Count(float[] values, bool isWrong) =>
            values
                .Where(
                    (value, k) =>
                        cells[k] != 255 && !float.IsNaN(value) && BruteForce.Around(value - 100 * cells[k] - 50, 200) > 60 == isWrong
                )
                .Count();
        output.WriteLine(
            $"Wrong: {Count(all, true)}, then {Count(masked, true)}. Right: {Count(all, false)}, then {Count(masked, false)}. {differing} differ between the builds."
        );
        Assert.InRange(differing, 0, 20);
        Assert.InRange(Count(masked, isWrong: true), 0, 80);
        Assert.InRange(Count(masked, isWrong: false), 0.997 * Count(all, isWrong: false), int.MaxValue);
    }

    public void Dispose() => _scratch.Dispose();

    private static double Truth(int pixel) => 3 + 0.7 * (pixel % Width) + 0.2 * (pixel / Width);

    private static byte Light(int image, int steps, double value, double mean = 125, double amplitude = 100) =>
        (byte)
            Math.Min(
                255,
                Math.Round(mean + amplitude * Math.Cos(2 * Math.PI * (value / Periods[image / steps] + (double)(image % steps) / steps)))
            );

    private static T[] Image<T>(Func<int, T> pixel) => [.. Enumerable.Range(0, Length).Select(pixel)];

    private static byte[] Step(int image, int steps) => Image(k => Light(image, steps, Truth(k)));

    private static FringeDecoder Filled(Reconstructor decoder, int steps)
    {
        var fringes = new FringeDecoder(decoder, Width, Height, steps);
        for (int k = 0; k < fringes.ImageCount; k++)
        {
            fringes.SetImage(k, Step(k, steps));
        }

        return fringes;
    }
}
