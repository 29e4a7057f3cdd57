// Takes csc's arguments, runs the generator and the analyzer, and fails on any warning.
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

CSharpCommandLineArguments call = CSharpCommandLineParser.Default.Parse(args, Environment.CurrentDirectory, sdkDirectory: null);
Type[] types = [.. call.AnalyzerReferences.SelectMany(each => Assembly.LoadFrom(each.FilePath).GetTypes()).Where(type => !type.IsAbstract)];
IEnumerable<T> Each<T>() => types.Where(typeof(T).IsAssignableFrom).Select(Activator.CreateInstance).Cast<T>();

var input = CSharpCompilation.Create(
    call.CompilationName,
    call.SourceFiles.Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file.Path), call.ParseOptions)),
    call.MetadataReferences.Select(each => MetadataReference.CreateFromFile(each.Reference)),
    call.CompilationOptions
);
CSharpGeneratorDriver
    .Create(Each<IIncrementalGenerator>().Select(GeneratorExtensions.AsSourceGenerator), parseOptions: call.ParseOptions)
    .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out var failures);

IEnumerable<Diagnostic> advice = await output.WithAnalyzers([.. Each<DiagnosticAnalyzer>()]).GetAnalyzerDiagnosticsAsync();
IEnumerable<Diagnostic> errors = output.Emit(Path.Combine(call.OutputDirectory, call.OutputFileName ?? "")).Diagnostics;
Diagnostic[] all = [.. failures.Concat(advice).Concat(errors).Where(each => each.Severity >= DiagnosticSeverity.Warning)];
Array.ForEach(all, Console.Error.WriteLine);
return Math.Min(1, all.Length);
