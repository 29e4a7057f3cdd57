namespace RobustCrt.Tests.Setups;

/// <summary>A gear train, a nonius disc or a projector. Its sizes are whole numbers over a divisor.</summary>
public sealed record SimulatedRig(int Kind, int[] Teeth, int Divisor, bool AreFrequencies, double[] FullScales, double? Max)
{
    private const int Rows = 1500;

    /// <summary>The greatest value that its log reaches.</summary>
    private double Top { get; init; }

    private double[] Periods => [.. Teeth.Select(teeth => AreFrequencies ? (double)Divisor / teeth : (double)teeth / Divisor)];

    public static SimulatedRig Draw(Random random, int kind, bool hasRange)
    {
        int lines = random.Next(12, 64);
        int[][] trains =
        [
            [19, 21],
            [15, 16],
            [23, 28],
            [31, 27],
            [17, 19, 23],
            [25, 22, 21],
        ];
        int[][] scans =
        [
            [70, 64, 59],
            [16, 1],
            [32, 5, 1],
            [40, 41],
            [9, 11, 13],
        ];
        int[] teeth = kind == 1 ? [lines, lines - 1] : random.GetItems(kind == 0 ? trains : scans, 1)[0];
        double scale = kind == 2 ? 1 : random.GetItems([1, Math.Tau, 360, 4096, 16384], 1)[0];
        double top = kind == 0 ? (5 + 5 * random.NextDouble()) * teeth.Min() / 200 : 1;
        double? max =
            kind == 0 ? Math.Round(top, 2)
            : hasRange ? 0.95
            : null;
        return new(kind, teeth, kind == 0 ? 200 : 1, kind > 0, [.. teeth.Select(_ => scale)], max)
        {
            Top = (0.75 + 0.2 * random.NextDouble()) * (max ?? 1),
        };
    }

    public SimulatedRig With(SetupFindingKind slip, Random random)
    {
        int odd = random.Next(Teeth.Length);
        int miscount = Teeth[odd] > 2 ? random.GetItems([-2, -1, 1, 2], 1)[0] : 1;
        double scale = random.GetItems([.. new[] { 1, Math.Tau, 360, 1024, 4096, 16384 }.Except(FullScales)], 1)[0];
        int[] miscounted = [.. Teeth.Select((teeth, i) => i == odd ? teeth + miscount : teeth)];
        return slip switch
        {
            SetupFindingKind.FullScale => this with { FullScales = [.. FullScales.Select(_ => scale)] },
            SetupFindingKind.Order => this with { Teeth = [Teeth[1], Teeth[0], .. Teeth[2..]] },
            SetupFindingKind.Inverse => this with { AreFrequencies = !AreFrequencies },
            SetupFindingKind.Size => miscounted.Distinct().Count() == Teeth.Length
            && (Max is null || BruteForce.Gcd(miscounted[0], miscounted[1]) == 1 || Teeth.Length > 2)
                ? this with
                {
                    Teeth = miscounted,
                }
                : With(slip, random),
            SetupFindingKind.Backwards => this with { FullScales = [.. FullScales.Select((each, i) => i == odd ? -each : each)] },
            _ => this with { Max = Math.Round(0.55 * Top, 2) },
        };
    }

    public Reconstructor<double, double> Decoder()
    {
        double[] sizes = [.. Teeth.Select(teeth => (double)teeth / Divisor)];
        var options = new ReconstructorOptions<double> { Max = Max, FullScales = FullScales };
        return AreFrequencies ? Reconstructor.ForFrequencies(sizes, options) : Reconstructor.ForPeriods(sizes, options);
    }

    /// <summary>Whether a decoder expects this rig's steps of the readings, and has room for its travel.</summary>
    public bool IsMatchedBy(Reconstructor decoder)
    {
        var real = (Reconstructor<double, double>)decoder;
        double step = Periods.Min() / 7;
        bool Matches(double reading, int i) => Math.Abs(reading / FullScales[i] - step / Periods[i]) < 1e-9;
        return real.Encode(step).Index().All(each => Matches(each.Item, each.Index)) && real.Max - real.Min > 0.9 * Top;
    }

    /// <summary>An axis rests, and then goes there and back. A scan has three lines, with boxes before a wall.</summary>
    public double[][] Log(Random random)
    {
        double[] periods = Periods;
        double bound = Decoder().ErrorBound / FullScales[0];
        double noise = bound * (0.02 + 0.15 * random.NextDouble());
        double ripple = 0.25 * bound * random.NextDouble();
        double play = Kind == 0 ? 0.5 * bound * periods[0] * random.NextDouble() : 0;
        double runout = Kind == 1 ? 0.25 * bound * random.NextDouble() : 0;
        bool hasOffsets = random.Next(2) == 0;
        double[] offsets = [.. periods.Select(_ => hasOffsets ? random.NextDouble() : 0)];
        (int At, double Height)[] boxes =
        [
            .. Enumerable.Range(0, random.Next(8)).Select(_ => (random.Next(Rows), 0.1 * random.NextDouble())),
        ];
        int rest = Kind < 2 ? random.Next(2) * random.Next(5000) : 0;

        double Box(int row) => boxes.Where(box => row >= box.At && row < box.At + 25).Select(box => box.Height).DefaultIfEmpty().Max();
        double Truth(int row) =>
            Top * (Kind < 2 ? 0.51 - 0.49 * Math.Cos(Math.Tau * row / Rows) : 0.02 + 0.95 * (3.0 * row / Rows % 1) * (1 - Box(row)));
        double Reading(int row, int i)
        {
            double value = Truth(row) + (i == 0 && row > Rows / 2 ? play : 0);
            double turns = value / periods[i] + offsets[i];
            turns +=
                ripple * Math.Sin(Math.Tau * (Kind + 1) * turns + i) + runout * i * Math.Sin(Math.Tau * value) + noise * random.Gaussian();
            return FullScales[i] * BruteForce.Mod(turns, 1);
        }

        return [.. periods.Select((_, i) => Enumerable.Range(-rest, rest + Rows).Select(row => Reading(Math.Max(0, row), i)).ToArray())];
    }

    public override string ToString() =>
        $"{(AreFrequencies ? "f" : "p")} {string.Join(' ', Teeth)} / {Divisor}, {string.Join(' ', FullScales)}, to {Max}";
}
