using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt.Calibrations;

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
        Require(calibration.Readings is { Count: > 0 }, nameof(calibration.Readings), "is missing or empty");
        for (int i = 0; i < calibration.Readings.Count; i++)
        {
            RequireSound(calibration.Readings[i], Invariant($"{nameof(calibration.Readings)}[{i}]"), calibration.Readings[0]);
        }

        Require(calibration.Sigma is > 0 and < double.PositiveInfinity, nameof(calibration.Sigma), "is missing or not positive");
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
                    : "The calibration is damaged: Version is missing or not positive."
            );
        }
    }

    public static CalibrationException Damaged(string property, string fault) => new($"The calibration is damaged: {property} {fault}.");

    public static void Require(bool isSound, string property, string fault)
    {
        if (!isSound)
        {
            throw Damaged(property, fault);
        }
    }

    /// <summary>No offset or ripple is as much as a turn.</summary>
    private static void RequireSound(ReadingCalibration? given, string path, ReadingCalibration first)
    {
        ReadingCalibration reading = given ?? throw Damaged(path, "is missing");
        Require(reading.Unset is null, $"{path}.{reading.Unset}", "is missing");
        Require(reading.Direction is 1 or -1, $"{path}.{nameof(reading.Direction)}", "is neither 1 nor -1");
        Require(reading.Noise is > 0 and < double.PositiveInfinity, $"{path}.{nameof(reading.Noise)}", "is not positive");
        Require(Math.Abs(reading.Offset) <= 1, $"{path}.{nameof(reading.Offset)}", "is more than a turn");
        RequireSound(reading.Cosines, $"{path}.{nameof(reading.Cosines)}", Limits.RippleHarmonics, reading.Cosines.Count);
        RequireSound(reading.Sines, $"{path}.{nameof(reading.Sines)}", Limits.RippleHarmonics, reading.Cosines.Count);
        RequireSound(reading.RunoutCosines, $"{path}.{nameof(reading.RunoutCosines)}", Limits.RunoutHarmonics, first.RunoutCosines.Count);
        RequireSound(reading.RunoutSines, $"{path}.{nameof(reading.RunoutSines)}", Limits.RunoutHarmonics, first.RunoutCosines.Count);
    }

    private static void RequireSound(IReadOnlyList<double> terms, string property, int most, int expected)
    {
        Require(terms.Count <= most, property, Invariant($"has more than {most} terms"));
        Require(terms.Count == expected, property, Invariant($"has {terms.Count} terms where {expected} are expected"));
        Require(terms.All(turns => Math.Abs(turns) <= 1), property, "has a term of more than a turn");
    }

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
