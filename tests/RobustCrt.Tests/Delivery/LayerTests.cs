using System.Text.RegularExpressions;

namespace RobustCrt.Tests.Delivery;

/// <summary>The folders of the shared core and of the runtime library are layers, as docs/architecture.md lists them.</summary>
public partial class LayerTests
{
    private static readonly string[] Core = ["Numbers", "Json", "Declarations", "Calibrations", "Plans", "Kernels", "Decoders", "Lanes"];

    private static readonly string[] Runtime = ["Engines", "Aids", "Calibrating", "Design", "CompilerServices", "Api", "Compatibility"];

    private static readonly string[] Layers = [.. Core, .. Runtime];

    [Fact]
    public void EveryFolderOfCodeIsALayer()
    {
        static IEnumerable<string> Folders(string project) =>
            Directory
                .GetDirectories(Path.Combine(Repository.Root, "src", project))
                .Where(folder => Path.GetFileName(folder) is not ("obj" or "bin" or "build") && Sources(folder).Length > 0)
                .Select(Path.GetFileName)
                .Order();

        Assert.Equal(Core.Order(), Folders("RobustCrt.Core"));
        Assert.Equal(Runtime.Order(), Folders("RobustCrt.Runtime"));
    }

    [Fact]
    public void EachLayerUsesOnlyThoseBeforeIt()
    {
        foreach ((int rank, string layer) in Layers.Index())
        {
            string project = Core.Contains(layer) ? "RobustCrt.Core" : "RobustCrt.Runtime";
            foreach (string file in Sources(Path.Combine(Repository.Root, "src", project, layer)))
            {
                // Released types keep their namespaces: Estimating is part of Aids, and Recovery shares SetChoice with generated code.
                string text = File.ReadAllText(file);
                IEnumerable<string> used = Using().Matches(text).Select(match => match.Groups[1].Value.Replace("Estimating", "Aids"));
                used = Path.GetFileName(file) == "Recovery.cs" ? used.Except(["CompilerServices"]) : used;

                Assert.True(used.All(Layers[..(rank + 1)].Contains), $"{file} uses {string.Join(", ", used)}");
                Assert.DoesNotContain("Microsoft.CodeAnalysis", text);
            }
        }
    }

    /// <summary>The tool may plan and advise with the shared source, but it decodes, corrects and tracks as a user's program would.</summary>
    [Fact]
    public void TheToolReachesTheAidsOnlyThroughThePublicApi() =>
        Assert.All(Sources(Path.Combine(Repository.Root, "src", "RobustCrt.Cli")), file =>
            Assert.DoesNotMatch(@"RobustCrt\.(Engines|Aids|Estimating|CompilerServices)\b|CorrectInPlace", File.ReadAllText(file))
        );

    private static string[] Sources(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

    [GeneratedRegex(@"using RobustCrt\.(\w+)")]
    private static partial Regex Using();
}
