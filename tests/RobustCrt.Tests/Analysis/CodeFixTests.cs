using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using RobustCrt.CodeFixes;
using RobustCrt.Generators;
using RobustCrt.Generators.Analysis;

namespace RobustCrt.Tests.Analysis;

/// <summary>The harness applies each fix singly, and the safe ones as Fix All too. It requires that the result compiles with its generated code and no longer warns.</summary>
public class CodeFixTests
{
    private static readonly CodeFixProvider[] Providers = [new CrtCodeFixProvider(), new CrtChoiceFixProvider()];

    [Fact]
    public Task AddsPartialAllTheWayOut() =>
        Check(
            "AddPartial",
            "Make 'C' partial",
            "public ref struct Outer { /* a */ [Moduli(40, 60)] static /* b */ class {|RCRT001:C|} { } [Moduli(40, 60)] record struct {|RCRT001:D|}; }",
            "public ref partial struct Outer { /* a */ [Moduli(40, 60)] static /* b */ partial class C { } [Moduli(40, 60)] partial record struct D; }"
        );

    [Fact]
    public Task RemovesAModulusFromItsGroupsAndNoise() =>
        Check(
            "RemoveReading",
            "Remove the modulus 10 (changes the signatures: its reading is no longer passed)",
            """
            [Moduli(45, /* coarse */ {|RCRT101:10|}, 30, Noise = new[] { 1.0, 3, 1 }, Tolerance = 1)] // why
            [ModuliGroup(10, Name = "Alone")]
            [ModuliGroup("Alone", 30, 10)]
            partial class C { }
            """,
            """
            [Moduli(45, /* coarse */ 30, Noise = new[] { 1.0, 1 }, Tolerance = 1)] // why
            [ModuliGroup(30)]
            partial class C { }
            """
        );

    [Fact]
    public async Task RemovesTheReadingFromCalls()
    {
        string text = await Apply(
            "[Moduli(45, 10, 30)] partial class C { int Use() => Reconstruct(1, 2, r2: 3) + (int)C.FindFolds(1, 2, 3, out _, out _, n2: out _) + Decode(1, 2L); int Decode(int a, long b) => a; }",
            "RemoveReading"
        );
        Assert.Contains("Reconstruct(1, r1: 3) + (int)C.FindFolds(1, 3, out _, n1: out _) + Decode(1, 2L);", text);
        Compiler.Emit(new Compiler().Generate(text));
    }

    [Fact]
    public Task RemovesNeighboursTogether() =>
        Check(
            "RemoveReading",
            "Remove the modulus 15 (changes the signatures: its reading is no longer passed)",
            """
            [Moduli(
                45, // first
                30,
                {|RCRT101:15|},
                {|RCRT101:10|})]
            partial class C { }
            [Moduli] partial record struct R([Modulus({|RCRT101:10|})] int A, [Modulus(45)] int B, [Modulus(30)] int C);
            """,
            """
            [Moduli(
                45, // first
                30
                )]
            partial class C { }
            [Moduli] partial record struct R(int A, [Modulus(45)] int B, [Modulus(30)] int C);
            """
        );

    [Fact]
    public Task ReachesTheLimit() =>
        Check(
            "ReachLimit",
            "Use the default method, which tolerates errors below 35",
            """
            [Moduli(560, 480, 210, {|RCRT103:Method = ReconstructionMethod.SingleStage|} /* old */)]
            partial class C { }
            [Moduli(560, 480, 210)]
            [{|RCRT103:ModuliGroup(560, 480)|}] // the paper's
            [ModuliGroup(210), System.Serializable]
            partial class D { }
            """,
            """
            [Moduli(560, 480, 210 /* old */)]
            partial class C { }
            [Moduli(560, 480, 210)]
            // the paper's
            [System.Serializable]
            partial class D { }
            """
        );

    [Fact]
    public Task WritesOutTheBestGrouping() =>
        Check(
            "WriteGroups",
            "Write out the best grouping, which tolerates errors below 4.5",
            """
                [Moduli(First, 220, 486, 513)] // stays
                [{|RCRT103:ModuliGroup(220, 513)|}]
                partial class C { const int First = 180; }
                [Moduli({|RCRT103:Method = ReconstructionMethod.SingleStage|})]
                partial record R([Modulus(135)] int A, [Modulus(180)] int B, [Modulus(162)] int C);
            """,
            """
                [Moduli(First, 220, 486, 513)] // stays
                [ModuliGroup(First, 220)]
                [ModuliGroup(486, 513)]
                partial class C { const int First = 180; }
                [Moduli()]
                [ModuliGroup(nameof(A), nameof(B))]
                partial record R([Modulus(135)] int A, [Modulus(180)] int B, [Modulus(162)] int C);
            """
        );

