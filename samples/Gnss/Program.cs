// GNSS carrier phase over a short baseline. Each carrier gives the double-differenced range modulo a
// wavelength of about 20 cm, and knowing that the range is within ±2.5 m makes three of them enough.
//
//   Gnss                 makes up readings
//   Gnss FILE.csv        reads the columns phase_1 to phase_3, in turns, and if they are there,
//                        system (gps, galileo or beidou) and reference_m
using RobustCrt;
using RobustCrt.Logs;

Dictionary<string, Func<double, double, double, Reconstruction<double>>> decoders = new(StringComparer.OrdinalIgnoreCase)
{
    ["gps"] = Gps.Decode,
    ["galileo"] = Galileo.Decode,
    ["beidou"] = Beidou.Decode,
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

Console.WriteLine($"{"System", -9}{"Rows", 7}{"Ok", 7}{"Invalid", 9}{"Within 5 cm", 13}");
foreach (IGrouping<string, Epoch> system in epochs.GroupBy(epoch => epoch.System.ToLowerInvariant()))
{
    if (!decoders.TryGetValue(system.Key, out Func<double, double, double, Reconstruction<double>>? decode))
    {
        Console.Error.WriteLine($"{system.Count()} rows have the system '{system.Key}', which is not gps, galileo or beidou.");
        continue;
    }

    (Reconstruction<double> Range, double Reference)[] results =
    [
        .. system.Select(epoch => (decode(epoch.Phases[0], epoch.Phases[1], epoch.Phases[2]), epoch.Reference)),
    ];
    int With(ReconstructionStatus status) => results.Count(result => result.Range.Status == status);
    string right = results.Any(result => double.IsFinite(result.Reference))
        ? $"{results.Count(result => Math.Abs(result.Range.Value - result.Reference) <= 0.05)}"
        : "-";
    Console.WriteLine(
        $"{system.Key, -9}{results.Length, 7}{With(ReconstructionStatus.Ok), 7}{With(ReconstructionStatus.InvalidInput), 9}{right, 13}"
    );
}

return 0;

static Epoch[] Read(string path)
{
    using FileStream file = File.OpenRead(path);
    var log = new CsvLog(file, new LogOptions(3) { Columns = ["phase_1", "phase_2", "phase_3"] });
    (int system, int reference) = (log.Find("system"), log.Find("reference_m"));
    var epochs = new List<Epoch>();
    while (log.Read())
    {
        if (log.Kind == RowKind.Data)
        {
            double[] phases = [.. log.Readings.ToArray().Select(reading => reading.Real)];
            epochs.Add(new Epoch(system < 0 ? "gps" : log.Text(system), phases, log.Number(reference)));
        }
    }

    return [.. epochs];
}

static Epoch[] MadeUp()
{
    var random = new Random(1);
    double[] megahertz = [1575.42, 1227.60, 1176.45];
    return
    [
        .. Enumerable
            .Range(0, 2000)
            .Select(_ => 4 * random.NextDouble() - 2)
            .Select(range => new Epoch(
                "gps",
                [.. megahertz.Select(carrier => (range * carrier / Light.Speed + 0.03 * (2 * random.NextDouble() - 1)) % 1)],
                range
            )),
    ];
}

internal sealed record Epoch(string System, double[] Phases, double Reference);

internal static class Light
{
    /// <summary>In metres a microsecond, so that dividing by megahertz gives a wavelength.</summary>
    public const double Speed = 299.792458;
}

[Frequencies(1575.42, 1227.60, 1176.45, Span = Light.Speed, Min = -2.5, Max = 2.5)]
internal static partial class Gps;

[Frequencies(1575.42, 1207.14, 1176.45, Span = Light.Speed, Min = -2.5, Max = 2.5)]
internal static partial class Galileo;

[Frequencies(1561.098, 1268.52, 1207.14, Span = Light.Speed, Min = -2.5, Max = 2.5)]
internal static partial class Beidou;
