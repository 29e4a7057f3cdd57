using System.Text.Json.Nodes;
using RobustCrt.Tests.Headers;

namespace RobustCrt.Tests.Delivery;

/// <summary>What was written against a release still works. The expected output is what that release printed.</summary>
[Collection(nameof(Packages))]
[Trait(Effort.Length, Effort.Lengthy)]
public class ReleaseTests(Packages packages)
{
    /// <summary>The advice that has changed on purpose since: part of a command line, a property, and all that it says now.</summary>
    private static readonly (string Call, string Property, string Json)[] Revised =
    [
        // A reading that divides no other still buys precision, so the warning to drop it has become a note.
        ("--group A=192,288", "warnings", "[]"),
        (
            "--group A=192,288",
            "notes",
            """[{"id": "RCRT110", "message": "192 is not needed for the range, and without it τ stays at 16. It still guards against errors past τ, and without it the value would be 10% noisier"}]"""
        ),
        // Stages on a range now fall back on the least squares, which fail far less often.
        ("--max 409600 --sigma 25 --json", "failureRate", "0.00020221452935275769"),
        // Offsets and full scales no longer need a domain type.
        (
            "--offsets 10 512",
            "attribute",
            "\"[Periods(3, 4, FullScales = new double[] { 360, -360 }, Offsets = new double[] { 10, 512 })]\""
        ),
    ];

    /// <summary>The lines of a released program that have changed because they were wrong.</summary>
    private static readonly (string Release, string Was, string Now)[] Corrected =
    [
        // Support counted the neighbours' values from before they were mended, so a mended pixel disagreed with itself.
        ("0.2.0", "support: 1234 | 0.96 |", "support: 1234 | 1 |"),
        // The stages sent readings just past the bound to the end of the range.
        ("0.2.0", "1 100009 99999 -409600", "1 100009 99999 100054"),
        // UpdateWithGaps threw away the readings that were there, though the tool tracked by them.
        ("0.3.0", "too many gaps: 100 | InvalidInput", "too many gaps: 101 | Recovered"),
    ];

    [Theory]
    [InlineData("0.1.0", "12")]
    [InlineData("0.1.0", "14")]
    [InlineData("0.2.0", "12")]
    [InlineData("0.2.0", "14")]
    [InlineData("0.3.0", "12")]
    [InlineData("0.3.0", "14")]
    [InlineData("0.4.0", "12")]
    [InlineData("0.4.0", "14")]
    public void TheReleasedProgramPrintsWhatItDid(string release, string language) =>
        Assert.Equal(Printed(release), Run($"released{release}-{language}", Read(release, "Program.cs.txt"), language));

