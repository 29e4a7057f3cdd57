using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RobustCrt.Tests.Headers;

/// <summary>The files that are printed as C keep to what their first comment allows.</summary>
public class PortableCodeTests
{
    private static readonly string[] Types = ["void", "int", "uint", "bool", "Number", "ReconstructionStatus"];

    private static readonly SyntaxKind[] NotInC =
    [
        SyntaxKind.CoalesceExpression,
        SyntaxKind.CoalesceAssignmentExpression,
        SyntaxKind.IsExpression,
        SyntaxKind.AsExpression,
        SyntaxKind.UnsignedRightShiftExpression,
        SyntaxKind.UnsignedRightShiftAssignmentExpression,
        SyntaxKind.IndexExpression,
        SyntaxKind.SuppressNullableWarningExpression,
        SyntaxKind.StringLiteralExpression,
        SyntaxKind.NullLiteralExpression,
        SyntaxKind.DefaultLiteralExpression,
    ];

    [Theory]
    [InlineData("Sample.Portable.cs")]
    [InlineData("Tracking/Tracking.Portable.cs")]
    public void TheFilesKeepToTheSharedLanguage(string file) =>
        Assert.Empty(Strangers(File.ReadAllText(Path.Combine(Repository.Root, "src", "RobustCrt.Runtime", "Aids", file))));

    [Theory]
    [InlineData("private int F() => 1;")]
    [InlineData("public void F() { }")]
    [InlineData("private int _field;")]
    [InlineData("private void F() { var x = 1; }")]
    [InlineData("private void F() { double x = 1; }")]
    [InlineData("private void F(out int x) { x = 1; }")]
    [InlineData("private void F() { Near(from: 1); }")]
    [InlineData("private void F() { _cost = Math.Abs(_cost); }")]
    [InlineData("private void F() { _cost = 1_000; }")]
    [InlineData("private void F() { _isLost = _cost is > 0; }")]
    [InlineData("private void F() { foreach (int x in _places) { } }")]
    [InlineData("private void F() { /* no */ }")]
    public void AnythingElseIsNoticed(string member) => Assert.NotEmpty(Strangers($"class C {{ {member} }}"));

    [Fact]
    public void AMissingResourceThrows()
    {
        var read = typeof(Cli.Tool).Assembly.GetType("RobustCrt.Tooling.Printing.EmbeddedSource").Method<Func<string, string>>("Read");
        Assert.Contains("void Follow(", read("Tracking.Portable.cs"));
        Assert.Throws<InvalidOperationException>(() => read("Missing.cs"));
    }

    private static string[] Strangers(string source)
    {
        ClassDeclarationSyntax type = CSharpSyntaxTree
            .ParseText(source)
            .GetRoot()
            .DescendantNodes()
            .OfType<ClassDeclarationSyntax>()
            .Single();
        IEnumerable<SyntaxTrivia> trivia = type.DescendantTrivia()
            .Where(each =>
                each.Kind() is not (SyntaxKind.WhitespaceTrivia or SyntaxKind.EndOfLineTrivia or SyntaxKind.SingleLineCommentTrivia)
            );
        return [.. type.DescendantNodes().Where(node => !IsShared(node)).Select(node => $"{node}"), .. trivia.Select(each => $"{each}")];
    }

    private static bool IsShared(SyntaxNode node) =>
        node switch
        {
            _ when NotInC.Contains(node.Kind()) => false,
            MethodDeclarationSyntax method => $"{method.Modifiers}" is "private" or "internal" && Types.Contains($"{method.ReturnType}"),
            ParameterSyntax parameter => parameter.Modifiers.Count == 0 && parameter.Default is null && Types.Contains($"{parameter.Type}"),
            VariableDeclarationSyntax locals => Types.Contains($"{locals.Type}"),
            CastExpressionSyntax cast => Types.Contains($"{cast.Type}"),
            ArgumentSyntax argument => argument.RefKindKeyword.IsKind(SyntaxKind.None),
            InvocationExpressionSyntax call => call.Expression is IdentifierNameSyntax,
            MemberAccessExpressionSyntax member => member.Expression is ElementAccessExpressionSyntax
                || $"{member.Expression}" == "ReconstructionStatus",
            LiteralExpressionSyntax literal => literal.Token.Value is bool || literal.Token.Text.All(char.IsAsciiDigit),
            BlockSyntax or IfStatementSyntax or ElseClauseSyntax or ForStatementSyntax or WhileStatementSyntax or ReturnStatementSyntax =>
                true,
            LocalDeclarationStatementSyntax or ExpressionStatementSyntax or VariableDeclaratorSyntax or EqualsValueClauseSyntax => true,
            AssignmentExpressionSyntax or BinaryExpressionSyntax or ConditionalExpressionSyntax or ParenthesizedExpressionSyntax => true,
            PrefixUnaryExpressionSyntax or PostfixUnaryExpressionSyntax or ElementAccessExpressionSyntax => true,
            IdentifierNameSyntax or PredefinedTypeSyntax or ParameterListSyntax or BaseArgumentListSyntax => true,
            _ => false,
        };
}
