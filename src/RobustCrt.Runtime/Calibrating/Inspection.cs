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
        RequireVersion(calibration.Version);
        if (calibration.Readings is not { Count: > 0 } readings || !readings.All(IsSound))
        {
            throw new CalibrationException("The calibration is damaged: a reading's corrections are missing or out of range.");
        }

        if (calibration.Sigma is not (> 0 and < double.PositiveInfinity))
        {
            throw new CalibrationException("The calibration is damaged: its Sigma is missing or not positive.");
        }

        RequireSame("number of readings", readings.Count, scheme.Count);
        RealChannel[] channels = RealChannel.Of(scheme);
        for (int i = 0; i < channels.Length; i++)
        {
            RequireSame(Invariant($"period for reading {i + 1}"), readings[i].Period, channels[i].Period);
            RequireSame(Invariant($"full scale for reading {i + 1}"), readings[i].FullScale, channels[i].FullScale);
            RequireSame(Invariant($"offset for reading {i + 1}"), readings[i].DeclaredOffset, channels[i].Offset);
        }

        RequireSame("Min", calibration.Min, scheme.Min.ToDouble());
        RequireSame("Max", calibration.Max, scheme.Max.ToDouble());
    }

    public static void RequireVersion(int version)
    {
        if (version != Calibration.CurrentVersion)
        {
            throw new CalibrationException(
                version > Calibration.CurrentVersion
                    ? Invariant(
                        $"The calibration has the newer version {version}, and this reads version {Calibration.CurrentVersion}. Update RobustCrt."
                    )
                    : "The calibration is damaged: it has no version."
            );
        }
    }

    /// <summary>No offset or ripple is as much as a turn.</summary>
    private static bool IsSound(ReadingCalibration? reading) =>
        reading is { IsWhole: true, Direction: 1 or -1, Noise: > 0 and < double.PositiveInfinity }
        && reading.Cosines.Count == reading.Sines.Count
        && reading.Cosines.Count <= Unit.MostHarmonics
        && reading.Cosines.Concat(reading.Sines).Append(reading.Offset).All(turns => Math.Abs(turns) <= 1);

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
