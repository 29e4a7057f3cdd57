using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>A scan that a <see cref="FringeDecoder"/> has decoded, in floats where they are fine enough and otherwise in doubles.</summary>
internal sealed class Unwrapped
{
    private readonly ImageStack _stack;
    private readonly FringeDecoder _fringes;
    private readonly Device _device;

    public Unwrapped(ImageStack stack, FringeDecoder fringes, Device device)
    {
        _stack = stack;
        _fringes = fringes;
        _device = device;

        // Whether floats are fine enough depends on the noise, which only a first decoding tells.
        float[] singles = new float[device.Plan.Scheme.IsReal && !stack.HasDoubles ? stack.Length : 0];
        FringeReport? first = singles.Length > 0 ? fringes.Decode(singles) : null;
        double[]? doubles = first is not null && NoiseTable.SuitsSingles(device.Plan.Scheme, first.Sigma) ? null : new double[stack.Length];
        Report = doubles is null ? first! : fringes.Decode(doubles);
        Values = new Raster(fringes.Width, fringes.Height, doubles ?? (Array)singles, new(0));
    }

    /// <summary>NaN where a pixel is masked.</summary>
    public Raster Values { get; }

    public FringeReport Report { get; }

    public Painter Painter =>
        new(
            Values.As<float>(),
            [.. _fringes.Statuses.Select((status, pixel) => Painter.FateOf(status, _fringes.WasMoved(pixel)))],
            _stack.Width
        );

    /// <summary>It counts the statuses of all pixels, and measures the misfits of a sample of the lit ones.</summary>
    public Summary Summarize(Finding[] warnings)
    {
        var summary = new Summary(_device, new LogSample(_stack.Name, _stack.Names), warnings)
        {
            Noun = "pixel",
            JumpShare = Report.JumpShare,
        };
        foreach (ReconstructionStatus status in Enum.GetValues<ReconstructionStatus>())
        {
            summary.Add(status, _fringes.Statuses.AsSpan().Count(status));
        }

        int[] pixels = Sample();
        double[][] columns = _fringes.GetReadings(pixels);
        RowDecoder decoder = RowDecoder.For(_device);
        foreach ((int k, int pixel) in pixels.Index())
        {
            decoder.Decode([.. columns.Select(column => Survey.NumeralOf(column[k]))]);
            decoder.Prefer(Convert.ToDouble(Values.Samples.GetValue(pixel), null));
            summary.Measure(decoder.Row);
        }

        return summary;
    }

    /// <summary>Sound pixels in order, from runs that are spread over the frame, so that a fit can follow the value along them.</summary>
    private int[] Sample()
    {
        const int Run = 32;
        bool IsSound(int pixel) =>
            !_stack.IsSaturated(pixel)
            && _fringes.Statuses[pixel] != ReconstructionStatus.InvalidInput
            && _fringes.Amplitudes[pixel] >= Report.SuggestedMinAmplitude;

        int[] starts = [.. Enumerable.Range(0, (_stack.Length + Run - 1) / Run)];
        new Random(1).Shuffle(starts);
        return
        [
            .. starts
                .SelectMany(start => Enumerable.Range(start * Run, Math.Min(Run, _stack.Length - start * Run)))
                .Where(IsSound)
                .Take(LogSample.Size)
                .Order(),
        ];
    }
}
