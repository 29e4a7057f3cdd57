namespace RobustCrt.Cli;

/// <summary>The images in one file.</summary>
/// <param name="Count">How many the file holds.</param>
/// <param name="Read">Decodes the image with an index, while the file is open.</param>
/// <param name="Note">What the user should know of the way in which the file was read. It follows the file's name.</param>
internal sealed record Planes(int Count, Func<int, Raster> Read, string? Note = null)
{
    public const string Lossy = "is compressed as JPEG, which is lossy and so adds errors to the readings";

    public static Planes Of(Raster image, string? note = null) => new(1, _ => image, note);
}

/// <summary>A file of any format that the tool knows, which it tells by the first bytes.</summary>
/// <param name="Path">The file's name as the user gave it.</param>
/// <param name="Images">Its first images, up to as many as were wanted.</param>
/// <param name="Count">How many it holds.</param>
/// <param name="Notes">What the user should know of the way in which it was read.</param>
internal sealed record ImageFile(string Path, Raster[] Images, int Count, string[] Notes)
{
    /// <summary>Whether a file's name is that of a format that can hold several images. A log may be a pipe, so its bytes cannot be tried.</summary>
    public static bool MayBeStack(string path) => System.IO.Path.GetExtension(path).ToUpperInvariant() is ".NPY" or ".TIF" or ".TIFF";

    /// <summary>Reads a file that should hold one image.</summary>
    public static Raster Read(string path) => Open(path, wanted: 1).Images[0];

    /// <param name="path">The file.</param>
    /// <param name="wanted">1 where each image has a file of its own, and otherwise the images in the whole stack.</param>
    public static ImageFile Open(string path, int wanted)
    {
        using FileStream file = Directory.Exists(path)
            ? throw new IOException($"'{path}' is a folder, not an image.")
            : File.OpenRead(Paths.Resolve(path));
        try
        {
            Planes planes = PlanesOf(file, wanted);
            Raster[] images = [.. Enumerable.Range(0, Math.Min(planes.Count, wanted)).Select(planes.Read)];
            string? surplus = wanted == 1 && planes.Count > 1 ? $"holds {planes.Count} images, and only the first was used" : null;
            return new(path, images, planes.Count, [.. new[] { planes.Note, surplus }.OfType<string>()]);
        }
        catch (InvalidDataException error) when (error.TargetSite?.Module == typeof(ImageFile).Module)
        {
            throw new InvalidDataException($"'{path}' {error.Message}.", error);
        }
        catch (Exception error)
            when (error is EndOfStreamException || (error is not IOException && error.GetBaseException() is not OutOfMemoryException))
        {
            // On a damaged file, the libraries throw whatever they happen to run into.
            throw new InvalidDataException($"'{path}' is cut short or damaged.", error);
        }
    }

    private static Planes PlanesOf(FileStream file, int wanted)
    {
        byte[] head = new byte[NpyFile.Magic.Length];
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        file.Position = file.CanSeek ? 0 : throw new InvalidDataException("is a pipe, and an image has to be a file");
        return head switch
        {
            _ when head.StartsWith(NpyFile.Magic) => NpyFile.Read(file, wanted),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => Planes.Of(PictureFile.Png(file)),
            [(byte)'B', (byte)'M', ..] => Planes.Of(PictureFile.Bmp(file)),
            [0xFF, 0xD8, ..] => Planes.Of(JpegFile.Read(file), Planes.Lossy),
            [(byte)'P', (byte)'2' or (byte)'5', ..] => Planes.Of(PgmFile.Read(file)),
            [(byte)'I', (byte)'I', ..] or [(byte)'M', (byte)'M', ..] => TiffReader.Read(file, head, wanted),
            _ => throw new InvalidDataException("is not a PNG, BMP, JPEG, PGM, TIFF or .npy file"),
        };
    }
}
