// Dual-PRF weather radar. Each pulse rate sees the wind's velocity modulo its own Nyquist interval;
// at a ratio of 4:3 the two together cover three of the longer one. A scan is a frame of rays by gates.
//
//   Radar                makes up a sweep through a vortex
//   Radar FILE.csv       reads the columns phase_1 (high rate) and phase_2, in turns, and if they
//                        are there, scan, ray_pair, gate and reference_mps
using RobustCrt;
using RobustCrt.Logs;

Gate[] gates;
try
{
    gates = args switch
    {
        [] => MadeUp(),
        [string path] => Read(path),
        _ => throw new InvalidDataException("Give one CSV file, or nothing."),
    };
}
catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

Gate[] usable = [.. gates.Where(gate => double.IsFinite(gate.High + gate.Low))];
Console.WriteLine($"Decoded {usable.Length} gates; {gates.Length - usable.Length} had no readable phases.");
Compare("Alone", usable.Select(gate => (gate, DualPrf.Reconstruct(gate.High, gate.Low))));
if (usable.All(gate => gate.HasPlace))
{
    Compare("With neighbours", usable.GroupBy(gate => gate.Scan).SelectMany(scan => AsFrame([.. scan])));
}

return 0;

static IEnumerable<(Gate, double)> AsFrame(Gate[] scan)
{
    int width = (int)scan.Max(gate => gate.Distance) + 1;
    int Place(Gate gate) => (int)gate.Ray * width + (int)gate.Distance;

    // Gates with no echo are NaN, and have no say.
    double[] values = new double[((int)scan.Max(gate => gate.Ray) + 1) * width];
    double[] high = [.. values.Select(_ => double.NaN)];
    double[] low = [.. high];
    foreach (Gate gate in scan)
    {
        high[Place(gate)] = gate.High;
        low[Place(gate)] = gate.Low;
    }

    DualPrf.ReconstructFrame(high, low, width, values);
    return scan.Select(gate => (gate, values[Place(gate)]));
}

static void Compare(string how, IEnumerable<(Gate Gate, double Value)> results)
{
    double[] misses =
    [
        .. results.Select(each => Math.IEEERemainder(each.Value - each.Gate.Reference / each.Gate.Range, 1)).Where(double.IsFinite),
    ];
    Console.WriteLine(
        misses.Length == 0
            ? $"{how}: no gate has a reference_mps to compare with."
            : $"{how}: {misses.Count(miss => Math.Abs(miss) <= 1.0 / 8)} of {misses.Length} gates are within 1/8 of the range of their reference."
    );
}

static Gate[] Read(string path)
{
    using FileStream file = File.OpenRead(path);
    var log = new CsvLog(file, new LogOptions(2) { Columns = ["phase_1", "phase_2"] });
    double Cell(string name) => log.Number(log.Find(name));
    var gates = new List<Gate>();
    while (log.Read())
    {
        if (log.Kind == RowKind.Data)
        {
            gates.Add(
                new Gate(Cell("scan"), Cell("ray_pair"), Cell("gate"), log.Readings[0].Real, log.Readings[1].Real, Cell("reference_mps"))
            );
        }
    }

    return [.. gates];
}

static Gate[] MadeUp()
{
    var random = new Random(1);
    Gate At(int ray, int distance)
    {
        double velocity = 36 * Math.Sin(ray * Math.PI / 180) * Math.Exp(-Math.Pow((distance - 40) / 30.0, 2));
        double Phase(int cycles) => (velocity + 2 * (2 * random.NextDouble() - 1)) * cycles / Gate.RangeOf(scan: 1);
        return new Gate(Scan: 1, ray, distance, Phase(3), Phase(4), velocity);
    }

    return [.. Enumerable.Range(0, 360 * 100).Select(i => At(i / 100, i % 100))];
}

/// <summary>One range gate: where it is, its two phases in turns, and the true velocity. What is not known is NaN.</summary>
internal sealed record Gate(double Scan, double Ray, double Distance, double High, double Low, double Reference)
{
    /// <summary>More rays or gates than any scan has.</summary>
    private const int Most = 4096;

    public double Range => RangeOf(Scan);

    public bool HasPlace => Ray is >= 0 and < Most && Distance is >= 0 and < Most;

    /// <summary>The range of velocities of a C-band radar, 5.33 cm. Scan 1 has a high rate of 1000 Hz, and the others 1150 Hz.</summary>
    public static double RangeOf(double scan) => 3 * 0.0533 / 2 * (scan > 1 ? 1150 : 1000);
}

/// <summary>The velocity as a share of its range, centred on zero.</summary>
[Frequencies(3, 4, Min = -0.5, Sigma = 0.04)]
internal static partial class DualPrf;
