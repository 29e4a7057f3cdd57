using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using RobustCrt.Declarations;

namespace RobustCrt.CodeFixes;

/// <summary>Offers the cures for RobustCrt's diagnostics.</summary>
[Shared]
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CrtCodeFixProvider))]
public sealed class CrtCodeFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.CreateRange(
            new[]
            {
                FindingKind.NotExtensible,
                FindingKind.Report,
                FindingKind.Redundant,
                FindingKind.NoTolerance,
                FindingKind.ShortOfLimit,
                FindingKind.ToleranceUnachievable,
            }.Select(Finding.IdOf)
        );

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new CrtFixAllProvider();

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Solution solution = context.Document.Project.Solution;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            foreach (Fix fix in await Fixes.ForAsync(solution, [diagnostic], context.CancellationToken).ConfigureAwait(false))
            {
                context.RegisterCodeFix(
                    CodeAction.Create(fix.Title, cancellation => Edits.ApplyAsync(solution, [fix], cancellation), fix.Key),
                    diagnostic
                );
            }
        }
    }
}
