using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Calibrating;

public sealed class CalibrateCommandTests : IDisposable
{
    private const string Turret = "--periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096";

    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "Stored", "calibration-1.json");
    private readonly Scratch _scratch = new();

    [Fact]
    public void TheManualsThreeCommandsTakeARawLogToRightAnswers()
    {
        string[] commands =
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "docs", "calibration.md"))
                .Where(line => line.StartsWith("robustcrt ", StringComparison.Ordinal)),
        ];
        string log = Path.Combine(Repository.Root, "samples", "Turret", "raw.csv");
        string Local(string word) =>
            word.EndsWith("raw.csv", StringComparison.Ordinal) ? log
            : Path.GetExtension(word) is ".csv" or ".json" or ".html" ? _scratch[word]
            : word;
        Outcome[] outcomes =
        [
            .. commands.Select(command => Scratch.Tool("", null, [.. command.Split(' ').Skip(1).Select(Local)]).Succeeded()),
        ];

        Assert.Equal(3, outcomes.Length);
        Assert.Contains("Run robustcrt calibrate", outcomes[0].Output + outcomes[0].Error);
        Assert.Matches(@"\[Periods\(.*Sigma = \d", outcomes[1].Output);
        Assert.DoesNotContain("warning", outcomes[2].Output + outcomes[2].Error);

        // The log is an even sweep from −0.49 to 0.49.
        double[] values =
        [
            .. File.ReadLines(_scratch["decoded.csv"])
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(981, values.Length);
        Assert.All(values.Index(), each => Assert.Equal(each.Index / 1000.0 - 0.49, each.Item, 0.001));
    }

    [Fact]
    public void AFileOfVersion1StillOpens()
    {
        // 0.125 turn is 25 teeth. The file has the first reading a quarter turn ahead, and the second reversed with a ripple.
        double second = -25 / 21.0;
        second += 0.001 * Math.Sin(2 * Math.PI * second);
        string log = $"a,b\n{4096 * (25 / 19.0 + 0.25)},{4096 * second}\n";
        JsonNode row = JsonNode.Parse(Scratch.Tool($"decode {Turret} --json", Bytes(log), "--calibration", Stored).Succeeded().Output)[
            "rows"
        ][0];
        Assert.Equal(0.125, (double)row["value"], 1e-6);
    }

    [Fact]
    public void AFileOfVersion2GivesTheDeclarationSigmaAndRunout()
    {
        // The file has the first track a quarter turn ahead, and both off by 0.002 times the sine of the disc's angle.
        const double Value = 0.3;
        double runout = 0.002 * Math.Sin(2 * Math.PI * (Value + 0.25));
        (double first, double second) = (64 * Value + 0.25 + runout, 63 * Value + runout);
        string path = Stored.Replace("-1.json", "-2.json");
        JsonNode row = JsonNode.Parse(
            Scratch.Tool("decode --json --track 0.001", Bytes($"a,b\n{first},{second}\n"), "--calibration", path).Succeeded().Output
        )["rows"][0];
        Assert.Equal(Value, (double)row["value"], 1e-9);

        Calibration calibration = Calibration.Load(path);
        calibration.Save(_scratch["copy.json"]);
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(File.ReadAllText(_scratch["copy.json"]))));
        Assert.Equal(Value, Reconstructor.ForFrequencies([64, 63]).WithCalibration(calibration).Reconstruct(first, second), 1e-9);
        Assert.Throws<InvalidOperationException>(() => calibration.Correct(0, first));
        Assert.Contains("Leave out --max", Scratch.Tool("decode --max 0.5 --calibration", Bytes("1,2\n"), path).Error);
    }

    [Theory]
    [InlineData(5, null)]
    [InlineData(2.5, "too small a Sigma")]
    [InlineData(10, "Too large a Sigma")]
    public void ASigmaThatIsOffByTwoIsNamed(double sigma, string? expected)
    {
        var random = new Random(1);
        string Line(int k) =>
            $"{4096 * (k / 10.0 - 100) / 19 + 5 * random.Gaussian()},{4096 * (k / 10.0 - 100) / 21 + 5 * random.Gaussian()}";
        string summary = Scratch
            .Tool($"decode {Turret} --sigma {sigma}", Bytes(string.Join('\n', Enumerable.Range(0, 2000).Select(Line))))
            .Succeeded()
            .Error;
        Assert.Equal(expected is not null, summary.Contains("warning"));
        Assert.Contains(expected ?? "", summary);
    }

    [Fact]
    public void ContinuousValuesAreNotCalledNoise()
    {
        // The misfit swings over most of the bound, and every value is right.
        string Line(int k) => $"{64 * k / 5000.0 + 0.006 * Math.Sin(k / 37.0)},{63 * k / 5000.0}";
        string summary = Scratch
            .Tool("decode --frequencies 64 63", Bytes(string.Join('\n', Enumerable.Range(0, 5000).Select(Line))))
            .Succeeded()
            .Error;
        Assert.DoesNotContain("do not trust", summary);
    }

    [Theory]
    [InlineData("\"Version\": 1", "\"Version\": 3, \"More\": 0", "newer version 3")]
    [InlineData("\"Version\": 1,", "", "Version is missing")]
    [InlineData("\"Offset\": 0.25,", "", "damaged")]
    [InlineData("\"Offset\": 0.25,", "\"Offset\": 0.25, \"Offset\": 0,", "damaged")]
    [InlineData("\"Direction\": -1", "\"Direction\": 3", "damaged")]
    [InlineData("[0.001]", "null", "damaged")]
    [InlineData("}", "", "damaged")]
    [InlineData("0.095", "0.085", "another declaration: its period for reading 1 is 0.085")]
    [InlineData("\"Max\": 0.5", "\"Max\": 0.4", "another declaration: its Max")]
    public void AnUnfitFileIsRefusedByName(string was, string now, string cause)
    {
        string path = _scratch.Write("unit.json", File.ReadAllText(Stored).Replace(was, now));
        Outcome outcome = Scratch.Tool($"decode {Turret}", Bytes("a,b\n1,2\n"), "--calibration", path);
        Assert.Equal((1, ""), (outcome.Code, outcome.Output));
        Assert.Contains(path, outcome.Error);
        Assert.Contains(cause, outcome.Error);
    }

    [Theory]
    [InlineData("healthy", null)]
    [InlineData("at rest", null)]
    [InlineData("signed", null)]
    [InlineData("offset", "Run robustcrt calibrate")]
    [InlineData("reversed", "--full-scale 4096 -4096\n")]
    [InlineData("noise", "as well as pure noise")]
    [InlineData("stuck", "'b' is stuck at 77")]
    [InlineData("turns", "--full-scale 1\n")]
    [InlineData("ten bits", "--full-scale 4096 1024\n")]
    [InlineData("sentinel", "'b' is -1 or 65535 on")]
    public void TheVerdictNamesTheFault(string fault, string? expected)
    {
        var random = new Random(1);
        string Line(int k)
        {
            double value = fault == "at rest" ? 0 : k / 1000.0 - 0.5;
            double Count(int teeth) => BruteForce.Mod(Math.Round(4096 * 200 * value / teeth + 5 * random.Gaussian()), 4096);
            (double a, double b) = (Count(19), Count(21));
            return fault switch
            {
                "signed" => $"{Math.IEEERemainder(a, 4096)},{Math.IEEERemainder(b, 4096)}",
                "offset" => $"{(a + 1500) % 4096},{b}",
                "reversed" => $"{a},{4095 - b}",
                "noise" => $"{random.Next(4096)},{random.Next(4096)}",
                "stuck" => $"{a},77",
                "turns" => $"{a / 4096},{b / 4096}",
                "ten bits" => $"{a},{Math.Floor(b / 4)}",
                "sentinel" when k % 50 < 2 => $"{a},{(k % 2 == 0 ? -1 : 65535)}",
                _ => $"{a},{b}",
            };
        }

        string summary = Scratch
            .Tool($"decode {Turret}", Bytes("a,b\n" + string.Join('\n', Enumerable.Range(0, 1000).Select(Line))))
            .Succeeded()
            .Error;
        Assert.Matches(@"pure noise would get 5\d%", summary);
        Assert.Equal(expected is not null, summary.Contains("warning"));
        Assert.Contains(expected ?? "", summary);
    }

    [Theory]
    [InlineData("\"Offset\": 0.25,", "")]
    [InlineData("\"Direction\": 1,", "")]
    [InlineData("\"Sigma\": 4", "\"Sigma\": -4")]
    [InlineData("\"Sigma\": 4,", "")]
    [InlineData("\"Noise\": 1", "\"Noise\": 0")]
    [InlineData("ines", "ine")]
    public void CheckThrowsOnAFileThatIsNotWhole(string was, string now)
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
        void Check(string json) => System.Text.Json.JsonSerializer.Deserialize<Calibration>(json).Check(turret);

        Check(File.ReadAllText(Stored));
        Assert.Contains("damaged", Assert.Throws<CalibrationException>(() => Check(File.ReadAllText(Stored).Replace(was, now))).Message);
    }

    [Fact]
    public void TheSummaryTheReportAndCalibrateGiveTheSameShares()
    {
        // Of each ten rows, three lack a reading and one has a wild one.
        string Line(int k) => $"{(k % 10 < 3 ? null : k % 70)},{(k + (k % 10 == 3 ? 45 : 0)) % 90},{k % 110},{k % 130}";
        string log = _scratch.Write("log.csv", string.Join('\n', Enumerable.Range(0, 500).Select(Line)));
        const string Declaration = "--moduli 70 90 110 130 --max 500 --spares 2";
        const string Expected = "60.0% Ok and 40.0% Recovered";

        Assert.Contains(Expected, Scratch.Tool($"decode {Declaration} --report", null, _scratch["page.html"], log).Succeeded().Error);
        Assert.Contains(Expected, File.ReadAllText(_scratch["page.html"]));
        Assert.Contains(Expected, Scratch.Tool($"calibrate {Declaration}", null, log).Succeeded().Output);
    }

    [Fact]
    public void AReportKeepsNamesAsTextAndNeverReplacesItsLog()
    {
        string log = _scratch.Write("log.csv", "<script>a</script>,b' onload='x\n1,2\n3,4\n");
        Scratch.Tool($"decode {Turret}", null, log, "--report", _scratch["page.html"]).Succeeded();
        string page = File.ReadAllText(_scratch["page.html"]);
        Assert.Contains("&lt;script&gt;a", page);
        Assert.DoesNotMatch("<script|' onload|https?:", page);

        Assert.Equal(2, Scratch.Tool($"decode {Turret}", null, log, "--report", log).Code);
        Assert.Equal(2, Scratch.Tool($"calibrate {Turret}", null, log, "-o", log).Code);
        Assert.EndsWith("3,4\n", File.ReadAllText(log));
    }

    [Fact]
    public void DesignFindsPinionsForARing()
    {
        const string Call = "design --count 2 --smallest 15 --largest 24 --ring 200 --min -0.5 --max 0.5 --full-scale 4096 --top 5 --json";
        JsonArray found = JsonNode.Parse(Scratch.Tool(Call).Succeeded().Output)["candidates"].AsArray();
        double Limit(double a, double b) => Math.Round(BruteForce.Limit([a, b], [a / 4096, b / 4096], 200, circle: false).Level, 6);
        var expected = Enumerable
            .Range(15, 10)
            .SelectMany(a => Enumerable.Range(a + 1, 24 - a), (a, b) => (A: a, B: b, Limit: Limit(a, b)))
            .OrderByDescending(pair => pair.Limit)
            .ThenByDescending(pair => Math.Pow(pair.A, -2) + Math.Pow(pair.B, -2));
        Assert.Equal(
            expected.Take(5),
            found.Select(each => ((int)each["moduli"][0], (int)each["moduli"][1], Math.Round((double)each["errorLimit"], 6)))
        );
    }

    [Theory]
    [InlineData("", "0.1,0.375")]
    [InlineData("--guess near --spread 0.02", "0.1,0.1")]
    [InlineData("--track 0.01", "0.1,0.1")]
    [InlineData("--track 0.01 --series unit", "0.1,0.375")]
    public void AGuessOrThePastMovesADoubtfulRow(string options, string expected)
    {
        // The second row is 0.1 with errors of ±0.08 turn, which is nearer to the readings of 0.38.
        const string Log = "unit,near,a,b\nx,,0.3,0.4\ny,0.11,0.18,0.49\n";
        string call = $"decode --frequencies 3 4 --columns a b --sigma 0.04 --json {options}";
        JsonArray rows = JsonNode.Parse(Scratch.Tool(call, Bytes(Log)).Succeeded().Output)["rows"].AsArray();
        Assert.All(expected.Split(',').Zip(rows), each =>
            Assert.Equal(double.Parse(each.First, CultureInfo.InvariantCulture), (double)each.Second["value"], 0.02)
        );
        Assert.All(rows, row => Assert.True((double)row["margin"] > 0));
    }

    [Theory]
    [InlineData("--track 1", "--track needs --sigma")]
    [InlineData("--sigma 1 --track 0", "--track must be positive")]
    [InlineData("--sigma 1 --guess x", "--guess needs --spread")]
    [InlineData("--sigma 1 --guess x --spread -1", "--spread must be positive")]
    [InlineData("--sigma 1 --frame x y", "Line 3 repeats the pixel")]
    [InlineData("--sigma 1 --frame x y --noise-column x", "positive numbers, and line 2")]
    [InlineData("--sigma 1 --time x", "--time needs --track")]
    [InlineData("--sigma 1 --frame x z", "no column 'z'")]
    public void BadEvidenceIsRefusedBeforeAnythingIsWritten(string options, string message)
    {
        Outcome outcome = Scratch.Tool($"decode {Turret} --columns a b {options}", Bytes("x,y,a,b\n0,0,1,2\n0,0,1,2\n"));
        Assert.Equal("", outcome.Output);
        Assert.Contains(message, outcome.Error);
    }

    public void Dispose() => _scratch.Dispose();

    private static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));
}
