using System.Buffers.Binary;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.PixelFormats;

namespace RobustCrt.Cli;

/// <summary>Reads a JPEG through ImageSharp 2.1, which needs Huffman tables and silently fills in any data that is missing.</summary>
internal static class JpegFile
{
    /// <summary>Each marker is this byte and then its code.</summary>
    private const byte Mark = 0xFF;

    private const byte HuffmanTables = 0xC4,
        FirstRestart = 0xD0,
        StartOfImage = 0xD8,
        EndOfImage = 0xD9,
        StartOfScan = 0xDA,
        RestartInterval = 0xDD;

    private const int MarkerLength = 2;

    /// <summary>Bits that differ from the zeros with which ImageSharp fills in, and enough of them to change several blocks.</summary>
    private static readonly byte[] Padding = [.. Enumerable.Repeat((byte)0xB6, 64)];

    public static Raster Read(Stream file)
    {
        List<byte[]> segments = Segments(PictureFile.Whole(file));

        // USB cameras leave the tables out, and mean the standard ones.
        if (!segments.Exists(IsTables))
        {
            segments.InsertRange(1, StandardTables());
        }

        segments = [.. WithIntervalForEachScan(segments)];

        // A decoder never reads past the end of complete data. So if padding changes the image, then some data was missing.
        // Where there are several scans, ImageSharp loses its place in padding, unless that comes after the very last data.
        bool hasOneScan = segments.Count(segment => segment[1] == StartOfScan) == 1;
        int lastData = segments.FindLastIndex(HasData);
        bool IsPadded(int k) => k == lastData || (hasOneScan && HasData(segments[k]));

        Raster image = Decode(segments);
        Raster padded = Decode([.. segments.Select((segment, k) => IsPadded(k) ? [.. segment, .. Padding] : segment)]);
        return image.As<float>().AsSpan().SequenceEqual(padded.As<float>()) ? image : throw new EndOfStreamException();
    }

    private static bool IsTables(byte[] segment) => segment[1] == HuffmanTables;

    private static bool HasData(byte[] segment) => segment[1] is StartOfScan or (>= FirstRestart and < StartOfImage);

    /// <summary>ImageSharp carries its count of blocks to the next restart from one scan into the next, unless the interval is set again.</summary>
    private static IEnumerable<byte[]> WithIntervalForEachScan(List<byte[]> segments)
    {
        byte[]? interval = null;
        foreach (byte[] segment in segments)
        {
            interval = segment[1] == RestartInterval ? segment : interval;
            if (segment[1] == StartOfScan && interval is not null)
            {
                yield return interval;
            }

            yield return segment;
        }
    }

    /// <summary>Each marker with what follows it, up to the end of the first image. Phones and cameras append other data after that.</summary>
    private static List<byte[]> Segments(byte[] bytes)
    {
        List<byte[]> segments = [];
        int start = 0;
        while (bytes[start + 1] != EndOfImage)
        {
            bool hasLength = bytes[start + 1] is < FirstRestart or > StartOfImage;
            int body = hasLength ? BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(start + MarkerLength)) : 0;
            int next = NextMarker(bytes, start + MarkerLength + body);

            // More marks may stand before a marker as filler, and they must not come between the data and its padding.
            int end = Math.Max(start + MarkerLength + body, bytes.AsSpan(0, next).TrimEnd(Mark).Length);
            segments.Add(bytes[start..end]);
            start = next;
        }

        return [.. segments, [Mark, EndOfImage]];
    }

    /// <summary>In compressed data, a mark that is followed by a zero is only data.</summary>
    private static int NextMarker(byte[] bytes, int from)
    {
        for (int at = from; at + 1 < bytes.Length; at++)
        {
            if (bytes[at] == Mark && bytes[at + 1] is not (0 or Mark))
            {
                return at;
            }
        }

        throw new EndOfStreamException();
    }

    /// <summary>The tables of the standard's Annex K, which ImageSharp writes into every colour image.</summary>
    private static IEnumerable<byte[]> StandardTables()
    {
        using var pixel = new Image<Rgb24>(PictureFile.Formats, 1, 1);
        using var file = new MemoryStream();
        pixel.Save(file, new JpegEncoder { ColorType = JpegColorType.YCbCrRatio420 });
        return Segments(file.ToArray()).Where(IsTables);
    }

    private static Raster Decode(List<byte[]> segments)
    {
        using var file = new MemoryStream();
        segments.ForEach(segment => file.Write(segment));
        file.Position = 0;
        IImageInfo size = Image.Identify(PictureFile.Formats, file);
        Raster.Bytes(size.Width, size.Height, 1, 1);

        var decoder = new JpegDecoder { IgnoreMetadata = true };
        return size.PixelType.BitsPerPixel == 8
            ? PictureFile.Decode<L8>(file, decoder, channels: 1)
            : PictureFile.Decode<Rgb24>(file, decoder, channels: 3);
    }
}
