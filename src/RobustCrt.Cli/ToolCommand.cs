using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.Cli;

/// <summary>A command that can show how it is called.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public string[] Examples => examples;

    protected Option<bool> Json { get; } = new("--json") { Description = "Write the result as JSON." };

    public abstract void Run(ParseResult call, Terminal terminal);

    /// <summary>Says on the error stream what the analyzer would warn of, and returns it.</summary>
    protected static Finding[] Warn(Plan plan, Terminal terminal)
    {
        Finding[] warnings = [.. Advisor.Advise(plan, terminal.Interrupt).Where(finding => !finding.IsNote)];
        foreach (Finding warning in warnings)
        {
            terminal.Messages.Say($"warning {warning.Id}: {warning.Message}.");
        }

        return warnings;
    }

    /// <summary>The same, and what is left open by a calibration.</summary>
    protected static Finding[] Warn(Device device, Terminal terminal)
    {
        if (device.Caveat is { } caveat)
        {
            terminal.Messages.Say($"note: {caveat}");
        }

        return Warn(device.Plan, terminal);
    }

    protected void AddOptions(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
        }
    }
}
