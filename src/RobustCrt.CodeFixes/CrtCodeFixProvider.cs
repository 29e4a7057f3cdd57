using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using RobustCrt.Declarations;

namespace RobustCrt.CodeFixes;

/// <summary>Offers the cures that leave the moduli, the range and the signatures alone, and so are safe to apply unseen.</summary>
[Shared]
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CrtCodeFixProvider))]
public sealed class CrtCodeFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        Fixes.Ids(FindingKind.NotExtensible, FindingKind.ShortOfLimit, FindingKind.ToleranceUnachievable);

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new CrtFixAllProvider();

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context) => Fixes.RegisterAsync(context, fix => fix.IsSafe);
}
