using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;

namespace RobustCrt.Generators.Analysis;

/// <summary>The diagnostics. The planner writes each message, because the tool and the run-time API show the same ones.</summary>
internal static class Descriptors
{
    private const string Category = "RobustCrt";

    private static readonly DiagnosticDescriptor NotExtensible = new(
        "RCRT001",
        "The type cannot receive generated code",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The type, and every type around it, must be partial and must not be a file type."
    );

    private static readonly DiagnosticDescriptor BadModuli = new(
        "RCRT002",
        "The moduli are not valid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "A declaration needs from 2 to 32 positive, finite moduli, within the stated limits."
    );

    private static readonly DiagnosticDescriptor BadGroup = new(
        "RCRT003",
        "A group is not valid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "A group needs at least one member, may name only what is declared, and may not contain itself."
    );

    private static readonly DiagnosticDescriptor BadRange = new(
        "RCRT004",
        "The range is not valid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The range may not be empty or longer than the common period, and periods without a common one need Max."
    );

    private static readonly DiagnosticDescriptor MemberCollision = new(
        "RCRT005",
        "A member collides with a generated one",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The generator adds Reconstruct, TryReconstruct, Decode, FindFolds, ReconstructMany and Crt to the type."
    );

    private static readonly DiagnosticDescriptor BadOption = new(
        "RCRT006",
        "An option or attribute is not valid here",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "Options or attributes contradict each other, or one has no valid value."
    );

    private static readonly DiagnosticDescriptor Report = new(
        "RCRT100",
        "What this declaration tolerates",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "The error that the generated code survives, the most that any decoder could, the range and the plan."
    );

    private static readonly DiagnosticDescriptor Redundant = new(
        "RCRT101",
        "A modulus is redundant",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Without this reading the range holds, and the tolerated error is no smaller."
    );

    private static readonly DiagnosticDescriptor NoTolerance = new(
        "RCRT102",
        "The moduli tolerate no error",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Over this range, a reading that is off by 1 can give a wholly wrong value, whatever the decoder."
    );

    private static readonly DiagnosticDescriptor ShortOfLimit = new(
        "RCRT103",
        "The method falls short of the limit",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "The same readings would survive more error with the default method."
    );

    private static readonly DiagnosticDescriptor ToleranceUnachievable = new(
        "RCRT104",
        "The tolerance is not achievable",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Errors as large as the declared tolerance can give a wrong value."
    );

    public static IEnumerable<DiagnosticDescriptor> All =>
        [
            NotExtensible,
            BadModuli,
            BadGroup,
            BadRange,
            MemberCollision,
            BadOption,
            Report,
            Redundant,
            NoTolerance,
            ShortOfLimit,
            ToleranceUnachievable,
        ];

    public static DiagnosticDescriptor For(Finding finding) => All.First(descriptor => descriptor.Id == finding.Id);
}
