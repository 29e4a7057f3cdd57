using System.Text;
using System.Text.Json.Nodes;
using RobustCrt.Cli;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace RobustCrt.Tests.Tool;

public sealed class UnwrapTests : IDisposable
{
    private const int Width = 70;
    private const int Height = 19;
    private const string Call = "unwrap --steps 3 --periods 30 40 ";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("grey.png")]
    [InlineData("deep.png")]
    [InlineData("colour.png")]
    [InlineData("colour.bmp")]
    [InlineData("colour.tif")]
    [InlineData("float.tif")]
    [InlineData("binary.pgm")]
    [InlineData("|u1")]
    [InlineData(">i2")]
    [InlineData("<f2")]
    [InlineData("<i8")]
    [InlineData(">f8 by columns")]
    public void EveryFormatGivesTheSameValues(string format)
    {
        string[] files = Steps(format);
        foreach (string output in new[] { "out.npy", "out.tif" })
        {
            Scratch.Tool(Call + "-o", null, [_scratch[output], .. files]).Succeeded();
            Raster values = ImageFile.Read(_scratch[output]);
            Assert.Equal((Width, Height), (values.Width, values.Height));
            Assert.All(values.As<float>().Index(), each => Assert.Equal(Truth(each.Index % Width, each.Index / Width), each.Item, 0.04));
        }
    }

    [Theory]
    [InlineData(339, 4, "SampleFormat")]
    [InlineData(339, 1, "SampleFormat")]
    [InlineData(284, 4, "PlanarConfiguration")]
    public void ATiffWhoseSamplesCannotBeToldIsRefused(short tag, byte type, string name)
    {
        // An entry starts with its tag, its type and its count. The standard's type for these is 3.
        string path = Step("float.tif", 0);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.AsSpan().LastIndexOf([.. BitConverter.GetBytes(tag), (byte)3, (byte)0, .. BitConverter.GetBytes(1)]) + 2] = type;
        File.WriteAllBytes(path, bytes);
        Assert.Contains($"malformed {name} tag", Assert.Throws<InvalidDataException>(() => ImageFile.Read(path)).Message);
    }

    [Fact]
    public void JpegIsReadWithANote()
    {
        var outcome = Scratch.Tool(Call + "-o", null, [_scratch["out.npy"], .. Steps("grey.jpg")]).Succeeded();
        Assert.Contains("lossy and so adds errors to the readings. The same goes for 5 more", outcome.Error);
        AssertTrue("out.npy", within: 0.1);
    }

    [Theory]
    [InlineData("first.npy", 1)]
    [InlineData("last.npy", 1)]
    [InlineData("last.npy", 2)]
    [InlineData("columns.npy", 1)]
    [InlineData("pages.tif", 1)]
    [InlineData("pages.tif", 2)]
    [InlineData("imagej.tif", 1)]
    public void AFileMayHoldAStack(string format, int count)
    {
        int planes = 6 / count;
        string[] files = [.. Enumerable.Range(0, count).Select(file => _scratch[file + format])];
        Assert.All(files, (file, k) =>
            File.WriteAllBytes(file, MadeUpImages.Stack(format, Width, Height, planes, (plane, x, y) => Light(k * planes + plane, x, y)))
        );
        Assert.Equal("", Scratch.Tool(Call + "-o", null, [_scratch["out.npy"], .. files]).Succeeded().Error);
        AssertTrue("out.npy", within: 0.04);
        Assert.Contains("Add --output", Scratch.Tool("calibrate --steps 3 --periods 30 40", null, files).Succeeded().Output);
        Assert.Contains("need 8 images; found 6", Scratch.Tool("unwrap --steps 4 --periods 30 40", null, files).Error);
    }

    [Fact]
    public void StepsOfMixedDepthsAreNamed()
    {
        string[] files = Steps("grey.png");
        files[4] = Step("deep.png", 4);
        Assert.Matches(
            "4deep.png' holds 16-bit integers, but .*3grey.png' holds 8-bit integers",
            Scratch.Tool(Call, null, files).Succeeded().Output
        );
    }

    [Fact]
    public void OneNegativeFullScaleReversesEveryReading()
    {
        string[] files = Steps("|u1");
        Scratch
            .Tool(Call + "--full-scale -1 -o", null, [_scratch["out.npy"], .. new[] { 0, 2, 1, 3, 5, 4 }.Select(k => files[k])])
            .Succeeded();
        AssertTrue("out.npy", within: 0.04);
    }

    [Fact]
    public void ATiffKeepsEveryDigitOfLargeValues()
    {
        static int Value(int x, int y) => 100_000_001 + 7 * x + y;
        string[] files = [.. new[] { 10007, 10009 }.Select(modulus => Npy($"m{modulus}.npy", "<i8", (x, y) => Value(x, y) % modulus))];
        Scratch.Tool("unwrap --moduli 10007 10009 -o", null, [_scratch["big.tif"], .. files]).Succeeded();
        Assert.All(ImageFile.Read(_scratch["big.tif"]).As<double>(), (value, k) => Assert.Equal(Value(k % Width, k / Width), value));
    }

    [Fact]
    public void IntegersAreDecodedFromOneImageEach()
    {
        string[] files = [.. new[] { 70, 90 }.Select(modulus => Npy($"m{modulus}.npy", "<i8", (x, y) => (9 * x + y) % modulus))];
        string said = Scratch.Tool("unwrap --frequencies 9 7", null, files).Succeeded().Output;
        Assert.Contains("all one phase", said);
        Scratch.Tool("unwrap --moduli 70 90", null, [.. files, "-o", _scratch["out.npy"]]).Succeeded();
        Assert.All(ImageFile.Read(_scratch["out.npy"]).As<double>().Index(), each =>
            Assert.Equal((9 * (each.Index % Width) + each.Index / Width) % 630, each.Item)
        );
    }

    [Theory]
    [InlineData("count", "need 6 images; found 5")]
    [InlineData("size", "has 70 × 18 pixels")]
    [InlineData("objects", "holds objects")]
    [InlineData("huge", "claims 100000 × 100000 pixels")]
    [InlineData("text", "is not a PNG")]
    [InlineData("order", "as a shell sorts them")]
    [InlineData("grey.png", "cut short")]
    [InlineData("colour.bmp", "cut short")]
    [InlineData("float.tif", "cut short")]
    [InlineData("<f2", "cut short")]
    [InlineData("grey.jpg", "cut short")]
    [InlineData("binary.pgm", "cut short")]
    public void BadImagesAreRefusedBeforeAnythingIsWritten(string fault, string message)
    {
        string[] files = Steps(message == "cut short" ? fault : "|u1");
        byte[] bytes = File.ReadAllBytes(files[2]);
        byte[] Edited(string was, string now) => Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(bytes).Replace(was, now));
        File.WriteAllBytes(
            files[2],
            fault switch
            {
                "size" => Edited("(19, 70)", "(18, 70)"),
                "objects" => Edited("|u1", "|O8"),
                "huge" => Edited("(19, 70)", "(100000, 100000)"),
                "text" => "a,b\n1,2\n"u8.ToArray(),
                _ => message == "cut short" ? bytes[..(bytes.Length * 3 / 4)] : bytes,
            }
        );
        files[1] = fault == "order" ? _scratch["10.npy"] : files[1];
        string output = _scratch.Write("out.npy", "as it was");

        var outcome = Scratch.Tool(Call + "-o", null, [output, .. fault == "count" ? files[1..] : files]);
        Assert.NotEqual(0, outcome.Code);
        Assert.Contains(message, outcome.Error);
        Assert.Equal("as it was", File.ReadAllText(output));
    }

    [Fact]
    public void AWrongOrderOfStepsAndSaturationAreNamed()
    {
        string[] files = Steps("|u1");
        Assert.DoesNotContain("warning", Scratch.Tool(Call, null, files).Succeeded().Output);

        (files[4], files[5]) = (files[5], files[4]);
        Npy("0.npy", "|u1", (x, y) => (x, y) == (5, 2) ? 255 : Light(0, x, y));
        string output = Scratch.Tool(Call + "--report", null, [_scratch["page.html"], .. files]).Succeeded().Output;
        Assert.Contains("--full-scale 1 -1", output);
        Assert.Contains("1 of the pixels, in 0.npy; the first is at row 2, column 5", output);
        Assert.Equal(2, File.ReadAllText(_scratch["page.html"]).Split("data:image/png").Length - 1);
    }

    [SharedFact]
    public void TheMeasuredScanIsDecodedAndItsWallFlattened()
    {
        const string Declaration = "--periods 200/3 100 --offsets -1/3 -1/3 --steps 3 --min-amplitude 5 --json -o";
        string folder = Path.Combine(Repository.Shared, "data", "scanner-images");
        string[] files = [.. Directory.GetFiles(folder, "pat*.png").Order()];
        JsonNode summary = JsonNode.Parse(Scratch.Tool("unwrap " + Declaration, null, [_scratch["raw.npy"], .. files]).Succeeded().Output);
        Scratch.Tool("calibrate " + Declaration, null, [_scratch["unit.json"], .. files]).Succeeded();
        Scratch.Tool("unwrap --steps 3 --calibration", null, [_scratch["unit.json"], .. files, "-o", _scratch["flat.npy"]]).Succeeded();

        double[] raw = ImageFile.Read(_scratch["raw.npy"]).As<double>();
        double[] misses =
        [
            .. raw.Zip(ImageFile.Read(Path.Combine(folder, "cell.png")).As<double>(), (x, cell) =>
                    cell == 255 ? double.NaN : BruteForce.Around(x - 100 * cell - 50, 200)
                )
                .Where(double.IsFinite),
        ];
        Assert.Equal(1_320_689, misses.Length);
        Assert.InRange(misses.Count(miss => miss > 60), 0, 400);
        Assert.InRange((int)summary["moved"], 1, 1000);
        Assert.DoesNotContain("values jump", summary["summary"]["findings"].ToJsonString());
        Assert.Equal(2.22, WallError(raw), 0.01);
        Assert.InRange(WallError(ImageFile.Read(_scratch["flat.npy"]).As<double>()), 0, 0.7);
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>The RMS about a cubic surface, of rows 20 to 169 and columns 420 to 999.</summary>
    private static double WallError(double[] columns)
    {
        const int Across = 580;
        double[] wall = new double[150 * Across];
        for (int k = 0; k < wall.Length; k++)
        {
            double beside = k == 0 ? 0 : wall[k % Across == 0 ? k - Across : k - 1];
            wall[k] = beside + Math.IEEERemainder(columns[(20 + k / Across) * 1936 + 420 + k % Across] - beside, 200);
        }

        static double[] Without(double[] vector, double[] along)
        {
            double share = vector.Zip(along, (a, b) => a * b).Sum() / along.Sum(a => a * a);
            return [.. vector.Zip(along, (a, b) => a - share * b)];
        }

        List<double[]> basis = [];
        foreach ((int i, int j) in Enumerable.Range(0, 16).Select(n => (n / 4, n % 4)).Where(powers => powers.Item1 + powers.Item2 <= 3))
        {
            basis.Add(
                basis.Aggregate(wall.Select((_, k) => Math.Pow(k % Across - 290, i) * Math.Pow(k / Across - 75, j)).ToArray(), Without)
            );
        }

        return Math.Sqrt(basis.Aggregate(wall, Without).Average(error => error * error));
    }

    private static double Truth(int x, int y) => 3 + 1.3 * x + 0.7 * y;

    private static byte Light(int image, int x, int y) =>
        (byte)Math.Round(125 + 120 * Math.Cos(2 * Math.PI * (Truth(x, y) / (image < 3 ? 30 : 40) + image % 3 / 3.0)));

    private void AssertTrue(string output, double within) =>
        Assert.All(ImageFile.Read(_scratch[output]).As<float>(), (value, k) => Assert.Equal(Truth(k % Width, k / Width), value, within));

    private string[] Steps(string format) => [.. Enumerable.Range(0, 6).Select(image => Step(format, image))];

    private string Step(string format, int image)
    {
        string path = _scratch[image + format];
        Image Drawn<TPixel>(Func<byte, TPixel> pixel)
            where TPixel : unmanaged, IPixel<TPixel> =>
            Image.LoadPixelData(
                [.. Enumerable.Range(0, Width * Height).Select(k => pixel(Light(image, k % Width, k / Width)))],
                Width,
                Height
            );

        switch (format)
        {
            case "grey.png":
                Drawn(light => new L8(light))
                    .Save(path, new PngEncoder { ColorType = PngColorType.Grayscale, BitDepth = PngBitDepth.Bit8 });
                return path;
            case "deep.png":
                Drawn(light => new L16((ushort)(light + 3000)))
                    .Save(path, new PngEncoder { ColorType = PngColorType.Grayscale, BitDepth = PngBitDepth.Bit16 });
                return path;
            case "colour.png" or "colour.bmp" or "colour.tif":
                Drawn(light => new Rgb24(7, light, light)).Save(path);
                return path;
            case "binary.pgm":
                File.WriteAllBytes(
                    path,
                    [
                        .. Encoding.ASCII.GetBytes($"P5 {Width} {Height} 255\n"),
                        .. Enumerable.Range(0, Width * Height).Select(k => Light(image, k % Width, k / Width)),
                    ]
                );
                return path;
            case "grey.jpg":
                Drawn(light => new L8(light)).Save(path, new JpegEncoder { Quality = 100, ColorType = JpegColorType.Luminance });
                return path;
            case "float.tif":
                using (FileStream file = File.Create(path))
                {
                    TiffWriter.Write(
                        file,
                        [.. Enumerable.Range(0, Width * Height).Select(k => Light(image, k % Width, k / Width) / 7f)],
                        Width
                    );
                }

                return path;
            default:
                return Npy($"{image}.npy", format, (x, y) => Light(image, x, y));
        }
    }

    private string Npy(string name, string format, Func<int, int, int> number)
    {
        bool byColumns = format.Length > 3;
        IEnumerable<byte> Bytes(int k)
        {
            int value = byColumns ? number(k / Height, k % Height) : number(k % Width, k / Width);
            byte[] bytes = format[1..3] switch
            {
                "u1" => [(byte)value],
                "i2" => BitConverter.GetBytes((short)value),
                "f2" => BitConverter.GetBytes((Half)value),
                "i8" => BitConverter.GetBytes((long)value),
                _ => BitConverter.GetBytes((double)value),
            };
            return format[0] == '>' ? Enumerable.Reverse(bytes) : bytes;
        }

        string header = $"{{'descr': '{format[..3]}', 'fortran_order': {byColumns}, 'shape': ({Height}, {Width}), }}".PadRight(117) + "\n";
        File.WriteAllBytes(
            _scratch[name],
            [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. Enumerable.Range(0, Width * Height).SelectMany(Bytes)]
        );
        return _scratch[name];
    }
}
