using System.Text.RegularExpressions;

namespace RobustCrt.Tests.Delivery;

public partial class LayerTests
{
    private static readonly string[] Layers = ["Numbers", "Declarations", "Plans", "Advice", "Kernels", "Decoders", "BackEnds", "Running"];

    [Fact]
    public void EachLayerHasItsNamespaceAndUsesOnlyThoseBeforeIt()
    {
        foreach ((int rank, string layer) in Layers.Index())
        {
            string[] files = Directory.GetFiles(
                Path.Combine(Repository.Root, "src", "RobustCrt.Runtime", layer),
                "*.cs",
                SearchOption.AllDirectories
            );
            Assert.NotEmpty(files);
            foreach (string file in files)
            {
                string text = File.ReadAllText(file);
                IEnumerable<string> used = Using().Matches(text).Select(match => match.Groups[1].Value);
                Assert.Contains($"\nnamespace RobustCrt.{layer}", "\n" + text);
                Assert.True(used.All(Layers[..(rank + 1)].Contains), $"{file} uses {string.Join(", ", used)}");
            }
        }
    }

    [GeneratedRegex(@"using RobustCrt\.(\w+)")]
    private static partial Regex Using();
}
