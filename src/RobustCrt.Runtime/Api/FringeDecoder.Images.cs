using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Engines;

namespace RobustCrt;

// This part takes the images, and gives their raw readings.
public sealed unsafe partial class FringeDecoder
{
    /// <summary>A fit follows the value along lines of the image with about this many pixels in all.</summary>
    private const int PixelsForFit = 100_000;

    /// <summary>More known pixels than a fit draws, but too few to break up the order of the lines.</summary>
    private const int KnownPixelsForFit = PixelsForFit / 10;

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
    public double[][] GetReadings(IReadOnlyList<int> pixels)
    {
        double[][] columns = [.. Enumerable.Range(0, _decoder.Count).Select(_ => new double[Required(pixels).Count])];
        double* row = stackalloc double[_decoder.Count];
        Column* images = stackalloc Column[ImageCount];
        using PinnedArrays pins = _images.Pin(images);
        for (int k = 0; k < pixels.Count; k++)
        {
            float amplitude;
            _reader.Read(images, Checked(pixels[k]), count: 1, Masks, row, stride: 1, &amplitude);
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i][k] = row[i];
            }
        }

        return columns;
    }

    /// <summary>Fits the scanner's offsets, directions and ripple to the images that have been set. Masked, saturated and unlit pixels are left out.</summary>
    /// <param name="known">The true value of each pixel, with NaN where it is not known; or null.</param>
    /// <param name="withRunout">Whether to fit as <see cref="Calibration.FitWithRunout(Reconstructor, IReadOnlyList{double[]}, double[])"/> does.</param>
    /// <exception cref="CalibrationException">The images cannot support a fit.</exception>
    /// <exception cref="InvalidOperationException">An image has never been set.</exception>
    public Calibration FitCalibration(double[]? known = null, bool withRunout = false)
    {
        int length = _images.Length;
        if (known is not null)
        {
            RequireLength(known, nameof(known));
        }

        Column* columns = stackalloc Column[_decoder.Count];
        float[] amplitudes = new float[length];
        fixed (double* readings = new double[_decoder.Count * length])
        {
            ReadAll(readings, amplitudes);
            Column.InBlock(readings, length, new Span<Column>(columns, _decoder.Count));
            var maps = new ReadingMaps(columns, RealChannel.Of(_decoder.Plan.Scheme), amplitudes, Width);
            var noise = new ScanNoise(_decoder);
            noise.Survey(maps, _reader.HasPhases);

            IEnumerable<int> onLines = maps.Lines(PixelsForFit)
                .SelectMany(line => Enumerable.Range(0, line.Length).Select(k => line.First + k * line.Step));
            double[] row = new double[_decoder.Count];
            bool IsLit(int pixel) => amplitudes[pixel] >= noise.DarkBelow;
            bool IsKnown(int pixel) => RealChannel.IsFinite(known![pixel]) && IsLit(pixel) && maps.TryRead(pixel, row);

            // The lines may miss every known value, so those are sampled by themselves.
            int[] withKnown = [.. Enumerable.Range(0, known?.Length ?? 0).Where(IsKnown)];
            int[] pixels = [.. onLines.Where(IsLit).Union(Thinned(withKnown))];
            double[][] log =
            [
                .. Enumerable.Range(0, _decoder.Count).Select(i => Array.ConvertAll(pixels, pixel => columns[i].At<double>(pixel))),
            ];
            double[]? truths = known is null ? null : Array.ConvertAll(pixels, pixel => known[pixel]);
            return withRunout ? Calibration.FitWithRunout(_declared, log, truths) : Calibration.Fit(_declared, log, truths);
        }
    }

    private static IEnumerable<int> Thinned(int[] pixels) =>
        pixels.Length <= KnownPixelsForFit
            ? pixels
            : Enumerable.Range(0, KnownPixelsForFit).Select(k => pixels[(long)k * pixels.Length / KnownPixelsForFit]);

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

    private void ReadAll(double* readings, float[] amplitudes)
    {
        Column* images = stackalloc Column[ImageCount];
        using PinnedArrays pins = _images.Pin(images);
        fixed (float* amplitude = amplitudes)
        {
            for (int start = 0; start < amplitudes.Length; start += TileReader.TilePixels)
            {
                int count = Math.Min(TileReader.TilePixels, amplitudes.Length - start);
                _reader.Read(
                    images,
                    start,
                    count,
                    Masks with
                    {
                        MasksSaturated = true,
                    },
                    readings + start,
                    amplitudes.Length,
                    amplitude + start
                );
            }
        }
    }
}
