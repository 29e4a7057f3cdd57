using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Decoders;

/// <summary>
/// The arithmetic of one reading's errors, which correcting and encoding share. It works on <i>phases</i>, which count in the direction
/// of the declared full scale. Reals hold a phase in turns, and integers in parts of a count, so that only the last result is rounded.
/// </summary>
internal sealed class Sensor
{
    /// <summary>Each harmonic rounds a few times, and with this many parts to a count all of that stays near a tenth of a count.</summary>
    private const int CalibratedParts = 64;

    /// <summary>The error that the sine and the cosine may add to an integer's correction, in counts.</summary>
    private const double CountPrecision = 1.0 / 16;

    private readonly KernelBuilder _code;
    private readonly int _parts;

    /// <param name="code">Receives the arithmetic.</param>
    /// <param name="channel">The reading as it is declared.</param>
    /// <param name="errors">Its corrections, or null for a perfect sensor.</param>
    /// <param name="precision">How far a real may be off, in turns.</param>
    public Sensor(KernelBuilder code, Channel channel, ReadingCalibration? errors, double precision)
    {
        _code = code;
        _parts = errors is null ? 1 : CalibratedParts;
        Channel = channel;
        Turn = code.IsReal ? 1 : channel.FullScale.Abs() * _parts;
        Direction = errors?.Direction ?? 1;
        Rational offset = Rational.Exactly(errors?.Offset ?? 0) * Turn;
        Offset = code.IsReal ? offset : offset.Round();

        double turn = Turn.ToDouble();
        Harmonics Of(IReadOnlyList<double>? cosines, IReadOnlyList<double>? sines) =>
            new(
                code,
                [.. (cosines ?? []).Select(size => size * turn)],
                [.. (sines ?? []).Select(size => size * turn)],
                code.IsReal ? precision : CountPrecision * _parts
            );

        Ripple = Of(errors?.Cosines, errors?.Sines);
        Runout = Of(errors?.RunoutCosines, errors?.RunoutSines);
    }

    public Channel Channel { get; }

    /// <summary>One period, as a phase.</summary>
    public Rational Turn { get; }

    /// <summary>−1 if the reading runs against its declaration.</summary>
    public int Direction { get; }

    public Rational Offset { get; }

    public Harmonics Ripple { get; }

    public Harmonics Runout { get; }

    /// <summary>The angle of a nonius disc in turns, from the raw phases of its first two tracks.</summary>
    public static Sum DiscAngle(IReadOnlyList<Sensor> sensors, IReadOnlyList<Sum> phases) =>
        phases[0] / sensors[0].Turn - phases[1] / sensors[1].Turn * (sensors[0].Direction * sensors[1].Direction);

    public Sum Phase(Sum reading) => reading * (Turn / Channel.FullScale);

    /// <summary>The reading at a phase. An integer is rounded and reduced to one period, and a real is left as it is.</summary>
    public Sum Reading(string name, Sum phase)
    {
        if (_code.IsReal)
        {
            return phase * Channel.FullScale;
        }

        BigInteger counts = Channel.FullScale.Abs().Numerator;
        return _code.Mod(name, _code.RoundedQuotient(phase * Channel.FullScale.Sign, _parts), counts);
    }
}
