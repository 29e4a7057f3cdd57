using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;

namespace RobustCrt.Cli;

/// <summary>One number for each pixel, row by row.</summary>
/// <param name="Width">The pixels in a row.</param>
/// <param name="Height">The rows.</param>
/// <param name="Samples">Of byte, ushort, float or double: the least that holds the file's numbers.</param>
/// <param name="Saturated">The pixels at which some channel is the most that 8 or 16 bits hold.</param>
internal sealed record Raster(int Width, int Height, Array Samples, BitArray Saturated)
{
    /// <summary>Two 8K images.</summary>
    public const int MostPixels = 1 << 26;

    /// <summary>Red, green, blue and alpha.</summary>
    public const int MostChannels = 4;

    /// <summary>Red, green and blue.</summary>
    public const int Colours = 3;

    /// <summary>What the file's own numbers are, such as "8-bit integers".</summary>
    public string Depth { get; private init; } = "";

    /// <summary>Turns numbers with their most significant byte first into this machine's order.</summary>
    public static void SwapBytes(Span<byte> bytes, int size)
    {
        for (int at = 0; at < bytes.Length && size > 1; at += size)
        {
            bytes.Slice(at, size).Reverse();
        }
    }

    /// <summary>Checks what a header claims, before any memory is taken for it, and returns the number of bytes.</summary>
    public static int Bytes(long width, long height, long channels, int size)
    {
        if (width < 1 || height < 1 || (double)width * height > MostPixels)
        {
            throw new InvalidDataException($"claims {width} × {height} pixels; an image has from 1 to {MostPixels:N0}");
        }

        return channels is >= 1 and <= MostChannels && width * height * channels * size is var bytes && bytes <= Array.MaxLength
            ? (int)bytes
            : throw new InvalidDataException(
                $"has {channels} numbers of {8 * size} bits for each pixel; give each image a file of its own"
            );
    }

    /// <summary>From numbers in this machine's byte order, with each pixel's channels together. Their kind is u, i or f, as NumPy has it.</summary>
    public static Raster Of(int width, int height, int channels, char kind, int size, byte[] bytes)
    {
        Raster From<T, TSample>()
            where T : unmanaged, INumber<T>
            where TSample : INumber<TSample> =>
            Of<T, TSample>(width, height, channels, MemoryMarshal.Cast<byte, T>(bytes)) with
            {
                Depth = $"{8 * size}-bit {(kind == 'f' ? "floats" : "integers")}",
            };

        return (kind, size) switch
        {
            ('u', 1) => From<byte, byte>(),
            ('u', 2) => From<ushort, ushort>(),
            ('u', 4) => From<uint, double>(),
            ('u', 8) => From<ulong, double>(),
            ('i', 1) => From<sbyte, float>(),
            ('i', 2) => From<short, float>(),
            ('i', 4) => From<int, double>(),
            ('i', 8) => From<long, double>(),
            ('f', 2) => From<Half, float>(),
            ('f', 4) => From<float, float>(),
            ('f', 8) => From<double, double>(),
            _ => throw new InvalidDataException($"has numbers of {8 * size} bits, which cannot be read"),
        };
    }

    /// <summary>The samples themselves, if they are of this type.</summary>
    public T[] As<T>()
        where T : INumber<T> =>
        Samples switch
        {
            T[] own => own,
            byte[] bytes => Converted<byte, T>(bytes),
            ushort[] counts => Converted<ushort, T>(counts),
            float[] singles => Converted<float, T>(singles),
            _ => Converted<double, T>((double[])Samples),
        };

    private static TTo[] Converted<TFrom, TTo>(ReadOnlySpan<TFrom> numbers)
        where TFrom : INumber<TFrom>
        where TTo : INumber<TTo>
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            return (TTo[])(object)numbers.ToArray();
        }

        var converted = new TTo[numbers.Length];
        for (int k = 0; k < numbers.Length; k++)
        {
            converted[k] = TTo.CreateTruncating(numbers[k]);
        }

        return converted;
    }

    /// <summary>A colour becomes the mean of its three channels, which keeps a sine a sine. Alpha is ignored.</summary>
    private static Raster Of<T, TSample>(int width, int height, int channels, ReadOnlySpan<T> numbers)
        where T : INumber<T>
        where TSample : INumber<TSample>
    {
        int colours = channels < Colours ? 1 : Colours;
        var saturated = new BitArray(width * height);
        bool canSaturate = typeof(T) == typeof(byte) || typeof(T) == typeof(ushort);
        for (int at = 0; canSaturate && numbers[at..].IndexOf(T.CreateTruncating(ushort.MaxValue)) is >= 0 and var ahead; at += ahead + 1)
        {
            saturated[(at + ahead) / channels] |= (at + ahead) % channels < colours;
        }

        if (channels == 1)
        {
            return new(width, height, Converted<T, TSample>(numbers), saturated);
        }

        float[] means = new float[width * height];
        for (int pixel = 0; pixel < means.Length; pixel++)
        {
            double sum = 0;
            foreach (T channel in numbers.Slice(pixel * channels, colours))
            {
                sum += double.CreateTruncating(channel);
            }

            means[pixel] = (float)(sum / colours);
        }

        return new(width, height, means, saturated);
    }
}
