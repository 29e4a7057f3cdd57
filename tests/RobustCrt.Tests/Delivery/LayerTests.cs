using System.Text.RegularExpressions;

namespace RobustCrt.Tests.Delivery;

public partial class LayerTests
{
    private static readonly string[] Layers =
    [
        "Numbers",
        "Declarations",
        "Plans",
        "Design",
        "Kernels",
        "Decoders",
        "BackEnds",
        "Estimating",
        "Statistics",
        "Frames",
        "CompilerServices",
        "Running",
        "Calibrating",
    ];

    private static readonly string Runtime = Path.Combine(Repository.Root, "src", "RobustCrt.Runtime");

    [Fact]
    public void EveryFolderOfCodeIsALayer() =>
        Assert.Equal(
            Layers.Concat(["Attributes", "Polyfills"]).Order(),
            Directory
                .GetDirectories(Runtime)
                .Where(folder => Directory.GetFiles(folder, "*.cs").Length > 0)
                .Select(Path.GetFileName)
                .Order()
        );

    [Fact]
    public void EachLayerHasItsNamespaceAndUsesOnlyThoseBeforeIt()
    {
        foreach ((int rank, string layer) in Layers.Index())
        {
            foreach (string file in Directory.GetFiles(Path.Combine(Runtime, layer), "*.cs", SearchOption.AllDirectories))
            {
                string text = File.ReadAllText(file);
                IEnumerable<string> used = Using().Matches(text).Select(match => match.Groups[1].Value);

                // The designer is public.
                Assert.Contains(layer == "Design" ? "\nnamespace RobustCrt" : $"\nnamespace RobustCrt.{layer}", "\n" + text);
                Assert.True(used.All(Layers[..(rank + 1)].Contains), $"{file} uses {string.Join(", ", used)}");
            }
        }
    }

    [GeneratedRegex(@"using RobustCrt\.(\w+)")]
    private static partial Regex Using();
}
