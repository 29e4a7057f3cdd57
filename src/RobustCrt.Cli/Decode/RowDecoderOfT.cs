using System.Numerics;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Converts numerals to a decoder's readings, and its results to a row. The library does everything else.</summary>
internal sealed class RowDecoder<TReading, TValue> : RowDecoder
    where TReading : struct, INumber<TReading>
    where TValue : struct, INumber<TValue>
{
    private readonly Reconstructor<TReading, TValue> _decoder;
    private readonly int _spares;
    private readonly long[] _counts;
    private readonly TReading?[] _present;
    private readonly TReading[] _whole;
    private readonly Candidate<TValue>[] _candidates = new Candidate<TValue>[2];

    public RowDecoder(Device device, Func<Plan, Reconstructor<TReading, TValue>> create)
        : base(device.Plan)
    {
        (Plan plan, Calibration? calibration) = device;
        _decoder = calibration is null ? create(plan) : create(plan).WithCorrections(calibration);
        _spares = plan.Declaration.Spares;
        _counts = plan.Scheme.IsReal ? [] : [.. plan.Scheme.Channels.Select(channel => (long)channel.FullScale.Abs().Numerator)];
        _present = new TReading?[_decoder.Count];
        _whole = new TReading[_decoder.Count];
    }

    public override Reconstructor Decoder => _decoder;

    private static bool NeedsWholes => typeof(TReading) == typeof(long);

    public override void Decode(ReadOnlySpan<Numeral> readings)
    {
        Row.Trouble = default;
        Row.TimeColumn = null;
        int empties = 0;
        int faults = 0;
        for (int i = readings.Length - 1; i >= 0; i--)
        {
            Fault fault = NeedsWholes && readings[i] is { Fault: Fault.None, Whole: null } ? Fault.NotWhole : readings[i].Fault;
            _present[i] = fault == Fault.None ? Convert(readings[i], i) : null;
            _whole[i] = _present[i].GetValueOrDefault();
            Row.Readings[i] = fault == Fault.None ? readings[i].Real : double.NaN;
            Row.Trouble = fault == Fault.None ? Row.Trouble : (i, fault);
            faults += fault == Fault.None ? 0 : 1;
            empties += fault == Fault.Empty ? 1 : 0;
        }

        bool isDamaged = faults > empties;
        Row.IsPartial = !isDamaged && empties > _spares && empties < readings.Length;
        if (isDamaged)
        {
            Array.Clear(_present);
        }

        if (isDamaged || empties > _spares)
        {
            Row.Invalidate();
            return;
        }

        Reconstruction<TValue> result = empties == 0 ? _decoder.Decode(_whole) : _decoder.DecodeWithGaps(_present);
        Row.Value = result.Value switch
        {
            long whole => new(whole, whole),
            BigInteger wide => new((double)wide, Digits: wide.ToString(provider: null)),
            _ => new(double.CreateTruncating(result.Value)),
        };
        Row.Status = result.Status;
        Row.Residual = result.Residual;
        Row.Ignored = result.Ignored;
        _decoder.FindMisfits(_present, result.Value, Row.Misfits);
    }

    public override double Reading(int index) => _present[index] is { } reading ? double.CreateTruncating(reading) : double.NaN;

    public override int FindCandidates(double guess, double spread, Span<Candidate<double>> best)
    {
        int count = Math.Min(best.Length, _decoder.FindCandidatesWithGaps(_present, guess, spread, _candidates));
        for (int k = 0; k < count; k++)
        {
            best[k] = new(double.CreateTruncating(_candidates[k].Value), _candidates[k].Cost);
        }

        return count;
    }

    public override ITrack CreateTrack(double step) => new Track(this, _decoder.CreateTracker(step));

    public override void DecodeFrame(
        double[][] columns,
        float[] noise,
        int width,
        double[] values,
        float[] support,
        FrameOptions options
    ) => _decoder.ReconstructFrame(columns, noise, width, values, support, options);

    protected override void Replace(double value, ReconstructionStatus status, long ignored)
    {
        Row.Value = AmountOf(value);
        Row.Status = status;
        Row.Ignored = ignored;
        Row.Residual = 0;
        _decoder.FindMisfits(_present, TValue.CreateTruncating(value), Row.Misfits);
        for (int i = 0; i < Row.Misfits.Length; i++)
        {
            Row.Residual =
                (ignored >> i & 1) != 0 ? Row.Residual : Math.Max(Row.Residual, Math.Abs(Row.Misfits[i]) / _decoder.ErrorBounds[i]);
        }
    }

    /// <summary>An integer may have more digits than a long, until it is within its period.</summary>
    private TReading Convert(Numeral reading, int index)
    {
        if (!NeedsWholes)
        {
            return TReading.CreateTruncating(reading.Real);
        }

        Int128 whole = reading.Whole.GetValueOrDefault();
        return TReading.CreateTruncating((long)(whole >= 0 && whole < _counts[index] ? whole : whole % _counts[index]));
    }

    private sealed class Track(RowDecoder<TReading, TValue> rows, Reconstructor<TReading, TValue>.Tracker tracker) : ITrack
    {
        public void Elapse(double time) => tracker.Elapse(time);

        public void Update(double guess, double spread)
        {
            TrackedValue<TValue> tracked = tracker.UpdateWithGapsNear(rows._present, guess, spread);
            double value = double.CreateTruncating(tracked.Value);
            bool hasValue = tracked.Status != ReconstructionStatus.InvalidInput;
            if (hasValue && !(rows.Row.Status == tracked.Status && rows.AreSameFolding(value, rows.Row.Value.Real)))
            {
                rows.Replace(value, tracked.Status, tracker.Ignored);
            }

            rows.Row.Margin = hasValue ? tracked.Margin : double.NaN;
        }
    }
}