    /// <summary>The first multiples within 4 × 20 of each other are 702 and 754, which a range of 754 − 2 × 20 = 714 reaches.</summary>
    [Fact]
    public Task NarrowsMax() =>
        Check(
            "NarrowMax",
            "Narrow Max to 713 (changes the range)",
            """
            [Moduli(234, 377, {|RCRT104:Tolerance = 20|})] partial class C { }
            [Periods(234, 377, Min = 100, Max = 5000 /* far */, {|RCRT104:Tolerance = 20|})] partial class D { }
            """,
            """
            [Moduli(234, 377, Tolerance = 20, Max = 713)] partial class C { }
            [Periods(234, 377, Min = 100, Max = 813.99 /* far */, Tolerance = 20)] partial class D { }
            """
        );

    [Theory]
    [InlineData("[Moduli(7, 9, 11)]", 692, 1)]
    [InlineData("[Moduli(101, 103, Max = 999)]", 999, 1)]
    [InlineData("[Moduli(180, 220, 486, 513, Tolerance = 6)]", 1015739, 6)]
    [InlineData("[Frequencies(70, 64, 59, Tolerance = 0.035)]", 1, 0.035)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public async Task OffersNearbyModuliThatKeepTheRange(string attribute, double max, double tolerance)
    {
        string text = await Apply(attribute + " partial class C { }", "Nearby");
        string title = (await Offered(attribute + " partial class C { }", report: false))
            .Single(action => action.EquivalenceKey == "Nearby")
            .Title;
        Assert.All(text.Split('(')[1].Split(')')[0].Split(", ").Where(argument => !argument.Contains('=')), size =>
            Assert.Contains(size, title)
        );
        Assert.DoesNotContain(await new Compiler().Analyze(text), diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning);
        Type crt = new Compiler().Build(text).GetType("C+Crt");
        Assert.Equal(max, Convert.ToDouble(crt.GetField("Max").GetValue(null), null));
        Assert.True((double)crt.GetField("ErrorBound").GetValue(null) > tolerance, text);
    }

    [Fact]
    public async Task TheReportOffersTheGroupingThatIsInUse()
    {
        string text = await Apply("[RobustCrt.Moduli(135, 180, 162, 630)] partial class C { }", "WriteGroups");
        Assert.Contains("Name = \"Stage1\"", text);
        Assert.StartsWith(
            "Tolerates errors below τ = 11.25;",
            Assert.Single(await new Compiler().Analyze(text), diagnostic => diagnostic.Id == "RCRT100").GetMessage(null)
        );
    }

    [Theory]
    [InlineData("[Moduli(560, 480, 210, Method = ReconstructionMethod.SingleStage)] partial class C { }", "ReachLimit")]
    [InlineData("[Moduli(40, 60)] file class C { }")]
    [InlineData("[Moduli(40, 60, Tolerance = 50)] partial class C { }")]
    [InlineData("[Moduli(40, 60, Tolerance = 5)] partial class C { }", "NarrowMax", "Nearby")]
    public async Task OffersOnlyWhatEndsTheWarning(string source, params string[] keys) =>
        Assert.Equal(keys, (await Offered(source, report: false)).Select(action => action.EquivalenceKey));

    [Theory]
    [InlineData(
        "WriteFractions",
        "[Frequencies(10.526, 9.524), ModuliGroup(10.526)]",
        "[Frequencies(200.0 / 19, 200.0 / 21), ModuliGroup(200.0 / 19)]"
    )]
    [InlineData("DivideAsReals", "[Frequencies(3 * 35 / 17, 5.5)]", "[Frequencies((double)3 * 35 / 17, 5.5)]")]
    [InlineData("DropMax", "[Moduli(180, 220, Min = -1, Max = 1975)]", "[Moduli(180, 220, Min = -1)]")]
    [InlineData(
        "AddNoise",
        "[Frequencies(3, 4, FullScales = [8, -2])]",
        "[Frequencies(3, 4, FullScales = [8, -2], Noise = new double[] { 4, 1 })]"
    )]
    [InlineData("RemoveReading", "[Moduli(45, 10, 30, Offsets = [1, 2, 3])]", "[Moduli(45, 30, Offsets = [1, 3])]")]
    public async Task MendsTheNumbers(string key, string before, string after) =>
        Assert.Equal($"using RobustCrt; {after} partial class C {{ }}", await Apply(before + " partial class C { }", key));

    [Fact]
    public Task AddsPartialToAnOuterTypeFromTheAttribute() =>
        Check(
            "AddPartial",
            "Make 'Outer' partial",
            "class Outer { [{|RCRT001:Moduli(40, 60)|}] partial class C { } }",
            "partial class Outer { [Moduli(40, 60)] partial class C { } }"
        );

    [Theory]
    [InlineData("WritePower", "[Periods(19, 21, FullScale = 3 * {0})] partial class C {{ }}", "2 ^ 12", "4096")]
    [InlineData("Widen", "[Periods(FullScale = 4096)] partial record C([Period(19)] {0} A, [Period(21)] int B);", "byte", "int")]
    [InlineData(
        "Reorder",
        "[Moduli] partial record C([Modulus(70)] int A, [Modulus(90)] int B, [Modulus(110)] int D) {{ int F(C c) => Reconstruct({0}); }}",
        "c.B, /* b */ c.D, c.A",
        "c.A, /* b */ c.B, c.D"
    )]
    public async Task MendsASlip(string key, string source, string before, string after) =>
        Assert.Equal("using RobustCrt; " + string.Format(null, source, after), await Apply(string.Format(null, source, before), key));

    private static async Task<List<CodeAction>> Offered(string source, bool report)
    {
        var compiler = new Compiler();
        Document document = new AdhocWorkspace()
            .AddProject("Host", LanguageNames.CSharp)
            .WithCompilationOptions(compiler.Options)
            .AddAnalyzerReference(new GeneratorReference())
            .AddMetadataReferences(compiler.References)
            .AddDocument("Host.cs", "using RobustCrt; " + source);
        var actions = new List<CodeAction>();
        foreach (
            Diagnostic diagnostic in await (await document.Project.GetCompilationAsync())
                .WithAnalyzers([new CrtAnalyzer(), new CallAnalyzer()])
                .GetAnalyzerDiagnosticsAsync()
        )
        {
            if (report || diagnostic.Id != "RCRT100")
            {
                var context = new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default);
                foreach (CodeFixProvider provider in Providers.Where(provider => provider.FixableDiagnosticIds.Contains(diagnostic.Id)))
                {
                    await provider.RegisterCodeFixesAsync(context);
                }
            }
        }

        return actions;
    }

