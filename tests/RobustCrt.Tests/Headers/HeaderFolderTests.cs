using RobustCrt.Tests.Delivery;

namespace RobustCrt.Tests.Headers;

[Collection(nameof(Packages))]
public class HeaderFolderTests(Packages packages)
{
    private const string Program = """
        using RobustCrt;
        System.Console.Write(RangeFinder.Reconstruct(1, 2));
        [Moduli(180, 220, Sigma = 2)] static partial class RangeFinder { }
        [Frequencies(70, 64, 59)] static partial class Scanner { }
        [Moduli(4000000007, 4000000009, 4000000011)] static partial class Huge { }
        namespace Left { [Moduli(20, 30)] static partial class Axis { } }
        namespace Right { [Moduli(40, 60)] static partial class Axis { } }
        """;

    private readonly Scratch _scratch = packages.Scratch;

    [Fact]
    public void ABuildWritesTheToolsHeadersAndKeepsThemCurrent()
    {
        const string Folder = "<RobustCrtHeaderFolder>../firmware include</RobustCrtHeaderFolder><NoWarn>RCRT102</NoWarn>";
        string Header(string name) => _scratch[$"firmware include/{name}.h"];

        packages.WriteProject("headers", Program, properties: Folder);
        string log = packages.Build("headers").Succeeded().Output;
        AssertSame("--name range_finder --moduli 180 220 --sigma 2", Header("range_finder"));
        AssertSame("--name scanner --frequencies 70 64 59", Header("scanner"));
        Assert.Contains("warning RCRT200: No C header for Huge. This plan is too wide for C", log);
        Assert.Contains("warning RCRT200: No C header for Left.Axis and Right.Axis.", log);
        Assert.StartsWith("#error \"No C header for Huge.", File.ReadAllText(Header("huge")));

        // A header that has not changed keeps its time, so that make has nothing to do. One whose type has gone is not written again.
        DateTime written = File.GetLastWriteTimeUtc(Header("scanner"));
        File.Delete(Header("huge"));
        packages.WriteProject("headers", Program.Replace("220", "260").Replace("[Moduli(4000000007", "// "), properties: Folder);
        packages.Build("headers").Succeeded();
        AssertSame("--name range_finder --moduli 180 260 --sigma 2", Header("range_finder"));
        Assert.Equal(written, File.GetLastWriteTimeUtc(Header("scanner")));
        Assert.False(File.Exists(Header("huge")));
    }

    /// <summary>But for the line that says where each came from.</summary>
    private static void AssertSame(string options, string path)
    {
        string[] expected = Scratch.Tool("generate " + options).Succeeded().Output.Split('\n');
        Assert.Equal(expected.Where((_, i) => i != 1), File.ReadAllText(path).ReplaceLineEndings("\n").Split('\n').Where((_, i) => i != 1));
    }
}
