using System.Reflection;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using RobustCrt.Generators;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Generates and compiles a declaration while the benchmark runs, so that it can be any.</summary>
internal static class Generated
{
    /// <summary>Its ReconstructMany on columns of one type.</summary>
    public static Action<T[][], T[]> Batch<T>(Subject subject) => Compile<T>(subject, "ReconstructMany(COLUMNS, v);");

    /// <summary>Some statements inside its type, on columns c, values v and statuses s. COLUMNS stands for the list of the columns.</summary>
    public static Action<T[][], T[]> Compile<T>(Subject subject, string body, Calibration? baked = null)
    {
        string columns = string.Join(", ", Enumerable.Range(0, subject.Count).Select(i => $"c[{i}]"));
        string type = typeof(T).FullName ?? "";
        string attribute = baked is null ? "" : $"[RobustCrt.CalibrationFile(\"{CalibrationText.Name}\")]";
        string source =
            $$"""{{subject.Attribute}}{{attribute}} public static partial class D { static readonly RobustCrt.ReconstructionStatus[] s = new RobustCrt.ReconstructionStatus[{{Frames.Pixels}}]; public static void Run({{type}}[][] c, {{type}}[] v) { {{body.Replace("COLUMNS", columns, StringComparison.Ordinal)}} } }""";
        CSharpCompilation input = CSharpCompilation.Create(
            "Grid" + Guid.NewGuid().ToString("N"),
            [CSharpSyntaxTree.ParseText(source)],
            [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(ModuliAttribute).Assembly.Location)],
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release)
        );
        CSharpGeneratorDriver
            .Create([new CrtGenerator().AsSourceGenerator()], baked is null ? [] : [new CalibrationText(baked)])
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out _);
        using var image = new MemoryStream();
        if (output.Emit(image) is { Success: false } failed)
        {
            throw new InvalidOperationException(string.Join("\n", failed.Diagnostics));
        }

        MethodInfo? run = Assembly.Load(image.ToArray()).GetType("D")?.GetMethod("Run");
        return run?.CreateDelegate<Action<T[][], T[]>>() ?? throw new InvalidOperationException("The declaration got no code.");
    }

    private sealed class CalibrationText(Calibration calibration) : AdditionalText
    {
        public const string Name = "unit.json";

        public override string Path => Name;

        public override SourceText GetText(CancellationToken cancellationToken = default)
        {
            using var stream = new MemoryStream();
            calibration.Save(stream);
            return SourceText.From(stream.ToArray(), (int)stream.Length);
        }
    }
}
