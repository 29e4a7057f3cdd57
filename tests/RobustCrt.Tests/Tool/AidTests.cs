using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Tool;

/// <summary>decode with a tracker or with frames. Readings of 0.3 and 0.4 are the value 0.1, and 0.45 and 0.35 are nearer to 0.83 than to 0.11.</summary>
public class AidTests
{
    private const string Call = "decode --frequencies 3 4 --columns a b --sigma 0.04 --json ";

    [Theory]
    [InlineData("3,0.3,0.4\n2", "1", "runs backwards on line 3")]
    [InlineData("1", "1", null)]
    [InlineData("s,turns,turns\n1", "2", null)]
    [InlineData("2026-01-01T10:00:00Z", "2026-01-01T10:00:00.02Z", null)]
    public void TimeMayStandStillButNotRunBack(string first, string second, string? refusal)
    {
        Outcome outcome = Run("--track 0.01 --time t", $"t,a,b\n{first},0.3,0.4\n{second},0.3,0.4\n");
        Assert.Equal(refusal is null ? 0 : 1, outcome.Code);
        Assert.Contains(refusal ?? "", outcome.Error);
    }

    [Fact]
    public void FramesMayBeInterleavedAndFarApart()
    {
        const string Log = """
            frame,y,x,a,b
            p,0,0,0.3,0.4
            q,30000000,-30000000,0.45,0.35
            p,0,1,0.45,0.35
            q,0,0,0.3,0.4
            p,1,0,0.3,0.4
            p,1,1,0.3,0.4
            """;
        Assert.Equal([0.1, 0.83, 0.11, 0.1, 0.1, 0.1], Values(Run("--frame y x --series frame", Log)));
    }

    [Fact]
    public void AQuietPixelKeepsItsValueAndAMaskedOneIsNotHeld()
    {
        const string Log = "y,x,a,b,n\n0,0,0.3,0.4,1\n0,1,0.45,0.35,0.1\n1,0,0.3,0.4,1\n1,1,,0.4,\n";
        Assert.Equal([0.1, 0.83, 0.1, null], Values(Run("--frame y x --noise-column n --hold", Log)));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(4, true)]
    public void PixelsWithNoNeighboursAreNamed(int step, bool isWarned)
    {
        string log = "y,x,a,b\n" + string.Concat(Enumerable.Range(0, 25).Select(k => $"{k / 5 * step},{k % 5 * step},0.3,0.4\n"));
        Assert.Equal(isWarned, Run("--frame y x", log).Succeeded().Output.Contains("have no neighbour"));
    }

    private static Outcome Run(string options, string log) => Scratch.Tool(Call + options, new MemoryStream(Encoding.UTF8.GetBytes(log)));

    private static IEnumerable<double?> Values(Outcome outcome) =>
        JsonNode
            .Parse(outcome.Succeeded().Output)["rows"]
            .AsArray()
            .Select(row => (double?)row["value"] is { } value ? Math.Round(value, 6) : (double?)null);
}
