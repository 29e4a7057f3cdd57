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

    protected RowDecoder(Plan plan)
    {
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

    public static RowDecoder For(Plan plan, Calibration? calibration = null) =>
        plan.Scheme.IsReal ? new RealRows(plan, calibration) : new IntegerRows(plan, calibration);

    public void Decode(ReadOnlySpan<Numeral> readings)
    {
        Row.Trouble = default;
        int empties = 0;
        int faults = 0;
        for (int i = readings.Length - 1; i >= 0; i--)
        {
            bool lacksWhole = _needsWholes && readings[i] is { Fault: Fault.None, Whole: null };
            Fault fault = lacksWhole ? Fault.NotWhole : readings[i].Fault;
            Row.Readings[i] = fault == Fault.None ? readings[i].Real : double.NaN;
            Row.Trouble = fault == Fault.None ? Row.Trouble : (i, fault);
            faults += fault == Fault.None ? 0 : 1;
            empties += fault == Fault.Empty ? 1 : 0;
        }

        if (faults == empties && empties <= _spares)
        {
            DecodeUsable(readings);
            return;
        }

        Row.Ignored = 0;
        Row.Value = Amount.None;
        Row.Status = ReconstructionStatus.InvalidInput;
        Row.Residual = double.NaN;
    }

    /// <summary>The last row's readings as they were decoded, or NaN for an invalid row.</summary>
    public void CopyReadings(double[] target)
    {
        for (int i = 0; i < _channels.Length; i++)
        {
            target[i] = Row.IsValid && !double.IsNaN(Row.Readings[i]) ? Used(i) : double.NaN;
        }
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
        if (!Row.IsValid || IsSameFolding(value))
        {
            return;
        }

        Row.Value = AmountOf(value);
        Row.Status = ReconstructionStatus.Inconsistent;
        Row.Residual = 0;
        for (int i = 0; i < _channels.Length; i++)
        {
            Row.Misfits[i] = _channels[i].Misfit(Used(i), value);
            Row.Residual = (Row.Ignored >> i & 1) != 0 ? Row.Residual : Math.Max(Row.Residual, Math.Abs(Row.Misfits[i]) / _bounds[i]);
        }
    }

    protected abstract void DecodeUsable(ReadOnlySpan<Numeral> readings);

    /// <summary>A reading of the last row, after any correction.</summary>
    protected abstract double Used(int i);

    private TValue Take<TValue>(Reconstruction<TValue> result)
    {
        Row.Status = result.Status;
        Row.Residual = result.Residual;
        Row.Ignored = result.Ignored;
        return result.Value;
    }

    private sealed class RealRows(Plan plan, Calibration? calibration) : RowDecoder(plan)
    {
        private readonly Reconstructor<double, double> _decoder = Reconstructor.OfReals(plan);
        private readonly double[] _readings = new double[plan.Scheme.Count];

        protected override double Used(int i) => _readings[i];

        protected override void DecodeUsable(ReadOnlySpan<Numeral> readings)
        {
            for (int i = 0; i < _readings.Length; i++)
            {
                _readings[i] = calibration?.Correct(i, Row.Readings[i]) ?? Row.Readings[i];
            }

            double value = Take(_decoder.Decode(_readings));
            Row.Value = new Amount(value);
            for (int i = 0; i < _channels.Length; i++)
            {
                Row.Misfits[i] = _channels[i].Misfit(_readings[i], value);
            }
        }
    }

    private sealed class IntegerRows : RowDecoder
    {
        private readonly Reconstructor<long, long>? _short;
        private readonly Reconstructor<long, BigInteger>? _long;
        private readonly Calibration? _calibration;
        private readonly (long Period, long Counts, long Scale, long Offset)[] _wholes;
        private readonly long[] _readings;
        private readonly long?[] _present;

        public IntegerRows(Plan plan, Calibration? calibration)
            : base(plan)
        {
            static long Whole(Rational number) => (long)number.Numerator;

            _short = plan.ValueWidth == Width.Wide ? null : Reconstructor.OfLongs(plan);
            _long = _short is null ? Reconstructor.OfIntegers(plan) : null;
            _calibration = calibration;
            _wholes =
            [
                .. plan.Scheme.Channels.Select(each =>
                    (Whole(each.Period), Whole(each.FullScale.Abs()), Whole(each.Scale), Whole(each.Offset))
                ),
            ];
            _readings = new long[_channels.Length];
            _present = new long?[_channels.Length];
        }

        protected override double Used(int i) => _readings[i];

        protected override void DecodeUsable(ReadOnlySpan<Numeral> readings)
        {
            for (int i = 0; i < _readings.Length; i++)
            {
                Int128 reading = readings[i].Whole.GetValueOrDefault();
                long reduced = (long)(reading >= 0 && reading < _wholes[i].Counts ? reading : reading % _wholes[i].Counts);
                _readings[i] = _calibration?.Correct(i, reduced) ?? reduced;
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
