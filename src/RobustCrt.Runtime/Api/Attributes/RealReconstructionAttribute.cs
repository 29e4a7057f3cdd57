namespace RobustCrt;

/// <summary>The options that declarations of real periods share.</summary>
public abstract class RealReconstructionAttribute : ReconstructionAttribute
{
    private protected RealReconstructionAttribute() { }

    /// <summary>The least value. Without <see cref="Max"/>, the values lie on a circle that starts here and is one common period long.</summary>
    public double Min { get; set; }

    /// <summary>The greatest value. A shorter range tolerates more error.</summary>
    public double Max { get; set; }

    /// <summary>
    /// The reading that equals one whole period, such as 1, 360, 2π or 4096. By default periods are
    /// read in the value's unit, and frequencies in turns.
    /// </summary>
    public double FullScale { get; set; }

    /// <summary>Each reading's own full scale, in place of <see cref="FullScale"/>. Negative where it counts backwards.</summary>
    public double[]? FullScales { get; set; }

    /// <summary>What each reading shows at the value 0.</summary>
    public double[]? Offsets { get; set; }
}
