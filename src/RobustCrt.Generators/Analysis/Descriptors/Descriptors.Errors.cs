using Microsoft.CodeAnalysis;

namespace RobustCrt.Generators.Analysis;

// The errors in a declaration.
internal static partial class Descriptors
{
    private static readonly DiagnosticDescriptor NotExtensible = new(
        "RCRT001",
        "The type cannot receive generated code",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The type, and every type around it, must be partial and must not be a file type. Add partial to each of them, and replace file by internal.",
        HelpLinks.For("RCRT001")
    );

    private static readonly DiagnosticDescriptor BadModuli = new(
        "RCRT002",
        "The moduli are not valid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "A declaration needs from 2 to 32 positive, finite moduli, within the stated limits. Correct the number that is marked. The message gives the limit that it breaks.",
        HelpLinks.For("RCRT002")
    );

    private static readonly DiagnosticDescriptor BadGroup = new(
        "RCRT003",
        "A group is not valid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "A group needs at least one member, may name only what is declared, and may not contain itself. List only moduli of the type, names of its members and names of other groups.",
        HelpLinks.For("RCRT003")
    );

    private static readonly DiagnosticDescriptor BadRange = new(
        "RCRT004",
        "The range is not valid",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The range may not be empty or longer than the common period, and periods without a common one need Max. Shorten the range, add Max, or add a coarse reading with a long period.",
        HelpLinks.For("RCRT004")
    );

    private static readonly DiagnosticDescriptor MemberCollision = new(
        "RCRT005",
        "A member collides with a generated one",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The generator adds Reconstruct, TryReconstruct, Decode, FindFolds, ReconstructMany and Crt to the type, and more with Sigma. Rename your own member, or give it other parameters.",
        HelpLinks.For("RCRT005")
    );

    private static readonly DiagnosticDescriptor BadOption = new(
        "RCRT006",
        "An option or attribute is not valid here",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "Options or attributes contradict each other, or one has no valid value. Correct or remove the argument that is marked.",
        HelpLinks.For("RCRT006")
    );

    private static readonly DiagnosticDescriptor UsesGeneratedCode = new(
        "RCRT007",
        "An argument uses generated code",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "Generators cannot see what they or others generate, so an argument may not depend on it. Write the number itself, or share a constant of your own between the declarations.",
        HelpLinks.For("RCRT007")
    );

    private static readonly DiagnosticDescriptor NeedsRuntimeLibrary = new(
        "RCRT008",
        "The declaration needs more than this framework has",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "On .NET nanoFramework there is no runtime library and no BigInteger, so a declaration cannot use Sigma, Spares or a range past 64 bits. Remove the option or narrow the range, or use the C header that robustcrt generate writes.",
        HelpLinks.For("RCRT008")
    );

    private static readonly DiagnosticDescriptor BadCalibration = new(
        "RCRT010",
        "The calibration file cannot be used",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "The file that CalibrationFile names has to be among the project's AdditionalFiles, has to be whole, and has to have been fitted for the same periods, full scales, offsets and range. Add the file to the project, or run robustcrt calibrate again with this declaration.",
        HelpLinks.For("RCRT010")
    );

    public static IEnumerable<DiagnosticDescriptor> OfErrors =>
        [NotExtensible, BadModuli, BadGroup, BadRange, MemberCollision, BadOption, UsesGeneratedCode, NeedsRuntimeLibrary, BadCalibration];
}
