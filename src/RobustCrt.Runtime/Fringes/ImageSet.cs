using System.Runtime.InteropServices;
using RobustCrt.Engines;
using static System.FormattableString;

namespace RobustCrt.Aids;

/// <summary>The images of one scan, each copied in its own type and with no gaps between its rows.</summary>
internal sealed unsafe class ImageSet(int width, int height, int count)
{
    /// <summary>Each image is followed by this many pixels, so that its last pixels can be loaded as a whole vector.</summary>
    public const int Padding = 64;

    // Arrays of long keep their pixels aligned, and hold more than 2 GB.
    private readonly long[][] _pixels = new long[count][];
    private readonly GCHandle[] _handles = new GCHandle[count];
    private readonly TypeCode[] _types = new TypeCode[count];

    public int Width => width;

    public int Height => height;

    public int Length => width * height;

    public int Count => count;

    /// <summary>It changes whenever an image is set.</summary>
    public long Version { get; private set; }

    /// <summary>Pins the images until the result is disposed of, and presents each as a column.</summary>
    /// <exception cref="InvalidOperationException">One of them has never been set.</exception>
    public PinnedArrays Pin(Column* images)
    {
        if (Array.IndexOf(_pixels, null) is >= 0 and var missing)
        {
            throw new InvalidOperationException(
                Invariant($"Image {missing} has not been set. Call SetImage for each of the {count} images.")
            );
        }

        var pins = PinnedArrays.Of(_pixels, _handles, images);
        for (int k = 0; k < count; k++)
        {
            images[k] = new Column(images[k].First, _types[k]);
        }

        return pins;
    }

    /// <param name="index">Which of the images it is.</param>
    /// <param name="pixels">The first pixel of the first row.</param>
    /// <param name="bytes">The length of the buffer, or null if it is not known.</param>
    /// <param name="stride">The bytes from one row to the next, or 0 for rows with no gaps.</param>
    /// <param name="type">The type of the pixels.</param>
    public void Set(int index, byte* pixels, long? bytes, int stride, TypeCode type)
    {
        long row = (long)width * Column.SizeOf(type);
        long step = stride == 0 ? row : stride;
        if (index < 0 || index >= count)
        {
            throw new ArgumentOutOfRangeException(nameof(index), index, Invariant($"The images are numbered from 0 to {count - 1}."));
        }

        if ((bytes is null ? Math.Abs(step) : step) < row)
        {
            throw new ArgumentOutOfRangeException(nameof(stride), stride, Invariant($"The stride is in bytes, and a row takes {row}."));
        }

        long needed = step * (height - 1) + row;
        if (bytes < needed)
        {
            throw new ArgumentException(
                Invariant($"An image of {width} × {height} pixels takes {needed} bytes, and the buffer has {bytes}."),
                nameof(pixels)
            );
        }

        long words = (row * height + Padding * Column.SizeOf(type)) / sizeof(long) + 1;
        _pixels[index] = _pixels[index]?.Length >= words ? _pixels[index] : new long[words];
        _types[index] = type;
        Version++;
        fixed (long* copy = _pixels[index])
        {
            for (int y = 0; y < height; y++)
            {
                Buffer.MemoryCopy(pixels + y * step, (byte*)copy + y * row, row, row);
            }
        }
    }
}
