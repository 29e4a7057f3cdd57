using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>Checks a calibration that came from outside.</summary>
internal static class Inspection
{
    /// <summary>A writer of JSON may keep only 15 digits.</summary>
    private const double Rounding = 1e-13;

    /// <exception cref="CalibrationException">It is newer, damaged, or for another declaration.</exception>
    public static void Require(Calibration calibration, Scheme scheme)
    {
        RequireWhole(calibration);
        RequireSame(calibration, scheme, valueUnit: 1, readingUnit: 1);
    }

    /// <summary>The same calibration in a declaration's own units. Integers may count the value and the readings in finer ones.</summary>
    /// <exception cref="CalibrationException">It is newer, damaged, or for another declaration.</exception>
    public static Calibration Adapt(Calibration calibration, Scheme scheme)
    {
        RequireWhole(calibration);
        RealChannel first = RealChannel.Of(scheme)[0];
        bool isInTurns = calibration.Readings[0].FullScale is 1 or -1;
        double valueUnit = scheme.IsReal ? 1 : first.Period / calibration.Readings[0].Period;
        RequireSame(calibration, scheme, valueUnit, readingUnit: !scheme.IsReal && isInTurns ? Math.Abs(first.FullScale) : 1);
        return calibration.With(calibration.Declaration, scheme);
    }

    /// <exception cref="CalibrationException">It is newer or damaged.</exception>
    public static void RequireWhole(Calibration calibration)
    {
        RequireVersion(calibration.Version);
        if (
            calibration.Readings is not { Count: > 0 } readings
            || !readings.All(IsSound)
            || readings.Any(each => each.RunoutSines.Count != readings[0].RunoutSines.Count)
        )
        {
            throw new CalibrationException("The calibration is damaged: a reading's corrections are missing or out of range.");
        }

        if (calibration.Sigma is not (> 0 and < double.PositiveInfinity))
        {
            throw new CalibrationException("The calibration is damaged: its Sigma is missing or not positive.");
        }

        calibration.Declaration?.Read();
    }

    public static void RequireVersion(int version)
    {
        if (version is < 1 or > Calibration.CurrentVersion)
        {
            throw new CalibrationException(
                version > Calibration.CurrentVersion
                    ? Invariant(
                        $"The calibration has the newer version {version}, and this reads up to version {Calibration.CurrentVersion}. Update RobustCrt."
                    )
                    : "The calibration is damaged: it has no version."
            );
        }
    }

    /// <summary>No offset or ripple is as much as a turn.</summary>
    private static bool IsSound(ReadingCalibration? reading) =>
        reading is { IsWhole: true, Direction: 1 or -1, Noise: > 0 and < double.PositiveInfinity }
        && Math.Abs(reading.Offset) <= 1
        && IsSound(reading.Cosines, reading.Sines, Terms.MostHarmonics)
        && IsSound(reading.RunoutCosines, reading.RunoutSines, Terms.RunoutHarmonics);

    private static bool IsSound(IReadOnlyList<double> cosines, IReadOnlyList<double> sines, int most) =>
        cosines.Count == sines.Count && cosines.Count <= most && cosines.Concat(sines).All(turns => Math.Abs(turns) <= 1);

    private static void RequireSame(Calibration calibration, Scheme scheme, double valueUnit, double readingUnit)
    {
        IReadOnlyList<ReadingCalibration> readings = calibration.Readings;
        RequireSame("number of readings", readings.Count, scheme.Count);
        RealChannel[] channels = RealChannel.Of(scheme);
        for (int i = 0; i < channels.Length; i++)
        {
            RequireSame(Invariant($"period for reading {i + 1}"), readings[i].Period * valueUnit, channels[i].Period);
            RequireSame(Invariant($"full scale for reading {i + 1}"), readings[i].FullScale * readingUnit, channels[i].FullScale);
            RequireSame(Invariant($"offset for reading {i + 1}"), readings[i].DeclaredOffset * readingUnit, channels[i].Offset);
        }

        // A circle of reals ends one past the last integer.
        double max = scheme.Max.ToDouble();
        RequireSame("Min", calibration.Min * valueUnit, scheme.Min.ToDouble());
        RequireSame(
            "Max",
            calibration.Max * valueUnit,
            scheme is { IsReal: false, IsCircle: true } && calibration.Max * valueUnit > max + 0.5 ? max + 1 : max
        );
    }

    private static void RequireSame(string what, double stored, double declared)
    {
        if (!(Math.Abs(stored - declared) <= Rounding * Math.Abs(declared)))
        {
            throw new CalibrationException(
                Invariant($"The calibration is for another declaration: its {what} is {stored}, and this one's is {declared}.")
            );
        }
    }
}
