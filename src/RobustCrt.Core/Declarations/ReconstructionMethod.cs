namespace RobustCrt;

/// <summary>How the folding numbers are found. Methods differ only in how much error they tolerate.</summary>
#if ROBUSTCRT_GENERATOR
internal enum ReconstructionMethod
#else
public enum ReconstructionMethod
#endif
{
    /// <summary>Reaches the error limit at the least cost. Past 8 moduli, only on a range of up to 10,000 of the shortest.</summary>
    Auto,

    /// <summary>One stage over all the moduli (Section II of the paper).</summary>
    SingleStage,

    /// <summary>The two-stage grouping that the search of Section IV finds, or one stage where it finds none.</summary>
    TwoStage,

    /// <summary>The best grouping of any depth.</summary>
    MultiStage,

    /// <summary>Tolerates the most that any decoder can, and falls back on least squares.  Past 8 moduli it needs such a range, and sweeps it.</summary>
    Lattice,
}
