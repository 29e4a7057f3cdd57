namespace RobustCrt.Cli;

/// <summary>Turns the cures of a set-up into options and attributes.</summary>
/// <param name="findings">What the library has found.</param>
/// <param name="imageOptions">The options that give a scan's images in some order, or null for a log.</param>
internal sealed class Cures(IReadOnlyList<SetupFinding> findings, Func<IReadOnlyList<int>, string>? imageOptions = null)
{
    private IEnumerable<SetupCure> All => findings.SelectMany(finding => finding.Cures);

    public IEnumerable<string> Messages =>
        findings.Select(finding =>
            finding.Message + (finding.Cures is [{ NeedsCalibration: true }, ..] ? " Run robustcrt calibrate for that." : "")
        );

    /// <summary>The lines to paste. A calibration changes no option, so that cure gets no lines.</summary>
    public IEnumerable<string> Lines =>
        All.Where(cure => cure.Kind != SetupFindingKind.Calibration)
            .SelectMany(
                (cure, k) =>
                    new[] { $"Cure {k + 1}: {cure.Description}", $"  {Options(cure)}", $"  {Attribute(cure).ReplaceLineEndings("\n  ")}" }
            );

    /// <summary>The options alone, for an error of one paragraph.</summary>
    public IEnumerable<string> Sentences => All.Select((cure, k) => $"The options of cure {k + 1} are \"{Options(cure)}\".");

    public IEnumerable<object> ToJson() =>
        All.Select(cure => new
        {
            Kind = cure.Kind.ToString(),
            cure.Description,
            Options = Options(cure),
            Attribute = Attribute(cure),
            cure.NeedsCalibration,
        });

    private static string Attribute(SetupCure cure) => AttributeText.Of(cure.Decoder.Plan.Declaration);

    private string Options(SetupCure cure) =>
        OptionsText.Of(cure.Decoder.Plan.Declaration)
        + (cure.ImageOrder is { } order && imageOptions is not null ? " " + imageOptions(order) : "");
}
