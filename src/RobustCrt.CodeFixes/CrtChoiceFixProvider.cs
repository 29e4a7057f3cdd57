using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using RobustCrt.Declarations;

namespace RobustCrt.CodeFixes;

/// <summary>Offers the cures that only a person who knows the instrument may choose.</summary>
[Shared]
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CrtChoiceFixProvider))]
public sealed class CrtChoiceFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        Fixes.Ids(
            FindingKind.Report,
            FindingKind.Redundant,
            FindingKind.NoTolerance,
            FindingKind.ToleranceUnachievable,
            FindingKind.LooksRounded,
            FindingKind.IntegerDivision,
            FindingKind.RangeHalvesBound,
            FindingKind.RangeLowersBound,
            FindingKind.UnequalFullScales,
            FindingKind.TypeTooNarrow,
            FindingKind.CaretIsNoPower,
            FindingKind.SwappedArguments
        );

    /// <summary>None, since dotnet format applies every fix that has one, whichever diagnostics it claims to support.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context) => Fixes.RegisterAsync(context, fix => !fix.IsSafe);
}
