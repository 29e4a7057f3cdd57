using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>
/// One reading's corrections. With u the raw reading over <see cref="FullScale"/>, the corrected one is FullScale × Direction ×
/// (u − Offset − Σ (Cosines[h − 1] cos 2πhu + Sines[h − 1] sin 2πhu)), reduced to one period. Runout
/// is taken off as ripple is, with the disc's angle in place of u.
/// </summary>
#if ROBUSTCRT_GENERATOR
internal sealed class ReadingCalibration
#else
public sealed class ReadingCalibration
#endif
{
    // Null until they are set, so that a file which lacks one is not taken for a flawless unit.
    private readonly int? _direction;
    private readonly double? _offset;
    private readonly IReadOnlyList<double>? _cosines;
    private readonly IReadOnlyList<double>? _sines;
    private readonly IReadOnlyList<double>? _runoutCosines;
    private readonly IReadOnlyList<double>? _runoutSines;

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

    /// <summary>The runout's cosine terms in turns, from the first harmonic of the disc's angle. Empty unless it was fitted.</summary>
    public IReadOnlyList<double> RunoutCosines
    {
        get => _runoutCosines ?? [];
        init => _runoutCosines = value;
    }

    /// <summary>Its sine terms.</summary>
    public IReadOnlyList<double> RunoutSines
    {
        get => _runoutSines ?? [];
        init => _runoutSines = value;
    }

    /// <summary>The size of the error that is left, relative to <see cref="Calibration.Sigma"/>.</summary>
    public double Noise { get; init; } = 1;

    /// <summary>The name of the first correction that was never set, or null.</summary>
    internal string? Unset =>
        _direction is null ? nameof(Direction)
        : _offset is null ? nameof(Offset)
        : _cosines is null ? nameof(Cosines)
        : _sines is null ? nameof(Sines)
        : null;

    /// <summary>The corrected reading, from 0 up to the size of the full scale.</summary>
    /// <param name="reading">As the device gave it.</param>
    /// <param name="runout">The runout at this sample, in turns.</param>
    internal double Correct(double reading, double runout = 0)
    {
        double turns = RealChannel.Wrap(reading / FullScale);
        double corrected = Math.Sign(FullScale) * Direction * (turns - Error(turns) - runout);
        return (corrected - Math.Floor(corrected)) * Math.Abs(FullScale);
    }

    /// <summary>The offset and the ripple at a raw reading, all in turns.</summary>
    internal double Error(double turns) => Offset + Series(Cosines, Sines, turns);

    internal double Runout(double discAngle) => Series(RunoutCosines, RunoutSines, discAngle);

    /// <summary>The same corrections for a channel that counts in other units.</summary>
    internal ReadingCalibration For(RealChannel channel) =>
        new()
        {
            Period = channel.Period,
            FullScale = channel.FullScale,
            DeclaredOffset = channel.Offset,
            Direction = Direction,
            Offset = Offset,
            Cosines = Cosines,
            Sines = Sines,
            RunoutCosines = RunoutCosines,
            RunoutSines = RunoutSines,
            Noise = Noise,
        };

    private static double Series(IReadOnlyList<double> cosines, IReadOnlyList<double> sines, double turns)
    {
        if (cosines.Count == 0)
        {
            return 0;
        }

        double firstCosine = Math.Cos(2 * Math.PI * turns);
        double firstSine = Math.Sin(2 * Math.PI * turns);
        (double cosine, double sine) = (firstCosine, firstSine);
        double sum = 0;
        for (int h = 0; h < cosines.Count; h++)
        {
            sum += cosines[h] * cosine + sines[h] * sine;
            (cosine, sine) = (cosine * firstCosine - sine * firstSine, sine * firstCosine + cosine * firstSine);
        }

        return sum;
    }
}