    private static async Task<string> Apply(string source, string key)
    {
        CodeAction action = (await Offered(source, report: true)).First(each => each.EquivalenceKey == key);
        Solution solution = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
        return (await solution.Projects.Single().Documents.Single().GetTextAsync()).ToString();
    }

    private static async Task Check(string key, string title, string before, string after)
    {
        var titles = new List<string>();
        var test = new WithGenerator
        {
            TestCode = "using RobustCrt;\n" + before,
            FixedCode = "using RobustCrt;\n" + after,
            CodeActionEquivalenceKey = key,
            CodeActionVerifier = (action, _) => titles.Add(action.Title),
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck,
            DisabledDiagnostics = { "RCRT100", "RCRT110" },
        }.OnThisRuntime();
        await test.RunAsync();
        Assert.Contains(title, titles);
    }

    private sealed class GeneratorReference : AnalyzerReference
    {
        private readonly ImmutableArray<ISourceGenerator> _generators = [new CrtGenerator().AsSourceGenerator()];

        public override string FullPath => null;

        public override object Id => nameof(CrtGenerator);

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => _generators;
    }

    private sealed class WithGenerator : CSharpCodeFixTest<CrtAnalyzer, CrtCodeFixProvider, DefaultVerifier>
    {
        protected override IEnumerable<CodeFixProvider> GetCodeFixProviders() =>
            [Providers[CodeActionEquivalenceKey is "AddPartial" or "ReachLimit" or "WriteGroups" ? 0 : 1]];

        protected override IEnumerable<Type> GetSourceGenerators() => [typeof(CrtGenerator)];
    }
}
