using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace RobustCrt.CodeFixes;

/// <summary>Applies one safe fix everywhere as a single edit, since two types may share an outer one that both would change.</summary>
internal sealed class CrtFixAllProvider : FixAllProvider
{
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

        var safeFixes = new List<Fix[]>();
        foreach (Diagnostic diagnostic in diagnostics)
        {
            IEnumerable<Fix> offered = await Fixes.ForAsync(context.Solution, diagnostic, context.CancellationToken).ConfigureAwait(false);
            safeFixes.Add([.. offered.Where(fix => fix.IsSafe)]);
        }

        // dotnet format takes the key from whichever diagnostic it meets first, which may have another fix or none.
        Fix[] asked = [.. safeFixes.SelectMany(fixes => fixes).Where(fix => fix.Key == context.CodeActionEquivalenceKey)];
        Fix[] chosen = asked.Length > 0 ? asked : [.. safeFixes.SelectMany(fixes => fixes.Take(1))];

        Task<Solution> Apply(CancellationToken cancellation) => Edits.ApplyAsync(context.Solution, chosen, cancellation);
        return chosen.Length == 0 ? null : CodeAction.Create(chosen[0].Title, Apply, chosen[0].Key);
    }
}
