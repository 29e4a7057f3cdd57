using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;

namespace RobustCrt.Generators.Analysis;

/// <summary>
/// Explains the compiler's error for a method that only Sigma adds. A type without Sigma keeps those names for its own members,
/// so they cannot be generated as placeholders.
/// </summary>
internal static class MissingSigma
{
    public static void Analyze(SyntaxNodeAnalysisContext context)
    {
        ExpressionSyntax callee = ((InvocationExpressionSyntax)context.Node).Expression;
        var member = callee as MemberAccessExpressionSyntax;
        if ((member?.Name ?? callee) is not IdentifierNameSyntax name || !Collisions.NeedsSigma(name.Identifier.ValueText))
        {
            return;
        }

        SemanticModel model = context.SemanticModel;
        ITypeSymbol? owner = member is null ? context.ContainingSymbol?.ContainingType : model.GetTypeInfo(member.Expression).Type;
        if (
            model.GetSymbolInfo(callee) is { Symbol: null, CandidateSymbols.IsEmpty: true }
            && owner is INamedTypeSymbol type
            && DeclaredType.Read(type, context.CancellationToken) is { Target.Declaration.Sigma: null }
        )
        {
            string message =
                $"{name} needs Sigma. Add Sigma, the standard deviation of a reading's error, to the attribute of '{type.Name}'";
            context.ReportDiagnostic(Descriptors.Create(FindingKind.NeedsSigma, name, message));
        }
    }
}