    /// <summary>Builds a release's program against that release, from the repository's history, and runs it on today's library.</summary>
    [LinuxTheory]
    [InlineData("0.1.0", "ab26d38")]
    [InlineData("0.2.0", "04fe8ad")]
    [InlineData("0.3.0", "1929e90")]
    [InlineData("0.4.0", "71d6d2a")]
    public void TheReleasedBinaryPrintsWhatItDid(string release, string commit)
    {
        using var old = new Scratch();
        old.Run("git", "-C", Repository.Root, "archive", "-o", old["old.tar"], commit, "src", "Directory.*", ".editorconfig").Succeeded();
        old.Run("tar", "-xf", "old.tar").Succeeded();
        old.Write("app/Program.cs", Read(release, "Program.cs.txt"));
        old.Write(
            "app/app.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>disable</Nullable>
                <UsesRobustCrt>true</UsesRobustCrt>
                <GenerateDependencyFile>false</GenerateDependencyFile>
              </PropertyGroup>
            </Project>
            """
        );
        old.Run("dotnet", "build", "app", "--output", "out", "-p:RunAnalyzers=false").Succeeded();
        File.Copy(typeof(Calibration).Assembly.Location, old["out/RobustCrt.Runtime.dll"], overwrite: true);

        // The constant CurrentVersion is baked into a binary, so that of 0.2.0 sees that a new fit has a later version than it knew.
        string expected = release == "0.2.0" ? Printed(release).Replace("fit: True |", "fit: False |") : Printed(release);
        Assert.Equal(expected, old.Run("dotnet", "out/app.dll").Succeeded().Output);
    }

    [Fact]
    public void AMethodGroupHasItsTypeAgain() =>
        Assert.Equal("1234 True 1234 1235 Ok", Run("groups", Read("0.1.0", "MethodGroups.cs.txt"), "14"));

    [Fact]
    public void FSharpInfersTheTypeOfTheReadings()
    {
        packages.WriteProject(
            "inferred",
            Read("0.1.0", "Program.fs.txt"),
            packages.Reference + """<Compile Include="Program.fs" />""",
            language: "fs"
        );
        packages.Build("inferred").Succeeded();
        Assert.Equal("1234 1235", packages.Run("inferred"));
    }

    [Theory]
    [InlineData("0.1.0", 15)]
    [InlineData("0.2.0", 22)]
    [InlineData("0.3.0", 16)]
    [InlineData("0.4.0", 6)]
    public void TheReleasedCommandLinesPrintWhatTheyDid(string release, int count)
    {
        using Scratch scratch = CopyOf(release);
        Assert.Equal(count, Transcripts(release).Length);
        foreach ((string call, string released) in Transcripts(release))
        {
            string output = scratch.Run(packages.Tool, call.Split(' ')).Succeeded().Output;
            if (output.StartsWith('{'))
            {
                AssertHolds(Expected(call, released), JsonNode.Parse(output));
            }
            else
            {
                Assert.Equal(released, output);
            }
        }
    }

    [CompilerTheory]
    [InlineData("0.2.0")]
    [InlineData("0.3.0")]
    public void TheReleasedCCallerPrintsWhatItDid(string release)
    {
        using Scratch scratch = CopyOf(release);
        File.Move(scratch["caller.c"], scratch["main.c"]);
        foreach ((string call, _) in Transcripts(release).Where(each => each.Call.StartsWith("generate", StringComparison.Ordinal)))
        {
            scratch.Run(packages.Tool, call.Split(' ')).Succeeded();
        }

        Assert.All(CCompilers.Run(scratch), output => Assert.Equal(Printed(release, "caller.expected.txt"), output));
    }

    private static string Folder(string release) => Path.Combine(Repository.Root, "tests", "Released", release);

    private static string Read(string release, string name) => File.ReadAllText(Path.Combine(Folder(release), name));

    private static string Printed(string release, string file = "Program.expected.txt") =>
        Corrected.Where(line => line.Release == release).Aggregate(Read(release, file), (text, line) => text.Replace(line.Was, line.Now));

    private static (string Call, string Output)[] Transcripts(string release) =>
        [.. Read(release, "commands.txt").Split("$ ")[1..].Select(each => each.Split('\n', 2)).Select(parts => (parts[0], parts[1]))];

    private static Scratch CopyOf(string release)
    {
        var scratch = new Scratch();
        Array.ForEach(Directory.GetFiles(Folder(release)), file => File.Copy(file, scratch[Path.GetFileName(file)]));
        return scratch;
    }

    private string Run(string name, string source, string language)
    {
        packages.WriteProject(name, source, properties: $"<LangVersion>{language}</LangVersion>");
        packages.Build(name).Succeeded();
        return packages.Run(name);
    }

    private static JsonNode Expected(string call, string released)
    {
        JsonNode expected = JsonNode.Parse(released);
        foreach ((_, string property, string json) in Revised.Where(revision => call.Contains(revision.Call)))
        {
            expected[property] = JsonNode.Parse(json);
        }

        return expected;
    }

    /// <summary>An object may gain properties. Nothing else may change, but for rounding.</summary>
    private static void AssertHolds(JsonNode released, JsonNode now)
    {
        switch (released)
        {
            case JsonObject properties:
                Assert.All(properties, property => AssertHolds(property.Value, now[property.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, now[i]));
                break;
            case JsonValue real when real.ToJsonString().Contains('.') && real.TryGetValue(out double number):
                Assert.Equal(number, (double)now, 1e-12 * Math.Abs(number));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(released, now), $"{released?.GetPath()} was {released}, and is {now}");
                break;
        }
    }
}
