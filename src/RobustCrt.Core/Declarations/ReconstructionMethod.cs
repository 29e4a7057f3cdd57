namespace RobustCrt;

/// <summary>How the folding numbers are found. Methods differ only in how much error they tolerate.</summary>
#if ROBUSTCRT_GENERATOR
internal enum ReconstructionMethod
#else
public enum ReconstructionMethod
#endif
{
    /// <summary>Tolerates the most error, with the fastest code that does so. With more than 8 moduli, it is still optimal if the range is at most 10,000 times the smallest modulus.</summary>
    Auto,

    /// <summary>One stage over all the moduli (Section II of the paper).</summary>
    SingleStage,

    /// <summary>The two-stage grouping that the search of Section IV finds, or one stage where it finds none.</summary>
    TwoStage,

    /// <summary>The best grouping of any depth.</summary>
    MultiStage,

    /// <summary>Tolerates the most error that any decoder can, and gives the least-squares value past that. With more than 8 moduli, the range may be at most 10,000 times the smallest modulus.</summary>
    Lattice,
}
