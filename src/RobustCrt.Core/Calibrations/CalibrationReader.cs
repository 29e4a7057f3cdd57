namespace RobustCrt.Calibrations;

/// <summary>Reads a calibration file. A property that was lost, doubled or misspelt would silently change the values, so each is refused.</summary>
internal sealed class CalibrationReader(int version)
{
    /// <summary>A calibration of eight readings takes 8 kB.</summary>
    public const int Longest = 1 << 20;

    /// <param name="text">The file, of which only the first <see cref="Longest"/> characters need be given.</param>
    /// <exception cref="CalibrationException">It is damaged, has a newer version, or is not a calibration.</exception>
    public static Calibration Read(string text)
    {
        if (text.Length >= Longest)
        {
            throw new CalibrationException("A calibration is under 1 MiB, and this file is not.");
        }

        // A newer file may have other properties, and must not be called damaged for that.
        FileValue root = FileValue.Parse(text);
        int version = root.Find(nameof(Calibration.Version))?.Whole() ?? 0;
        Inspection.RequireVersion(version);
        Calibration calibration = root.Object(new CalibrationReader(version).Root);
        Inspection.RequireWhole(calibration);
        return calibration;
    }

    private static double[] Numbers(FileValue? list) => list?.List(item => item.Number()) ?? [];

    private static double? OptionalNumber(FileValue value) => value.UnlessNull()?.Number();

    private static CalibrationDeclaration Declaration(FileValue json) =>
        new()
        {
            Kind = json[nameof(CalibrationDeclaration.Kind)].Text(),
            Sizes = Numbers(json[nameof(CalibrationDeclaration.Sizes)]),
            Span = OptionalNumber(json[nameof(CalibrationDeclaration.Span)]),
            Min = OptionalNumber(json[nameof(CalibrationDeclaration.Min)]),
            Max = OptionalNumber(json[nameof(CalibrationDeclaration.Max)]),
            FullScale = OptionalNumber(json[nameof(CalibrationDeclaration.FullScale)]),
            FullScales = json[nameof(CalibrationDeclaration.FullScales)].List(OptionalNumber),
            Offsets = json[nameof(CalibrationDeclaration.Offsets)].List(OptionalNumber),
            Tolerance = OptionalNumber(json[nameof(CalibrationDeclaration.Tolerance)]),
            Spares = json[nameof(CalibrationDeclaration.Spares)].Whole(),
            Method = json[nameof(CalibrationDeclaration.Method)].Text(),
            Groups = json[nameof(CalibrationDeclaration.Groups)].List(group => group.List(member => member.Whole())),
        };

    private Calibration Root(FileValue json) =>
        new()
        {
            Version = version,
            Declaration = SinceVersion2(json, nameof(Calibration.Declaration))?.Object(Declaration),
            Min = json[nameof(Calibration.Min)].Number(),
            Max = json[nameof(Calibration.Max)].Number(),
            Sigma = json[nameof(Calibration.Sigma)].Number(),
            IsZeroKnown = json[nameof(Calibration.IsZeroKnown)].Flag(),
            IsDirectionKnown = json[nameof(Calibration.IsDirectionKnown)].Flag(),
            Readings = json[nameof(Calibration.Readings)].List(reading => reading.Object(Reading)),
            Notes = SinceVersion2(json, nameof(Calibration.Notes))?.List(note => note.UnlessNull()?.Text() ?? "") ?? [],
        };

    private ReadingCalibration Reading(FileValue json) =>
        new()
        {
            Period = json[nameof(ReadingCalibration.Period)].Number(),
            FullScale = json[nameof(ReadingCalibration.FullScale)].Number(),
            DeclaredOffset = json[nameof(ReadingCalibration.DeclaredOffset)].Number(),
            Direction = json[nameof(ReadingCalibration.Direction)].Whole(),
            Offset = json[nameof(ReadingCalibration.Offset)].Number(),
            Cosines = Numbers(json[nameof(ReadingCalibration.Cosines)]),
            Sines = Numbers(json[nameof(ReadingCalibration.Sines)]),
            RunoutCosines = Numbers(SinceVersion2(json, nameof(ReadingCalibration.RunoutCosines))),
            RunoutSines = Numbers(SinceVersion2(json, nameof(ReadingCalibration.RunoutSines))),
            Noise = json[nameof(ReadingCalibration.Noise)].Number(),
        };

    /// <summary>A property that version 1 may lack, and that may be null in any version.</summary>
    private FileValue? SinceVersion2(FileValue json, string name) => (version > 1 ? json[name] : json.Find(name))?.UnlessNull();
}
