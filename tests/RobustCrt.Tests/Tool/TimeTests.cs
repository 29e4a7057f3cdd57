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
    [InlineData("[10:00:00.500]", "[10:00:02.000]", 1.5)]
    [InlineData("[  12.500000]", "[  14.000000]", 1.5)]
    [InlineData("(2026-01-01 10:00:00 UTC)", "(2026-01-01 10:00:02 UTC)", 2)]
    [InlineData("2026-01-01 10:00:00 UTC", "2026-01-01 10:00:02 UTC", 2)]
    [InlineData("20260314T235958", "20260315T000000", 2)]
    [InlineData("20260314T235958.5Z", "20260315T010000+01:00", 1.5)]
    [InlineData("23:59:59.5000000", "1.00:00:01", 1.5)]
    [InlineData("2.23:59:59", "3.00:00:01", 2)]
    [InlineData("59:58.5", "00:00.0", 1.5)]
    [InlineData("65535", "1", 2)]
    [InlineData("32767", "-32767", 2)]
    [InlineData("4294967295", "1", 2)]
    [InlineData("2147483647", "-2147483647", 2)]
    [InlineData("99/12/31 23:59:59", "00/01/01 00:00:01", 2)]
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
    [InlineData("26/03/14 23:59:59", "26/03/15 00:00:01", "year")]
    [InlineData("14/03/26 23:59:59", "15/03/26 00:00:01", "day")]
    public void AYearOfTwoDigitsMayComeFirst(string before, string after, string first)
    {
        JsonNode result = Decode(before, after);
        Assert.Equal(LastMargin(Decode("0", "2")), LastMargin(result), 1e-6);
        Assert.Contains($"The {first} was taken to come first", (string)result["summary"]["findings"][0]);
    }

    // The first date shows the order. The other order would make the last step a month, where the right one makes it a day.
    [Theory]
    [InlineData("31/01/2026", "01/02/2026", "02/02/2026")]
    [InlineData("01/31/2026", "02/01/2026", "02/02/2026")]
    public void TheOrderThatADateHasShownHoldsForLaterOnes(string first, string second, string third)
    {
        const string Call = "--track 0.000001";
        JsonNode result = Run(Call, first, second, third);
        Assert.Equal(LastMargin(Run(Call, "0", "86400", "172800")), LastMargin(result), 1e-6);
        Assert.NotEqual(LastMargin(Run(Call, "0", "86400", "2764800")), LastMargin(result), 1e-3);
        Assert.Empty(result["summary"]["findings"].AsArray());
    }

    [Theory]
    [InlineData("yyyyMMdd_HHmmss.f", "20260314_235958.5", "20260315_000000.5")]
    [InlineData("dd/MM/yy-HH.mm.ss", "[14/03/26-23.59.59]", "[15/03/26-00.00.01]")]
    [InlineData("HHmmss", "235959", "000001")]
    [InlineData("mm:ss", "59:59", "00:01")]
    public void AFormatSettlesAnyOtherForm(string format, string first, string second)
    {
        JsonNode result = Run($"--track 0.1 --time-format {format}", first, second);
        Assert.Equal(LastMargin(Decode("0", "2")), LastMargin(result), 1e-6);
        Assert.Empty(result["summary"]["findings"].AsArray());
    }

    [Theory]
    [InlineData("%")]
    [InlineData("'now'")]
    public void AFormatThatShowsNoTimeIsRefused(string format) => Assert.Equal(2, Outcome($"--track 0.1 --time-format {format}", "1").Code);

    [Theory]
    [InlineData("10", "12", "3", "14", "16")]
    [InlineData("10", "12", "900", "14", "16")]
    [InlineData("900", "10", "12", "14", "16")]
    [InlineData("10", "14", "12", "16", "18")]
    public void OneTimeThatIsOutOfOrderIsNamedAndTheRunGoesOn(params string[] times)
    {
        JsonNode result = Decode(times);
        Assert.All(result["rows"].AsArray(), row => Assert.Equal("Ok", (string)row["status"]));
        Assert.Contains("out of order on line", (string)Assert.Single(result["summary"]["findings"].AsArray()));
    }

    [Fact]
    public void AClockThatIsRestartedStopsTheRun()
    {
        Outcome outcome = Outcome("--track 0.1", "100", "101", "0", "1");
        Assert.Equal(1, outcome.Code);
        Assert.Contains("--series", outcome.Error);
    }

    [SharedFact]
    public void ThePublishedLogWithTheYearFirstIsTrackedThroughMidnight()
    {
        string log = Path.Combine(Repository.Shared, "cases", "files", "year-first.csv");
        Outcome outcome = Scratch.Tool("decode --moduli 180 220 --columns a b --sigma 3 --track 2 --time t", null, log).Succeeded();
        Assert.Contains("00:00:00,167,133,1240,Inconsistent", outcome.Output);
    }

    [Fact]
    public void ALogOfKeysAndValuesIsTrackedOneReadingAtATime()
    {
        // The value moves by 20 between the readings, which held readings would take for an error of four times the bound.
        int[] truths = [1000, 1000, .. Enumerable.Range(1, 30).Select(k => 1000 + 20 * k)];
        string rows = string.Concat(truths.Select((truth, k) => k % 2 == 0 ? $"{k},left,{truth % 180}\n" : $"{k},right,{truth % 220}\n"));
        using var log = new MemoryStream(Encoding.UTF8.GetBytes("Timestamp,Key,Value\n" + rows));
        Outcome outcome = Scratch.Tool("decode --moduli 180 220 --columns left right --sigma 1 --track 20 --json", log).Succeeded();
        Assert.Equal([null, .. truths[1..]], JsonNode.Parse(outcome.Output)["rows"].AsArray().Select(row => (int?)row["value"]));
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

    private static JsonNode Decode(params string[] times) => Run("--track 0.1", times);

    private static JsonNode Run(string options, params string[] times) => JsonNode.Parse(Outcome(options, times).Succeeded().Output);

    private static Outcome Outcome(string options, params string[] times)
    {
        var log = new MemoryStream(Encoding.UTF8.GetBytes("t;a;b\n" + string.Concat(times.Select(time => $"{time};0.3;0.4\n"))));
        return Scratch.Tool($"decode --frequencies 3 4 --columns a b --sigma 0.04 --time t --json {options}", log);
    }
}
