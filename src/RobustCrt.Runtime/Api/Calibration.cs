using RobustCrt.Calibrating;
using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>
/// One device's corrections: for each reading a direction, an offset and a ripple. Give it to a decoder's WithCalibration,
/// which then takes raw readings. It is plain data, which System.Text.Json reads and writes.
/// </summary>
public sealed partial class Calibration
{
    /// <summary>The version that this library writes, and the newest that it reads.</summary>
    public const int CurrentVersion = 2;

    /// <summary>The version of the format.</summary>
    public int Version { get; init; }

    /// <summary>The whole declaration that it was fitted under. Version 1 has none.</summary>
    public CalibrationDeclaration? Declaration { get; init; }

    /// <summary>The least value of the declaration.</summary>
    public double Min { get; init; }

    /// <summary>Its greatest value.</summary>
    public double Max { get; init; }

    /// <summary>The standard deviation of a corrected reading's error, in its own unit, times its noise.</summary>
    public double Sigma { get; init; }

    /// <summary>Whether a known value fixed the zero. Otherwise every value may be off by one constant.</summary>
    public bool IsZeroKnown { get; init; }

    /// <summary>Whether known values fixed the direction. Otherwise the value may run backwards.</summary>
    public bool IsDirectionKnown { get; init; }

    /// <summary>The corrections, in the order of the readings.</summary>
    public IReadOnlyList<ReadingCalibration> Readings { get; init; } = [];

    /// <summary>What the fit saw and could not correct, such as backlash, in sentences.</summary>
    public IReadOnlyList<string> Notes
    {
        get => field ?? [];
        init;
    }

    internal bool HasRunout => Readings.Count > 0 && Readings[0].RunoutCosines.Count > 0;

    /// <summary>Throws unless this is whole, of a version that is known, and fitted under the same periods, scales, offsets and range.</summary>
    /// <exception cref="CalibrationException">It is not.</exception>
    public void Check(Reconstructor decoder) => Inspection.Require(this, SchemeOf(decoder));

    /// <summary>Corrects one reading. The result is from 0 up to the full scale, and NaN stays NaN.</summary>
    /// <param name="index">Which of the readings it is.</param>
    /// <param name="reading">As the device gave it.</param>
    /// <exception cref="InvalidOperationException">The calibration has runout, which needs the whole sample: use WithCalibration.</exception>
    public double Correct(int index, double reading) => Alone(index).Correct(reading);

    /// <summary>Corrects one reading, to the nearest whole count.</summary>
    /// <inheritdoc cref="Correct(int, double)"/>
    /// <exception cref="InvalidOperationException">The full scale is not whole.</exception>
    public long Correct(int index, long reading) => WholeCount(index, Alone(index).Correct(reading % Counts(index)));

    /// <inheritdoc cref="Correct(int, long)"/>
    public int Correct(int index, int reading) => checked((int)Correct(index, (long)reading));

    /// <summary>The same for a reading that may be missing, which stays null.</summary>
    /// <inheritdoc cref="Correct(int, double)"/>
    public double? Correct(int index, double? reading) => reading is { } present ? Correct(index, present) : null;

    /// <inheritdoc cref="Correct(int, double?)"/>
    public long? Correct(int index, long? reading) => reading is { } present ? Correct(index, present) : null;

    /// <inheritdoc cref="Correct(int, double?)"/>
    public int? Correct(int index, int? reading) => reading is { } present ? Correct(index, present) : null;

    /// <summary>Corrects a whole sample. One that lacks either of the first two readings has no disc angle, and keeps its runout.</summary>
    internal void CorrectInPlace(Span<double> sample)
    {
        double angle = HasRunout ? DiscAngle(sample[0], sample[1]) : double.NaN;
        for (int i = 0; i < Readings.Count; i++)
        {
            sample[i] = Readings[i].Correct(sample[i], RealChannel.IsFinite(angle) ? Readings[i].Runout(angle) : 0);
        }
    }

    /// <summary>The angle of a nonius disc in turns, from its first two raw readings.</summary>
    internal double DiscAngle(double first, double second) =>
        Nonius.Angle(first / Readings[0].FullScale, second / Readings[1].FullScale, Readings[0].Direction * Readings[1].Direction);

    internal long Counts(int index)
    {
        double fullScale = Math.Abs(Readings[index].FullScale);
        return fullScale == Math.Floor(fullScale)
            ? (long)fullScale
            : throw new InvalidOperationException("This reading does not count in whole numbers. Pass it as a double.");
    }

    internal long WholeCount(int index, double corrected) => (long)Math.Round(corrected) % Counts(index);

    /// <summary>A copy with other parts.</summary>
    internal Calibration With(CalibrationDeclaration? declaration, Scheme? scheme = null)
    {
        RealChannel[]? channels = scheme is null ? null : RealChannel.Of(scheme);
        return new()
        {
            Version = Version,
            Declaration = declaration,
            Min = scheme?.Min.ToDouble() ?? Min,
            Max = scheme?.Max.ToDouble() ?? Max,
            Sigma = Sigma * (channels?[0].FullScale / Readings[0].FullScale ?? 1),
            IsZeroKnown = IsZeroKnown,
            IsDirectionKnown = IsDirectionKnown,
            Readings = channels is null ? Readings : [.. Readings.Select((reading, i) => reading.For(channels[i]))],
            Notes = Notes,
        };
    }

    /// <summary>A declaration with the noise that this leaves. Two digits are all that an estimate of noise has.</summary>
    internal Declaration WithNoise(Declaration declaration)
    {
        static double Rounded(double number) =>
            double.Parse(FormattableString.Invariant($"{number:G2}"), System.Globalization.CultureInfo.InvariantCulture);

        double[] noise = [.. Readings.Select(reading => Rounded(reading.Noise))];
        return declaration with { Sigma = Rounded(Sigma), Noise = noise.All(size => size == 1) ? null : new(noise) };
    }

    private static Scheme SchemeOf(Reconstructor decoder) => (decoder ?? throw new ArgumentNullException(nameof(decoder))).Plan.Scheme;

    private ReadingCalibration Alone(int index) =>
        HasRunout
            ? throw new InvalidOperationException(
                "This calibration has runout, which needs all the readings of a sample. Use WithCalibration."
            )
            : Readings[index];
}
