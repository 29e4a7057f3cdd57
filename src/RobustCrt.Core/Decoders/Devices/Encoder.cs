using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Builds the routine that gives a device's readings at a value. With a calibration, those are its raw readings.</summary>
internal sealed class Encoder
{
    /// <summary>This many halvings leave a real within a few roundings of its answer, for a ripple of up to a tenth of a turn.</summary>
    private const int RealHalvings = 48;

    /// <summary>The two tracks of a disc have nearly the same runout, so each round leaves a small share of the angle's error.</summary>
    private const int RunoutRounds = 16;

    private readonly KernelBuilder _code;
    private readonly Sensor[] _sensors;

    private Encoder(Plan plan)
    {
        _code = Decoder.Start(plan);
        _sensors = Corrections.Sensors(_code, plan);
    }

    /// <param name="plan">The declaration, and any calibration.</param>
    /// <param name="width">The type of an integer value, which may be any number of that type.</param>
    public static Routine Build(Plan plan, Width width)
    {
        var self = new Encoder(plan);
        KernelBuilder code = self._code;
        Node value = Readings.Input(code.Kind, width, "value");

        code.Comment($"Find how far through its period each reading is.");
        Sum[] aims = [.. self._sensors.Select(sensor => code.Let("phase", self.Ideal(sensor, value) * sensor.Direction + sensor.Offset))];
        Sum[] phases =
            plan.Baked?.HasRunout == true ? self.WithRunout(aims) : [.. aims.Select((aim, i) => self.WithRipple(self._sensors[i], aim))];

        code.Comment($"Reduce each reading into one period.");
        Node[] readings = [.. self._sensors.Select((sensor, i) => self.Reduced(sensor, phases[i], Names.Indexed("reading", i)))];
        return new Routine([value], code.Body, []).Slice(readings);
    }

    /// <summary>The phase of a perfect sensor.</summary>
    private Sum Ideal(Sensor sensor, Node value)
    {
        Channel channel = sensor.Channel;
        if (_code.IsReal)
        {
            return (Sum)value / channel.Period + sensor.Phase(channel.Offset);
        }

        // The language's own remainder needs a period of the value's type.
        bool isShort = Widths.Of(0, channel.Period.Numerator) <= value.Width;
        Sum rest = isShort ? _code.Let("rest", _code.Residue(value, channel.Period)) : _code.Mod("rest", value, channel.Period.Numerator);
        Rational share = sensor.Turn / channel.Period;
        return _code.RoundedQuotient(rest * share.Numerator, share.Denominator) + sensor.Phase(channel.Offset);
    }

    /// <summary>The raw phase that is an aim once its ripple has been taken off. Bisection finds one however steep the ripple is.</summary>
    private Sum WithRipple(Sensor sensor, Sum aim)
    {
        if (sensor.Ripple.Reach == 0)
        {
            return aim;
        }

        int bits = Integers.BitLength(new BigInteger(sensor.Ripple.Reach) + 1);
        Rational reach = _code.IsReal ? Rational.Exactly(sensor.Ripple.Reach) : Integers.PowerOfTwo(bits);
        _code.Comment($"Find by bisection the ripple that the reading for {sensor.Channel.Label} has there.");
        Node shift = Variable("shift", 0, reach);
        Node step = Variable("step", reach / 2, reach / 2);
        _code.Repeat("halving", _code.IsReal ? RealHalvings : bits, _ =>
        {
            Node isShort = _code.Less(shift, sensor.Ripple.At("ripple", (aim + shift) / sensor.Turn));
            _code.Assign(shift, _code.Within(_code.Select(isShort, (Sum)shift + step, (Sum)shift - step), -reach, reach));
            _code.Assign(step, _code.IsReal ? (Sum)step / 2 : _code.Quotient(step, 2));
        });
        return aim + shift;
    }

    /// <summary>The runout depends on the raw phases that it changes, so each round starts from the angle of the last.</summary>
    private Sum[] WithRunout(Sum[] aims)
    {
        // Twice the sum of the terms leaves room for the roundings, and for the power of two over which a ripple is sought.
        Rational[] reaches = [.. _sensors.Select(sensor => Rational.Exactly(2 * (sensor.Ripple.Reach + sensor.Runout.Reach + 1)))];
        Node[] errors = [.. reaches.Select(reach => Variable("error", 0, reach))];
        Sum[] Phases() => [.. aims.Select((aim, i) => aim + errors[i])];

        _code.Repeat("round", RunoutRounds, _ =>
        {
            Sum[] moved = [.. _sensors.Select((sensor, i) => aims[i] + sensor.Runout.At("runout", Sensor.DiscAngle(_sensors, Phases())))];
            for (int i = 0; i < errors.Length; i++)
            {
                _code.Assign(errors[i], _code.Within(WithRipple(_sensors[i], moved[i]) - aims[i], -reaches[i], reaches[i]));
            }
        });
        return Phases();
    }

    /// <summary>A variable of a loop, which has to know its whole range before anything is built on it.</summary>
    private Node Variable(string name, Rational initial, Rational reach)
    {
        Node variable = _code.Variable(name, initial);
        (variable.Low, variable.High, variable.Magnitude, variable.IsWhole) = (-reach.Ceiling(), reach.Ceiling(), reach.ToDouble(), false);
        return variable;
    }

    private Node Reduced(Sensor sensor, Sum phase, string name)
    {
        if (!_code.IsReal)
        {
            // A modulus of 1 always reads 0, and a variable for that would go unused.
            Sum reading = sensor.Reading(name, phase);
            return reading.Terms.Count == 0 ? _code.ToNode(reading) : _code.Define(name, _code.ToNode(reading));
        }

        // A number just below a whole turn can round up to it.
        Rational fullScale = sensor.Channel.FullScale;
        Sum turns = _code.Let("turns", phase * fullScale.Sign);
        Sum within = _code.Let("within", (Sum)_code.ToNode(turns - _code.Quotient(turns, 1)) * fullScale.Abs());
        return _code.Define(name, _code.Select(_code.LessOrEqual(fullScale.Abs(), within), 0, within));
    }
}
