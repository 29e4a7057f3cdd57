using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using SixLabors.ImageSharp.Processing;

namespace RobustCrt.Cli;

/// <summary>Reads PNG and BMP through ImageSharp 2.1, and guards against the files that it misreads.</summary>
internal static class PictureFile
{
    /// <summary>A PNG chunk starts with its length and its type, and ends with a checksum.</summary>
    private const int ChunkHead = 8,
        ChunkTail = 4;

    /// <summary>Without ImageSharp's other formats, which would only take time to load.</summary>
    public static Configuration Formats { get; } =
        new(new PngConfigurationModule(), new BmpConfigurationModule(), new JpegConfigurationModule());

    public static Raster Png(Stream file)
    {
        // The places of the fields in the header, and the width from which each pass of an interlaced image has pixels.
        const int WidthAt = 16,
            HeightAt = 20,
            DepthAt = 24,
            ColourAt = 25,
            InterlaceAt = 28,
            ColourBit = 2,
            NarrowestInterlaced = 5;
        byte[] head = new byte[InterlaceAt + 1];
        file.ReadExactly(head);
        uint width = BinaryPrimitives.ReadUInt32BigEndian(head.AsSpan(WidthAt));
        Raster.Bytes(width, BinaryPrimitives.ReadUInt32BigEndian(head.AsSpan(HeightAt)), 1, 1);
        if (head[InterlaceAt] != 0 && width < NarrowestInterlaced)
        {
            throw new InvalidDataException(
                $"is interlaced and under {NarrowestInterlaced} pixels wide, which is not supported; save it without interlacing"
            );
        }

        using MemoryStream joined = WithOneDataChunk(file);
        var decoder = new PngDecoder { IgnoreMetadata = true };
        return (IsDeep: head[DepthAt] == 16, IsColour: (head[ColourAt] & ColourBit) != 0) switch
        {
            (false, false) => Decode<L8>(joined, decoder, channels: 1),
            (true, false) => Decode<L16>(joined, decoder, channels: 1),
            (false, true) => Decode<Rgb24>(joined, decoder, channels: 3),
            (true, true) => Decode<Rgb48>(joined, decoder, channels: 3),
        };
    }

    public static Raster Bmp(Stream file)
    {
        const int LengthAt = 2,
            HeaderLengthAt = 14,
            WidthAt = 18,
            CompressionAt = 30,
            ShortestWithCompression = 40,
            RunsOfBytes = 1,
            RunsOfNibbles = 2;
        IImageInfo size = Image.Identify(Formats, file);
        Raster.Bytes(size.Width, size.Height, 1, 1);
        byte[] bytes = Whole(file);
        if (BitConverter.ToUInt32(bytes, LengthAt) > bytes.Length)
        {
            throw new EndOfStreamException();
        }

        // Some writers pad each row of runs to four bytes, and ImageSharp would carry the padding into the next row.
        // So it is told that the rows are longer, and the result is cropped.
        const int MostPadding = 8;
        if (
            BitConverter.ToInt32(bytes, HeaderLengthAt) >= ShortestWithCompression
            && BitConverter.ToInt32(bytes, CompressionAt) is RunsOfBytes or RunsOfNibbles
        )
        {
            BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(WidthAt), size.Width + MostPadding);
        }

        var decoder = new BmpDecoder { RleSkippedPixelHandling = RleSkippedPixelHandling.FirstColorOfPalette };
        return Decode<Rgb24>(new MemoryStream(bytes), decoder, channels: 3, size.Width);
    }

    public static byte[] Whole(Stream file)
    {
        byte[] bytes = new byte[file.Length <= Array.MaxLength ? file.Length : throw new InvalidDataException("is larger than 2 GB")];
        file.Position = 0;
        file.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>
    /// Copies a PNG with its data joined in one chunk, as ImageSharp fails on very short ones. Following the chunks
    /// to the last also finds a file that is cut short, whose missing part ImageSharp would leave black.
    /// </summary>
    private static MemoryStream WithOneDataChunk(Stream file)
    {
        const int Signature = 8;
        byte[] bytes = Whole(file);
        var joined = new MemoryStream(bytes.Length);
        using var data = new MemoryStream();
        joined.Write(bytes, 0, Signature);
        for (ReadOnlySpan<byte> rest = bytes.AsSpan(Signature), chunk; true; rest = rest[chunk.Length..])
        {
            chunk = rest[..checked(ChunkHead + BinaryPrimitives.ReadInt32BigEndian(rest) + ChunkTail)];
            ReadOnlySpan<byte> type = chunk[sizeof(int)..ChunkHead];
            if (type.SequenceEqual("IEND"u8))
            {
                byte[] body = [.. "IDAT"u8, .. data.ToArray()];
                joined.Write([.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body)), .. chunk]);
                return joined;
            }

            if (type.SequenceEqual("IDAT"u8))
            {
                bool isIntact = chunk.EndsWith(BigEndian(Crc32.HashToUInt32(chunk[sizeof(int)..^ChunkTail])));
                data.Write(isIntact ? chunk[ChunkHead..^ChunkTail] : throw new FormatException());
            }
            else
            {
                joined.Write(chunk);
            }
        }
    }

    private static byte[] BigEndian(uint number) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(number));

    public static Raster Decode<TPixel>(Stream file, IImageDecoder decoder, int channels, int? width = null)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        file.Position = 0;
        using Image<TPixel> image = Image.Load<TPixel>(Formats, file, decoder);
        if (width < image.Width)
        {
            image.Mutate(picture => picture.Crop(width.Value, image.Height));
        }

        int size = Unsafe.SizeOf<TPixel>() / channels;
        byte[] bytes = new byte[Raster.Bytes(image.Width, image.Height, channels, size)];
        image.CopyPixelDataTo(bytes);
        return Raster.Of(image.Width, image.Height, channels, 'u', size, bytes);
    }
}
