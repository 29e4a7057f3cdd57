using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Tool;

/// <summary>The forms of decode --time. A row's margin depends on the time since the last row, so equal margins mean equal times.</summary>
public class TimeTests
{
    [Theory]
    [InlineData("10:00:00.500", "10:00:02.000", 1.5)]
    [InlineData("10:00:00,500", "10:00:02,000", 1.5)]
    [InlineData("10:00:00:500", "10:00:02:000", 1.5)]
    [InlineData("23:59:59", "0:00:01", 2)]
    [InlineData("11:59:59 PM", "12:00:01 AM", 2)]
    [InlineData("35:59:59", "36:00:01", 2)]
    [InlineData("59:58.5", "60:00.0", 1.5)]
    [InlineData("2026-01-01T10:00:00Z", "2026-01-01T11:00:02+01:00", 2)]
    [InlineData("2026/03/01 23:59:59", "2026/03/02 00:00:01", 2)]
    [InlineData("01/02/2026 10:00:00", "01/02/2026 10:00:02", 2)]
    [InlineData("12.03.2026 23:59:59", "13.03.2026 00:00:01", 2)]
    [InlineData("3/31/2026 11:59:59 PM", "4/1/2026 12:00:01 AM", 2)]
    [InlineData("28-Feb-2026 23:59:59.5", "01-Mar-2026 00:00:01.0", 1.5)]
    [InlineData("March 1, 2026 10:00:00", "March 1, 2026 10:00:02", 2)]
    public void EveryFormGivesItsSeconds(string first, string second, double seconds)
    {
        JsonNode result = Decode(first, second);
        Assert.Equal(LastMargin(Decode("0", FormattableString.Invariant($"{seconds}"))), LastMargin(result), 1e-6);
        Assert.NotEqual(LastMargin(Decode("0", "1")), LastMargin(result), 1e-3);
        Assert.Empty(result["summary"]["findings"].AsArray());
    }

    [Theory]
    [InlineData("02/02/2026 00:00:01", "day")]
    [InlineData("01/03/2026 00:00:01", "month")]
    public void AnAmbiguousDateIsNamedWhereItMatters(string next, string first)
    {
        JsonNode result = Decode("01/02/2026 23:59:59", next);
        Assert.Equal(LastMargin(Decode("0", "2")), LastMargin(result), 1e-6);
        Assert.Contains($"on line 3. The {first} was taken to come first", (string)result["summary"]["findings"][0]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("inf")]
    [InlineData("soon")]
    [InlineData("31/31/2026 10:00:00")]
    public void ARowWithoutATimeIsInvalidAndTheRunGoesOn(string time)
    {
        JsonNode result = Decode("0", time, "2");
        Assert.Equal(["Ok", "InvalidInput", "Ok"], result["rows"].AsArray().Select(row => (string)row["status"]));
        Assert.Equal(LastMargin(Decode("0", "2")), LastMargin(result));
        JsonNode cause = Assert.Single(result["summary"]["invalidCauses"].AsArray());
        Assert.Equal(("Time", 3, "t", time), ((string)cause["reason"], (int)cause["line"], (string)cause["column"], (string)cause["cell"]));
    }

    private static double LastMargin(JsonNode result) => (double)result["rows"].AsArray()[^1]["margin"];

    private static JsonNode Decode(params string[] times)
    {
        var log = new MemoryStream(Encoding.UTF8.GetBytes("t;a;b\n" + string.Concat(times.Select(time => $"{time};0.3;0.4\n"))));
        return JsonNode.Parse(
            Scratch.Tool("decode --frequencies 3 4 --columns a b --sigma 0.04 --track 0.1 --time t --json", log).Succeeded().Output
        );
    }
}
