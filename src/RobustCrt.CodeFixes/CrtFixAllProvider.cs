using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using RobustCrt.Declarations;

namespace RobustCrt.CodeFixes;

/// <summary>
/// Fixes each declaration once for all of its diagnostics. Merging separate fixes would go wrong
/// where two of them take neighbours out of one list.
/// </summary>
internal sealed class CrtFixAllProvider : FixAllProvider
{
    /// <summary>The report is on every declaration, and other moduli mean other hardware: neither is a thing to fix in bulk.</summary>
    public override IEnumerable<string> GetSupportedFixAllDiagnosticIds(CodeFixProvider originalCodeFixProvider) =>
        originalCodeFixProvider.FixableDiagnosticIds.Except([Finding.IdOf(FindingKind.Report), Finding.IdOf(FindingKind.NoTolerance)]);

    public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
    {
        var diagnostics = new List<Diagnostic>();
        if (context is { Scope: FixAllScope.Document, Document: { } document })
        {
            diagnostics.AddRange(await context.GetDocumentDiagnosticsAsync(document).ConfigureAwait(false));
        }
        else
        {
            foreach (Project project in context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project])
            {
                diagnostics.AddRange(await context.GetAllDiagnosticsAsync(project).ConfigureAwait(false));
            }
        }

        List<Fix> offered = await Fixes.ForAsync(context.Solution, diagnostics, context.CancellationToken).ConfigureAwait(false);
        Fix[] chosen = [.. offered.Where(fix => fix.Key == context.CodeActionEquivalenceKey)];
        return chosen.Length == 0
            ? null
            : CodeAction.Create(chosen[0].Title, cancellation => Edits.ApplyAsync(context.Solution, chosen, cancellation), chosen[0].Key);
    }
}
