using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Generators;
using RobustCrt.Generators.Analysis;

namespace RobustCrt.Tests.Support;

/// <summary>Runs the generator and the compiler in memory.</summary>
public sealed record Compiler
{
    public static MetadataReference Runtime { get; } = MetadataReference.CreateFromFile(typeof(ModuliAttribute).Assembly.Location);

    public string Name { get; init; } = "Generated" + Guid.NewGuid().ToString("N");

    public CSharpParseOptions Parse { get; init; } = new(LanguageVersion.Latest);

    public CSharpCompilationOptions Options { get; init; } =
        new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, checkOverflow: true, warningLevel: 9999);

    public IEnumerable<MetadataReference> References { get; init; } =
    [.. Net100.References.All, Runtime, MetadataReference.CreateFromFile(typeof(Compiler).Assembly.Location)];

    /// <summary>The project's additional files.</summary>
    public AdditionalText[] Files { get; init; } = [];

    public static byte[] Emit(Compilation compilation)
    {
        using var image = new MemoryStream();
        Diagnostic[] problems =
        [
            .. compilation.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning),
        ];
        Assert.True(
            problems.Length == 0,
            string.Join(
                "\n",
                problems
                    .Take(5)
                    .Select(problem =>
                        $"{problem}\n{problem.Location.SourceTree?.GetText().Lines[problem.Location.GetLineSpan().StartLinePosition.Line]}"
                    )
            )
        );
        return image.ToArray();
    }

    public static Assembly Load(byte[] image, AssemblyLoadContext? context = null) =>
        (context ?? new AssemblyLoadContext(null)).LoadFromStream(new MemoryStream(image));

    public CSharpCompilation Input(params string[] sources) =>
        CSharpCompilation.Create(
            Name,
            sources.Select((source, i) => CSharpSyntaxTree.ParseText(source, Parse, $"File{i}.cs")),
            References,
            Options
        );

    public GeneratorDriver Driver() =>
        CSharpGeneratorDriver.Create(
            [new CrtGenerator().AsSourceGenerator()],
            Files,
            parseOptions: Parse,
            driverOptions: new(default, trackIncrementalGeneratorSteps: true)
        );

    /// <summary>The sources with their generated code. The generator must not throw, and reports only errors that it has found.</summary>
    public Compilation Generate(params string[] sources)
    {
        GeneratorDriver driver = Driver().RunGeneratorsAndUpdateCompilation(Input(sources), out Compilation output, out var diagnostics);
        Assert.True(
            diagnostics.All(diagnostic => diagnostic.Id.StartsWith("RCRT0", StringComparison.Ordinal)),
            driver.GetRunResult().Results[0].Exception?.ToString()
        );
        return output;
    }

    public Diagnostic[] GeneratorDiagnostics(params string[] sources) =>
        [.. Driver().RunGenerators(Input(sources)).GetRunResult().Diagnostics];

    public string[] GeneratedText(params string[] sources) =>
        [.. Generate(sources).SyntaxTrees.Skip(sources.Length).Select(tree => tree.ToString())];

    /// <summary>Compiles with every warning a failure, and loads the result.</summary>
    public Assembly Build(params string[] sources) => Load(Emit(Generate(sources)));

    public async Task<Diagnostic[]> Analyze(params string[] sources) =>
        [
            .. await Generate(sources)
                .WithAnalyzers([new CrtAnalyzer(), new CallAnalyzer()], new AnalyzerOptions([.. Files]))
                .GetAnalyzerDiagnosticsAsync(),
        ];
}
