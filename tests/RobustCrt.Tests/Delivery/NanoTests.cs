using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace RobustCrt.Tests.Delivery;

public class NanoTests
{
    [Fact]
    public void TheAttributesHaveTheRuntimeLibrarysOptions()
    {
        static string[] Shape(Assembly assembly) =>
            [
                .. assembly
                    .GetTypes()
                    .Where(type => type.Namespace == "RobustCrt" && type.IsSubclassOf(typeof(Attribute)) && !type.IsAbstract)
                    .SelectMany(type => Members(type).Select(member => $"{type.Name}: {member}"))
                    .Order(),
                .. Enum.GetNames(assembly.GetType("RobustCrt.ReconstructionMethod")),
            ];

        static IEnumerable<object> Members(Type type) =>
            [
                .. type.GetConstructors().Select(each => $"{each} {each.GetParameters()[0].Name}"),
                .. type.GetProperties().Where(property => property.CanWrite),
                type.GetCustomAttribute<AttributeUsageAttribute>().ValidOn,
                type.GetCustomAttribute<AttributeUsageAttribute>().AllowMultiple,
            ];

        Assert.Equal(Shape(typeof(ModuliAttribute).Assembly), Shape(NanoCompiler.Create().Build(NanoCompiler.Attributes)));
    }

    [Theory]
    [InlineData("Moduli(180, 220, Sigma = 2)", "Sigma")]
    [InlineData("Periods(7, 9, 11, 13, Max = 60, Spares = 2, Sigma = 0.1)", "Sigma")]
    [InlineData("Periods(7, 9, 11, 13, Max = 60, Spares = 2)", "Spares")]
    [InlineData("Moduli(100000300, 100003300, 100003700)", "BigInteger")]
    public async Task WhatCannotWorkGetsOneErrorAndSparesItsNeighbour(string attribute, string cause)
    {
        string source = $"using RobustCrt; [{attribute}] partial class Refused {{ }} [Moduli(180, 220)] partial class Fine {{ }}";
        Diagnostic[] found = await NanoCompiler.Create().Analyze(source, NanoCompiler.Attributes);

        Diagnostic error = Assert.Single(found, diagnostic => diagnostic.Id != "RCRT100");
        Assert.Equal("RCRT008", error.Id);
        Assert.Matches($"{cause}.*C header", error.GetMessage(null));
        Assembly built = NanoCompiler.Create().Build(source, NanoCompiler.Attributes);
        MethodInfo placeholder = built.GetType("Refused").GetMethod("Reconstruct");
        Assert.Throws<TargetInvocationException>(() => placeholder.Invoke(null, new object[placeholder.GetParameters().Length]));
        Assert.Equal(1000, built.GetType("Fine").GetMethod("Reconstruct").Invoke(null, [1000 % 180, 1000 % 220]));
    }

    [Fact]
    public void TheErrorIsShownWhereAConstantReliesOnTheMissingCode()
    {
        const string Source = "[RobustCrt.Moduli(180, 220, Sigma = 2)] partial class Refused { const int Top = Crt.Max; }";
        Assert.Equal("RCRT008", Assert.Single(NanoCompiler.Create().GeneratorDiagnostics(Source, NanoCompiler.Attributes)).Id);
    }

    /// <summary>The interpreter takes NaN for greater than any number, so no comparison may ever see one.</summary>
    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(1, double.NaN)]
    [InlineData(1, double.PositiveInfinity)]
    public void OneReadingThatIsNotFiniteIsTurnedAwayBeforeAnyArithmetic(double first, double second)
    {
        Compilation whole = NanoCompiler.Create().Generate("[RobustCrt.Periods(7, 9)] partial class Pair { }", NanoCompiler.Attributes);
        SyntaxTree tree = whole.SyntaxTrees.Single(each => each.ToString().Contains("TryReconstruct("));
        IEnumerable<BlockSyntax> bodies = tree.GetRoot()
            .DescendantNodes()
            .OfType<CheckedStatementSyntax>()
            .Where(body => body.Ancestors().OfType<ClassDeclarationSyntax>().Count() == 1)
            .Select(body => body.Block);
        SyntaxNode guardsOnly = tree.GetRoot()
            .ReplaceNodes(bodies, (body, _) => SyntaxFactory.Block(body.Statements[0], SyntaxFactory.ParseStatement("throw null;")));
        Type pair = Compiler
            .Load(Compiler.Emit(whole.ReplaceSyntaxTree(tree, tree.WithRootAndOptions(guardsOnly, tree.Options))))
            .GetType("Pair");

        Assert.Equal(double.NaN, pair.GetMethod("Reconstruct").Invoke(null, [first, second]));
        Assert.Equal(false, pair.GetMethod("TryReconstruct").Invoke(null, [first, second, null]));
        Assert.Throws<TargetInvocationException>(() => pair.GetMethod("Reconstruct").Invoke(null, [1.0, 1.0]));
    }

    [Fact]
    public void APeriodPast64BitsIsADouble()
    {
        const string Source = "[RobustCrt.Moduli(100000300, 100003300, 100003700, Max = 1000000000)] partial class Short { }";
        FieldInfo period = NanoCompiler.Create().Build(Source, NanoCompiler.Attributes).GetType("Short+Crt").GetField("Period");
        Assert.Equal(100.0 * 1000003 * 1000033 * 1000037, (double)period.GetValue(null), 1e5);
    }

    [Fact]
    public void AnApplicationSharesItsLibrarysStatus()
    {
        const string Library = "[RobustCrt.Moduli(180, 220)] public partial class Driver { }";
        const string Application = """
            [RobustCrt.Periods(7, 9)] public partial class Own
            {
                public static bool Both() => Driver.Decode(1, 1).Status == RobustCrt.ReconstructionStatus.Ok && Decode(1, 1).Status == RobustCrt.ReconstructionStatus.Ok;
            }
            """;
        byte[] library = Compiler.Emit(NanoCompiler.Create().Generate(Library, NanoCompiler.Attributes));
        Compiler compiler = NanoCompiler.Create(MetadataReference.CreateFromImage(library));
        byte[] application = Compiler.Emit(compiler.Generate(Application, NanoCompiler.Attributes));

        var context = new System.Runtime.Loader.AssemblyLoadContext(null);
        Compiler.Load(library, context);
        Assert.Equal(true, Compiler.Load(application, context).GetType("Own").GetMethod("Both").Invoke(null, []));
    }
}
