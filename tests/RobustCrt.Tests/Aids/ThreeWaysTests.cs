using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Aids;

/// <summary>Generated code, Reconstructor and the tool give the same answers with each aid, and those beat decoding each row alone.</summary>
public class ThreeWaysTests
{
    private const int Width = 20;
    private const int Rows = 400;

    /// <summary>Each device's Sigma is such that some of its rows go wrong alone.</summary>
    private static readonly Device[] Devices =
    [
        new([19, 21, 23], IsReal: true, Max: 2000, Spares: 0, Sigma: 0.25),
        new([180, 220], IsReal: false, Max: null, Spares: 0, Sigma: 3.5),
        new([98, 102, 120, 128, 140], IsReal: true, Max: 1500, Spares: 2, Sigma: 7.5),
        new([70, 90, 110, 130], IsReal: false, Max: 3000, Spares: 1, Sigma: 5),
    ];

    public static TheoryData<int> Each => [.. Enumerable.Range(0, Devices.Length)];

    [Theory]
    [MemberData(nameof(Each))]
    public void ATrackerWithGaps(int index)
    {
        Device device = Devices[index];
        double[][] rows = device.Log(gapShare: 0.15);
        double[][] generated = device.Generated(
            "var tracker = new Crt.Tracker(1);",
            "tracker.Elapse(1 + k % 2); var r = tracker.UpdateWithGaps(GAPS); results[k] = [r.Value, r.Margin, (int)r.Status];",
            rows
        );
        double[][] atRunTime = device.IsReal ? Track(device.Reals, rows) : Track(device.Integers, rows);
        JsonNode[] tool = device.Tool("--track 1 --time time", rows);

        Assert.All(rows, (_, k) =>
        {
            Assert.Equal(generated[k], atRunTime[k], Near);
            var status = (ReconstructionStatus)(int)generated[k][2];
            Assert.Equal($"{status}", (string)tool[k]["status"]);
            Assert.True(status == ReconstructionStatus.InvalidInput || Near(generated[k][1], (double)tool[k]["margin"]), $"row {k}");

            // The tool keeps a row's own value where the tracker only bears it out.
            Assert.Equal(generated[k][0], (double?)tool[k]["value"] ?? generated[k][0], device.IsReal ? 0.1 : 1);
        });
        device.AssertMends(rows, generated);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void AGuess(int index)
    {
        Device device = Devices[index];
        double[][] rows = device.Log(gapShare: 0);
        double[][] generated = device.Generated("", $"results[k] = [ReconstructNear(ROW, ({device.Number})(Truth(k) + 3), 5)];", rows);
        JsonNode[] tool = device.Tool("--guess guess --spread 5", rows);
        double[] guesses = [.. rows.Select((_, k) => Truth(k) + 3.0)];
        double[] atRunTime = device.IsReal ? Guess(device.Reals, rows, guesses) : Guess(device.Integers, rows, guesses);

        Assert.Equal(generated.Select(result => result[0]), atRunTime, Near);
        Assert.All(tool, (row, k) => Assert.Equal(atRunTime[k], (double)row["value"], device.IsReal ? 0.1 : 1));
        device.AssertMends(rows, generated);
    }

    [Theory]
    [MemberData(nameof(Each))]
    public void AFrame(int index)
    {
        Device device = Devices[index];
        double[][] rows = device.Log(gapShare: device.IsReal ? 0.05 : 0);
        float[] noise = [.. rows.Select((_, k) => Noise(k))];
        double[][] generated = device.Generated(
            $"var values = new {device.Number}[rows.Length]; var support = new float[rows.Length];"
                + $"ReconstructFrame(COLUMNS, rows.Select((_, k) => 1 + k % 3 / 4f).ToArray(), {Width}, values, support);",
            "results[k] = [values[k], support[k]];",
            rows
        );
        (double[] values, float[] support) = (new double[Rows], new float[Rows]);
        if (device.IsReal)
        {
            device.Reals.ReconstructFrame(Columns<double>(rows), noise, Width, values, support);
        }
        else
        {
            long[] wholes = new long[Rows];
            device.Integers.ReconstructFrame(Columns<long>(rows), noise, Width, wholes, support);
            values = [.. wholes.Select(value => (double)value)];
        }

        JsonNode[] tool = device.Tool("--frame row col --noise-column noise", rows);
        Assert.All(rows, (_, k) =>
        {
            Assert.Equal(generated[k], [values[k], support[k]], Near);
            Assert.Equal(values[k], (double?)tool[k]["value"] ?? double.NaN, Near);
            Assert.Equal(support[k], (double?)tool[k]["support"] ?? 0, 1e-4);
        });
        device.AssertMends(rows, generated);
    }

    [Fact]
    public void ACalibration()
    {
        Device device = Devices[0] with { Sigma = 0.02 };
        using var scratch = new Scratch();
        var unit = new Calibration
        {
            Version = 2,
            Max = 2000,
            Sigma = 0.02,
            Readings =
            [
                .. device.Periods.Select(period => new ReadingCalibration
                {
                    Period = period,
                    FullScale = period,
                    Direction = -1,
                    Offset = 0.25,
                    Cosines = [],
                    Sines = [],
                }),
            ],
        };
        unit.Save(scratch["unit.json"]);
        double[][] rows =
        [
            .. device.Log(gapShare: 0).Select(row => row.Zip(device.Periods, (reading, period) => period / 4 - reading).ToArray()),
        ];

        double[][] generated = device.Generated(
            $"var unit = Calibration.Load(@\"{scratch["unit.json"]}\");",
            "results[k] = [Reconstruct(unit.Correct(0, rows[k][0]), unit.Correct(1, rows[k][1]), unit.Correct(2, rows[k][2]))];",
            rows
        );
        double[] batch = new double[Rows];
        device.Reals.WithCalibration(unit).ReconstructMany(Columns<double>(rows), batch);
        JsonNode[] tool = device.Tool("--calibration " + scratch["unit.json"], rows);
        Assert.All(rows, (_, k) =>
        {
            Assert.Equal(Truth(k), batch[k], 0.1);
            Assert.Equal([batch[k], batch[k]], [generated[k][0], (double)tool[k]["value"]], Near);
        });
    }

    /// <summary>It moves by one along each row of the frame and back along the next, so that it serves as a track too.</summary>
    private static int Truth(int k) => 500 + k / Width + (k / Width % 2 == 0 ? k % Width : Width - 1 - k % Width);

    private static float Noise(int k) => 1 + k % 3 / 4f;

    private static bool Near(double first, double second) => first.Equals(second) || Math.Abs(first - second) < 1e-4;

    private static T[][] Columns<T>(double[][] rows)
        where T : System.Numerics.INumber<T> => [.. rows[0].Select((_, i) => rows.Select(row => T.CreateChecked(row[i])).ToArray())];

    private static double[][] Track<T>(Reconstructor<T, T> decoder, double[][] rows)
        where T : struct, System.Numerics.INumber<T>
    {
        var tracker = decoder.CreateTracker(1);
        double[] Next(double[] row, int k)
        {
            tracker.Elapse(1 + k % 2);
            TrackedValue<T> result = tracker.UpdateWithGaps([
                .. row.Select(reading => double.IsNaN(reading) ? (T?)null : T.CreateChecked(reading)),
            ]);
            return [double.CreateChecked(result.Value), result.Margin, (int)result.Status];
        }

        return [.. rows.Select(Next)];
    }

    private static double[] Guess<T>(Reconstructor<T, T> decoder, double[][] rows, double[] guesses)
        where T : struct, System.Numerics.INumber<T>
    {
        var values = new T[Rows];
        decoder.ReconstructManyNear(Columns<T>(rows), [.. guesses.Select(T.CreateChecked)], 5, values);
        return [.. values.Select(double.CreateChecked)];
    }

    private sealed record Device(double[] Periods, bool IsReal, int? Max, int Spares, double Sigma)
    {
        public string Number => IsReal ? "double" : "int";

        public Reconstructor<double, double> Reals =>
            Reconstructor.ForPeriods(
                Periods,
                new()
                {
                    Max = Max,
                    Spares = Spares,
                    Sigma = Sigma,
                }
            );

        public Reconstructor<long, long> Integers =>
            Reconstructor.ForModuli(
                [.. Periods.Select(period => (long)period)],
                new()
                {
                    Max = Max,
                    Spares = Spares,
                    Sigma = Sigma,
                }
            );

        /// <summary>The first row is exact, so that every track starts rightly.</summary>
        public double[][] Log(double gapShare)
        {
            var random = new Random(1);
            double Reading(int k, double period) =>
                k == 0 ? Truth(k) % period
                : random.NextDouble() < gapShare ? double.NaN
                : Math.Round(Truth(k) + Sigma * random.Gaussian(), IsReal ? 6 : 0) % period;
            return [.. Enumerable.Range(0, Rows).Select(k => Periods.Select(period => Reading(k, period)).ToArray())];
        }

        public double[][] Generated(string setUp, string eachRow, double[][] rows)
        {
            string List(Func<int, string> each) => string.Join(", ", Periods.Select((_, i) => each(i)));
            string source = FormattableString.Invariant(
                $$"""
                using System.Linq;
                using RobustCrt;
                [{{(IsReal ? "Periods" : "Moduli")}}({{List(i => $"{Periods[i]}")}}, Sigma = {{Sigma}}, Spares = {{Spares}}{{(
                    Max is null ? "" : $", Max = {Max}"
                )}})]
                public static partial class Device
                {
                    public static double[][] Run(double[][] rows, System.Func<int, int> Truth)
                    {
                        var results = new double[rows.Length][];
                        {{setUp}}
                        for (int k = 0; k < rows.Length; k++) { {{eachRow}} }
                        return results;
                    }
                }
                """
            );
            source = source
                .Replace("ROW", List(i => $"({Number})rows[k][{i}]"))
                .Replace("GAPS", List(i => $"double.IsNaN(rows[k][{i}]) ? null : ({Number})rows[k][{i}]"))
                .Replace("COLUMNS", List(i => $"rows.Select(row => ({Number})row[{i}]).ToArray()"));
            return new Compiler().Build(source).GetType("Device").Method<Func<double[][], Func<int, int>, double[][]>>("Run")(rows, Truth);
        }

        public JsonNode[] Tool(string options, double[][] rows)
        {
            string names = string.Join(',', Periods.Select((_, i) => $"r{i}"));
            string Line(double[] row, int k) =>
                FormattableString.Invariant($"{k + (k + 1) / 2},{k / Width},{k % Width},{Noise(k)},{Truth(k) + 3},")
                + string.Join(',', row.Select(reading => double.IsNaN(reading) ? "" : reading.ToString(CultureInfo.InvariantCulture)));
            string log = string.Join('\n', [$"time,row,col,noise,guess,{names}", .. rows.Select(Line)]);
            string declaration = FormattableString.Invariant(
                $"--{(IsReal ? "periods" : "moduli")} {string.Join(' ', Periods)} --sigma {Sigma} --spares {Spares} {(Max is null ? "" : $"--max {Max}")}"
            );
            Outcome outcome = Scratch.Tool(
                $"decode {declaration} --columns {names} --json {options}",
                new MemoryStream(Encoding.UTF8.GetBytes(log))
            );
            return [.. JsonNode.Parse(outcome.Succeeded().Output)["rows"].AsArray()];
        }

        public void AssertMends(double[][] rows, double[][] results)
        {
            int Wrong(IEnumerable<double> values) => values.Where((value, k) => Math.Abs(value - Truth(k)) > Periods[0] / 2).Count();
            int alone = Wrong(Tool("", rows).Select(row => (double?)row["value"] ?? double.NaN));
            Assert.InRange(alone, 5, Rows);
            Assert.InRange(Wrong(results.Select(result => result[0])), 0, alone / 4);
        }
    }
}
