namespace RobustCrt;

public sealed partial class CalibrationException
{
    internal CalibrationException(SetupFinding finding)
        : base($"A calibration cannot mend this log. {finding.Message}") => Finding = finding;

    /// <summary>The slip for which a fit was refused, with its cures. It is null if the cause was another.</summary>
    public SetupFinding? Finding { get; }
}
