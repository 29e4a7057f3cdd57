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

    private static Compiler Project => new() { Files = [ProjectFile.Turret] };

    [Fact]
    public async Task EachDiagnosticsExampleDrawsItAndItsCureDoesNot()
    {
        foreach (
            string id in new CrtAnalyzer()
                .SupportedDiagnostics.Concat(new CallAnalyzer().SupportedDiagnostics)
                .Select(descriptor => descriptor.Id)
        )
        {
            string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "diagnostics", id + ".md"));
            Assert.Matches($"(?s)^# {id}: .*## Cause.*## Example.*## Cure", page);
            string[] snippets = [.. Snippets(page).Select(snippet => "using RobustCrt;\n" + snippet)];
            Task<Diagnostic[]> Analyze(string snippet) =>
                id == "RCRT008" ? NanoCompiler.Create().Analyze(snippet, NanoCompiler.Attributes) : Project.Analyze(snippet);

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
        // .ci/platforms compiles and runs the example that needs OpenCV.
        string[] snippets =
        [
            .. Pages.SelectMany(page => Snippets(File.ReadAllText(page))).Where(snippet => !snippet.Contains("OpenCvSharp")),
        ];
        Assert.NotEmpty(snippets);
        foreach (string snippet in snippets)
        {
            Compiler compiler = Project;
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
    [InlineData("shipping.md")]
    [InlineData("recipes.md")]
    [InlineData("noise.md")]
    [InlineData("concepts.md")]
    [InlineData("choosing-moduli.md")]
    [InlineData("deployment.md")]
    [InlineData("getting-started.md")]
    [InlineData("../README.md")]
    public void SnippetsPrintWhatTheirCommentsSay(string page)
    {
        foreach (string snippet in Snippets(File.ReadAllText(Path.Combine(Repository.Root, "docs", page))))
        {
            string source = snippet
                .Replace("Load(\"unit.json\")", $"Load(@\"{ProjectFile.Turret.Path}\")")
                .Replace("System.Console.WriteLine(", "Printed.Lines.Add(\"\" + ");
            Compiler compiler = Project;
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

    [Fact]
    public async Task TheReadmesDiagnosticsAndGeneratedCodeAreTheRealOnes()
    {
        string[][] blocks = [.. File.ReadAllText(Pages[0]).Split("```text\n")[1..].Select(block => block.Split("\n```")[0].Split("\n\n"))];
        Assert.Equal([2, 2, 1, 2], blocks.Select(block => block.Length));
        foreach (string[] quoted in blocks.Where(block => block.Length == 2))
        {
            Diagnostic drawn = (await new Compiler().Analyze("using RobustCrt;" + quoted[0])).MaxBy(each => each.Id);
            Assert.Equal(quoted[1].Replace('\n', ' '), $"{$"{drawn.Severity}".ToLowerInvariant()} {drawn.Id}: {drawn.GetMessage(null)}");
        }

        string generated = new Compiler().GeneratedText("using RobustCrt;" + blocks[1][0])[0];
        Assert.Contains(blocks[2][0], string.Join("\n", generated.Split('\n').Select(line => line.Trim())));
    }

    [Fact]
    public void TheGpuExampleIsFromItsSample()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "deployment.md"));
        string sample = File.ReadAllText(Path.Combine(Repository.Root, "samples", "Gpu", "Program.cs"));
        Assert.All(page.Split("```text\n")[1].Split("\n```")[0].Split("\n\n"), lines => Assert.Contains(lines, sample));
    }

    [Fact]
    public void EveryLinkLeadsToAFileAndItsHeading()
    {
        static string Anchor(string heading) =>
            string.Concat(heading.TrimStart('#', ' ').Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-'))
                .Replace(' ', '-');

        foreach (string page in Pages.Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs", "diagnostics"))))
        {
            foreach (string[] link in LocalLink().Matches(File.ReadAllText(page)).Select(match => match.Groups[1].Value.Split('#')))
            {
                string target = link[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page), link[0]);
                Assert.True(File.Exists(target), $"{page} links to {target}");
                IEnumerable<string> anchors = File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor);
                Assert.True(
                    link.Length == 1 || anchors.Contains(link[1], StringComparer.OrdinalIgnoreCase),
                    $"{page} links to #{link[^1]}"
                );
            }
        }
    }

    [GeneratedRegex(@"\]\((?!https:)([^)]+)\)")]
    private static partial Regex LocalLink();

    private static IEnumerable<string> Snippets(string page) => CSharpBlock().Matches(page).Select(match => match.Groups[1].Value);

    [GeneratedRegex("(?s)```csharp\n(.*?)```")]
    private static partial Regex CSharpBlock();
}
