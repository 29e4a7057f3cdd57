using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;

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
        "The generator adds Reconstruct, TryReconstruct, Decode, FindFolds, ReconstructMany and Crt to the type, and more with Sigma."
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
        "This modulus divides another and is no quieter, so without it the range holds and the tolerated error is no smaller."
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

    private static readonly DiagnosticDescriptor UsesGeneratedCode = new(
        "RCRT007",
        "An argument uses generated code",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "Generators cannot see what they or others generate, so an argument may not depend on it."
    );

    private static readonly DiagnosticDescriptor NeedsRuntimeLibrary = new(
        "RCRT008",
        "The declaration needs more than this framework has",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "On .NET nanoFramework there is no runtime library and no BigInteger, so a declaration cannot use Sigma, Spares or a range past 64 bits."
    );

    private static readonly DiagnosticDescriptor LooksRounded = new(
        "RCRT105",
        "The numbers look rounded",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Rounded periods or frequencies promise a longer common period than the instrument has."
    );

    private static readonly DiagnosticDescriptor IntegerDivision = new(
        "RCRT106",
        "A ratio of integers loses its fraction",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "C# divides integers as integers, even where the result is used as a double."
    );

    private static readonly DiagnosticDescriptor RangeHalvesBound = new(
        "RCRT107",
        "The range nearly closes the circle, which at least halves the bound",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "The two ends of the range are so close around the circle that little error confuses them."
    );

    private static readonly DiagnosticDescriptor RangeLowersBound = new(
        "RCRT108",
        "The range nearly closes the circle, which lowers the bound",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "The two ends of the range are closer around the circle than any other two values that could be confused."
    );

    private static readonly DiagnosticDescriptor UnequalFullScales = new(
        "RCRT109",
        "The full scales differ, and no noise is declared",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "Without Noise, every reading is taken to err by the same number of its own units."
    );

    private static readonly DiagnosticDescriptor NotNeeded = new(
        "RCRT110",
        "A reading adds precision but no tolerance",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "Without this reading the range and the bound hold, but the value is noisier and large errors do more harm."
    );

    public static IEnumerable<DiagnosticDescriptor> All =>
        [
            NotExtensible,
            BadModuli,
            BadGroup,
            BadRange,
            MemberCollision,
            BadOption,
            UsesGeneratedCode,
            NeedsRuntimeLibrary,
            Report,
            Redundant,
            NoTolerance,
            ShortOfLimit,
            ToleranceUnachievable,
            LooksRounded,
            IntegerDivision,
            RangeHalvesBound,
            RangeLowersBound,
            UnequalFullScales,
            NotNeeded,
        ];

    public static DiagnosticDescriptor For(Finding finding) => All.First(descriptor => descriptor.Id == finding.Id);

    public static Diagnostic Create(Located found) => Diagnostic.Create(For(found.Finding), found.Location, found.Finding.Message);
}
