using System.Globalization;
using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Decodes rows of numerals, for integers or for reals.</summary>
internal abstract class RowDecoder
{
    /// <summary>Two ways of working out one folding's value differ by less than this share of a period, or by an integer's rounding.</summary>
    private const double Rounding = 1e-3;

    private readonly bool _needsWholes;
    private readonly int _spares;
    private readonly RealChannel[] _channels;
    private readonly double[] _bounds;
    private readonly double? _circle;
    private readonly double _sameFolding;
    private readonly Calibration? _calibration;
    private readonly double[] _used;

    protected RowDecoder(Device device)
    {
        (Plan plan, _calibration) = device;
        _used = new double[plan.Scheme.Count];
        _needsWholes = !plan.Scheme.IsReal;
        _spares = plan.Declaration.Spares;
        _channels = RealChannel.Of(plan.Scheme);
        _bounds = [.. plan.ReadingBounds.Select(bound => bound.ToDouble())];
        _circle = plan.Scheme.IsCircle ? plan.Scheme.Period?.ToDouble() : null;
        _sameFolding = _needsWholes ? 1 : Rounding * _channels.Min(channel => channel.Period);
        Row = new DecodedRow(plan.Scheme.Count);
    }

    /// <summary>The result for the last row.</summary>
    public DecodedRow Row { get; }

    /// <summary>Its readings after any correction, and NaN for those that it lacks. A row with a damaged cell lacks all.</summary>
    public ReadOnlySpan<double> Used => _used;

    public static RowDecoder For(Device device) => device.Plan.Scheme.IsReal ? new RealRows(device) : new IntegerRows(device);

    public void Decode(ReadOnlySpan<Numeral> readings)
    {
        Row.Trouble = default;
        Row.TimeColumn = null;
        int empties = 0;
        int faults = 0;
        for (int i = readings.Length - 1; i >= 0; i--)
        {
            bool lacksWhole = _needsWholes && readings[i] is { Fault: Fault.None, Whole: null };
            Fault fault = lacksWhole ? Fault.NotWhole : readings[i].Fault;
            Row.Readings[i] = fault == Fault.None ? readings[i].Real : double.NaN;
            _used[i] = fault == Fault.None ? Reduced(readings[i], i) : double.NaN;
            Row.Trouble = fault == Fault.None ? Row.Trouble : (i, fault);
            faults += fault == Fault.None ? 0 : 1;
            empties += fault == Fault.Empty ? 1 : 0;
        }

        Row.IsPartial = faults == empties && empties > _spares && empties < readings.Length;
        Correct(isSound: faults == empties);
        if (faults == empties && empties <= _spares)
        {
            DecodeUsable(readings);

            return;
        }

        Row.Invalidate();
    }

    /// <summary>Takes the result away from a row whose time cannot be read. A row that was invalid anyway keeps its first cause.</summary>
    public void RejectTime(int column)
    {
        Row.TimeColumn = Row.IsValid || Row.IsPartial ? column : null;
        Row.Invalidate();
    }

    public Amount AmountOf(double value) => _needsWholes ? new(value, (long)value) : new(value);

    public bool IsSameFolding(double value)
    {
        double apart = value - Row.Value.Real;
        return Math.Abs(_circle is { } circle ? Math.IEEERemainder(apart, circle) : apart) <= _sameFolding;
    }

    /// <summary>Takes the value of some folding. Only one can be within the bounds, and the decoder would have found it.</summary>
    public void Prefer(double value)
    {
        if (Row.IsValid && !IsSameFolding(value))
        {
            Replace(value, ReconstructionStatus.Inconsistent, Row.Ignored);
        }
    }

    /// <summary>Takes a result that the row's own readings did not give.</summary>
    public void Replace(double value, ReconstructionStatus status, long ignored)
    {
        Row.Value = AmountOf(value);
        Row.Status = status;
        Row.Ignored = ignored;
        Row.Residual = 0;
        for (int i = 0; i < _channels.Length; i++)
        {
            Row.Misfits[i] = _channels[i].Misfit(_used[i], value);
            Row.Residual = (ignored >> i & 1) != 0 ? Row.Residual : Math.Max(Row.Residual, Math.Abs(Row.Misfits[i]) / _bounds[i]);
        }
    }

