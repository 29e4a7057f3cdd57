using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace RobustCrt.Cli;

/// <summary>NumPy's file of one array: a line of text that gives its type, order and shape, and then its numbers.</summary>
internal static partial class NpyFile
{
    /// <summary>NumPy itself refuses a header of over 10,000 bytes.</summary>
    private const int LongestHeader = 10_000;

    /// <summary>The numbers start at a multiple of this.</summary>
    private const int Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <param name="file">The file.</param>
    /// <param name="wanted">The images that it should hold, which decides what a third dimension means.</param>
    public static Planes Read(Stream file, int wanted)
    {
        string header = Header(file);
        if (PlainType().Match(header) is not { Success: true, Groups: var type })
        {
            throw new InvalidDataException("holds objects, text, records or complex numbers; save plain numbers, such as float32");
        }

        long[] shape =
        [
            .. Shape().Match(header).Groups[1].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture)),
        ];

        // Tools for machine learning give a grey stack an axis for its one channel, which changes nothing in the order of the numbers.
        if (shape.Length > 3 && Array.LastIndexOf(shape, 1) is >= 0 and int single)
        {
            shape = [.. shape[..single], .. shape[(single + 1)..]];
        }

        if (shape.Length is not (2 or 3))
        {
            throw new InvalidDataException($"has {shape.Length} dimensions; an image has two, and a stack of images has three");
        }

        int size = type["size"].Value[0] - '0';
        char kind = type["kind"].Value.Replace('b', 'u')[0];

        // Three dimensions are rows, columns and channels, unless the first is better taken as the index of the image.
        bool isColour = shape.Length == 3 && wanted == 1 && shape[2] <= Raster.MostChannels;
        bool isIndexFirst = shape.Length == 3 && !isColour && (shape[0] == wanted || (shape[2] != wanted && shape[0] <= shape[2]));
        (int rowAxis, int columnAxis, int planeAxis) = isIndexFirst ? (1, 2, 0) : (0, 1, 2);
        shape = shape.Length == 2 ? [.. shape, 1] : shape;
        int planeLength = Raster.Bytes(shape[columnAxis], shape[rowAxis], 1, size);
        byte[] bytes = Contents(file, (double)planeLength * shape[planeAxis]);
        if (type["order"].Value == ">")
        {
            Raster.SwapBytes(bytes, size);
        }

        (int height, int width, int planes) = ((int)shape[rowAxis], (int)shape[columnAxis], (int)shape[planeAxis]);
        long[] strides = ByColumns().IsMatch(header) ? [1, shape[0], shape[0] * shape[1]] : [shape[1] * shape[2], shape[2], 1];
        Raster Gather(int firstPlane, int channels)
        {
            byte[] gathered = new byte[planeLength * channels];
            int run = channels == 1 && strides[columnAxis] == 1 ? width : 1;
            for (int k = 0; k < width * height * channels; k += run)
            {
                (int pixel, int channel) = Math.DivRem(k, channels);
                (int row, int column) = Math.DivRem(pixel, width);
                long at = row * strides[rowAxis] + column * strides[columnAxis] + (firstPlane + channel) * strides[planeAxis];
                bytes.AsSpan((int)(at * size), run * size).CopyTo(gathered.AsSpan(k * size));
            }

            return Raster.Of(width, height, channels, kind, size, gathered);
        }

        string use = planes < Raster.Colours ? "only the first was used" : "the first three were averaged as a colour";
        return isColour
            ? Planes.Of(Gather(0, planes), planes > 1 ? $"has {planes} numbers for each pixel, and {use}" : null)
            : new Planes(planes, plane => Gather(plane, channels: 1));
    }

    public static void Write<T>(Stream file, T[] values, int width)
        where T : unmanaged
    {
        string header = $"{{'descr': '<f{Marshal.SizeOf<T>()}', 'fortran_order': False, 'shape': ({values.Length / width}, {width}), }}";
        int length = 2 * Alignment - Magic.Length - 4;
        file.Write([.. Magic, 1, 0, (byte)length, 0, .. Encoding.ASCII.GetBytes(header.PadRight(length - 1) + '\n')]);
        file.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    private static string Header(Stream file)
    {
        using var reader = new BinaryReader(file, Encoding.ASCII, leaveOpen: true);
        file.Position = Magic.Length;
        (byte major, _) = (reader.ReadByte(), reader.ReadByte());
        uint length = major == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        byte[] text = length <= LongestHeader ? new byte[length] : throw new InvalidDataException("has a damaged header");
        file.ReadExactly(text);
        return Encoding.ASCII.GetString(text);
    }

    private static byte[] Contents(Stream file, double length)
    {
        byte[] bytes =
            length == 0 ? throw new InvalidDataException("holds no image")
            : length > file.Length - file.Position ? throw new EndOfStreamException()
            : length > Array.MaxLength ? throw new InvalidDataException("is larger than 2 GB; give each image a file of its own")
            : new byte[(int)length];
        file.ReadExactly(bytes);
        return bytes;
    }

    [GeneratedRegex("""descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<kind>[buif])(?<size>[1248])['"]""")]
    private static partial Regex PlainType();

    [GeneratedRegex(@"shape['""]\s*:\s*\((?:\s*([0-9]{1,18})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"fortran_order['""]\s*:\s*True")]
    private static partial Regex ByColumns();
}
