using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Estimating;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>A stack of images, decoded: in floats where they are fine enough, and otherwise in doubles.</summary>
internal sealed class Unwrapped
{
    /// <summary>Long enough to show that values are continuous, and short enough for a sample to see the whole frame.</summary>
    private const int Run = 32;

    private readonly ImageStack _stack;
    private readonly Device _device;
    private readonly int[] _sample;
    private readonly ReconstructionStatus[] _statuses;
    private readonly Fate[] _fates;

    public Unwrapped(ImageStack stack, Device device, bool isAlone, CancellationToken cancellation)
    {
        _stack = stack;
        _device = device;
        _sample = stack.Sample(LogSample.Size, Run);
        _statuses = new ReconstructionStatus[stack.Length];
        _fates = new Fate[stack.Length];
        Noise = new FrameNoise(device, stack, _sample);

        // An integer cannot be NaN, so moduli are decoded as periods, and the values rounded.
        Declaration declaration = device.Plan.Declaration with { Sigma = Noise.Sigma };
        if (!device.Plan.Scheme.IsReal)
        {
            declaration = device.Plan.Scheme.SuitsDoubles
                ? declaration with
                {
                    Kind = DeclarationKind.Periods,
                    Max = device.Plan.Scheme.IsCircle ? null : declaration.Max,
                }
                : throw new ArgumentException("Images take moduli and values of up to 2^44. Narrow the range with --min and --max.");
        }

        Plan plan = Planner.Plan(declaration, cancellation);
        bool suitsSingles = !stack.HasDoubles && NoiseTable.SuitsSingles(device.Plan.Scheme, Noise.Sigma);
        Values = new Raster(
            stack.Width,
            stack.Length / stack.Width,
            suitsSingles ? Decode<float>(plan, isAlone) : Decode<double>(plan, isAlone),
            new(0)
        );
    }

    /// <summary>NaN where a pixel is masked.</summary>
    public Raster Values { get; }

    public FrameNoise Noise { get; }

    public int Moved { get; private set; }

    public Painter Painter => new(Values.As<float>(), _fates, _stack.Width);

    /// <summary>It counts the statuses of all pixels, and measures the misfits of a sample.</summary>
    public Summary Summarize(Finding[] warnings)
    {
        var summary = new Summary(_device, new LogSample(_stack.Name, _stack.Names, _device.Plan.Scheme), warnings) { Noun = "pixel" };
        foreach (ReconstructionStatus status in Enum.GetValues<ReconstructionStatus>())
        {
            summary.Add(status, _statuses.AsSpan().Count(status));
        }

        RowDecoder decoder = RowDecoder.For(_device);
        foreach (int pixel in _sample)
        {
            decoder.Decode(_stack.Readings(pixel));
            decoder.Prefer(Convert.ToDouble(Values.Samples.GetValue(pixel), null));
            decoder.Row.Noise = Noise.At(pixel);
            summary.Measure(decoder.Row);
        }

        return summary;
    }

    private T[] Decode<T>(Plan plan, bool isAlone)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[][] columns = Corrected(_stack.Columns<T>());
        var alone = new T[_stack.Length];
        Reconstructor<double, double> decoder = Reconstructor.OfReals(plan);
        decoder.ReconstructMany(columns, alone, _statuses);
        T[] values = isAlone ? alone : Mended(decoder, columns);
        NoiseModel? integers = _device.Plan.Scheme.IsReal
            ? null
            : NoiseModel.Of(Planner.Plan(_device.Plan.Declaration with { Sigma = Noise.Sigma }, default));
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            _fates[pixel] = Painter.FateOf(_statuses[pixel], isMoved: values[pixel] != alone[pixel]);
            _statuses[pixel] = _fates[pixel] == Fate.Moved ? ReconstructionStatus.Inconsistent : _statuses[pixel];
            values[pixel] = integers is null ? values[pixel] : integers.Finish<T>(double.CreateTruncating(values[pixel]));
        }

        Moved = _fates.AsSpan().Count(Fate.Moved);
        return values;
    }

    private T[] Mended<T>(Reconstructor<double, double> decoder, T[][] columns)
        where T : unmanaged
    {
        float[]? noise = Noise.FollowsAmplitude ? [.. Enumerable.Range(0, _stack.Length).Select(Noise.At)] : null;
        var values = new T[_stack.Length];
        decoder.ReconstructFrame(columns, noise, _stack.Width, values, options: new() { Threads = Environment.ProcessorCount });
        return values;
    }

    private T[][] Corrected<T>(T[][] raw)
        where T : IFloatingPointIeee754<T>
    {
        if (_device.Calibration is not { } calibration)
        {
            return raw;
        }

        T[][] corrected = [.. raw.Select(column => new T[column.Length])];
        Parallel.For(0, _stack.Length / _stack.Width, row =>
        {
            Span<double> sample = stackalloc double[raw.Length];
            for (int pixel = row * _stack.Width; pixel < (row + 1) * _stack.Width; pixel++)
            {
                for (int i = 0; i < raw.Length; i++)
                {
                    sample[i] = double.CreateTruncating(raw[i][pixel]);
                }

                calibration.CorrectInPlace(sample);
                for (int i = 0; i < raw.Length; i++)
                {
                    corrected[i][pixel] = T.CreateTruncating(sample[i]);
                }
            }
        });
        return corrected;
    }
}
