// GNSS carrier phase over a short baseline. Each carrier gives the double-differenced range modulo a
// wavelength of about 20 cm. Three of them, the coarse range from the code, and the past pick the whole cycles.
//
//   Gnss                 makes up readings
//   Gnss FILE.csv        reads the columns phase_1 to phase_3, in turns, and if they are there,
//                        system (gps, galileo or beidou), satellite, code_m and reference_m
using RobustCrt;
using RobustCrt.Logs;

// In metres: how far the code's range is off, and how much a range changes between epochs.
const double CodeSpread = 0.3;
const double Step = 0.02;

Dictionary<string, Func<Epoch[], Ranges[]>> decoders = new(StringComparer.OrdinalIgnoreCase)
{
    ["gps"] = track => Follow(track, Gps.Reconstruct, Gps.ReconstructNear, new Gps.Crt.Tracker(Step).Update),
    ["galileo"] = track => Follow(track, Galileo.Reconstruct, Galileo.ReconstructNear, new Galileo.Crt.Tracker(Step).Update),
    ["beidou"] = track => Follow(track, Beidou.Reconstruct, Beidou.ReconstructNear, new Beidou.Crt.Tracker(Step).Update),
};

Epoch[] epochs;
try
{
    epochs = args switch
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

Console.WriteLine("Epochs within 5 cm of their reference:");
Print("System", "Rows", "Alone", "With code", "And tracked");
foreach (IGrouping<string, Epoch> system in epochs.GroupBy(epoch => epoch.System.ToLowerInvariant()))
{
    if (!decoders.TryGetValue(system.Key, out Func<Epoch[], Ranges[]>? decode))
    {
        Console.Error.WriteLine($"{system.Count()} rows have the system '{system.Key}', which is not gps, galileo or beidou.");
        continue;
    }

    Ranges[] results = [.. system.GroupBy(epoch => epoch.Satellite).SelectMany(track => decode([.. track]))];
    int Right(Func<Ranges, double> range) => results.Count(result => Math.Abs(range(result) - result.Reference) <= 0.05);
    Print(system.Key, results.Length, Right(each => each.Alone), Right(each => each.Guessed), Right(each => each.Tracked));
}

return 0;

static void Print(params object[] cells) => Console.WriteLine(string.Concat(cells.Select(cell => $"{cell}".PadLeft(13))));

static Ranges[] Follow(
    Epoch[] track,
    Func<double, double, double, double> alone,
    Func<double, double, double, double, double, double> near,
    Func<double, double, double, double, double, TrackedValue<double>> update
)
{
    Ranges Decode(Epoch epoch)
    {
        (double a, double b, double c) = (epoch.Phases[0], epoch.Phases[1], epoch.Phases[2]);
        return new(alone(a, b, c), near(a, b, c, epoch.Code, CodeSpread), update(a, b, c, epoch.Code, CodeSpread).Value, epoch.Reference);
    }

    return Array.ConvertAll(track, Decode);
}

static Epoch[] Read(string path)
{
    using FileStream file = File.OpenRead(path);
    var log = new CsvLog(file, new LogOptions(3) { Columns = ["phase_1", "phase_2", "phase_3"] });
    double Cell(string name) => log.Number(log.Find(name));
    var epochs = new List<Epoch>();
    while (log.Read())
    {
        if (log.Kind == RowKind.Data)
        {
            string system = log.Find("system") is var column and >= 0 ? log.Text(column) : "gps";
            double[] phases = [.. log.Readings.ToArray().Select(reading => reading.Real)];
            epochs.Add(new Epoch(system, log.Text(log.Find("satellite")), phases, Cell("code_m"), Cell("reference_m")));
        }
    }

    return [.. epochs];
}

static Epoch[] MadeUp()
{
    var random = new Random(1);
    double[] megahertz = [1575.42, 1227.60, 1176.45];
    double Error(double most) => most * (2 * random.NextDouble() - 1);
    Epoch At(double range) =>
        new("gps", "G01", [.. megahertz.Select(carrier => (range * carrier / Light.Speed + Error(0.08)) % 1)], range + Error(0.5), range);

    return [.. Enumerable.Range(0, 2000).Select(second => At(2 * Math.Sin(second / 150.0)))];
}

/// <summary>One satellite's readings at one time. What is not known is NaN.</summary>
internal sealed record Epoch(string System, string Satellite, double[] Phases, double Code, double Reference);

internal sealed record Ranges(double Alone, double Guessed, double Tracked, double Reference);

internal static class Light
{
    /// <summary>In metres a microsecond, so that dividing by megahertz gives a wavelength.</summary>
    public const double Speed = 299.792458;
}

[Frequencies(1575.42, 1227.60, 1176.45, Span = Light.Speed, Min = -2.5, Max = 2.5, Sigma = 0.03)]
internal static partial class Gps;

[Frequencies(1575.42, 1207.14, 1176.45, Span = Light.Speed, Min = -2.5, Max = 2.5, Sigma = 0.03)]
internal static partial class Galileo;

[Frequencies(1561.098, 1268.52, 1207.14, Span = Light.Speed, Min = -2.5, Max = 2.5, Sigma = 0.03)]
internal static partial class Beidou;
