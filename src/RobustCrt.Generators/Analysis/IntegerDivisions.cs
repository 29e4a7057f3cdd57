using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Analysis;

/// <summary>Finds ratios of integers that lose their fraction on the way to a real argument, as 105 / 17 does.</summary>
internal static class IntegerDivisions
{
    private static readonly string[] RealRoles = ["Periods", "Period", "Frequencies", "Frequency"];

    /// <summary>A ratio has to be exact in these. Elsewhere, as in Max = Width / 2, dropping a half may well be meant.</summary>
    private static readonly string?[] ExactArguments = [null, "Span", "FullScale", "FullScales"];

    /// <summary>Reports each on its argument. The division itself, which may be in a constant elsewhere, is the additional location.</summary>
    public static void Analyze(SyntaxNodeAnalysisContext context)
    {
        if (context.Node is not AttributeSyntax { ArgumentList: { } list } attribute || !IsReal(attribute, context))
        {
            return;
        }

        foreach (AttributeArgumentSyntax argument in list.Arguments)
        {
            bool mustBeExact = ExactArguments.Contains(argument.NameEquals?.Name.Identifier.ValueText);
            foreach (Division division in Find(argument.Expression, context.SemanticModel, []))
            {
                if (mustBeExact || division.Quotient == 0)
                {
                    var finding = new Finding(FindingKind.IntegerDivision, default, division.Message);
                    Location shown = (argument.Contains(division.Syntax) ? division.Syntax : argument.Expression).GetLocation();
                    context.ReportDiagnostic(
                        Diagnostic.Create(Descriptors.For(finding), shown, [division.Syntax.GetLocation()], finding.Message)
                    );
                }
            }
        }
    }

    private static bool IsReal(AttributeSyntax attribute, SyntaxNodeAnalysisContext context)
    {
        // Most attributes are other people's, and have neither a division nor a name in them.
        if (
            !attribute
                .DescendantNodes()
                .OfType<AttributeArgumentSyntax>()
                .Any(argument => argument.Expression is not LiteralExpressionSyntax)
        )
        {
            return false;
        }

        string? role = Attributes.Role(context.SemanticModel.GetSymbolInfo(attribute, context.CancellationToken).Symbol?.ContainingType);
        if (role == "ModuliGroup" && context.ContainingSymbol is { } host)
        {
            return host.GetAttributes().Any(each => RealRoles.Contains(each.Role()));
        }

        return RealRoles.Contains(role);
    }

    private static IEnumerable<Division> Find(SyntaxNode expression, SemanticModel model, HashSet<SyntaxNode> followed)
    {
        // A cast to an integer says that the fraction is meant to go.
        bool Descend(SyntaxNode node) => node is not CastExpressionSyntax cast || Whole(cast, model) is null;

        foreach (SyntaxNode node in expression.DescendantNodesAndSelf(Descend))
        {
            if (node is BinaryExpressionSyntax binary && binary.IsKind(SyntaxKind.DivideExpression))
            {
                if (Whole(binary.Left, model) is { } top && Whole(binary.Right, model) is { } bottom and not 0 && top % bottom != 0)
                {
                    yield return new Division(binary, top, bottom);
                }
            }
            else if (node is IdentifierNameSyntax && RealConstant(node, model) is { } initializer && followed.Add(initializer))
            {
#pragma warning disable RS1030 // The constant may be in another file, and few attributes name one.
                SemanticModel other = model.Compilation.GetSemanticModel(initializer.SyntaxTree);
#pragma warning restore RS1030
                foreach (Division division in Find(initializer, other, followed))
                {
                    yield return division;
                }
            }
        }
    }

    private static ExpressionSyntax? RealConstant(SyntaxNode name, SemanticModel model)
    {
        if (model.GetSymbolInfo(name).Symbol is not IFieldSymbol { ConstantValue: double or float } constant)
        {
            return null;
        }

        var declarator = constant.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as VariableDeclaratorSyntax;
        return declarator is not null && model.Compilation.ContainsSyntaxTree(declarator.SyntaxTree) ? declarator.Initializer?.Value : null;
    }

    private static decimal? Whole(ExpressionSyntax expression, SemanticModel model)
    {
        object? value = model.GetConstantValue(expression).Value;
        bool isWhole = value is sbyte or byte or short or ushort or int or uint or long or ulong;
        return isWhole ? Convert.ToDecimal(value, CultureInfo.InvariantCulture) : null;
    }

    private sealed record Division(ExpressionSyntax Syntax, decimal Top, decimal Bottom)
    {
        public decimal Quotient => decimal.Truncate(Top / Bottom);

        public string Message =>
            FormattableString.Invariant(
                $"{Top} / {Bottom} divides integers, so it gives {Quotient} and not {Rational.Exactly((double)(Top / Bottom))}; make one of them a double"
            );
    }
}
