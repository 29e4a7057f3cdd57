using System.CommandLine;
using RobustCrt.Calibrations;
using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>A declaration, and the corrections for one device where there are any.</summary>
internal sealed record Device(Plan Plan, Calibration? Calibration = null)
{
    /// <summary>What a user of the values has to know of the calibration.</summary>
    public string? Caveat =>
        Calibration switch
        {
            { IsZeroKnown: false } =>
                "The calibration's zero and direction are arbitrary. To fix them, calibrate with two true values in --reference that agree with the periods.",
            { IsDirectionKnown: false } =>
                "No known values have checked the calibration's direction. To fix it, calibrate with a second true value, away from the first.",
            _ => null,
        };
}

/// <summary>The declaration's options, and the calibration file that can stand in for them.</summary>
internal sealed class DeviceOptions
{
    private readonly DeclarationOptions _declaration = new();

    public Option<string> File { get; } =
        new("--calibration")
        {
            Description = "A file from calibrate. It holds the declaration and Sigma too, so you can leave out those options.",
            HelpName = "file",
        };

    public IEnumerable<Option> All => [.. _declaration.All, File];

    /// <param name="call">The command line.</param>
    /// <param name="terminal">For an interrupt.</param>
    /// <param name="needsSigma">Whether to take the calibration's noise even under a declaration that was typed.</param>
    /// <param name="amend">What the command adds to a declaration.</param>
    public Device Read(ParseResult call, Terminal terminal, bool needsSigma = false, Func<Declaration, Declaration>? amend = null)
    {
        amend ??= declaration => declaration;
        if (call.GetValue(File) is not { } path)
        {
            return new(Planner.Plan(amend(_declaration.Read(call)), terminal.Interrupt));
        }

        try
        {
            Calibration stored = Calibration.Load(Paths.Resolve(path));
            Declaration declaration = amend(_declaration.Read(call, stored.Declaration is { } own ? stored.WithNoise(own.Read()) : null));
            Calibration calibration = Inspection.Adapt(stored, SchemeReader.Read(declaration));
            declaration = needsSigma && declaration.Sigma is null ? calibration.WithNoise(declaration) : declaration;
            return new(Planner.Plan(declaration, terminal.Interrupt), calibration);
        }
        catch (CalibrationException error)
        {
            throw new InvalidDataException($"'{path}': {error.Message}", error);
        }
    }
}
