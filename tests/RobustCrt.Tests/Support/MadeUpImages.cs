using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace RobustCrt.Tests.Support;

/// <summary>Writes image files byte by byte from the formats' specifications, with none of the libraries that read them.</summary>
public static class MadeUpImages
{
    public static byte[] Stack(string format, int width, int height, int planes, Func<int, int, int, byte> light)
    {
        byte[] All(Func<int, byte> at) => [.. Enumerable.Range(0, width * height * planes).Select(at)];
        byte[] byPlanes = All(k => light(k / width / height, k % width, k / width % height));
        return format switch
        {
            "first.npy" => Npy($"{planes}, {height}, {width}", byPlanes),
            "last.npy" => Npy($"{height}, {width}, {planes}", All(k => light(k % planes, k / planes % width, k / planes / width))),
            "columns.npy" => Npy(
                $"{planes}, {height}, {width}",
                All(k => light(k % planes, k / planes / height, k / planes % height)),
                byColumns: true
            ),
            "pages.tif" => Tiff(width, height, [.. byPlanes.Chunk(width * height)]),
            _ => Tiff(width, height, [byPlanes], $"ImageJ=1.54f\nimages={planes}\nslices={planes}\n"),
        };
    }

    public static byte[] Npy(string shape, byte[] numbers, bool byColumns = false)
    {
        string header = $"{{'descr': '|u1', 'fortran_order': {byColumns}, 'shape': ({shape}), }}".PadRight(117) + "\n";
        return [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. numbers];
    }

    /// <summary>Grey pages of 8 bits in one strip each, unless some tags say otherwise.</summary>
    public static byte[] Tiff(int width, int height, byte[][] pages, string description = "made up", params (int Tag, int Value)[] tags)
    {
        const int Text = 2,
            Short = 3,
            Long = 4;
        var file = new MemoryStream();
        var writer = new BinaryWriter(file);
        writer.Write("II*\0"u8);
        foreach (byte[] page in pages)
        {
            int text = (int)file.Length + sizeof(int);
            int strip = text + description.Length + 1;
            writer.Write(strip + page.Length);
            writer.Write([.. Encoding.ASCII.GetBytes(description), 0, .. page]);
            var entries = new SortedDictionary<int, int>
            {
                [256] = width,
                [257] = height,
                [258] = 8,
                [259] = 1,
                [262] = 1,
                [270] = text,
                [273] = strip,
                [277] = 1,
                [278] = height,
                [279] = page.Length,
            };
            Array.ForEach(tags, tag => entries[tag.Tag] = tag.Value);
            writer.Write((short)entries.Count);
            foreach ((int tag, int value) in entries)
            {
                writer.Write((short)tag);
                writer.Write(
                    (short)(
                        tag == 270 ? Text
                        : tag is 273 or 279 ? Long
                        : Short
                    )
                );
                writer.Write(tag == 270 ? description.Length + 1 : 1);
                writer.Write(value);
            }
        }

        writer.Write(0);
        return file.ToArray();
    }

    /// <summary>Runs of one pixel, with each row padded to four pixels as ImageMagick does.</summary>
    public static byte[] RunLengthBmp(int width, int height, Func<int, int, byte> light)
    {
        IEnumerable<byte> Row(int y) =>
            [.. Enumerable.Range(0, (width + 3) / 4 * 4).SelectMany(x => new byte[] { 1, x < width ? light(x, y) : (byte)0 }), 0, 0];
        byte[] runs = [.. Enumerable.Range(0, height).Reverse().SelectMany(Row), 0, 1];
        const int Start = 14 + 40 + 4 * 256;
        int[] header = [Start + runs.Length, 0, Start, 40, width, height, 1 | 8 << 16, 1, runs.Length, 0, 0, 256, 0];
        return
        [
            .. "BM"u8,
            .. header.Concat(Enumerable.Range(0, 256).Select(grey => grey * 0x010101)).SelectMany(BitConverter.GetBytes),
            .. runs,
        ];
    }

    public static byte[] Png(int width, int height, Func<int, int, byte> light, bool isInterlaced, int chunkLength)
    {
        (int X, int Y, int Across, int Down)[] passes = isInterlaced
            ? [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
            : [(0, 0, 1, 1)];
        var data = new MemoryStream();
        using (var zlib = new ZLibStream(data, CompressionLevel.Optimal))
        {
            foreach ((int left, int top, int across, int down) in passes.Where(pass => pass.X < width))
            {
                for (int y = top; y < height; y += down)
                {
                    zlib.Write([0, .. Enumerable.Range(0, width).Where(x => x % across == left).Select(x => light(x, y))]);
                }
            }
        }

        byte[] header = [.. BigEndian(width), .. BigEndian(height), 8, 0, 0, 0, (byte)(isInterlaced ? 1 : 0)];
        return
        [
            0x89,
            .. "PNG\r\n\x1A\n"u8,
            .. Chunk("IHDR", header),
            .. data.ToArray().Chunk(chunkLength).SelectMany(part => Chunk("IDAT", part)),
            .. Chunk("IEND", []),
        ];
    }

    private static byte[] BigEndian(int number) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(number));

    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        uint crc = body.Aggregate(uint.MaxValue, (sum, next) =>
            Enumerable.Range(0, 8).Aggregate(sum ^ next, (bits, _) => bits >> 1 ^ (bits & 1) * 0xEDB88320)
        );
        return [.. BigEndian(data.Length), .. body, .. BigEndian((int)~crc)];
    }
}
