using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>
/// One device's corrections: for each reading a direction, an offset and a ripple. Give it to a decoder's WithCalibration,
/// which then takes raw readings. It is plain data, which System.Text.Json reads and writes.
/// </summary>
#if ROBUSTCRT_GENERATOR
internal sealed partial class Calibration
#else
public sealed partial class Calibration
#endif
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
}
