using System.Collections;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using RobustCrt.Declarations;
using RobustCrt.Generators;
using RobustCrt.Plans;

namespace RobustCrt.Tests.Generator;

public class PipelineTests
{
    private const string Source = """
        using RobustCrt;
        namespace N;
        [Moduli(180, 220, 486, 513, Noise = [1, 2, 1, 1]), ModuliGroup(180, 220, Name = "A")] partial class C<T> { static void Decode() { } }
        [Periods(Max = 0.5)] partial record struct R([Period(0.095)] int A, [Period(0.105, Offset = 3)] int B);
        """;

    [Theory]
    [InlineData("class Unrelated { }", null, 0)]
    [InlineData("partial class C<T> { int _field; }", null, 0)]
    [InlineData("", "Max = 0.6", 1)]
    public void AnEditRegeneratesOnlyWhatItChanges(string added, string? newMax, int regenerated)
    {
        var compiler = new Compiler();
        CSharpCompilation before = compiler.Input(Source);
        Compilation after = before.ReplaceSyntaxTree(
            before.SyntaxTrees[0],
            CSharpSyntaxTree.ParseText(Source.Replace("Max = 0.5", newMax ?? "Max = 0.5") + added, compiler.Parse, "File0.cs")
        );
        GeneratorRunResult run = compiler.Driver().RunGenerators(before).RunGenerators(after).GetRunResult().Results[0];

        IncrementalStepRunReason[] reasons =
        [
            .. run.TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(step => step.Outputs).Select(output => output.Reason),
        ];
        Assert.Equal(3, reasons.Length);
        Assert.Equal(regenerated, reasons.Count(reason => reason != IncrementalStepRunReason.Cached));
    }

    [Fact]
    public void ThePipelineHoldsNoSymbolOrSyntax()
    {
        static IEnumerable<object> Reachable(object? value) =>
            value switch
            {
                null => [],
                _ when value is string
                        || value.GetType().IsPrimitive
                        || value.GetType().Assembly.GetName().Name.StartsWith("Microsoft.CodeAnalysis", StringComparison.Ordinal) =>
                [
                    value,
                ],
                IEnumerable items => items.Cast<object>().SelectMany(Reachable),
                _ => value
                    .GetType()
                    .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                    .SelectMany(field => Reachable(field.GetValue(value))),
            };

        var compiler = new Compiler();
        GeneratorRunResult run = compiler.Driver().RunGenerators(compiler.Input(Source)).GetRunResult().Results[0];
        object[] leaves =
        [
            .. run.TrackedSteps["Targets"]
                .Concat(run.TrackedSteps["Framework"])
                .SelectMany(step => step.Outputs)
                .SelectMany(output => Reachable(output.Value)),
        ];
        Assert.Contains(513L, leaves);
        Assert.All(leaves, leaf => Assert.True(leaf is string || leaf.GetType().IsPrimitive, leaf.GetType().Name));
    }

    [Fact]
    public async Task TheGeneratorAndTheAnalyzerShareOnePlan()
    {
        Type cache = typeof(CrtGenerator).Assembly.GetType("RobustCrt.Generators.PlanCache");
        var known = (IDictionary)cache.GetField("Known", BindingFlags.Static | BindingFlags.NonPublic).GetValue(null);
        object[] Plans() => [.. known.Keys.Cast<object>().Where(key => key.ToString().Contains("Max = 987654")).Select(key => known[key])];

        const string Own = "[RobustCrt.Moduli(1009, 1201, 1423, 1709, Max = 987654)] partial class C { }";
        new Compiler().Generate(Own);
        object generated = Assert.Single(Plans());
        await new Compiler().Analyze(Own);
        Assert.Same(generated, Assert.Single(Plans()));
        Assert.NotNull(generated.GetType().GetField("_advice", BindingFlags.Instance | BindingFlags.NonPublic).GetValue(generated));
    }

    [Fact]
    public void APlanWhoseKernelWasCollectedPrintsTheSameCode()
    {
        static string Code() =>
            new Compiler()
                .Generate("[RobustCrt.Moduli(1009, 1201, 1423, Max = 876543)] partial class C { }")
                .SyntaxTrees.ElementAt(1)
                .ToString();
        string first = Code();
        GC.Collect();
        Assert.Contains("void Search(", first);
        Assert.Equal(first, Code());
    }

    [Theory]
    [InlineData(4, ReconstructionMethod.Lattice)]
    [InlineData(12, ReconstructionMethod.TwoStage)]
    [InlineData(12, ReconstructionMethod.MultiStage)]
    public void PlanningHonoursCancellation(int count, ReconstructionMethod method)
    {
        Declaration declaration = Declaration.Of(
            DeclarationKind.Moduli,
            Enumerable.Range(100, count).Select(size => (Number)(long)size)
        ) with
        {
            Method = method,
        };
        Assert.Throws<OperationCanceledException>(() => Planner.Plan(declaration, new CancellationToken(canceled: true)));
    }

    [Fact]
    public Task CallsToGeneratedMembersCompileInAWorkspace() =>
        new CSharpSourceGeneratorTest<CrtGenerator, DefaultVerifier>
        {
            TestCode = """
                [RobustCrt.Moduli(180, 220)] partial class C { int Use() => Reconstruct(1, 2) + Crt.Max; }
                [RobustCrt.Moduli(180)] partial class Bad { int Use() => {|CS0103:Reconstruct|}(1); }
                """,
            TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck,
        }
            .OnThisRuntime()
            .RunAsync();
}
