using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace RobustCrt.Tests.Delivery;

[Collection(nameof(Packages))]
[Trait(Effort.Length, Effort.Lengthy)]
public class PackageTests(Packages packages)
{
    private const string Program = """
        using RobustCrt;
        System.Console.Write(Rangefinder.Reconstruct(157, 35, 14, 336) + " " + Turret.TryReconstruct(0.3, 0.3, out _) + " " + typeof(Rangefinder).GetCustomAttributes(false).Length);
        [Moduli(180, 220, 486, 513)] static partial class Rangefinder { }
        [Periods(19.0 / 200, 21.0 / 200, Min = -0.5, Max = 0.5, FullScale = 1)] static partial class Turret { }
        """;

    // 123,456 with errors of 1, -1, 2 and 0, and a turret reading that needs the search.
    private const string Answer = "123457 False 0";

    private readonly Scratch _scratch = packages.Scratch;

    [Fact]
    public void ThePackagesHoldWhatTheyShould()
    {
        Assert.Equal(2, Directory.GetFiles(packages.Feed).Length);
        Assert.InRange(new FileInfo(Path.Combine(packages.Feed, $"RobustCrt.Cli.{packages.Version}.nupkg")).Length, 1, 15_000_000);
        using ZipArchive package = ZipFile.OpenRead(Path.Combine(packages.Feed, $"RobustCrt.{packages.Version}.nupkg"));
        Assert.Equal(
            [
                "analyzers/dotnet/cs/RobustCrt.CodeFixes.dll",
                "analyzers/dotnet/cs/RobustCrt.Generators.dll",
                "lib/net10.0/RobustCrt.Runtime.dll",
                "lib/netstandard2.0/RobustCrt.Runtime.dll",
                "ref/net10.0/RobustCrt.Runtime.dll",
            ],
            package
                .Entries.Select(entry => entry.FullName)
                .Where(name => name.EndsWith(".dll", StringComparison.Ordinal))
                .Order(StringComparer.Ordinal)
        );
        IEnumerable<string> dependencies = XDocument
            .Load(package.GetEntry("RobustCrt.nuspec").Open())
            .Descendants()
            .Where(element => element.Name.LocalName == "dependency")
            .Select(element => $"{element.Parent.Attribute("targetFramework").Value}: {element.Attribute("id").Value}");
        Assert.Equal([".NETStandard2.0: System.Numerics.Vectors"], dependencies);
    }

    [Fact]
    public void AnAppBuiltFromThePackageRunsWithoutItsAssembly()
    {
        Assert.Contains("warning RCRT100: Tolerates errors below τ = 4.5", Build("app", packages.Reference, "-p:RobustCrtReport=true"));
        File.Delete(_scratch["app/out/RobustCrt.Runtime.dll"]);
        File.Delete(_scratch["app/out/app.deps.json"]);
        Assert.Equal(Answer, packages.Run("app"));
    }

    [Fact]
    public void AnSdkProjectLoadsTheGeneratorOnce()
    {
        string analyzers = Build("once", packages.Reference, "-t:Build", "-getItem:Analyzer");
        Assert.Single(JsonNode.Parse(analyzers)["Items"]["Analyzer"].AsArray(), item => (string)item["Filename"] == "RobustCrt.Generators");
    }

    [Fact]
    public void AnOlderCompilerWritesTheSameBytes()
    {
        const string Older = """<PackageReference Include="Microsoft.Net.Compilers.Toolset" Version="4.14.0" />""";
        Assert.Matches(
            @"(?i)microsoft\.net\.compilers\.toolset.4\.14\.0.*csc",
            Build(
                "older",
                packages.Reference + Older,
                "-p:RoslynCompilerType=Custom",
                "-p:LangVersion=13",
                "-p:UseSharedCompilation=false",
                "-v:n"
            )
        );
        Assert.Equal(Answer, packages.Run("older"));
        string[] written =
        [
            .. Directory.GetFiles(_scratch["older/obj"], "*.RobustCrt.g.cs", SearchOption.AllDirectories).Order().Select(File.ReadAllText),
        ];
        Assert.Equal(new Compiler().GeneratedText(Program).Where(text => !text.Contains("namespace RobustCrt.Generated\n")), written);
    }