    protected abstract void DecodeUsable(ReadOnlySpan<Numeral> readings);

    /// <summary>An integer may have more digits than a double, until it is within its period.</summary>
    protected virtual double Reduced(Numeral reading, int i) => reading.Real;

    private void Correct(bool isSound)
    {
        if (!isSound)
        {
            Array.Fill(_used, double.NaN);
        }
        else if (_calibration is not null)
        {
            _calibration.CorrectInPlace(_used);
            for (int i = 0; i < _used.Length && _needsWholes; i++)
            {
                _used[i] = double.IsNaN(_used[i]) ? double.NaN : _calibration.WholeCount(i, _used[i]);
            }
        }
    }

    private TValue Take<TValue>(Reconstruction<TValue> result)
    {
        Row.Status = result.Status;
        Row.Residual = result.Residual;
        Row.Ignored = result.Ignored;
        return result.Value;
    }

    private sealed class RealRows(Device device) : RowDecoder(device)
    {
        private readonly Reconstructor<double, double> _decoder = Reconstructor.OfReals(device.Plan);

        protected override void DecodeUsable(ReadOnlySpan<Numeral> readings)
        {
            double value = Take(_decoder.Decode(_used));
            Row.Value = new Amount(value);
            for (int i = 0; i < _channels.Length; i++)
            {
                Row.Misfits[i] = _channels[i].Misfit(_used[i], value);
            }
        }
    }

    private sealed class IntegerRows : RowDecoder
    {
        private readonly Reconstructor<long, long>? _short;
        private readonly Reconstructor<long, BigInteger>? _long;
        private readonly (long Period, long Counts, long Scale, long Offset)[] _wholes;
        private readonly long[] _readings;
        private readonly long?[] _present;

        public IntegerRows(Device device)
            : base(device)
        {
            static long Whole(Rational number) => (long)number.Numerator;

            Plan plan = device.Plan;
            _short = plan.ValueWidth == Width.Wide ? null : Reconstructor.OfLongs(plan);
            _long = _short is null ? Reconstructor.OfIntegers(plan) : null;
            _wholes =
            [
                .. plan.Scheme.Channels.Select(each =>
                    (Whole(each.Period), Whole(each.FullScale.Abs()), Whole(each.Scale), Whole(each.Offset))
                ),
            ];
            _readings = new long[_channels.Length];
            _present = new long?[_channels.Length];
        }

        protected override double Reduced(Numeral reading, int i)
        {
            Int128 whole = reading.Whole.GetValueOrDefault();
            return _readings[i] = (long)(whole >= 0 && whole < _wholes[i].Counts ? whole : whole % _wholes[i].Counts);
        }

        protected override void DecodeUsable(ReadOnlySpan<Numeral> readings)
        {
            for (int i = 0; i < _readings.Length; i++)
            {
                _readings[i] = _calibration is null || double.IsNaN(_used[i]) ? _readings[i] : (long)_used[i];
                _present[i] = readings[i].Whole is null ? null : _readings[i];
            }

            if (_short is not null)
            {
                long value = Run(_short);
                Row.Value = new Amount(value, value);
                for (int i = 0; i < _channels.Length; i++)
                {
                    Row.Misfits[i] = Misfit(i, value % _wholes[i].Period);
                }
            }
            else if (_long is not null)
            {
                BigInteger value = Run(_long);
                Row.Value = new Amount((double)value, Digits: value.ToString(CultureInfo.InvariantCulture));
                for (int i = 0; i < _channels.Length; i++)
                {
                    Row.Misfits[i] = Misfit(i, (long)(value % _wholes[i].Period));
                }
            }
        }

        private TValue Run<TValue>(Reconstructor<long, TValue> decoder)
            where TValue : struct => Take(_spares > 0 ? decoder.DecodeWithGaps(_present) : decoder.Decode(_readings));

        /// <summary>A period is below 2^62, so each sum here fits a long.</summary>
        private double Misfit(int i, long rest)
        {
            (long period, long counts, long scale, long offset) = _wholes[i];
            long apart = ((_readings[i] - offset) % counts * scale - rest) % period;
            apart += apart < 0 ? period : 0;
            return (double)(apart > period / 2 ? apart - period : apart) / scale;
        }
    }
}
