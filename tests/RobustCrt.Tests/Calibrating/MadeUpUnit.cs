namespace RobustCrt.Tests.Calibrating;

/// <summary>Encoders of 4096 counts, each with a random offset, direction and eccentricity.</summary>
public sealed class MadeUpUnit(double[] periods, double sigma, double eccentricity, int seed)
{
    private readonly Random _random = new(seed);
    private readonly (double Offset, int Direction, double Size, double Phase)[] _flaws = Flaws(
        periods.Length,
        eccentricity,
        new Random(-seed)
    );

    public double[][] Columns(double[] values) => [.. periods.Select((_, i) => values.Select(value => Reading(i, value)).ToArray())];

    private static (double, int, double, double)[] Flaws(int count, double eccentricity, Random random) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => (random.NextDouble(), 2 * random.Next(2) - 1, eccentricity * random.NextDouble(), random.NextDouble())),
        ];

    private double Reading(int i, double value)
    {
        double turns = _flaws[i].Direction * value / periods[i] + _flaws[i].Offset;
        double wobble = _flaws[i].Size * Math.Sin(2 * Math.PI * (turns + _flaws[i].Phase));
        return BruteForce.Mod(Math.Round(4096 * turns + wobble + sigma * _random.Gaussian()), 4096);
    }
}