    [Fact]
    public void ACloneWorksByProjectReference()
    {
        // Warnings are errors there, so this builds only if .editorconfig reaches the analyzer.
        _scratch.Write("clone/Exact.cs", "[RobustCrt.Moduli(7, 9, 11)] static partial class Exact { }");
        _scratch.Write("clone/.editorconfig", "[*.cs]\ndotnet_diagnostic.RCRT102.severity = none");
        Assert.DoesNotContain(
            "RCRT",
            Build(
                "clone",
                $"""
                <ProjectReference Include="{Repository.Root}/src/RobustCrt.Runtime/RobustCrt.Runtime.csproj" />
                <ProjectReference Include="{Repository.Root}/src/RobustCrt.Generators/RobustCrt.Generators.csproj" OutputItemType="Analyzer" ReferenceOutputAssembly="false" />
                """,
                "-c",
                "Release"
            )
        );
        Assert.Equal(Answer, packages.Run("clone"));
    }

    [Fact]
    public void TheInstalledToolRuns() =>
        Assert.Equal(35, (double)JsonNode.Parse(Tool("analyze --moduli 560 480 210 --json"))["errorLimit"]);

    [SharedFact]
    public void TheInstalledToolGetsThePublishedCounts()
    {
        int Count(string set, string arguments, Func<Dictionary<string, string>, bool> isRight)
        {
            string[][] lines =
            [
                .. Tool(arguments, "decode", Repository.MeasuredPath(set))
                    .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(line => line.Split(',')),
            ];
            return lines.Skip(1).Count(cells => isRight(lines[0].Zip(cells).ToDictionary()));
        }

        void AtLeast(int search, int count) => Assert.InRange(count, 0.995 * search, 1.02 * search);
        foreach (
            (string system, string carriers, double period, int whole, int near) in new[]
            {
                ("gps", "1575.42 1227.60 1176.45", 29.305226, 1334, 1774),
                ("galileo", "1575.42 1207.14 1176.45", 29.305226, 1232, 1399),
                ("beidou", "1561.098 1268.52 1207.14", 146.526128, 764, 2229),
            }
        )
        {
            bool IsRight(Dictionary<string, string> row) =>
                row["system"] == system && BruteForce.Around(row.Number("value") - row.Number("reference_m"), period) <= 0.05;
            AtLeast(whole, Count("gnss", $"--frequencies {carriers} --span 299.792458", IsRight));
            AtLeast(near, Count("gnss", $"--frequencies {carriers} --span 299.792458 --min -2.5 --max 2.5", IsRight));
        }

        AtLeast(
            31408,
            Count("radar", "--frequencies 3 4 --min -0.5", row =>
                row["reference_mps"] != ""
                && BruteForce.Around(row.Number("value") - row.Number("reference_mps") / (row["scan"] == "1" ? 79.95 : 91.9425), 1)
                    <= 1.0 / 8
            )
        );
        AtLeast(
            25837,
            Count("fringe", "--periods 200/3 100 --full-scale 1", row =>
                row["gray_cell"] != ""
                && row.Number("modulation_1") >= 10
                && row.Number("modulation_2") >= 10
                && BruteForce.Around(row.Number("value") - (100 * row.Number("gray_cell") + 50), 200) <= 55
            )
        );
    }

    private string Tool(string arguments, params string[] first) =>
        _scratch.Run(packages.Tool, [.. first, .. arguments.Split(' ')]).Succeeded().Output;

    private string Build(string name, string references, params string[] options)
    {
        packages.WriteProject(name, Program, references);
        return packages.Build(name, options).Succeeded().Output;
    }
}
