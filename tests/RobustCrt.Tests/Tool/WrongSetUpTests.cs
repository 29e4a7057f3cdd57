using System.Text.Json.Nodes;
using RobustCrt.Cli;

namespace RobustCrt.Tests.Tool;

/// <summary>The published cases of wrong or awkward set-ups. Each expectation is the one published with its case.</summary>
public sealed class WrongSetUpTests : IDisposable
{
    private const string TwoGears = " --periods 1 50/49 --full-scale 1";
    private const string Range = " --min -306 --max 651 --full-scale 1";
    private const string ThreeGears = " --periods 1 56/55 57/55" + Range;
    private const string Board = " --steps 3 --frequencies 16 1 --span 912";

    private readonly Scratch _scratch = new();

    [SharedTheory]
    [InlineData("three-gears.csv", "decode --periods 1 42/41 43/41" + Range, 0, "values jump.*1 : 56/55 : 57/55\\.", "calibrate")]
    [InlineData(
        "one-tooth-off.csv",
        "calibrate --reference known" + TwoGears,
        0,
        "wrong ratio of the periods and runout look alike(?s).*covers 40%",
        "--runout"
    )]
    [InlineData("board", "unwrap" + Board, 0, "jump share is 0.0%", "warning")]
    [InlineData("board-late", "unwrap" + Board, 0, "values jump", "Cure")]
    [InlineData("board-late", "calibrate" + Board, 1, "values jump", "wrong ratio")]
    [InlineData(
        "dark-ground",
        "unwrap --steps 4 --frequencies 40 41 --span 1640",
        0,
        "unlit.*--min-amplitude [1-9]",
        "do not trust|order of the images"
    )]
    [InlineData("one-pose.csv", "calibrate --reference known" + TwoGears, 0, "directions are taken as declared", "200 rows")]
    [InlineData("far-apart.csv", "calibrate --reference known" + ThreeGears, 1, "give more of them or log a slower move", "wrong ratio")]
    public void TheToolNamesTheCause(string name, string call, int code, string said, string notSaid)
    {
        var outcome = Run(name, call);
        Assert.Equal(code, outcome.Code);
        Assert.Matches(said, outcome.Output + outcome.Error);
        Assert.DoesNotMatch(notSaid, outcome.Output + outcome.Error);
    }

    [SharedTheory]
    [InlineData("board-gamma", Board, "--steps 3", false, 0.15)]
    [InlineData("gray-cells", " --steps 3 1 --periods 240 1920 --full-scale 1 16 --offsets 0 -0.5 --noise 1 120", "--steps 3 1", true, 1)]
    public void RippleIsFittedWhereThereIsEvidenceForIt(string name, string declaration, string steps, bool isKnown, double most)
    {
        string truth = Path.Combine(PathOf(name), "truth.npy");
        Run(name, "calibrate" + declaration, ["-o", _scratch["unit.json"], .. isKnown ? new[] { "--reference", truth } : []]).Succeeded();
        Run(name, "unwrap " + steps, "--calibration", _scratch["unit.json"], "-o", _scratch["out.npy"]).Succeeded();
        double[] errors =
        [
            .. ImageFile.Read(_scratch["out.npy"]).As<double>().Zip(ImageFile.Read(truth).As<double>(), (value, real) => value - real),
        ];
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, most);
    }

    [SharedTheory]
    [InlineData("two-speed.csv", "--periods 360 2 --full-scale 1 --noise 3 1", 0.00026)]
    [InlineData("one-pose.csv", "--reference known" + TwoGears, 0.001)]
    public void AFitAddsNoRippleToASoundReading(string name, string options, double most)
    {
        Run(name, "calibrate " + options, "-o", _scratch["unit.json"]).Succeeded();
        ReadingCalibration second = Calibration.Load(_scratch["unit.json"]).Readings[1];
        Assert.All(second.Cosines.Concat(second.Sines), term => Assert.Equal(0, term));
        JsonNode comparison = JsonNode.Parse(Run(name, "decode --reference truth --json", "--calibration", _scratch["unit.json"]).Output)[
            "summary"
        ]["reference"];
        Assert.Equal(0, (int)comparison["wrong"]);
        Assert.InRange((double)comparison["rmsError"], 0, most);
    }

    [SharedFact]
    public void ASlippedTrackIsNeverRecovered()
    {
        JsonNode[] rows =
        [
            .. JsonNode.Parse(Run("glitch.csv", "decode --sigma 0.0004 --track 0.05 --json" + ThreeGears).Output)["rows"].AsArray(),
        ];
        Assert.Equal(["Ok", "Recovered", "Recovered", .. Enumerable.Repeat("Inconsistent", 28)], rows.Select(row => (string)row["status"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static string PathOf(string name) => Path.Combine(Repository.Shared, "cases", name);

    private static Support.Outcome Run(string name, string call, params string[] more) =>
        Scratch.Tool(
            call,
            null,
            [.. more, .. Directory.Exists(PathOf(name)) ? Directory.GetFiles(PathOf(name), "*.png").Order().ToArray() : [PathOf(name)]]
        );
}
