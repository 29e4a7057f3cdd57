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
    private readonly bool _needsWholes;

    protected RowDecoder(Plan plan)
    {
        _needsWholes = !plan.Scheme.IsReal;
        Row = new DecodedRow(plan.Scheme.Count);
    }

    /// <summary>The result for the last row.</summary>
    public DecodedRow Row { get; }

    public static RowDecoder For(Plan plan) => plan.Scheme.IsReal ? new RealRows(plan) : new IntegerRows(plan);

    public void Decode(ReadOnlySpan<Numeral> readings)
    {
        Row.Trouble = default;
        for (int i = readings.Length - 1; i >= 0; i--)
        {
            bool lacksWhole = _needsWholes && readings[i] is { Fault: Fault.None, Whole: null };
            Fault fault = lacksWhole ? Fault.NotWhole : readings[i].Fault;
            Row.Readings[i] = fault == Fault.None ? readings[i].Real : double.NaN;
            Row.Trouble = fault == Fault.None ? Row.Trouble : (i, fault);
        }

        if (Row.Trouble.Fault == Fault.None)
        {
            DecodeUsable(readings);
            return;
        }

        Row.Value = Amount.None;
        Row.Status = ReconstructionStatus.InvalidInput;
        Row.Residual = double.NaN;
    }

    protected abstract void DecodeUsable(ReadOnlySpan<Numeral> readings);

    private sealed class RealRows(Plan plan) : RowDecoder(plan)
    {
        private readonly Reconstructor<double, double> _decoder = Reconstructor.OfReals(plan);
        private readonly Dial[] _dials = Dial.Of(plan.Scheme);

        protected override void DecodeUsable(ReadOnlySpan<Numeral> readings)
        {
            (double value, Row.Status, Row.Residual) = _decoder.Decode(Row.Readings);
            Row.Value = new Amount(value);
            for (int i = 0; i < _dials.Length; i++)
            {
                Row.Misfits[i] = _dials[i].Misfit(Row.Readings[i], value);
            }
        }
    }

    private sealed class IntegerRows : RowDecoder
    {
        private readonly Reconstructor<long, long>? _short;
        private readonly Reconstructor<long, BigInteger>? _long;
        private readonly (long Period, long Counts, long Scale, long Offset)[] _channels;
        private readonly long[] _readings;

        public IntegerRows(Plan plan)
            : base(plan)
        {
            static long Whole(Rational number) => (long)number.Numerator;

            _short = plan.ValueWidth == Width.Wide ? null : Reconstructor.OfLongs(plan);
            _long = _short is null ? Reconstructor.OfIntegers(plan) : null;
            _channels =
            [
                .. plan.Scheme.Channels.Select(each =>
                    (Whole(each.Period), Whole(each.FullScale.Abs()), Whole(each.Scale), Whole(each.Offset))
                ),
            ];
            _readings = new long[_channels.Length];
        }

        protected override void DecodeUsable(ReadOnlySpan<Numeral> readings)
        {
            for (int i = 0; i < _readings.Length; i++)
            {
                Int128 reading = readings[i].Whole.GetValueOrDefault();
                _readings[i] = (long)(reading >= 0 && reading < _channels[i].Counts ? reading : reading % _channels[i].Counts);
            }

            if (_short is not null)
            {
                (long value, Row.Status, Row.Residual) = _short.Decode(_readings);
                Row.Value = new Amount(value, value);
                for (int i = 0; i < _channels.Length; i++)
                {
                    Row.Misfits[i] = Misfit(i, value % _channels[i].Period);
                }
            }
            else if (_long is not null)
            {
                (BigInteger value, Row.Status, Row.Residual) = _long.Decode(_readings);
                Row.Value = new Amount((double)value, Digits: value.ToString(CultureInfo.InvariantCulture));
                for (int i = 0; i < _channels.Length; i++)
                {
                    Row.Misfits[i] = Misfit(i, (long)(value % _channels[i].Period));
                }
            }
        }

        /// <summary>A period is below 2^62, so each sum here fits a long.</summary>
        private double Misfit(int i, long rest)
        {
            (long period, long counts, long scale, long offset) = _channels[i];
            long apart = ((_readings[i] - offset) % counts * scale - rest) % period;
            apart += apart < 0 ? period : 0;
            return (double)(apart > period / 2 ? apart - period : apart) / scale;
        }
    }
}
