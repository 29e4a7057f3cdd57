namespace RobustCrt.Tests.Decoding;

/// <summary>The counts are those of an exhaustive search, as published with the data.</summary>
public class MeasuredDataTests
{
    /// <summary>In metres for each microsecond, so that dividing by megahertz gives a wavelength in metres.</summary>
    private const double LightSpeed = 299.792458;

    [SharedTheory]
    [InlineData("gps", 1575.42, 1227.60, 1176.45, 1334, 1774)]
    [InlineData("galileo", 1575.42, 1207.14, 1176.45, 1232, 1399)]
    [InlineData("beidou", 1561.098, 1268.52, 1207.14, 764, 2229)]
    public void Gnss(string system, double first, double second, double third, int wholePeriod, int shortRange)
    {
        var rows = Repository.Measured("gnss").Where(row => row["system"] == system).ToList();
        var spec = new Spec<double>(LightSpeed / first, LightSpeed / second, LightSpeed / third) { FullScale = 1 };
        Spec<double>[] specs = [spec, spec with { Min = -2.5, Max = 2.5 }];
        foreach ((Engines<double, double> engines, int search) in specs.Build().Zip([wholePeriod, shortRange]))
        {
            AssertCount(engines, rows, search, (row, value) => engines.Distance(value, row.Number("reference_m")) <= 0.05);
        }
    }

    [SharedFact]
    public void Radar()
    {
        static bool IsRight(Dictionary<string, string> row, double value)
        {
            double span = row["scan"] == "1" ? 79.95 : 91.9425;
            return BruteForce.Around(value - row.Number("reference_mps") / span, 1) <= 1.0 / 8;
        }

        var spec = new Spec<double>(3, 4) { AreFrequencies = true, Min = -0.5 };
        var rows = Repository.Measured("radar").Where(row => row["reference_mps"] != "").ToList();
        AssertCount(spec.Build(), rows, search: 31408, IsRight);
    }

    [SharedFact]
    public void Fringe()
    {
        static bool IsUsable(Dictionary<string, string> row) =>
            row["gray_cell"] != "" && row.Number("modulation_1") >= 10 && row.Number("modulation_2") >= 10;

        static bool IsRight(Dictionary<string, string> row, double value)
        {
            double cellCentre = 100 * row.Number("gray_cell") + 50;
            return BruteForce.Around(value - cellCentre, 200) <= 55;
        }

        var spec = new Spec<double>(3, 2) { AreFrequencies = true, Span = 200 };
        var rows = Repository.Measured("fringe").Where(IsUsable).ToList();
        AssertCount(spec.Build(), rows, search: 25837, IsRight);
    }

    [SharedFact]
    public void Deflectometry()
    {
        var spec = new Spec<double>(0.9, 3.9, 15.9, 63.9)
        {
            AreFrequencies = true,
            Min = 0,
            Max = 1,
        };
        double[] periods = spec.Periods();
        var rows = Repository.Measured("deflectometry").Where(row => row["on_mirror"] == "1").ToList();
        Assert.Equal(21916, rows.Count);
        double Search(Dictionary<string, string> row)
        {
            double[] positions = [.. Phases(row, 4).Zip(periods, (phase, period) => phase * period)];
            return BruteForce.LeastSquares(periods, periods, positions, 0, 1);
        }

        AssertCount(spec.Build(), rows, rows.Count, (row, value) => Math.Abs(value - Search(row)) < 1e-5, share: 0.999);
    }

    private static double[] Phases(Dictionary<string, string> row, int count) =>
        [.. Enumerable.Range(1, count).Select(i => row.Number($"phase_{i}"))];

    private static void AssertCount(
        Engines<double, double> engines,
        List<Dictionary<string, string>> rows,
        int search,
        Func<Dictionary<string, string>, double, bool> isRight,
        double share = 0.995
    )
    {
        double[][] readings = [.. rows.Select(row => Phases(row, engines.Spec.Count))];
        int doubles = rows.Zip(engines.Decode(readings)).Count(pair => isRight(pair.First, pair.Second.Value));
        int floats = rows.Zip(engines.Floats(readings).Values).Count(pair => isRight(pair.First, pair.Second));
        Assert.True(
            Math.Min(doubles, floats) >= share * search,
            $"{engines.Spec}: {doubles} doubles and {floats} floats are right, against {search}"
        );
    }
}
