using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Statistics;

/// <summary>The most wrong answers are those that trials, published with the data, reached.</summary>
public class MeasuredContextTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly Dictionary<string, double[]> Carriers = new()
    {
        ["gps"] = [1575.42, 1227.60, 1176.45],
        ["galileo"] = [1575.42, 1207.14, 1176.45],
        ["beidou"] = [1561.098, 1268.52, 1207.14],
    };

    [SharedFact]
    public void FringeFramesThroughTheTool()
    {
        const string Call = "decode --periods 42 45 48 --full-scale 1 --max 1920 --sigma 0.02 --frame row col --series scene";
        using var scratch = new Scratch();
        string[] files = ["--reference", "reference_px", "--json", "-o", scratch["out.csv"], Repository.MeasuredPath("fringe-frames")];
        JsonNode summary = JsonNode.Parse(Scratch.Tool(Call, null, files).Succeeded().Output)["summary"];
        output.WriteLine(summary.ToJsonString());
        Assert.Equal(65594, (int)summary["reference"]["right"] + (int)summary["reference"]["wrong"]);
        Assert.InRange((int)summary["reference"]["wrong"], 0, 1150);
    }

    [SharedFact]
    public void FringeFramesAfterCalibration()
    {
        var rows = Repository.Measured("fringe-frames");
        var decoder = Reconstructor.ForPeriods(
            [42, 45, 48],
            new()
            {
                FullScale = 1,
                Max = 1920,
                Sigma = 0.01,
            }
        );
        double[][] columns = Corrected(Calibration.Fit(decoder, Phases(rows, 3)), Phases(rows, 3));
        int Wrong(IEnumerable<double> values) =>
            rows.Zip(values)
                .Count(each => each.First["reference_px"] != "" && !(Math.Abs(each.Second - each.First.Number("reference_px")) < 21));
        double[] Scene(int[] pixels)
        {
            double[] values = new double[pixels.Length];
            decoder.ReconstructFrame([.. columns.Select(column => pixels.Select(k => column[k]).ToArray())], 160, values);
            return values;
        }

        int alone = Wrong(Values(decoder, columns));
        int together = Wrong(Enumerable.Range(0, rows.Count).Chunk(160 * 160).SelectMany(Scene));
        output.WriteLine($"{alone} {together}");
        Assert.InRange(alone, 0, 520);
        Assert.InRange(together, 0, 150);

        var narrow = rows.Where(row => row["reference_px"] != "" && row.Number("reference_px") is > 700 and < 730).ToList();
        Assert.Contains("too little", Assert.Throws<CalibrationException>(() => Calibration.Fit(decoder, Phases(narrow, 3))).Message);
    }

    [SharedTheory]
    [InlineData(2, 2, 40)]
    [InlineData(4, 2, 12)]
    public void Radar(int candidates, int rounds, int mostWrong)
    {
        var decoder = Reconstructor.ForFrequencies([3, 4], new() { Min = -0.5, Sigma = 0.04 });
        int wrong = 0;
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

            decoder.ReconstructFrame(columns, width, values, options: new(candidates: candidates, rounds: rounds));
            wrong += scan.Count(row => IsWrongWind(row, values[Place(row)]));
        }

        Assert.InRange(wrong, 0, mostWrong);
    }

    [SharedFact]
    public void Gnss()
    {
        (int guessed, int tracked) = (0, 0);
        foreach (var satellite in Repository.Measured("gnss").GroupBy(row => (System: row["system"], row["satellite"])))
        {
            var decoder = Receiver(satellite.Key.System);
            var tracker = decoder.CreateTracker(0.02);
            foreach (var row in satellite)
            {
                double[] phases = [row.Number("phase_1"), row.Number("phase_2"), row.Number("phase_3")];
                guessed += IsWrongRange(row, decoder.ReconstructNear(phases, row.Number("code_m"), 0.3)) ? 1 : 0;
                tracked += IsWrongRange(row, tracker.Update(phases, row.Number("code_m"), 0.3).Value) ? 1 : 0;
            }
        }

        Assert.InRange(guessed, 0, 135);
        Assert.InRange(tracked, 0, 10);
    }

    [SharedTheory]
    [InlineData("gps")]
    [InlineData("galileo")]
    [InlineData("beidou")]
    [InlineData("radar")]
    [InlineData("fringe")]
    public void AFitDoesNoHarm(string set)
    {
        static bool IsWrongCell(Dictionary<string, string> row, double value) =>
            row["gray_cell"] != ""
            && Math.Min(row.Number("modulation_1"), row.Number("modulation_2")) >= 10
            && BruteForce.Around(value - 100 * row.Number("gray_cell") - 50, 200) > 55;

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
        Assert.True(refusal is CalibrationException || Wrong(Corrected(calibration, raw)) <= Wrong(raw) + 2);
    }

    /// <summary>This set has no reference, so a pixel is wrong where it is half a fringe from both of the pixels beside it.</summary>
    [SharedFact]
    public void AFitDoesNoHarmToTheMirror()
    {
        var decoder = Reconstructor.ForFrequencies([0.9, 3.9, 15.9, 63.9], new() { Min = 0, Max = 1 });
        double[][] raw = Phases([.. Repository.Measured("deflectometry").Where(row => row["on_mirror"] == "1")], 4);
        int Spikes(double[] values) =>
            Enumerable
                .Range(1, values.Length - 2)
                .Count(k => Math.Min(Math.Abs(values[k] - values[k - 1]), Math.Abs(values[k] - values[k + 1])) > 0.5 / 63.9);

        Calibration? calibration = null;
        Exception? refusal = Record.Exception(() => calibration = Calibration.Fit(decoder, raw));
        output.WriteLine(
            $"{Spikes(Values(decoder, raw))} {refusal?.Message ?? Spikes(Values(decoder, Corrected(calibration, raw))).ToString(null, null)}"
        );
        Assert.True(
            refusal is CalibrationException || Spikes(Values(decoder, Corrected(calibration, raw))) <= Spikes(Values(decoder, raw)) + 2
        );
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
