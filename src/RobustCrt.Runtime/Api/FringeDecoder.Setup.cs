using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Engines;
using RobustCrt.Setups;

namespace RobustCrt;

// This part turns some lines of the scan into a log, for a check of the set-up and for a fit.
public sealed unsafe partial class FringeDecoder
{
    /// <summary>A fit follows the value along lines of the image with about this many pixels in all.</summary>
    private const int PixelsForFit = 100_000;

    /// <summary>A check keeps no more rows than this anyway.</summary>
    private const int PixelsForCheck = 30_000;

    /// <summary>More known pixels than a fit draws, but too few to break up the order of the lines.</summary>
    private const int KnownPixelsForFit = PixelsForFit / 10;

    /// <summary>Finds what is wrong with the set-up from the images that have been set, as <see cref="SetupCheck"/> does for a log. It also tries other orders of the images.</summary>
    /// <param name="known">The true value of each pixel, with NaN where it is not known; or null.</param>
    /// <remarks>If these images have just been decoded, it judges those values, with what the neighbours have mended. Otherwise it decodes each pixel alone.</remarks>
    /// <exception cref="InvalidOperationException">An image has never been set.</exception>
    public IReadOnlyList<SetupFinding> CheckSetup(double[]? known = null)
    {
        Sampled sample = Sample(PixelsForCheck, known);
        Scan? scan = _decodedVersion == _images.Version ? _last : null;
        SetupFinding[] findings = Check(_declared, sample, sample.Columns, scan).Open(() => OtherOrder(_declared, sample))?.Findings()
            ?? [];
        return [.. findings.Select(WithImageOrders)];
    }

    /// <summary>Fits the scanner's offsets, directions and ripple to the images that have been set. Masked, saturated and unlit pixels are left out.</summary>
    /// <param name="known">The true value of each pixel, with NaN where it is not known; or null.</param>
    /// <param name="withRunout">Whether to fit as <see cref="Calibration.FitWithRunout(Reconstructor, IReadOnlyList{double[]}, double[])"/> does.</param>
    /// <exception cref="CalibrationException">The images cannot support a fit, or a slip in the set-up explains them.</exception>
    /// <exception cref="InvalidOperationException">An image has never been set.</exception>
    public Calibration FitCalibration(double[]? known = null, bool withRunout = false)
    {
        Sampled sample = Sample(PixelsForFit, known);
        Reconstructor plain = _declared.Uncalibrated;
        try
        {
            return Calibration.FitChecked(plain, sample.Columns, sample.Known, withRunout, Check(plain, sample, sample.Columns), () =>
                OtherOrder(plain, sample)
            );
        }
        catch (CalibrationException refusal) when (refusal.Finding is { } finding)
        {
            throw new CalibrationException(WithImageOrders(finding));
        }
    }

    private static IEnumerable<int> Thinned(int[] pixels, int most) =>
        pixels.Length <= most ? pixels : Enumerable.Range(0, most).Select(k => pixels[(long)k * pixels.Length / most]);

    private static SetupCheck Check(Reconstructor decoder, Sampled sample, double[][] columns, Scan? scan = null)
    {
        var check = new SetupCheck(decoder);
        for (int k = 0; k < Math.Min(columns[0].Length, sample.OnLines); k++)
        {
            int pixel = sample.Pixels[k];
            double[] row = Array.ConvertAll(columns, column => column[k]);
            if (k > 0 && pixel - sample.Pixels[k - 1] != sample.Step)
            {
                check.Break();
            }

            if (!Array.TrueForAll(row, double.IsNaN))
            {
                check.Add(row, scan?.ValueAt(pixel) ?? double.NaN, sample.Known?[k] ?? double.NaN, noise: scan?.NoiseAt(pixel) ?? 1);
            }
        }

        return check;
    }

