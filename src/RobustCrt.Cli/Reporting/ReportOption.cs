using System.CommandLine;

namespace RobustCrt.Cli;

/// <summary>The option that asks for a page of charts.</summary>
internal sealed class ReportOption : Option<string>
{
    public ReportOption()
        : base("--report")
    {
        Description = "An HTML page to write, with charts of the values and the misfits.";
        HelpName = "file";
    }

    /// <summary>Opened before the work, so that a path that cannot be written costs no time.</summary>
    public OutputFile? Open(ParseResult call) => call.GetValue(this) is { } path ? new OutputFile(path) : null;
}
