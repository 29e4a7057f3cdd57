namespace RobustCrt;

/// <summary>A log cannot support a fit, or a calibration is damaged or belongs to another declaration. The message has the cause.</summary>
#if ROBUSTCRT_GENERATOR
internal sealed class CalibrationException : ArgumentException
#else
public sealed partial class CalibrationException : ArgumentException
#endif
{
    /// <summary>With no cause.</summary>
    public CalibrationException() { }

    /// <summary>With its cause.</summary>
    public CalibrationException(string message)
        : base(message) { }

    /// <summary>With its cause, and the error behind it.</summary>
    public CalibrationException(string message, Exception innerException)
        : base(message, innerException) { }
}
