using RobustCrt.Calibrating;
using RobustCrt.Calibrations;
using RobustCrt.Declarations;

namespace RobustCrt;

public sealed partial class Calibration
{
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

    private static Scheme SchemeOf(Reconstructor decoder) => (decoder ?? throw new ArgumentNullException(nameof(decoder))).Plan.Scheme;

    private ReadingCalibration Alone(int index) =>
        HasRunout
            ? throw new InvalidOperationException(
                "This calibration has runout, which needs all the readings of a sample. Use WithCalibration."
            )
            : Readings[index];
}
