using RobustCrt.Engines;

namespace RobustCrt;

// This part takes the images, and gives their raw readings.
public sealed unsafe partial class FringeDecoder
{
    /// <summary>Copies one image, so the buffer can be used again at once.</summary>
    /// <param name="index">Which image it is, from 0. All the steps of the first reading come first.</param>
    /// <param name="pixels">The image, row by row. The buffer may be longer than the image.</param>
    /// <param name="stride">The bytes from the start of one row to the start of the next, or 0 if there are no gaps between the rows.</param>
    /// <param name="type">What the pixels are.</param>
    /// <exception cref="ArgumentException">The index, the stride or the buffer's length is wrong. Nothing has been changed.</exception>
    public void SetImage(int index, byte[] pixels, int stride = 0, PixelType type = PixelType.Gray8) =>
        Set<byte>(index, Required(pixels), stride, CodeOf(type));

    /// <summary>Copies one image of up to 16 bits.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    [CLSCompliant(false)]
    public void SetImage(int index, ushort[] pixels, int stride = 0) => Set<ushort>(index, Required(pixels), stride, TypeCode.UInt16);

    /// <summary>Copies one image of floats, in which NaN masks a pixel.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    public void SetImage(int index, float[] pixels, int stride = 0) => Set<float>(index, Required(pixels), stride, TypeCode.Single);

    /// <summary>Copies one image of doubles, in which NaN masks a pixel.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    public void SetImage(int index, double[] pixels, int stride = 0) => Set<double>(index, Required(pixels), stride, TypeCode.Double);

    /// <summary>Copies one image from unmanaged memory, such as a camera's buffer. The stride is negative if the rows are stored from the bottom up.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    public void SetImage(int index, IntPtr pixels, int stride, PixelType type = PixelType.Gray8) =>
        _images.Set(
            index,
            pixels != IntPtr.Zero ? (byte*)pixels : throw new ArgumentNullException(nameof(pixels)),
            bytes: null,
            stride,
            CodeOf(type)
        );

#if NET
    /// <summary>Copies one image from a span of bytes.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    public void SetImage(int index, ReadOnlySpan<byte> pixels, int stride = 0, PixelType type = PixelType.Gray8) =>
        Set<byte>(index, pixels, stride, CodeOf(type));

    /// <summary>Copies one image of up to 16 bits from a span.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    [CLSCompliant(false)]
    public void SetImage(int index, ReadOnlySpan<ushort> pixels, int stride = 0) => Set<ushort>(index, pixels, stride, TypeCode.UInt16);

    /// <summary>Copies one image from a span of floats.</summary>
    /// <inheritdoc cref="SetImage(int, byte[], int, PixelType)"/>
    public void SetImage(int index, ReadOnlySpan<float> pixels, int stride = 0) => Set<float>(index, pixels, stride, TypeCode.Single);
#endif

    /// <summary>Finds the readings of some pixels from the images as they are now, before any calibration. A masked pixel has NaN.</summary>
    /// <param name="pixels">Each pixel's row times the width, plus its column.</param>
    /// <returns>One column for each reading, in the declaration's units, with a row for each of the pixels.</returns>
    /// <exception cref="InvalidOperationException">An image has never been set.</exception>
    public double[][] GetReadings(IReadOnlyList<int> pixels) => Read(Required(pixels), [.. Enumerable.Range(0, ImageCount)]);

    private static T Required<T>(T? pixels)
        where T : class => pixels ?? throw new ArgumentNullException(nameof(pixels));

    private static TypeCode CodeOf(PixelType type) =>
        type switch
        {
            PixelType.Gray8 => TypeCode.Byte,
            PixelType.Gray16 => TypeCode.UInt16,
            PixelType.Gray32Float => TypeCode.Single,
            _ => throw new ArgumentOutOfRangeException(nameof(type), type, "There is no such type of pixel."),
        };

    private void Set<T>(int index, ReadOnlySpan<T> pixels, int stride, TypeCode type)
        where T : unmanaged
    {
        fixed (T* first = pixels)
        {
            _images.Set(index, (byte*)first, (long)pixels.Length * sizeof(T), stride, type);
        }
    }

    private double[][] Read(IReadOnlyList<int> pixels, int[] order)
    {
        double[][] columns = [.. Enumerable.Range(0, _decoder.Count).Select(_ => new double[pixels.Count])];
        double* row = stackalloc double[_decoder.Count];
        Column* images = stackalloc Column[2 * ImageCount];
        Column* ordered = images + ImageCount;
        using PinnedArrays pins = _images.Pin(images);
        for (int k = 0; k < order.Length; k++)
        {
            ordered[k] = images[order[k]];
        }

        for (int k = 0; k < pixels.Count; k++)
        {
            float amplitude;
            _reader.Read(ordered, Checked(pixels[k]), count: 1, Masks, row, stride: 1, &amplitude);
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i][k] = row[i];
            }
        }

        return columns;
    }
}
