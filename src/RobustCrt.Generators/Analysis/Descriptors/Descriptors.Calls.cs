using Microsoft.CodeAnalysis;

namespace RobustCrt.Generators.Analysis;

// The mistakes in code that uses a declaration.
internal static partial class Descriptors
{
    private static readonly DiagnosticDescriptor NeedsSigma = new(
        "RCRT009",
        "The member needs Sigma",
        "{0}",
        Category,
        DiagnosticSeverity.Error,
        true,
        "Candidates, guesses, frames and trackers are generated only for a declaration with Sigma. Add Sigma, the standard deviation of a reading's error, to the type's attribute.",
        HelpLinks.For("RCRT009")
    );

    private static readonly DiagnosticDescriptor SwappedArguments = new(
        "RCRT115",
        "The arguments seem to be swapped",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "Each of these arguments is named like another one's parameter. Swapped readings often decode to a wrong value with the status Ok. Reorder them, or name the parameters in the call if the order is meant.",
        HelpLinks.For("RCRT115")
    );

    private static readonly DiagnosticDescriptor DroppedResult = new(
        "RCRT116",
        "The result is not used",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "The method changes nothing and only returns its result. Use the result, or assign it to _ if the call is only there to warm the code up.",
        HelpLinks.For("RCRT116")
    );

    private static readonly DiagnosticDescriptor TrackerUsedOnce = new(
        "RCRT117",
        "A new tracker takes only one sample",
        "{0}",
        Category,
        DiagnosticSeverity.Warning,
        true,
        "A tracker helps by remembering earlier samples. Create it once, keep it in a field, and call Update on it for every sample.",
        HelpLinks.For("RCRT117")
    );

    private static readonly DiagnosticDescriptor PlannedInLoop = new(
        "RCRT121",
        "CreateReconstructor is called in a loop",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "Each call plans the declaration again, which takes thousands of times as long as decoding a sample. Call it once, and keep the result.",
        HelpLinks.For("RCRT121")
    );

    private static readonly DiagnosticDescriptor TrackerMayBeUsedOnce = new(
        "RCRT122",
        "A tracker seems to take only one sample",
        "{0}",
        Category,
        DiagnosticSeverity.Info,
        true,
        "This tracker is updated in only one place, and is made again each time that place is reached. Create it once, outside the loop or in a field.",
        HelpLinks.For("RCRT122")
    );

    public static IEnumerable<DiagnosticDescriptor> OfCalls =>
        [NeedsSigma, SwappedArguments, DroppedResult, TrackerUsedOnce, PlannedInLoop, TrackerMayBeUsedOnce];
}
