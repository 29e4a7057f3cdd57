using Microsoft.CodeAnalysis;

namespace RobustCrt.Tests.Devices;

public class CalibrationFileAttributeTests
{
    private const string Turret = """
        using RobustCrt;
        [Periods(19.0 / 200, 21.0 / 200, Min = -0.5, Max = 0.5, FullScale = 4096)]
        [CalibrationFile("unit.json")]
        public static partial class Turret { public static double Use() => Reconstruct(30, 1755); }
        """;

    private static readonly string Text = ProjectFile.Turret.GetText().ToString();

    public static TheoryData<string, string, string> Faults =>
        new()
        {
            { "/a/other.json", Text, "<AdditionalFiles Include=\"unit.json\" />" },
            { "/a/my-unit.json", Text, "no such file" },
            { "/a/unit.json /b/unit.json", Text, "/a/unit.json or /b/unit.json" },
            { "/a/unit.json", null, "cannot be read" },
            { "/a/unit.json", "", "JSON" },
            { "/a/unit.json", Text[..(Text.Length / 2)], "line" },
            { "/a/unit.json", Text.Replace("\"Version\": 2", "\"Version\": 3"), "version 3" },
            { "/a/unit.json", Text.Replace("0.105", "0.115"), "period" },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task AFaultIsOneErrorOnTheAttribute(string paths, string? text, string cause)
    {
        var compiler = new Compiler { Files = [.. paths.Split(' ').Select(path => new ProjectFile(path, text))] };
        Diagnostic error = Assert.Single(await compiler.Analyze(Turret));
        Assert.Equal(("RCRT010", 2), (error.Id, error.Location.GetLineSpan().StartLinePosition.Line));
        Assert.Contains(cause, error.GetMessage(null), StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain(compiler.Generate(Turret).GetDiagnostics(), found => found.Severity == DiagnosticSeverity.Error);
    }

    [Theory]
    [InlineData("b/unit.json")]
    [InlineData("..\\\\B\\\\Unit.json")]
    public void MoreOfThePathPicksOneFile(string name)
    {
        var compiler = new Compiler { Files = [new ProjectFile("/a/unit.json", "{"), new ProjectFile("/b/unit.json", Text)] };
        Assert.Equal(
            0.25,
            (double)compiler.Build(Turret.Replace("unit.json", name)).GetType("Turret").GetMethod("Use").Invoke(null, []),
            0.0003
        );
    }

    [Theory]
    [InlineData("/unit.json", 1)]
    [InlineData("/other.json", 0)]
    public void EditingAFileRegeneratesOnlyTheTypesThatNameIt(string edited, int regenerated)
    {
        ProjectFile[] files = [new("/unit.json", Text), new("/spare.json", Text), new("/other.json", Text)];
        var compiler = new Compiler { Files = files };
        Compilation input = compiler.Input(
            Turret,
            Turret.Replace("Turret", "Spare").Replace("unit.json", "spare.json"),
            "[RobustCrt.Moduli(8, 12)] partial class C { }"
        );
        GeneratorRunResult run = compiler
            .Driver()
            .RunGenerators(input)
            .ReplaceAdditionalText(files.Single(file => file.Path == edited), new ProjectFile(edited, Text + "\n"))
            .RunGenerators(input)
            .GetRunResult()
            .Results[0];
        var outputs = run.TrackedOutputSteps.SelectMany(step => step.Value).SelectMany(step => step.Outputs);
        Assert.Equal(regenerated, outputs.Count(output => output.Reason != IncrementalStepRunReason.Cached));
    }

    [Fact]
    public void OnlyTheFilesNumbersBecomeCode()
    {
        string noted = System.Text.RegularExpressions.Regex.Replace(
            Text,
            @"(?s)""Notes"": \[.*?\]",
            @"""Notes"": [""*/ Marker \n#error Marker""]"
        );
        Assert.Contains("Marker", noted);
        string[] Code(string name, string text) =>
            new Compiler { Name = "Same", Files = [new ProjectFile("/" + name, text)] }.GeneratedText(Turret.Replace("unit.json", name));
        Assert.Equal(Code("unit.json", Text), Code("<Marker>.json", noted));
    }
}