    private SetupFinding WithImageOrders(SetupFinding finding) =>
        new(finding.Kind, finding.Message, [.. finding.Cures.Select(cure => cure.ForScan(ImageCount))]);

    private SetupFinding? OtherOrder(Reconstructor decoder, Sampled sample)
    {
        // These give the misfit of the sinusoids to a few percent.
        const int PixelsForMisfit = 2000;
        int[] first = [.. sample.Pixels.Take(PixelsForCheck)];
        double[][] light = [.. Thinned(sample.Pixels, PixelsForMisfit).Select(Light)];
        return new ImageOrders(decoder, _steps, light, order => Check(decoder, sample, Read(first, order)).Rows).Find();
    }

    private double[] Light(int pixel)
    {
        Column* images = stackalloc Column[ImageCount];
        using PinnedArrays pins = _images.Pin(images);
        double[] light = new double[ImageCount];
        for (int k = 0; k < light.Length; k++)
        {
            light[k] = images[k].At<double>(pixel);
        }

        return light;
    }

    private Sampled Sample(int wanted, double[]? known)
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

            double[] row = new double[_decoder.Count];
            bool IsLit(int pixel) => amplitudes[pixel] >= noise.DarkBelow;
            bool IsKnown(int pixel) => RealChannel.IsFinite(known![pixel]) && IsLit(pixel) && maps.TryRead(pixel, row);
            (int First, int Step, int Length)[] lines = maps.Lines(wanted);
            int[] onLines =
            [
                .. lines.SelectMany(line => Enumerable.Range(0, line.Length).Select(k => line.First + k * line.Step)).Where(IsLit),
            ];

            // The lines may miss every known value, so those are sampled by themselves.
            int[] pixels = [.. onLines.Union(Thinned([.. Enumerable.Range(0, known?.Length ?? 0).Where(IsKnown)], KnownPixelsForFit))];
            double[][] log =
            [
                .. Enumerable.Range(0, _decoder.Count).Select(i => Array.ConvertAll(pixels, pixel => columns[i].At<double>(pixel))),
            ];
            RestoreUnreduced(log, pixels);
            return new(pixels, onLines.Length, lines[0].Step, log, known is null ? null : Array.ConvertAll(pixels, pixel => known[pixel]));
        }
    }

    /// <summary>An image that is the reading itself was reduced by its declared full scale, which may be the very slip that is sought.</summary>
    private void RestoreUnreduced(double[][] log, int[] pixels)
    {
        Column* images = stackalloc Column[ImageCount];
        using PinnedArrays pins = _images.Pin(images);
        for (int i = 0, first = 0; i < _steps.Length; first += _steps[i++])
        {
            for (int k = 0; _steps[i] == 1 && k < pixels.Length; k++)
            {
                log[i][k] = double.IsNaN(log[i][k]) ? double.NaN : images[first].At<double>(pixels[k]);
            }
        }
    }

    private void ReadAll(double* readings, float[] amplitudes)
    {
        Column* images = stackalloc Column[ImageCount];
        using PinnedArrays pins = _images.Pin(images);
        MaskRules rules = Masks with { MasksSaturated = true };
        fixed (float* amplitude = amplitudes)
        {
            for (int start = 0; start < amplitudes.Length; start += TileReader.TilePixels)
            {
                int count = Math.Min(TileReader.TilePixels, amplitudes.Length - start);
                _reader.Read(images, start, count, rules, readings + start, amplitudes.Length, amplitude + start);
            }
        }
    }

    /// <summary>Some lit pixels of the scan.</summary>
    /// <param name="Pixels">Those on lines come first, in their order.</param>
    /// <param name="OnLines">How many are on lines.</param>
    /// <param name="Step">The distance between neighbours on a line.</param>
    /// <param name="Columns">Their raw readings.</param>
    /// <param name="Known">Their true values, if any were given.</param>
    private sealed record Sampled(int[] Pixels, int OnLines, int Step, double[][] Columns, double[]? Known);
}
