using System.Text.Json.Nodes;
using RobustCrt.Cli;

namespace RobustCrt.Tests.Setups;

/// <summary>The published cases of wrong set-ups. Each expectation is the one published with its case.</summary>
public sealed class SetupCaseTests : IDisposable
{
    private const string Range = " --min -0.5 --max 0.5";
    private const string Counts = Range + " --full-scale 4096";
    private const string Gears = "--periods 0.095 0.105";
    private const string Plate = "--frequencies 4 8 16 32 --full-scale 1 --steps 4";

    private readonly Scratch _scratch = new();

    [SharedTheory]
    [InlineData("turret.csv", "--periods 21/200 19/200" + Counts, "Order", Gears + Counts)]
    [InlineData("turret.csv", "--periods 20/200 21/200" + Counts, "Size", Gears + Counts)]
    [InlineData("nonius.csv", "--frequencies 31 32 --full-scale 16384", "Order", "--frequencies 32 31 --full-scale 16384")]
    [InlineData("turret-14-bits.csv", Gears + Counts, "FullScale", Gears + Range + " --full-scale 16384")]
    [InlineData("turret-radians.csv", Gears + Range + " --full-scale 1", "FullScale", Gears + Range + " --full-scale 2pi")]
    [InlineData("turret-backwards.csv", Gears + Counts + " --reference truth", "Backwards", Gears + Range + " --full-scale -4096")]
    [InlineData("turret-too-far.csv", Gears + Counts, "Range", Gears + " --min -0.5 --max 0.7 --full-scale 4096")]
    [InlineData("plate", "--steps 4 --frequencies 32 16 8 4", "Order", Plate + " --images 0-15")]
    [InlineData("plate-late", Plate, "ImageOrder", Plate + " --images 1-15,0")]
    [InlineData("plate-pairs", Plate, "ImageOrder", Plate + " --images 0,2,1,3-4,6,5,7-8,10,9,11-12,14,13,15")]
    [InlineData(
        "board",
        "--steps 3 --frequencies 8 1 --span 912",
        "Size",
        "--frequencies 16 1 --span 912 --full-scale 1 --steps 3 --images 0-5"
    )]
    public void TheFirstCureIsTheTrueSetUpAndCanBePasted(string name, string options, string kind, string cured)
    {
        JsonNode summary = Summary(name, options);
        Assert.Single(summary["findings"].AsArray());
        Assert.Equal((kind, cured), ((string)summary["cures"][0]["kind"], (string)summary["cures"][0]["options"]));
        Assert.Empty(Summary(name, cured)["cures"].AsArray());
    }

    [SharedTheory]
    [InlineData("two-units.csv", Gears + Counts + " --columns r0 r1 --series unit", "--periods 0.095 0.115 ")]
    [InlineData("two-units.csv", Gears + Counts + " --columns r0 r1 --series unit --sigma 3 --track 0.01", "--periods 0.095 0.115 ")]
    [InlineData("small-object", "--steps 8 --periods 1 4 16", "--frequencies 1 4 16 ")]
    public void TheTrueSizesAreAmongTheCures(string name, string options, string sizes) =>
        Assert.Contains(Summary(name, options)["cures"].AsArray(), cure =>
            ((string)cure["options"]).StartsWith(sizes, StringComparison.Ordinal)
        );

    [SharedTheory]
    [InlineData("turret.csv", "--periods 200/19 200/21 --reference truth" + Counts, "--frequencies 200/19 200/21")]
    [InlineData("swapped-gears.csv", "--periods 1 50/49 --full-scale 1 --reference known", "--frequencies 1 50/49")]
    [InlineData("plate-late", Plate, "--images 1-15,0")]
    public void ARefusedFitCarriesItsCure(string name, string options, string cure)
    {
        Support.Outcome outcome = Scratch.Tool("calibrate " + options, null, Files(name));
        Assert.Equal(1, outcome.Code);
        Assert.Contains(cure, outcome.Error);
    }

