// Dual-PRF weather radar. Each pulse rate sees the wind's velocity modulo its own Nyquist interval;
// at a ratio of 4:3 the two together cover three of the longer one.
//
//   Radar                makes up a sweep through a vortex
//   Radar FILE.csv       reads the columns phase_1 (high rate) and phase_2, in turns, and if they
//                        are there, scan and reference_mps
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
int[] high = [.. usable.Select(gate => (int)Math.Round(gate.High % 1 * 4000))];
int[] low = [.. usable.Select(gate => (int)Math.Round(gate.Low % 1 * 3000))];
int[] steps = new int[usable.Length];
DualPrf.ReconstructMany(high, low, steps);

double[] velocities = [.. usable.Select((gate, i) => steps[i] * gate.Range / DualPrf.Crt.Period)];
double[] misses =
[
    .. usable.Select((gate, i) => Math.Abs(Math.IEEERemainder((velocities[i] - gate.Reference) / gate.Range, 1))).Where(double.IsFinite),
];
Console.WriteLine($"Decoded {usable.Length} gates; {gates.Length - usable.Length} had no readable phases.");
Console.WriteLine($"Velocities run from {velocities.DefaultIfEmpty().Min():0.0} to {velocities.DefaultIfEmpty().Max():0.0} m/s.");
Console.WriteLine(
    misses.Length == 0
        ? "No gate has a reference_mps to compare with."
        : $"{misses.Count(miss => miss <= 1.0 / 8)} of {misses.Length} gates with a reference are within 1/8 of the range of it."
);
return 0;

// A C-band radar, 5.33 cm. Scan 1 has a high rate of 1000 Hz, and the others 1150 Hz.
static double RangeOf(double scan) => 3 * 0.0533 / 2 * (scan > 1 ? 1150 : 1000);

static Gate[] Read(string path)
{
    using FileStream file = File.OpenRead(path);
    var log = new CsvLog(file, new LogOptions(2) { Columns = ["phase_1", "phase_2"] });
    (int scan, int reference) = (log.Find("scan"), log.Find("reference_mps"));
    var gates = new List<Gate>();
    while (log.Read())
    {
        if (log.Kind == RowKind.Data)
        {
            gates.Add(new Gate(log.Readings[0].Real, log.Readings[1].Real, RangeOf(log.Number(scan)), log.Number(reference)));
        }
    }

    return [.. gates];
}

static Gate[] MadeUp()
{
    var random = new Random(1);
    double range = RangeOf(1);
    return
    [
        .. Enumerable
            .Range(0, 360 * 100)
            .Select(i =>
            {
                double velocity = 36 * Math.Sin(i / 100 * Math.PI / 180) * Math.Exp(-Math.Pow((i % 100 - 40) / 30.0, 2));
                double Phase(int cycles) => (velocity + 1.5 * (2 * random.NextDouble() - 1)) * cycles / range;
                return new Gate(Phase(3), Phase(4), range, velocity);
            }),
    ];
}

/// <summary>One range gate: its two phases in turns, the range of velocities, and the true velocity or NaN.</summary>
internal sealed record Gate(double High, double Low, double Range, double Reference);

/// <summary>The range of velocities in 12,000 steps, centred on zero.</summary>
[Moduli(4000, 3000, Min = -6000)]
internal static partial class DualPrf;
