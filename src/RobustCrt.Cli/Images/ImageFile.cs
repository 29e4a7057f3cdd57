using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace RobustCrt.Cli;

/// <summary>Reads an image of any format that the tool knows, which it tells by the first bytes.</summary>
internal static class ImageFile
{
    /// <summary>These hold a BMP's size, and a PNG's size, depth and colour type.</summary>
    private const int HeadLength = 26;

    /// <summary>Without ImageSharp's other formats, which would only take time to load.</summary>
    public static Configuration Formats { get; } = new(new PngConfigurationModule(), new BmpConfigurationModule());

    public static Raster Read(string path)
    {
        using FileStream file = Directory.Exists(path)
            ? throw new IOException($"'{path}' is a folder, not an image.")
            : File.OpenRead(Paths.Resolve(path));
        try
        {
            byte[] head = new byte[HeadLength];
            file.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false);
            file.Position = file.CanSeek ? 0 : throw new InvalidDataException("is a pipe, and an image has to be a file");
            return head switch
            {
                _ when head.StartsWith(NpyFile.Magic) => NpyFile.Read(file),
                [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => Png(file, head),
                [(byte)'B', (byte)'M', ..] => Bmp(file, head),
                [(byte)'I', (byte)'I', ..] or [(byte)'M', (byte)'M', ..] => TiffFile.Read(file),
                _ => throw new InvalidDataException("is not a PNG, BMP, TIFF or .npy file"),
            };
        }
        catch (InvalidDataException error) when (error.TargetSite?.Module == typeof(ImageFile).Module)
        {
            throw new InvalidDataException($"'{path}' {error.Message}.", error);
        }
        catch (Exception error) when (error is EndOfStreamException or not (IOException or OutOfMemoryException))
        {
            // On a damaged file, the libraries throw whatever they happen to run into.
            throw new InvalidDataException($"'{path}' is cut short or damaged.", error);
        }
    }

    private static Raster Png(FileStream file, byte[] head)
    {
        const int ColourBit = 2;
        Raster.Bytes(BinaryPrimitives.ReadUInt32BigEndian(head.AsSpan(16)), BinaryPrimitives.ReadUInt32BigEndian(head.AsSpan(20)), 1, 1);

        // ImageSharp would leave black whatever is missing, so follow the chunks to the last.
        byte[] chunk = new byte[8];
        for (file.Position = 8; !chunk.EndsWith("IEND"u8); file.Position += BinaryPrimitives.ReadUInt32BigEndian(chunk) + 4L)
        {
            file.ReadExactly(chunk);
        }

        var decoder = new PngDecoder { IgnoreMetadata = true };
        return (IsDeep: head[24] == 16, IsColour: (head[25] & ColourBit) != 0) switch
        {
            (false, false) => Decode<L8>(file, decoder, channels: 1),
            (true, false) => Decode<L16>(file, decoder, channels: 1),
            (false, true) => Decode<Rgb24>(file, decoder, channels: 3),
            (true, true) => Decode<Rgb48>(file, decoder, channels: 3),
        };
    }

    private static Raster Bmp(FileStream file, byte[] head)
    {
        IImageInfo size = Image.Identify(Formats, file);
        Raster.Bytes(size.Width, size.Height, 1, 1);
        return BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(2)) <= file.Length
            ? Decode<Rgb24>(file, new BmpDecoder(), channels: 3)
            : throw new EndOfStreamException();
    }

    private static Raster Decode<TPixel>(FileStream file, IImageDecoder decoder, int channels)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        file.Position = 0;
        using Image<TPixel> image = Image.Load<TPixel>(Formats, file, decoder);
        int size = Unsafe.SizeOf<TPixel>() / channels;
        byte[] bytes = new byte[Raster.Bytes(image.Width, image.Height, channels, size)];
        image.CopyPixelDataTo(bytes);
        return Raster.Of(image.Width, image.Height, channels, 'u', size, bytes);
    }
}
