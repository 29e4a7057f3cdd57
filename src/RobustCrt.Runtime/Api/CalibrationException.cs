namespace RobustCrt;

/// <summary>A log cannot support a fit, or a calibration is damaged or belongs to another declaration. The message has the cause.</summary>
public sealed class CalibrationException : ArgumentException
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
