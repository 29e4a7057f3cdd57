using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Generators.Analysis;

/// <summary>
/// Finds arithmetic in our attributes that C# does not work out as people expect: 105 / 17 and 2 ^ 12. Each is reported on its
/// argument. The operation itself, which may be in a constant elsewhere, is the additional location.
/// </summary>
internal static class Arithmetic
{
    /// <summary>The property of a diagnostic that holds the power which was meant.</summary>
    public const string Power = nameof(Power);

    /// <summary>A power of 2 or more with a larger exponent fits no integer type.</summary>
    private const int LargestExponent = 64;

    private static readonly string[] RealRoles = ["Periods", "Period", "Frequencies", "Frequency"];

    /// <summary>A ratio has to be exact in these. Elsewhere, as in Max = Width / 2, dropping a half may well be meant.</summary>
    private static readonly string?[] ExactArguments = [null, "Span", "FullScale", "FullScales"];

    public static void Analyze(SyntaxNodeAnalysisContext context)
    {
        // Most attributes are other people's, and have neither an operator nor a name in them.
        if (
            context.Node is not AttributeSyntax { ArgumentList.Arguments: var arguments } attribute
            || arguments.All(argument => argument.Expression is LiteralExpressionSyntax)
            || Attributes.Role(context.SemanticModel.GetSymbolInfo(attribute, context.CancellationToken).Symbol?.ContainingType)
                is not { } role
        )
        {
            return;
        }

        bool isReal =
            role == "ModuliGroup"
                ? context.ContainingSymbol?.GetAttributes().Any(each => RealRoles.Contains(each.Role())) == true
                : RealRoles.Contains(role);
        foreach (AttributeArgumentSyntax argument in arguments)
        {
            foreach (Operation operation in Operations(argument.Expression, context.SemanticModel, isWhole: false, []))
            {
                Location shown = (argument.Contains(operation.Syntax) ? operation.Syntax : argument.Expression).GetLocation();
                bool mustBeExact = ExactArguments.Contains(argument.NameEquals?.Name.Identifier.ValueText);
                if ((Caret(operation.Syntax, shown) ?? (isReal ? LostFraction(operation, mustBeExact, shown) : null)) is { } diagnostic)
                {
                    context.ReportDiagnostic(diagnostic);
                }
            }
        }
    }

    private static Diagnostic? LostFraction(Operation operation, bool mustBeExact, Location shown)
    {
        (BinaryExpressionSyntax division, SemanticModel model, bool isWhole) = operation;
        if (isWhole || !division.IsKind(SyntaxKind.DivideExpression))
        {
            return null;
        }

        if (
            Whole(division.Left, model) is not { } top
            || Whole(division.Right, model) is not { } bottom
            || bottom == 0
            || top % bottom == 0
        )
        {
            return null;
        }

        decimal quotient = decimal.Truncate(top / bottom);
        string message = Invariant(
            $"{top} / {bottom} divides integers, so it gives {quotient} and not {Rational.Exactly((double)(top / bottom))}; make one of them a double"
        );
        return mustBeExact || quotient == 0
            ? Diagnostic.Create(Descriptors.For(FindingKind.IntegerDivision), shown, [division.GetLocation()], message)
            : null;
    }

    /// <summary>It goes by the tokens beside the operator, because C# reads 19 * 2 ^ 12 as 38 ^ 12.</summary>
    private static Diagnostic? Caret(BinaryExpressionSyntax operation, Location shown)
    {
        static BigInteger? Decimal(SyntaxToken token) =>
            token.IsKind(SyntaxKind.NumericLiteralToken)
            && token.Text.IndexOfAny(['x', 'X', 'b', 'B']) < 0
            && token.Value is int or uint or long or ulong
                ? BigInteger.Parse(token.ValueText, CultureInfo.InvariantCulture)
                : null;

        (SyntaxToken left, SyntaxToken right) = (operation.Left.GetLastToken(), operation.Right.GetFirstToken());
        if (
            !operation.IsKind(SyntaxKind.ExclusiveOrExpression)
            || Decimal(left) is not { } number
            || Decimal(right) is not { } exponent
            || exponent > LargestExponent
        )
        {
            return null;
        }

        string power = Invariant($"{BigInteger.Pow(number, (int)exponent)}");
        return Diagnostic.Create(
            Descriptors.For(FindingKind.CaretIsNoPower),
            shown,
            [Location.Create(operation.SyntaxTree, TextSpan.FromBounds(left.SpanStart, right.Span.End))],
            ImmutableDictionary<string, string?>.Empty.Add(Power, power),
            Invariant($"In C#, ^ is an exclusive or and not a power, so {number} ^ {exponent} is {number ^ exponent}. Write {power}")
        );
    }

    /// <summary>The operations in an expression, and in the constants that it names.</summary>
    private static IEnumerable<Operation> Operations(SyntaxNode node, SemanticModel model, bool isWhole, HashSet<SyntaxNode> followed)
    {
        if (node is IdentifierNameSyntax && model.GetSymbolInfo(node).Symbol is IFieldSymbol { IsConst: true } constant)
        {
            if (Initializer(constant, model) is not { } initializer || !followed.Add(initializer))
            {
                return [];
            }

#pragma warning disable RS1030 // The constant may be in another file, and few attributes name one.
            SemanticModel other = model.Compilation.GetSemanticModel(initializer.SyntaxTree);
#pragma warning restore RS1030
            return Operations(initializer, other, isWhole || constant.ConstantValue is not (double or float), followed);
        }

        isWhole |= node is CastExpressionSyntax cast && Whole(cast, model) is not null;
        IEnumerable<Operation> inner = node.ChildNodes().SelectMany(child => Operations(child, model, isWhole, followed));
        return node is BinaryExpressionSyntax binary ? inner.Prepend(new(binary, model, isWhole)) : inner;
    }

    private static ExpressionSyntax? Initializer(IFieldSymbol constant, SemanticModel model)
    {
        var declarator = constant.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() as VariableDeclaratorSyntax;
        return declarator is not null && model.Compilation.ContainsSyntaxTree(declarator.SyntaxTree) ? declarator.Initializer?.Value : null;
    }

    private static decimal? Whole(ExpressionSyntax expression, SemanticModel model)
    {
        object? value = model.GetConstantValue(expression).Value;
        bool isWhole = value is sbyte or byte or short or ushort or int or uint or long or ulong;
        return isWhole ? Convert.ToDecimal(value, CultureInfo.InvariantCulture) : null;
    }

    /// <param name="Syntax">The operation.</param>
    /// <param name="Model">The model of its file.</param>
    /// <param name="IsWhole">Whether a cast or a constant's type says that any fraction is meant to go.</param>
    private sealed record Operation(BinaryExpressionSyntax Syntax, SemanticModel Model, bool IsWhole);
}
