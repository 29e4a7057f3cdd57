using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Tool;

/// <summary>The made-up logs that are published with the data. Each limit is the one published with its log.</summary>
public sealed class CaseTests : IDisposable
{
    private const string Gears = "--periods 15/110 16/110 --min -1 --max 1 --full-scale 1";

    private readonly Scratch _scratch = new();

    [SharedTheory]
    [InlineData("gamma", "--frequencies 16 1 --span 912", 5, "")]
    [InlineData("gamma", "--frequencies 16 1 --span 912 --reference truth", 5, "")]
    [InlineData("backlash", Gears, 0, "backlash of 0.006")]
    [InlineData("backlash-offsets", Gears + " --reference known", 0, "backlash of 0.003")]
    [InlineData("idle", Gears + " --reference known", 0, "gives both the same noise")]
    [InlineData("poses", Gears + " --reference known", 0, "Only offsets and directions")]
    [InlineData("runout", "--frequencies 64 63", 0, "--runout")]
    [InlineData("runout", "--frequencies 64 63 --runout", 0, "")]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void ACalibrationLeavesFewWrong(string log, string options, int mostWrong, string said)
    {
        Assert.Contains(said, Scratch.Tool($"calibrate {options} -o", null, _scratch["unit.json"], PathOf(log)).Succeeded().Output);

        JsonNode summary = Decode(log, "--calibration", _scratch["unit.json"]);
        Assert.InRange((int)summary["reference"]["wrong"], 0, mostWrong);
        Assert.Empty(summary["findings"].AsArray());
        Assert.True(!options.Contains("--runout") || summary["channels"].AsArray().All(each => (double)each["rmsMisfit"] < 0.0004));
    }

    [SharedTheory]
    [InlineData("late", Gears + " --sigma 0.01 --track 0.015", 15)]
    [InlineData("late", Gears + " --sigma 0.01 --track 0.75 --time time", 2)]
    [InlineData("late-noisy", Gears + " --sigma 0.01 --track 0.015", 15)]
    [InlineData("late-noisy", Gears + " --sigma 0.01 --track 0.75 --time time", 3)]
    [InlineData("two-rates", Gears + " --sigma 0.002 --track 0.0002", 0)]
    [InlineData("wild-track", "--periods 98 102 120 128 140 --max 1500 --spares 2 --sigma 1 --track 1", 15)]
    [InlineData("edges", "--periods 42 45 48 --max 1920 --full-scale 1 --sigma 0.015 --frame row col", 12)]
    [InlineData("poles", "--frequencies 80 16 120 --span 150 --sigma 0.04 --frame row col", 5)]
    [InlineData("hills", "--periods 85 75 --max 700 --full-scale 1 --sigma 0.048 --frame row col", 50)]
    public void AnAidLeavesFewWrong(string log, string options, int mostWrong)
    {
        JsonNode summary = Decode(log, options.Split(' '));
        Assert.InRange((int)summary["rows"] - (int)summary["reference"]["right"], 0, mostWrong);
    }

    public void Dispose() => _scratch.Dispose();

    private static string PathOf(string log) => Path.Combine(Repository.Shared, "cases", log + ".csv");

    private JsonNode Decode(string log, params string[] options) =>
        JsonNode.Parse(
            Scratch.Tool("decode --reference truth --json -o", null, [_scratch["out.csv"], PathOf(log), .. options]).Succeeded().Output
        )["summary"];
}
