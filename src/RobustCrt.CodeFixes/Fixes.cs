using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using RobustCrt.Declarations;
using RobustCrt.Generators;
using RobustCrt.Generators.Reading;

namespace RobustCrt.CodeFixes;

/// <summary>One cure. Its edits are worked out only when it is previewed or chosen.</summary>
/// <param name="Key">The same for the same kind of cure on any declaration.</param>
/// <param name="Title">What the menu says.</param>
/// <param name="Edit">Records the edits.</param>
internal sealed record Fix(string Key, string Title, Func<Edits, CancellationToken, Task> Edit)
{
    public static Fix Of(string key, FormattableString title, Action<Edits, CancellationToken> edit) =>
        new(key, FormattableString.Invariant(title), (edits, cancellation) =>
        {
            edit(edits, cancellation);
            return Task.CompletedTask;
        });
}

/// <summary>Finds the declarations that diagnostics are about, and the cures that apply to each.</summary>
internal static class Fixes
{
    public static async Task<List<Fix>> ForAsync(Solution solution, IEnumerable<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        var found = new List<(INamedTypeSymbol Type, Project Project, Diagnostic Diagnostic)>();
        foreach (Diagnostic diagnostic in diagnostics)
        {
            if (
                solution.GetDocument(diagnostic.Location.SourceTree) is { } document
                && await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is { } model
                && (await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false))
                    .FindNode(diagnostic.Location.SourceSpan)
                    .FirstAncestorOrSelf<TypeDeclarationSyntax>()
                    is { } syntax
                && model.GetDeclaredSymbol(syntax, cancellation) is { } type
            )
            {
                found.Add((type, document.Project, diagnostic));
            }
        }

        return
        [
            .. found
                .GroupBy(each => each.Type, SymbolEqualityComparer.Default)
                .SelectMany(group =>
                    group
                        .GroupBy(each => each.Diagnostic.Id, each => each.Diagnostic)
                        .SelectMany(alike => For(group.First().Type, group.First().Project, [.. alike], cancellation))
                        .GroupBy(fix => fix.Key, (_, same) => same.First())
                ),
        ];
    }

    private static IEnumerable<Fix> For(INamedTypeSymbol symbol, Project project, Diagnostic[] diagnostics, CancellationToken cancellation)
    {
        if (diagnostics[0].Id == Finding.IdOf(FindingKind.NotExtensible))
        {
            return AddPartial(symbol, cancellation);
        }

        if (
            DeclaredType.Read(symbol, cancellation) is not { Target: { } target } type
            || PlanCache.Get(target.Declaration, cancellation) is not Compiled.Valid compiled
        )
        {
            return [];
        }

        Finding[] findings =
        [
            .. compiled
                .Advice(cancellation)
                .Where(finding =>
                    diagnostics.Any(diagnostic =>
                        diagnostic.Id == finding.Id && diagnostic.Location.SourceSpan == Arguments.Locate(type, finding.Site)?.SourceSpan
                    )
                ),
        ];
        return findings.FirstOrDefault()?.Kind switch
        {
            null => [],
            FindingKind.Redundant =>
            [
                RemoveReadings.Fix(type, project, compiled.Plan, [.. findings.Select(finding => finding.Site.Reading.GetValueOrDefault())]),
            ],
            { } kind => new PlanFixes(type, compiled.Plan, cancellation).For(kind),
        };
    }

    private static Fix[] AddPartial(INamedTypeSymbol type, CancellationToken cancellation)
    {
        TypeDeclarationSyntax[] declarations = [.. Host.Declarations(type, cancellation)];
        return declarations.Any(Host.IsFileLocal) ? [] : [Fix.Of("AddPartial", $"Make '{type.Name}' partial", (edits, _) =>
                {
                    foreach (TypeDeclarationSyntax closed in declarations.Where(each => !each.Modifiers.Any(SyntaxKind.PartialKeyword)))
                    {
                        edits.Insert(closed.SyntaxTree, closed.Keyword.SpanStart, "partial ");
                    }
                })];
    }
}
