using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Aids;

public class JumpTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const int Rows = 3000;

    private static Reconstructor<double, double> Pair => Reconstructor.ForPeriods([3, 4], new() { FullScale = 1 });

    [Fact]
    public void TheShareIsThatOfTheRowsOutsideEachRunsLargestGroup()
    {
        // Two runs of 100 rows with a real edge between them. The first goes round the circle, and has 10 + 5 wrong values.
        var check = new JumpCheck(Pair);
        for (int row = 0; row < 200; row++)
        {
            double truth = 0.2 * row + (row < 100 ? 0 : 1.5);
            double slip =
                row is >= 20 and < 30 ? 3
                : row is >= 70 and < 75 ? 6
                : row >= 100 ? 9
                : 0;
            check.Add([truth / 3, truth / 4], (truth + slip) % 12);
            check.Add([double.NaN, 0], 1);
        }

        Assert.Equal(15.0 / 200, check.JumpShare);
        Assert.Equal([1, 4.0 / 3], check.MeasurePeriods(), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Null(check.Warning);
    }

    /// <summary>Each run has the same three groups, of 50, 20 and 30 rows, so a run that remembered the last one would count too few.</summary>
    [Fact]
    public void TheLargestGroupMayComeFirstAndEachRunStartsAfresh()
    {
        var check = new JumpCheck(Reconstructor.ForPeriods([19.0, 21], new() { Max = 300 }));
        for (int run = 0; run < 3; run++)
        {
            for (int row = 0; row < 100; row++)
            {
                double value = 0.5 * row;
                int slips =
                    row < 50 ? 0
                    : row < 70 ? 1
                    : 2;
                check.Add([value % 19, value % 21], value + 19 * slips);
            }

            check.Break();
        }

        Assert.Equal(0.5, check.JumpShare, 1e-9);
    }

    [Fact]
    public void RowsInNoOrderShowNothing()
    {
        var random = new Random(1);
        var check = new JumpCheck(Pair);
        for (int row = 0; row < 100_000; row++)
        {
            double[] readings = [random.NextDouble(), random.NextDouble()];
            check.Add(readings, 12 * random.NextDouble());
        }

        Assert.Equal((double.NaN, false, null), (check.JumpShare, check.IsRatioWrong, check.Warning));
    }

    [Theory]
    [InlineData(new[] { 70.0, 64, 58 }, new[] { 70.0, 64, 59 })]
    [InlineData(new[] { 71.0, 64, 59 }, new[] { 70.0, 64, 59 })]
    [InlineData(new[] { 1.0, 12 }, new[] { 1.0, 20 })]
    public void AWrongRatioIsMeasuredAndTheWarningNamesNoOption(double[] declared, double[] real)
    {
        var random = new Random(1);
        var decoder = Reconstructor.ForFrequencies(declared);
        var check = new JumpCheck(decoder);
        for (int row = 0; row < Rows; row++)
        {
            double[] readings = [.. real.Select(frequency => frequency * 0.95 * row / Rows + 0.002 * random.Gaussian())];
            check.Add(readings, decoder.Reconstruct(readings));
        }

        Assert.True(check.IsRatioWrong);
        Assert.Equal(real.Select(frequency => real.Max() / frequency), check.MeasurePeriods(), (a, b) => Math.Abs(a / b - 1) < 0.002);
        Assert.DoesNotContain("--", check.Warning);
    }

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void WrongSetUpsAreWarnedOfAndRightOnesAreNot()
    {
        Trial[] trials = [.. Enumerable.Range(0, 600).AsParallel().Select(Run)];
        Trial[] bad = [.. trials.Where(trial => trial.Wrong >= 0.3)];
        Trial[] good = [.. trials.Where(trial => trial.Wrong < 0.02)];
        Trial[] missed = [.. bad.Where(trial => trial.Findings.Length == 0)];
        Trial[] alarms = [.. good.Where(trial => trial.Findings.Contains("values jump"))];
        Trial[] blamed = [.. trials.Where(trial => trial.Fault == "none" && trial.Cures.Any(kind => kind != "Calibration"))];
        output.WriteLine(string.Join('\n', [.. missed, .. alarms, .. blamed]));
        output.WriteLine(
            $"Warned of {bad.Length - missed.Length} of {bad.Length} bad set-ups, and of jumps in {alarms.Length} of {good.Length} good ones."
        );

        Assert.InRange(Math.Min(bad.Length, good.Length), 150, trials.Length);
        Assert.InRange(missed.Length, 0, 0.05 * bad.Length);
        Assert.InRange(alarms.Length, 0, 0.01 * good.Length);
        Assert.Empty(blamed);
    }

    /// <summary>A gear train, a nonius disc or a projector, of which every second has a wrong ratio, order or lag.</summary>
    [Fact]
    public void RawReadingsAreFollowedInTheirCalibratedDirection()
    {
        ReadingCalibration Reading(double period, int direction) =>
            new()
            {
                Period = period,
                FullScale = 1,
                Direction = direction,
                Offset = 0,
                Cosines = [],
                Sines = [],
            };

        var calibration = new Calibration
        {
            Version = 2,
            Max = 12,
            Sigma = 0.01,
            Readings = [Reading(3, 1), Reading(4, -1)],
        };
        Reconstructor<double, double> device = Pair.WithCorrections(calibration);
        var check = new JumpCheck(device);

        // Each step is longer than the bounds, so readings that are taken to run in opposite directions never agree on one.
        for (double value = 0; value < 120; value += 0.6)
        {
            double[] raw = [value / 3 % 1, 1 - value / 4 % 1];
            check.Add(raw, device.Reconstruct(raw));
        }

        Assert.Equal(0, check.JumpShare);
        Assert.Equal(4.0 / 3, check.MeasurePeriods()[1], 1e-6);
    }

    private static Trial Run(int seed)
    {
        var random = new Random(seed);
        int kind = seed / 2 % 3;
        int teeth = random.Next(15, 65);
        double[] declared = kind switch
        {
            0 => [teeth, teeth + 1, .. random.Next(2) == 0 ? [] : new[] { teeth + 2.0 }],
            1 => [1.0 / teeth, 1.0 / (teeth - 1)],
            _ => random.GetItems<double[]>(
                [
                    [57, 912],
                    [1920 / 70.0, 30, 1920 / 59.0],
                    [42, 45, 48],
                    [24, 192, 1536],
                    [40, 41],
                ],
                1
            )[0],
        };
        double? max = declared.Length > 2 ? (kind == 0 ? 100 * teeth : 1500) : null;
        var decoder = Reconstructor.ForPeriods(declared, new() { FullScale = 1, Max = max });
        string fault = seed % 2 == 0 ? "none" : random.GetItems(["ratio", "order", "lag"], 1)[0];
        double[] real = fault == "order" ? [declared[1], declared[0], .. declared[2..]] : [.. declared];
        int changed = random.Next(real.Length);
        int miscount = random.GetItems([-3, -2, 2, 3, kind == 2 ? 1 : 5], 1)[0];
        real[changed] *= fault == "ratio" ? 1 + miscount / (kind == 2 ? 16.0 : teeth) : 1;

        double bound = decoder.ErrorBound;
        double noise = bound * (0.02 + 0.25 * random.NextDouble());
        double ripple = 0.3 * bound * random.NextDouble();
        double play = kind == 0 ? 0.6 * bound * declared[0] * random.NextDouble() : 0;
        double runout = kind == 1 ? 0.3 * bound * random.NextDouble() : 0;
        double part = 0.3 + 0.65 * random.NextDouble();
        int[] edges = [.. Enumerable.Range(0, kind == 2 ? random.Next(30) : 0).Select(_ => random.Next(Rows))];
        double[] heights = [.. edges.Select(_ => 0.2 * random.NextDouble())];

        // An axis goes there and back. A scan has three lines, with boxes of 40 pixels before a wall.
        double Truth(int row) =>
            decoder.Max
            * (
                0.02
                + part
                    * (
                        kind < 2
                            ? 0.5 - 0.5 * Math.Cos(2 * Math.PI * row / Rows)
                            : 0.8 * (3.0 * row / Rows % 1)
                                + edges.Zip(heights, (edge, height) => row >= edge && row < edge + 40 ? height : 0).DefaultIfEmpty().Max()
                    )
            );

        // With a lag, a reading is taken some rows late on an axis, and a projector's image still shows a part of the pattern before.
        int late = random.Next(5, 40);
        double lingering = 0.2 + 0.2 * random.NextDouble();
        double Reading(int row, int i)
        {
            double value =
                Truth(fault == "lag" && kind < 2 && i == 0 ? Math.Max(0, row - late) : row) + (i == 0 && row > Rows / 2 ? play : 0);
            double turns = value / real[i];
            double ghost =
                fault == "lag" && kind == 2
                    ? lingering * Math.Sin(2 * Math.PI * (value / real[(i + 1) % real.Length] - turns)) / (2 * Math.PI)
                    : 0;
            return turns
                + ghost
                + ripple * Math.Sin(2 * Math.PI * (kind + 1) * turns + i)
                + runout * i * Math.Sin(2 * Math.PI * value)
                + noise * random.Gaussian();
        }

        static string List(IEnumerable<double> numbers, char separator) =>
            string.Join(separator, numbers.Select(number => number.ToString("R", CultureInfo.InvariantCulture)));
        string log =
            List(declared.Select((_, i) => i + 1.0), ',').Replace(",", ",r").Insert(0, "r")
            + ",truth\n"
            + string.Concat(
                Enumerable
                    .Range(0, Rows)
                    .Select(row => List([.. declared.Select((_, i) => BruteForce.Mod(Reading(row, i), 1)), Truth(row)], ',') + "\n")
            );
        string call =
            $"decode --periods {List(declared, ' ')} --full-scale 1 {(max is null ? "" : $"--max {max}")} --columns {string.Join(' ', declared.Select((_, i) => i + 1))} --reference truth --json";
        JsonNode summary = JsonNode.Parse(Scratch.Tool(call, new MemoryStream(Encoding.UTF8.GetBytes(log))).Succeeded().Output)["summary"];
        string findings = string.Join(' ', summary["findings"].AsArray().Select(finding => (string)finding));
        return new(
            $"seed {seed}: {List(declared, ' ')}",
            fault,
            (double)summary["reference"]["wrong"] / Rows,
            (double?)summary["jumpShare"],
            findings,
            [.. summary["cures"].AsArray().Select(cure => (string)cure["kind"])]
        );
    }

    private sealed record Trial(string Device, string Fault, double Wrong, double? JumpShare, string Findings, string[] Cures);
}
