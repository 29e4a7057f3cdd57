using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>
/// One reading's corrections. With u the raw reading over <see cref="FullScale"/>, the corrected one is FullScale × Direction ×
/// (u − Offset − Σ (Cosines[h − 1] cos 2πhu + Sines[h − 1] sin 2πhu)), reduced to one period.
/// </summary>
public sealed class ReadingCalibration
{
    // Null until they are set, so that a file which lacks one is not taken for a flawless unit.
    private readonly int? _direction;
    private readonly double? _offset;
    private readonly IReadOnlyList<double>? _cosines;
    private readonly IReadOnlyList<double>? _sines;

    /// <summary>The declared period, in the value's unit.</summary>
    public double Period { get; init; }

    /// <summary>The declared reading that equals one period.</summary>
    public double FullScale { get; init; }

    /// <summary>The declared reading at value 0, which the decoder still takes off after the correction.</summary>
    public double DeclaredOffset { get; init; }

    /// <summary>1, or −1 where the reading runs against its declaration.</summary>
    public int Direction
    {
        get => _direction ?? 1;
        init => _direction = value;
    }

    /// <summary>In turns.</summary>
    public double Offset
    {
        get => _offset ?? 0;
        init => _offset = value;
    }

    /// <summary>The ripple's cosine terms in turns, from the first harmonic.</summary>
    public IReadOnlyList<double> Cosines
    {
        get => _cosines ?? [];
        init => _cosines = value;
    }

    /// <summary>Its sine terms.</summary>
    public IReadOnlyList<double> Sines
    {
        get => _sines ?? [];
        init => _sines = value;
    }

    /// <summary>The size of the error that is left, relative to <see cref="Calibration.Sigma"/>.</summary>
    public double Noise { get; init; } = 1;

    /// <summary>Whether each of the corrections was set.</summary>
    internal bool IsWhole => _direction is not null && _offset is not null && _cosines is not null && _sines is not null;

    /// <summary>The corrected reading, from 0 up to the size of the full scale.</summary>
    internal double Correct(double reading)
    {
        double turns = RealChannel.Wrap(reading / FullScale);
        double corrected = Math.Sign(FullScale) * Direction * (turns - Offset - Ripple(turns));
        return (corrected - Math.Floor(corrected)) * Math.Abs(FullScale);
    }

    /// <summary>What the correction takes off Direction × the reading, in its own unit.</summary>
    internal double Error(double reading) => FullScale * Direction * (Offset + Ripple(reading / FullScale));

    private double Ripple(double turns)
    {
        double firstCosine = Math.Cos(2 * Math.PI * turns);
        double firstSine = Math.Sin(2 * Math.PI * turns);
        (double cosine, double sine) = (firstCosine, firstSine);
        double ripple = 0;
        for (int h = 0; h < Cosines.Count; h++)
        {
            ripple += Cosines[h] * cosine + Sines[h] * sine;
            (cosine, sine) = (cosine * firstCosine - sine * firstSine, sine * firstCosine + cosine * firstSine);
        }

        return ripple;
    }
}
