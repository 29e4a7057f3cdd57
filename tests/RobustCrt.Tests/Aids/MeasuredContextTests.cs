using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Aids;

/// <summary>The most wrong answers are those that trials, published with the data, reached.</summary>
public class MeasuredContextTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly Dictionary<string, double[]> Carriers = new()
    {
        ["gps"] = [1575.42, 1227.60, 1176.45],
        ["galileo"] = [1575.42, 1207.14, 1176.45],
        ["beidou"] = [1561.098, 1268.52, 1207.14],
    };

    /// <summary>Nothing is masked here, and the shadows mislead some paths.</summary>
    [SharedFact]
    public void FringeFramesThroughTheTool()
    {
        const string Call = "decode --periods 42 45 48 --full-scale 1 --max 1920 --sigma 0.025 --frame row col --series scene";
        using var scratch = new Scratch();
        string[] files = ["--reference", "reference_px", "--json", "-o", scratch["out.csv"], Repository.MeasuredPath("fringe-frames")];
        JsonNode summary = JsonNode.Parse(Scratch.Tool(Call, null, files).Succeeded().Output)["summary"];
        output.WriteLine(summary.ToJsonString());
        Assert.Equal(65594, (int)summary["reference"]["right"] + (int)summary["reference"]["wrong"]);
        Assert.InRange((int)summary["reference"]["wrong"], 0, 902 / 4);
    }

    [SharedTheory]
    [InlineData(0.025, false, false, 140)]
    [InlineData(0.0125, false, false, 600)]
    [InlineData(0.05, false, false, 300)]
    [InlineData(0.025, true, false, 150)]
    [InlineData(0.025, true, true, 100)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void FringeFrames(double sigma, bool calibrates, bool withNoise, int mostWrong)
    {
        var rows = Repository.Measured("fringe-frames");
        var decoder = Reconstructor.ForPeriods(
            [42, 45, 48],
            new()
            {
                FullScale = 1,
                Max = 1920,
                Sigma = sigma,
            }
        );
        double[][] columns = Phases(rows, 3);

        // As in the trials, a pixel with an amplitude under 3 is masked.
        columns[0] =
        [
            .. rows.Zip(columns[0], (row, phase) =>
                Enumerable.Range(1, 3).Min(i => row.Number($"modulation_{i}")) < 3 ? double.NaN : phase
            ),
        ];
        decoder = calibrates ? decoder.WithCalibration(Calibration.Fit(decoder, columns)) : decoder;
        double[] amplitudes = [.. rows.Select(row => Enumerable.Range(1, 3).Average(i => row.Number($"modulation_{i}")))];
        double usual = amplitudes.Order().ElementAt(rows.Count / 2);
        bool[] Wrong(IEnumerable<double> values) =>
            [.. rows.Zip(values, (row, value) => row["reference_px"] != "" && !(Math.Abs(value - row.Number("reference_px")) < 21))];
        double[] Scene(int[] pixels)
        {
            double[] values = new double[pixels.Length];
            float[]? noise = withNoise ? [.. pixels.Select(k => (float)(usual / amplitudes[k]))] : null;
            decoder.ReconstructFrame([.. columns.Select(column => pixels.Select(k => column[k]).ToArray())], noise, 160, values);
            return values;
        }

        bool[] alone = Wrong(Values(decoder, columns));
        Assert.InRange(Tally(alone, Wrong(Enumerable.Range(0, rows.Count).Chunk(160 * 160).SelectMany(Scene))), 0, mostWrong);
        Assert.InRange(alone.Count(wrong => wrong), 0, calibrates ? 530 : 6400);
    }

    [SharedTheory]
    [InlineData(0.035, 14)]
    [InlineData(0.0175, 70)]
    [InlineData(0.07, 20)]
    public void Radar(double sigma, int mostWrong)
    {
        var decoder = Reconstructor.ForFrequencies([3, 4], new() { Min = -0.5, Sigma = sigma });
        (List<bool> alone, List<bool> together) = ([], []);
        foreach (var scan in Repository.Measured("radar").GroupBy(row => row["scan"]))
        {
            int width = scan.Max(row => (int)row.Number("gate")) + 1;
            int Place(Dictionary<string, string> row) => (int)(row.Number("ray_pair") * width + row.Number("gate"));
            double[] values = new double[(scan.Max(Place) / width + 1) * width];
            double[][] columns =
            [
                [.. values.Select(_ => double.NaN)],
                [.. values],
            ];
            foreach (var row in scan)
            {
                (columns[0][Place(row)], columns[1][Place(row)]) = (row.Number("phase_1"), row.Number("phase_2"));
            }

            decoder.ReconstructFrame(columns, width, values);
            alone.AddRange(scan.Select(row => IsWrongWind(row, decoder.Reconstruct(columns[0][Place(row)], columns[1][Place(row)]))));
            together.AddRange(scan.Select(row => IsWrongWind(row, values[Place(row)])));
        }

        Assert.InRange(Tally(alone, together), 0, mostWrong);
    }

    [SharedFact]
    public void Gnss()
    {
        (List<bool> alone, List<bool> guessed, List<bool> tracked, List<bool> both) = ([], [], [], []);
        foreach (var satellite in Repository.Measured("gnss").GroupBy(row => (System: row["system"], row["satellite"])))
        {
            var decoder = Receiver(satellite.Key.System);
            var tracker = decoder.CreateTracker(0.02);
            var guided = decoder.CreateTracker(0.02);
            foreach (var row in satellite)
            {
                double[] phases = [row.Number("phase_1"), row.Number("phase_2"), row.Number("phase_3")];
                alone.Add(IsWrongRange(row, decoder.Reconstruct(phases)));
                guessed.Add(IsWrongRange(row, decoder.ReconstructNear(phases, row.Number("code_m"), 0.3)));
                tracked.Add(IsWrongRange(row, tracker.Update(phases).Value));
                both.Add(IsWrongRange(row, guided.Update(phases, row.Number("code_m"), 0.3).Value));
            }
        }

        Assert.InRange(Tally(alone, guessed), 0, 135);
        Assert.InRange(Tally(alone, tracked), 0, 130);
        Assert.InRange(Tally(alone, both), 0, 10);
    }

    [SharedTheory]
    [InlineData("gps", false)]
    [InlineData("galileo", true)]
    [InlineData("beidou", false)]
    [InlineData("radar", true)]
    [InlineData("fringe", true)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void AFitDoesNoHarm(string set, bool mustBeKept)
    {
        // A cell reaches 50 px from its middle, and taking out the ripple moves a right value by up to 4.
        static bool IsWrongCell(Dictionary<string, string> row, double value) =>
            row["gray_cell"] != ""
            && Math.Min(row.Number("modulation_1"), row.Number("modulation_2")) >= 10
            && BruteForce.Around(value - 100 * row.Number("gray_cell") - 50, 200) > 60;

        (Reconstructor<double, double> decoder, Func<Dictionary<string, string>, double, bool> isWrong) = set switch
        {
            "radar" => (Reconstructor.ForFrequencies([3, 4], new() { Min = -0.5 }), IsWrongWind),
            "fringe" => (Reconstructor.ForFrequencies([3, 2], new() { Span = 200 }), IsWrongCell),
            _ => (Receiver(set), (Func<Dictionary<string, string>, double, bool>)IsWrongRange),
        };
        var rows = Carriers.ContainsKey(set)
            ? [.. Repository.Measured("gnss").Where(row => row["system"] == set)]
            : Repository.Measured(set);
        double[][] raw = Phases(rows, decoder.Count);
        int Wrong(double[][] columns) => rows.Zip(Values(decoder, columns), isWrong).Count(wrong => wrong);

        Calibration? calibration = null;
        Exception? refusal = Record.Exception(() => calibration = Calibration.Fit(decoder, raw));
        output.WriteLine($"{Wrong(raw)} {refusal?.Message ?? Wrong(Corrected(calibration, raw)).ToString(null, null)}");
        Assert.True((refusal is CalibrationException && !mustBeKept) || Wrong(Corrected(calibration, raw)) <= Wrong(raw) + 2);
    }

    [SharedTheory]
    [InlineData("gps")]
    [InlineData("galileo")]
    [InlineData("beidou")]
    [InlineData("radar")]
    [InlineData("fringe")]
    [InlineData("fringe-frames")]
    [InlineData("deflectometry")]
    public void ARightDeclarationDrawsNoWarningOfJumpsAndNoCureButCalibrating(string set)
    {
        Reconstructor<double, double> decoder = set switch
        {
            "radar" => Reconstructor.ForFrequencies([3, 4], new() { Min = -0.5 }),
            "fringe" => Reconstructor.ForFrequencies([3, 2], new() { Span = 200 }),
            "fringe-frames" => Reconstructor.ForPeriods([42, 45, 48], new() { FullScale = 1, Max = 1920 }),
            "deflectometry" => Reconstructor.ForFrequencies([0.9, 3.9, 15.9, 63.9], new() { Min = 0, Max = 1 }),
            _ => Receiver(set),
        };
        var rows = Carriers.ContainsKey(set)
            ? [.. Repository.Measured("gnss").Where(row => row["system"] == set)]
            : Repository.Measured(set);
        double[][] columns = Phases(rows, decoder.Count);
        var check = new JumpCheck(decoder);
        foreach ((int row, double value) in Values(decoder, columns).Index())
        {
            check.Add([.. columns.Select(column => column[row])], value);
        }

        output.WriteLine($"The jump share of {set} is {check.JumpShare:P1}.");
        Assert.Null(check.Warning);
        Assert.All(SetupCheck.Run(decoder, columns).SelectMany(finding => finding.Cures), cure =>
            Assert.Equal(SetupFindingKind.Calibration, cure.Kind)
        );
    }

    /// <summary>This set has no reference, so a pixel is wrong where it is half a fringe from the median of its four neighbours.</summary>
    [SharedFact]
    public void AFitDoesNoHarmToTheMirror()
    {
        var decoder = Reconstructor.ForFrequencies([0.9, 3.9, 15.9, 63.9], new() { Min = 0, Max = 1 });
        var rows = Repository.Measured("deflectometry").Where(row => row["on_mirror"] == "1").ToList();
        double[][] raw = Phases(rows, 4);
        string Key(int k, int down, int across) =>
            $"{rows[k]["scene"]} {rows[k]["axis"]} {rows[k].Number("row") + down} {rows[k].Number("col") + across}";
        Dictionary<string, int> places = rows.Index().ToDictionary(each => Key(each.Index, 0, 0), each => each.Index);
        int[][] around =
        [
            .. rows.Select(
                (_, k) =>
                    new[] { Key(k, -1, -1), Key(k, -1, 1), Key(k, 1, -1), Key(k, 1, 1) }
                        .Where(places.ContainsKey)
                        .Select(key => places[key])
                        .ToArray()
            ),
        ];
        int Spikes(double[] values) =>
            values
                .Where(
                    (value, k) =>
                        around[k].Length == 4
                        && Math.Abs(value - around[k].Select(other => values[other]).Order().Take(1..3).Average()) > 0.5 / 63.9
                )
                .Count();

        (int before, int after) = (Spikes(Values(decoder, raw)), Spikes(Values(decoder, Corrected(Calibration.Fit(decoder, raw), raw))));
        output.WriteLine($"{before} {after}");
        Assert.InRange(after, 0, before + 2);
    }

    /// <summary>Prints the manual's figures, and returns how many are wrong in the end.</summary>
    private int Tally(IEnumerable<bool> before, IEnumerable<bool> after)
    {
        int Count(bool was, bool now) => before.Zip(after).Count(each => each == (was, now));

        output.WriteLine(
            $"{before.Count(wrong => wrong)} alone, {Count(true, false)} mended, {Count(false, true)} spoiled, {after.Count(wrong => wrong)} left"
        );
        return after.Count(wrong => wrong);
    }

    private static Reconstructor<double, double> Receiver(string system) =>
        Reconstructor.ForFrequencies(
            Carriers[system],
            new()
            {
                Span = 299.792458,
                Min = -2.5,
                Max = 2.5,
                Sigma = 0.03,
            }
        );

    private static bool IsWrongRange(Dictionary<string, string> row, double value) =>
        !(Math.Abs(value - row.Number("reference_m")) <= 0.05);

    private static bool IsWrongWind(Dictionary<string, string> row, double value) =>
        row["reference_mps"] != ""
        && !(BruteForce.Around(value - row.Number("reference_mps") / (row["scan"] == "1" ? 79.95 : 91.9425), 1) <= 0.125);

    private static double[][] Phases(List<Dictionary<string, string>> rows, int count) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(i => rows.Select(row => row[$"phase_{i}"] == "" ? double.NaN : row.Number($"phase_{i}")).ToArray()),
        ];

    private static double[][] Corrected(Calibration calibration, double[][] columns) =>
        [.. columns.Select((column, i) => column.Select(reading => calibration.Correct(i, reading)).ToArray())];

    private static double[] Values(Reconstructor<double, double> decoder, double[][] columns)
    {
        double[] values = new double[columns[0].Length];
        decoder.ReconstructMany(columns, values);
        return values;
    }
}
