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

    public static Raster Read(Stream file)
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
        if (shape.Length is not (2 or 3))
        {
            throw new InvalidDataException($"has {shape.Length} dimensions; an image has rows and columns");
        }

        int size = type["size"].Value[0] - '0';
        long channels = shape.Length == 3 ? shape[2] : 1;
        int length = Raster.Bytes(shape[1], shape[0], channels, size);
        byte[] bytes = file.Length - file.Position >= length ? new byte[length] : throw new EndOfStreamException();
        file.ReadExactly(bytes);
        for (int at = 0; at < length && type["order"].Value == ">"; at += size)
        {
            bytes.AsSpan(at, size).Reverse();
        }

        (int height, int width) = ((int)shape[0], (int)shape[1]);
        bytes = ByColumns().IsMatch(header) ? Transposed(bytes, width, height, (int)channels, size) : bytes;
        return Raster.Of(width, height, (int)channels, type["kind"].Value.Replace('b', 'u')[0], size, bytes);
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

    private static byte[] Transposed(byte[] bytes, int width, int height, int channels, int size)
    {
        byte[] byRows = new byte[bytes.Length];
        for (int k = 0; k < bytes.Length / size; k++)
        {
            (int row, int column, int channel) = (k % height, k / height % width, k / height / width);
            bytes.AsSpan(k * size, size).CopyTo(byRows.AsSpan(((row * width + column) * channels + channel) * size));
        }

        return byRows;
    }

    [GeneratedRegex("""descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<kind>[buif])(?<size>[1248])['"]""")]
    private static partial Regex PlainType();

    [GeneratedRegex(@"shape['""]\s*:\s*\((?:\s*([0-9]{1,18})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex(@"fortran_order['""]\s*:\s*True")]
    private static partial Regex ByColumns();
}
