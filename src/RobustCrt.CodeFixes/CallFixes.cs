using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;

namespace RobustCrt.CodeFixes;

/// <summary>The cures for mistakes in calls.</summary>
internal static class CallFixes
{
    /// <summary>Null for a diagnostic that is not about a call, or has no one obvious cure.</summary>
    public static Fix? For(Diagnostic diagnostic) =>
        diagnostic.Id == Finding.IdOf(FindingKind.SwappedArguments) ? Reorder(diagnostic.AdditionalLocations) : null;

    /// <param name="pairs">Each argument, followed by the one that belongs in its place.</param>
    private static Fix Reorder(IReadOnlyList<Location> pairs) =>
        Fix.Of("Reorder", $"Put the arguments in the order of their parameters", (edits, cancellation) =>
        {
            for (int k = 0; k < pairs.Count; k += 2)
            {
                edits.Replace(pairs[k], pairs[k + 1].SourceTree!.GetText(cancellation).ToString(pairs[k + 1].SourceSpan));
            }
        });
}
