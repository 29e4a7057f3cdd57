using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>Under CLSCompliant the compiler warns of an attribute that takes an array, even of one that it then drops.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ClsSuppressor : DiagnosticSuppressor
{
    private static readonly SuppressionDescriptor Dropped = new(
        "RCRTS001",
        "CS3016",
        "RobustCrt's attributes are not kept in the assembly, so no other language meets their arrays."
    );

    /// <inheritdoc/>
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } = ImmutableArray.Create(Dropped);

    /// <inheritdoc/>
    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (Diagnostic diagnostic in context.ReportedDiagnostics)
        {
            if (
                diagnostic.Location.SourceTree is not { } tree
                || tree.Options.PreprocessorSymbolNames.Contains("ROBUSTCRT_KEEP_ATTRIBUTES")
            )
            {
                continue;
            }

            SyntaxNode node = tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan);
            ISymbol? constructor =
                node is AttributeSyntax ? context.GetSemanticModel(tree).GetSymbolInfo(node, context.CancellationToken).Symbol : null;
            if (Attributes.Role(constructor?.ContainingType) is not null)
            {
                context.ReportSuppression(Suppression.Create(Dropped, diagnostic));
            }
        }
    }
}
