using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RobustCrt.Tests.Generator;

public class OutputTests
{
    private const string Integers = """
        using RobustCrt;
        [Moduli(180, 220, 486, 513)] partial class Stages { }
        [Moduli(135, 180, 162, Method = ReconstructionMethod.SingleStage, Max = 1000, Tolerance = 3)] partial class Ranged { }
        [Moduli(24296003008, 24296003264)] partial class Huge { }
        [Moduli(560, 480, 210)] partial class Lattice { }
        [Moduli(2801, 2603, 2399, Max = 20000)] partial class Searching { }
        [Moduli(4611686018427387847, 2305843009213706297, Max = long.MaxValue)] partial class HugeSearch { }
        """;

    [Theory]
    [InlineData("Stages", "[Moduli(180, 220, 486, 513)] static partial class Rangefinder { }", "Reconstruct", "First")]
    [InlineData("Lattice", "[Frequencies(70, 64, 59, Span = 1920)] static partial class Fringes { }", "TryReconstruct")]
    [InlineData(
        "Search",
        "[Moduli(Max = 700)] partial record struct Gears([Modulus(234)] int Left, [Modulus(377)] int Right);",
        "Decode",
        "Search"
    )]
    public Task Snapshot(string name, string declaration, params string[] methods)
    {
        string[] files = new Compiler().GeneratedText("using RobustCrt;" + declaration);
        IEnumerable<SyntaxNode> nodes = files.SelectMany(file => CSharpSyntaxTree.ParseText(file).GetRoot().DescendantNodes());
        bool IsShown(MethodDeclarationSyntax method) =>
            methods.Contains(method.Identifier.Text)
            && method is { Arity: 0, Parent: not TypeDeclarationSyntax { Identifier.Text: "Loops" or "Bits512" or "Bits128" } };

        IEnumerable<string> shown = nodes.OfType<MethodDeclarationSyntax>().Where(IsShown).Select(method => method.ToFullString());
        return Verify(string.Concat(shown).Trim('\n')).UseFileName(name).UseDirectory("Snapshots");
    }

    [Fact]
    public void ScalarIntegerCodeIsFitForFirmware()
    {
        Compilation compilation = new Compiler().Generate(Integers);
        foreach (INamedTypeSymbol type in compilation.Assembly.GlobalNamespace.GetTypeMembers())
        {
            var loops = new List<SyntaxNode>();
            void Inspect(IMethodSymbol method, IMethodSymbol[] callers)
            {
                Assert.DoesNotContain(method, callers, SymbolEqualityComparer.Default);
                SyntaxNode body = method.DeclaringSyntaxReferences.Single().GetSyntax();
                SemanticModel model = compilation.GetSemanticModel(body.SyntaxTree);
                Assert.DoesNotContain(body.DescendantNodes(), node =>
                    node is ThrowStatementSyntax or ThrowExpressionSyntax or WhileStatementSyntax or TryStatementSyntax
                );
                loops.AddRange(body.DescendantNodes().OfType<ForStatementSyntax>());
                foreach (
                    ExpressionSyntax expression in body.DescendantNodes(node => node is not AttributeListSyntax).OfType<ExpressionSyntax>()
                )
                {
                    string[] allowed =
                    [
                        "int",
                        "uint",
                        "long",
                        "ulong",
                        "bool",
                        "void",
                        "System.Math",
                        $"{type.Name}.Crt",
                        $"{type.Name}.__Crt",
                        $"{type.Name}.__Crt.Kernel",
                        $"{type.Name}.__Crt.Kernel.Wide",
                    ];
                    Assert.Contains(model.GetTypeInfo(expression).Type?.ToDisplayString() ?? "void", allowed);
                    if (expression is BinaryExpressionSyntax { OperatorToken.Text: "/" or "%" } division)
                    {
                        Assert.True(model.GetConstantValue(division.Right).HasValue, division.ToString());
                    }

                    if (
                        expression is InvocationExpressionSyntax or BinaryExpressionSyntax
                        && model.GetSymbolInfo(expression).Symbol is IMethodSymbol { DeclaringSyntaxReferences.Length: 1 } callee
                        && callers.Length < 4
                    )
                    {
                        Inspect(callee, [.. callers, method]);
                    }
                }
            }

            Inspect(type.GetMembers("Reconstruct").OfType<IMethodSymbol>().Single(method => method.Arity == 0), []);
            Assert.Equal(type.Name.Contains("Search"), loops.Count > 0);
            Assert.All(loops, loop =>
                Assert.IsType<LiteralExpressionSyntax>(((BinaryExpressionSyntax)((ForStatementSyntax)loop).Condition).Right)
            );
        }
    }

    [Fact]
    public void RemarksGiveThePlanTheRangeTheBoundsAndTheCost()
    {
        Compilation compilation = new Compiler { Parse = new(LanguageVersion.Latest, DocumentationMode.Parse) }.Generate(Integers);
        string Remarks(string type) => compilation.GetTypeByMetadataName(type).GetMembers("TryReconstruct")[0].GetDocumentationCommentXml();
        Assert.Contains(
            "below τ = 4.5; no decoder tolerates more. Range: 0 to 1015739, on a circle. Plan: 2 stages, {{180, 220}, {486, 513}}.",
            Remarks("Stages")
        );
        Assert.Contains("the errors may be below 6.75, up to 15.75 and up to 6.75.", Remarks("Ranged"));
        Assert.Matches(@"usually \d+ operations, and at most \d+\.", Remarks("Searching"));
    }

    [Theory]
    [InlineData("180, 220", typeof(int), typeof(int), typeof(int))]
    [InlineData("65536, 32768", typeof(int), typeof(int), typeof(int))]
    [InlineData("2147483648, 4", typeof(long), typeof(int), typeof(long))]
    [InlineData("414520, 414760", typeof(int), typeof(long), typeof(long))]
    [InlineData("414520, 414760, Max = 1000000", typeof(int), typeof(int), typeof(long))]
    [InlineData("4294967311, 4294967357", typeof(long), typeof(System.Numerics.BigInteger), typeof(System.Numerics.BigInteger))]
    public void TypesAreTheNarrowestThatHold(string arguments, Type reading, Type value, Type period)
    {
        Type type = new Compiler().Build($"[RobustCrt.Moduli({arguments})] partial class C {{ }}").GetType("C");
        System.Reflection.MethodInfo reconstruct = type.GetMethods()
            .Single(method => method is { Name: "Reconstruct", IsGenericMethod: false });
        Assert.Equal((value, reading), (reconstruct.ReturnType, reconstruct.GetParameters()[0].ParameterType));
        Assert.Equal(
            [value, value, period],
            new[] { "Min", "Max", "Period" }.Select(name => type.GetNestedType("Crt").GetField(name).FieldType)
        );
    }
}
