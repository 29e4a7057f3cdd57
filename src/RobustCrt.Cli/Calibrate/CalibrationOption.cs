using System.CommandLine;
using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>The option that names a calibration file.</summary>
internal sealed class CalibrationOption : Option<string>
{
    public CalibrationOption()
        : base("--calibration")
    {
        Description = "A file from calibrate, to correct the readings by.";
        HelpName = "file";
    }

    public Calibration? Read(ParseResult call, Scheme scheme) =>
        call.GetValue(this) is { } path ? CalibrationFile.Read(path, scheme) : null;
}
