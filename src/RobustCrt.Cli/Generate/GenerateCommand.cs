using System.CommandLine;
using System.Text;
using RobustCrt.Plans;
using RobustCrt.Tooling.C;

namespace RobustCrt.Cli;

/// <summary>Prints a declaration's decoder as a C header.</summary>
internal sealed class GenerateCommand : ToolCommand
{
    private readonly DeviceOptions _device = new();
    private readonly Option<string> _name = new("--name")
    {
        Description = "What every identifier in the header starts with.",
        HelpName = "identifier",
        Required = true,
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The header to write, in place of the standard output.",
        HelpName = "file",
    };

    public GenerateCommand()
        : base(
            "generate",
            "Write the decoder as one C99 header, for a microcontroller.",
            "generate --name turret --moduli 77824 86016 --full-scale 4096 --min -409600 --max 409600 --output turret.h",
            "generate --name scanner --frequencies 70 64 59 --span 1920 --sigma 0.005"
        ) => AddOptions([_name, .. _device.All, _output]);

    public override void Run(ParseResult call, Terminal terminal)
    {
        var name = new CName(call.GetRequiredValue(_name));
        Device device = terminal.Messages.Busy("Planning", () => _device.Read(call, terminal));
        Plan plan = device.Plan;
        string command = string.Join(' ', call.Tokens.Select(token => OptionsText.Quoted(token.Value)).Prepend("robustcrt"));
        SameFile.Refuse(call.GetValue(_output), call.GetValue(_device.File));
        CCalibration? calibration = device.Calibration is { } unit ? new(unit, IsOnlyRaw: false) : null;
        string header = CHeader.Print(name, plan, Decoders.Decoder.Build(plan), command, calibration, device.Caveat);
        Warn(device, terminal);
        if (call.GetValue(_output) is { } path and not "-")
        {
            using var file = new OutputFile(path);
            file.Commit(header);
        }
        else
        {
            terminal.Output.Write(Encoding.UTF8.GetBytes(header));
        }
    }
}