    [SharedTheory]
    [InlineData(0)]
    [InlineData(8000)]
    public void ARestDoesNotHideASensorThatSlips(int skipped)
    {
        var refusal = Assert.Throws<CalibrationException>(() =>
            Calibration.Fit(Reconstructor.ForFrequencies([16, 1]), Columns("parked.csv", skipped))
        );
        Assert.Empty(refusal.Finding?.Cures ?? []);
    }

    [SharedFact]
    public void AStuckReadingIsTheOnlyFinding()
    {
        var turret = Reconstructor.ForPeriods(
            [0.095, 0.105],
            new()
            {
                Min = -0.5,
                Max = 0.5,
                FullScale = 4096,
            }
        );
        SetupFinding finding = Assert.Single(SetupCheck.Run(turret, Columns("turret-stuck.csv")));
        Assert.Equal((SetupFindingKind.StuckReading, 0), (finding.Kind, finding.Cures.Count));
        Assert.Empty(SetupCheck.Run(turret, Columns("turret.csv")));
    }

    [SharedFact]
    public void ASmallObjectGetsNoRipple()
    {
        const string Declaration = "--steps 8 --frequencies 1 4 16 --span 1024";
        Scratch.Tool($"calibrate {Declaration} -o", null, [_scratch["unit.json"], .. Files("small-object")]).Succeeded();
        Assert.All(Calibration.Load(_scratch["unit.json"]).Readings, reading => Assert.Empty(reading.Cosines));

        double[] truth = ImageFile.Read(Path.Combine(Repository.Shared, "cases", "small-object", "truth.npy")).As<double>();
        double Error(params string[] more)
        {
            Scratch.Tool($"unwrap {Declaration} -o", null, [_scratch["out.npy"], .. more, .. Files("small-object")]).Succeeded();
            double[] errors =
            [
                .. ImageFile.Read(_scratch["out.npy"]).As<double>().Zip(truth, (value, real) => value - real).Where(double.IsFinite),
            ];
            return Math.Sqrt(errors.Average(error => error * error));
        }

        Assert.InRange(Error("--calibration", _scratch["unit.json"]), 0, 1.1 * Error());
    }

    [SharedTheory]
    [InlineData("--images 0-14", "found 15")]
    [InlineData("--images 1-16", "image 16")]
    [InlineData("--images 0-7,x", "0-7,x")]
    [InlineData("--images 0-99999999999", "0-99999999999")]
    public void AWrongListOfImagesIsRefused(string list, string said)
    {
        Support.Outcome outcome = Scratch.Tool($"unwrap {Plate} {list}", null, Files("plate"));
        Assert.Equal(2, outcome.Code);
        Assert.Contains(said, outcome.Error);
    }

    [SharedFact]
    public void SomeImagesCanBePickedFromALongerStack()
    {
        Scratch.Tool("unwrap --frequencies 4 8 --steps 4 --images 0-7 -o", null, [_scratch["picked.npy"], .. Files("plate")]).Succeeded();
        Scratch.Tool("unwrap --frequencies 4 8 --steps 4 -o", null, [_scratch["given.npy"], .. Files("plate")[..8]]).Succeeded();
        Assert.Equal(File.ReadAllBytes(_scratch["given.npy"]), File.ReadAllBytes(_scratch["picked.npy"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static string[] Files(string name) =>
        Path.Combine(Repository.Shared, "cases", name) is var path && Directory.Exists(path)
            ? [.. Directory.GetFiles(path, "*.png").Order()]
            : [path];

    private static double[][] Columns(string name, int skipped = 0)
    {
        string[][] rows = [.. File.ReadLines(Files(name)[0]).Skip(1 + skipped).Select(line => line.Split(','))];
        return [.. Enumerable.Range(0, 2).Select(i => Array.ConvertAll(rows, row => double.Parse(row[i], null)))];
    }

    private static JsonNode Summary(string name, string options) =>
        JsonNode.Parse(
            Scratch.Tool($"{(Path.HasExtension(name) ? "decode" : "unwrap")} --json {options}", null, Files(name)).Succeeded().Output
        )["summary"];
}
