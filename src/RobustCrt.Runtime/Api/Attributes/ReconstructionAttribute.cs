namespace RobustCrt;

/// <summary>The options that every declaration shares.</summary>
public abstract class ReconstructionAttribute : Attribute
{
    /// <summary>
    /// The compiler drops RobustCrt's attributes unless this symbol is defined, so that an app which
    /// reflects over its own types does not need this assembly for them.
    /// </summary>
    internal const string KeepSymbol = "ROBUSTCRT_KEEP_ATTRIBUTES";

    private protected ReconstructionAttribute() { }

    /// <summary>How to find the folding numbers. The default reaches the error limit.</summary>
    public ReconstructionMethod Method { get; set; }

    /// <summary>
    /// The largest error expected, inclusive, in the readings' unit. The analyzer checks that it is
    /// achievable, and readings further off are <see cref="ReconstructionStatus.Inconsistent"/>.
    /// </summary>
    public double Tolerance { get; set; }

    /// <summary>The relative size of each reading's error, in its own unit. Equal by default.</summary>
    public double[]? Noise { get; set; }

    /// <summary>
    /// The standard deviation of a reading's error, in its own unit, times its <see cref="Noise"/>. It adds FindCandidates,
    /// ReconstructNear, ReconstructManyNear, ReconstructFrame and Crt.Tracker, which are for errors past the bound.
    /// </summary>
    public double Sigma { get; set; }

    /// <summary>
    /// How many readings the declaration can do without. A missing reading, which is NaN or null, uses up one, and a wild one two.
    /// The bound is then the least of any set that may be left.
    /// </summary>
    public int Spares { get; set; }
}
