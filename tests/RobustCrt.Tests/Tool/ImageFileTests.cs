using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using RobustCrt.Cli;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace RobustCrt.Tests.Tool;

/// <summary>An image file is read rightly, or refused with its cause.</summary>
public sealed class ImageFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void RunsArePlacedRightlyAtAnyWidth() =>
        Assert.All(Enumerable.Range(1, 9), width => AssertLight(width, 3, MadeUpImages.RunLengthBmp(width, 3, Light)));

    [Fact]
    public void APngIsReadWhateverItsChunks() =>
        Assert.All([1, 2, 3, 1000], length => AssertLight(7, 5, MadeUpImages.Png(7, 5, Light, isInterlaced: false, length)));

    [Fact]
    public void AnInterlacedPngIsReadUnlessItIsNarrow() => Assert.All(Enumerable.Range(0, 100), k =>
        {
            (int width, int height) = (1 + k % 10, 1 + k / 10);
            byte[] file = MadeUpImages.Png(width, height, Light, isInterlaced: true, chunkLength: 1000);
            if (width < 5)
            {
                AssertRefused("is interlaced and under 5 pixels wide", file);
            }
            else
            {
                AssertLight(width, height, file);
            }
        });

    [Fact]
    public void APgmKeepsItsNumbers()
    {
        Assert.Equal([0, 7, 15], Open([.. "P2\n# cells\n3 1\n15\n0 7\n15"u8]).Images[0].As<int>());
        Assert.Equal([4095, 266], Open([.. "P5 1 2 4095\n"u8, 15, 255, 1, 10]).Images[0].As<int>());
        Assert.Equal([1000], Open([.. "P2 1 1 1023 1000 "u8]).Images[0].As<int>());
    }

    [Fact]
    public void OnlyTheFirstSampleOfAGreyTiffIsGrey() =>
        Assert.Equal(
            [1, 4],
            Open(
                MadeUpImages.Tiff(
                    2,
                    1,
                    [
                        [1, 2, 3, 4, 5, 6],
                    ],
                    tags: (277, 3)
                )
            )
                .Images[0]
                .As<int>()
        );

    [Theory]
    [InlineData(259, 50000, "has Zstandard compression, which is not supported")]
    [InlineData(262, 0, "has white as zero, which is not supported")]
    [InlineData(258, 12, "has 12-bit samples, which is not supported")]
    [InlineData(339, 6, "has complex samples, which is not supported")]
    public void ARefusedTiffNamesItsFeature(int tag, int value, string message) =>
        AssertRefused(
            message,
            MadeUpImages.Tiff(
                2,
                1,
                [
                    [1, 2, 3, 4],
                ],
                tags: (tag, value)
            )
        );

    [Fact]
    public void TheToolSaysWhatItDidWithSurplusPlanes()
    {
        ImageFile colour = Open(MadeUpImages.Npy("1, 2, 3", [1, 2, 3, 4, 5, 6]));
        Assert.Equal([2, 5], colour.Images[0].As<int>());
        Assert.Contains("averaged as a colour", Assert.Single(colour.Notes));

        ImageFile pages = Open(
            MadeUpImages.Tiff(
                2,
                1,
                [
                    [1, 2],
                    [3, 4],
                ]
            )
        );
        Assert.Equal([1, 2], pages.Images[0].As<int>());
        Assert.Equal("holds 2 images, and only the first was used", Assert.Single(pages.Notes));
    }

    [Theory]
    [InlineData("P5 1 1 4095\n\u00ad\r", "wrong order")]
    [InlineData("P5 1 1 15\n\u0010", "has the sample 16")]
    [InlineData("P2 1 1 255 256 ", "has the sample 256")]
    public void APgmMayNotPassItsOwnGreatestValue(string file, string message) => AssertRefused(message, Encoding.Latin1.GetBytes(file));

    [Fact]
    public void AJpegNeedsNoTablesAndMayHaveATrailer()
    {
        byte[] whole = Jpeg();
        int tables = whole.AsSpan().IndexOf<byte>([0xFF, 0xC4]);
        byte[] fromCamera = [.. whole[..tables], .. whole[whole.AsSpan().IndexOf<byte>([0xFF, 0xDA])..]];
        Assert.All([fromCamera, [.. whole, .. whole[..^10]], [.. whole[..^2], 0xFF, 0xFF, 0xD9]], (byte[] file) =>
            Assert.All(Open(file).Images[0].As<int>(), (light, k) => Assert.Equal(Ramp(k % 64, k / 64), light, 3.0))
        );
    }

    [Fact]
    public void AProgressiveJpegMayRestartInTheMiddleOfAScan()
    {
        // The ramp in five blocks, as cjpeg -progressive -restart 3B writes it.
        const string File = """
            /9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAIBAQEBAQIBAQECAgICAgQDAgICAgUEBAMEBgUGBgYFBgYGBwkIBgcJBwYGCAsICQoKCgoKBggLDAsKDAkKCgr/
            wgALCAAIACgBAREA/8QAFgABAQEAAAAAAAAAAAAAAAAABgcI/90ABAAD/9oACAEBAAAAAceIEH//0I4g/8QAFhAAAwAAAAAAAAAAAAAAAAAAAAME/9oACAEB
            AAEFAplkyyZZ/9CZZMs//8QAFBABAAAAAAAAAAAAAAAAAAAAEP/aAAgBAQAGPwJ//9A//8QAFhAAAwAAAAAAAAAAAAAAAAAAACEx/9oACAEBAAE/IYoiiKP/
            0Ioij//aAAgBAQAAABAf/9A//8QAFBABAAAAAAAAAAAAAAAAAAAAEP/aAAgBAQABPxBiI//QIj//2Q==
            """;
        Assert.All(Open(Convert.FromBase64String(File)).Images[0].As<int>(), (light, k) => Assert.Equal(Ramp(k % 40, k / 40), light, 3.0));
    }

    [Fact]
    public void AJpegThatEndsEarlyIsRefusedThoughItHasItsEndMarker()
    {
        byte[] whole = Jpeg();
        int data = whole.Length - whole.AsSpan().IndexOf<byte>([0xFF, 0xDA]);
        Assert.All([8, data / 4, data / 2, 3 * data / 4], lost => AssertRefused("cut short", [.. whole[..^lost], 0xFF, 0xD9]));
    }

    [Theory]
    [InlineData("2, 1, 3, 1")]
    [InlineData("2, 1, 1, 3")]
    public void AStackMayHaveAnAxisForItsOneChannel(string shape)
    {
        File.WriteAllBytes(_scratch["stack"], MadeUpImages.Npy(shape, [1, 2, 3, 4, 5, 6]));
        Assert.Equal(
            [
                [1, 2, 3],
                [4, 5, 6],
            ],
            ImageFile.Open(_scratch["stack"], wanted: 2).Images.Select(image => image.As<int>())
        );
    }

    [Fact]
    public void ImagesWithOneFileNameAreToldApartByTheirFolders()
    {
        string[] files = [_scratch.Write("fine/phase.pgm", "P2 1 1 9 4 "), _scratch.Write("coarse/phase.pgm", "P2 1 1 9 4 ")];
        JsonNode summary = JsonNode.Parse(Scratch.Tool("unwrap --json --periods 6 8", null, files).Succeeded().Output)["summary"];
        Assert.Equal(
            [Path.Combine("fine", "phase.pgm"), Path.Combine("coarse", "phase.pgm")],
            summary["channels"].AsArray().Select(channel => (string)channel["column"])
        );
    }

    [SharedFact]
    public void ThePlanesOfATiffAreAStackWhereOneIsWanted()
    {
        // tifffile puts the three planes of 16-bit samples at the end of the file, one after another.
        const int PlaneBytes = 53 * 37 * sizeof(ushort);
        byte[] file = File.ReadAllBytes(Published("three-planes.tif"));
        IEnumerable<ushort[]> planes = file[^(3 * PlaneBytes)..]
            .Chunk(PlaneBytes)
            .Select(bytes => MemoryMarshal.Cast<byte, ushort>(bytes).ToArray());
        Assert.Equal(planes, ImageFile.Open(Published("three-planes.tif"), wanted: 3).Images.Select(image => image.As<ushort>()));
        Assert.Equal(1, ImageFile.Open(Published("three-planes.tif"), wanted: 1).Count);
    }

    // The first pixels are those that libjpeg-turbo's djpeg gives.
    [SharedTheory]
    [InlineData("webcam.jpg", 210, 207, 201, 193, 179)]
    [InlineData("trailer.jpg", 75, 60, 48, 37, 31)]
    public void ThePublishedJpegsAreRead(string name, params int[] first) =>
        Assert.Equal(first, ImageFile.Read(Published(name)).As<int>()[..first.Length]);

    [SharedTheory]
    [InlineData("run-length.bmp", 53, 37, 1)]
    [InlineData("short-first-chunk.png", 50, 40, 1)]
    [InlineData("thumbnail.tif", 53, 37, 1)]
    [InlineData("extra-samples.tif", 53, 37, 1)]
    [InlineData("planes-first.npy", 53, 37, 5)]
    [InlineData("planes-last.npy", 53, 37, 3)]
    [InlineData("imagej-stack.tif", 53, 37, 5)]
    public void ThePublishedFilesAreRead(string name, int width, int height, int count)
    {
        ImageFile file = ImageFile.Open(Published(name), count);
        Assert.Equal((count, 0), (file.Count, file.Notes.Length));
        Assert.All(file.Images, image => Assert.Equal((width, height), (image.Width, image.Height)));
    }

    [SharedTheory]
    [InlineData("interlaced-narrow.png", "interlaced")]
    [InlineData("big-endian-bigtiff.tif", "BigTIFF in big-endian")]
    [InlineData("zstd.tif", "Zstandard")]
    [InlineData("half-a-scan.jpg", "cut short")]
    [InlineData("above-maxval.pgm", "wrong order")]
    public void ThePublishedFilesAreRefusedByName(string name, string message) =>
        AssertRefused(message, File.ReadAllBytes(Published(name)));

    public void Dispose() => _scratch.Dispose();

    private static byte Light(int x, int y) => (byte)(1 + 11 * x + 13 * y);

    private static byte Ramp(int x, int y) => (byte)(20 + 2 * x + y);

    private static byte[] Jpeg()
    {
        using var image = Image.LoadPixelData<L8>(
            (L8[])[.. Enumerable.Range(0, 64 * 48).Select(k => new L8(Ramp(k % 64, k / 64)))],
            64,
            48
        );
        using var file = new MemoryStream();
        image.Save(file, new JpegEncoder { Quality = 95, ColorType = JpegColorType.YCbCrRatio444 });
        return file.ToArray();
    }

    private static string Published(string name) => Path.Combine(Repository.Shared, "cases", "files", name);

    private ImageFile Open(byte[] bytes)
    {
        File.WriteAllBytes(_scratch["image"], bytes);
        return ImageFile.Open(_scratch["image"], wanted: 1);
    }

    private void AssertLight(int width, int height, byte[] file) =>
        Assert.Equal(Enumerable.Range(0, width * height).Select(k => (int)Light(k % width, k / width)), Open(file).Images[0].As<int>());

    private void AssertRefused(string message, byte[] file) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Open(file)).Message);
}
