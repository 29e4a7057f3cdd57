using RobustCrt.Cli;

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
    public void ThePublishedFilesAreRefusedByName(string name, string message) =>
        AssertRefused(message, File.ReadAllBytes(Published(name)));

    public void Dispose() => _scratch.Dispose();

    private static byte Light(int x, int y) => (byte)(1 + 11 * x + 13 * y);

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
