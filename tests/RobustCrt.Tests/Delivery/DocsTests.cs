using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using RobustCrt.Generators.Analysis;

namespace RobustCrt.Tests.Delivery;

public partial class DocsTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Repository.Root, "README.md"),
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"),
    ];

    [Fact]
    public async Task EachDiagnosticsExampleDrawsItAndItsCureDoesNot()
    {
        foreach (string id in new CrtAnalyzer().SupportedDiagnostics.Select(descriptor => descriptor.Id))
        {
            string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "diagnostics", id + ".md"));
            Assert.Matches($"(?s)^# {id}: .*## Cause.*## Example.*## Cure", page);
            string[] snippets = [.. Snippets(page).Select(snippet => "using RobustCrt;\n" + snippet)];
            Task<Diagnostic[]> Analyze(string snippet) =>
                id == "RCRT008" ? NanoCompiler.Create().Analyze(snippet, NanoCompiler.Attributes) : new Compiler().Analyze(snippet);

            Diagnostic drawn = Assert.Single(await Analyze(snippets[0]), diagnostic => diagnostic.Id == id);
            Assert.All(snippets[0].Split('\n').Where(line => line.StartsWith("// ", StringComparison.Ordinal)), quoted =>
                Assert.Equal(quoted[3..], drawn.GetMessage(null))
            );
            Assert.Equal("RCRT100", Assert.Single(await Analyze(snippets[^1])).Id);
        }
    }

    [Fact]
    public async Task EverySnippetCompilesWithoutAWarning()
    {
        string[] snippets = [.. Pages.SelectMany(page => Snippets(File.ReadAllText(page)))];
        Assert.NotEmpty(snippets);
        foreach (string snippet in snippets)
        {
            var compiler = new Compiler();
            bool isProgram =
                snippet.Contains("Console", StringComparison.Ordinal) || snippet.Contains("ReconstructMany", StringComparison.Ordinal);
            compiler = isProgram ? compiler with { Options = compiler.Options.WithOutputKind(OutputKind.ConsoleApplication) } : compiler;
            Compiler.Emit(compiler.Generate(snippet));
            Assert.DoesNotContain(await compiler.Analyze(snippet), diagnostic => diagnostic.Id != "RCRT100");
        }
    }

    /// <summary>A line that prints ends with a comment that starts with what it prints. Pages name files from the clone's root.</summary>
    [Theory]
    [InlineData("calibration.md")]
    [InlineData("recipes.md")]
    [InlineData("noise.md")]
    [InlineData("concepts.md")]
    public void SnippetsPrintWhatTheirCommentsSay(string page)
    {
        using var scratch = new Scratch();
        Scratch
            .Tool(
                "calibrate --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --columns left right --reference known -o",
                null,
                scratch["unit.json"],
                Path.Combine(Repository.Root, "samples", "Turret", "raw.csv")
            )
            .Succeeded();
        foreach (string snippet in Snippets(File.ReadAllText(Path.Combine(Repository.Root, "docs", page))))
        {
            string source = snippet
                .Replace("\"unit.json\"", $"@\"{scratch["unit.json"]}\"")
                .Replace("System.Console.WriteLine(", "Printed.Lines.Add(\"\" + ");
            var compiler = new Compiler();
            compiler = compiler with { Options = compiler.Options.WithOutputKind(OutputKind.ConsoleApplication) };
            var assembly = compiler.Build(
                source,
                "public static class Printed { public static System.Collections.Generic.List<string> Lines = []; }"
            );
            assembly.EntryPoint.Invoke(null, [Array.Empty<string>()]);

            string[] said =
            [
                .. snippet.Split('\n').Where(line => line.Contains("WriteLine")).Select(line => line.Split("// ")[1].Split(':')[0]),
            ];
            Assert.NotEmpty(said);
            Assert.Equal(said, (List<string>)assembly.GetType("Printed").GetField("Lines").GetValue(null));
        }
    }

    private static IEnumerable<string> Snippets(string page) => CSharpBlock().Matches(page).Select(match => match.Groups[1].Value);

    [GeneratedRegex("(?s)```csharp\n(.*?)```")]
    private static partial Regex CSharpBlock();
}
