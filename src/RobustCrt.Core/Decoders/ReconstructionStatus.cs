namespace RobustCrt;

/// <summary>Whether a set of readings could have come from one value.</summary>
#if ROBUSTCRT_GENERATOR
internal enum ReconstructionStatus : byte
#else
public enum ReconstructionStatus : byte
#endif
{
    /// <summary>
    /// Some value in range explains every reading within its bound. A large error can land on another
    /// value's readings, and then this is reported too.
    /// </summary>
    Ok = 0,

    /// <summary>No value in range explains every reading within its bound. The value is a best effort.</summary>
    Inconsistent = 1,

    /// <summary>More readings are NaN, infinite or missing than there are spares. A real value is NaN.</summary>
    InvalidInput = 2,

    /// <summary>With Spares: some readings were missing or wild, and enough of the others agree on the value.</summary>
    Recovered = 3,
}
