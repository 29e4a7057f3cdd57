using RobustCrt.Logs;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Follows one series of rows.</summary>
internal interface ITrack
{
    void Elapse(double time);

    /// <summary>Takes the row that its decoder has just decoded, and gives that row the tracker's result.</summary>
    void Update(double guess, double spread);
}

/// <summary>Decodes rows of numerals with a <see cref="Reconstructor"/>, whatever the types of its readings and values.</summary>
internal abstract class RowDecoder(Plan plan)
{
    /// <summary>Two ways of working out one folding's value differ by less than this share of a period, or by an integer's rounding.</summary>
    private const double Rounding = 1e-3;

    private readonly double? _circle = plan.Scheme.IsCircle ? plan.Scheme.Period?.ToDouble() : null;
    private readonly double _sameFolding = plan.Scheme.IsReal ? Rounding * plan.Scheme.ShortestPeriod.ToDouble() : 1;

    /// <summary>The result for the last row.</summary>
    public DecodedRow Row { get; } = new(plan.Scheme.Count);

    public abstract Reconstructor Decoder { get; }

    public static RowDecoder For(Device device) =>
        device.Plan.Scheme.IsReal ? new RowDecoder<double, double>(device, Reconstructor.OfReals)
        : device.Plan.ValueWidth == Width.Wide ? new RowDecoder<long, System.Numerics.BigInteger>(device, Reconstructor.OfIntegers)
        : new RowDecoder<long, long>(device, Reconstructor.OfLongs);

    /// <summary>Decodes a row by its own readings.</summary>
    public abstract void Decode(ReadOnlySpan<Numeral> readings);

    /// <summary>One raw reading of the last row, or NaN. A row with a damaged cell has no readings.</summary>
    public abstract double Reading(int index);

    /// <summary>Finds the best foldings of the last row, and returns how many there are.</summary>
    public abstract int FindCandidates(double guess, double spread, Span<Candidate<double>> best);

    public abstract ITrack CreateTrack(double step);

    /// <summary>Decodes an image of raw readings, in which NaN is a missing one.</summary>
    public abstract void DecodeFrame(double[][] columns, float[] noise, int width, double[] values, float[] support, FrameOptions options);

    public Amount AmountOf(double value) => plan.Scheme.IsReal ? new(value) : new(value, (long)value);

    public bool AreSameFolding(double first, double second) =>
        Math.Abs(_circle is { } circle ? Math.IEEERemainder(first - second, circle) : first - second) <= _sameFolding;

    /// <summary>Takes the value of some folding. Only one folding can be within the bounds, and the decoder would have found it.</summary>
    public void Prefer(double value)
    {
        if (Row.IsValid && !AreSameFolding(value, Row.Value.Real))
        {
            Replace(value, ReconstructionStatus.Inconsistent, Row.Ignored);
        }
    }

    /// <summary>Takes the result away from a row whose time cannot be read. A row that was invalid anyway keeps its first cause.</summary>
    public void RejectTime(int column)
    {
        Row.TimeColumn = Row.IsValid || Row.IsPartial ? column : null;
        Row.Invalidate();
    }

    /// <summary>Takes a result that the row's own readings did not give.</summary>
    protected abstract void Replace(double value, ReconstructionStatus status, long ignored);
}
