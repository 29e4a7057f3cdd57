using RobustCrt;

namespace Figures;

/// <summary>How often each method finds the wrong folds, beside an exhaustive least-squares search.</summary>
internal static class GaussianNoise
{
    private const int Trials = 100_000;

    /// <summary>The least common multiple of the periods.</summary>
    private const double Period = 132_160;

    private static readonly double[] Periods = [1888, 2065, 2240];

    public static void Run(string folder)
    {
        Func<double[], double> With(ReconstructionMethod method) =>
            Reconstructor.ForPeriods(Periods, new() { Method = method }).Reconstruct;
        (string Name, Func<double[], double> Decode)[] methods =
        [
            ("One stage", With(ReconstructionMethod.SingleStage)),
            ("Best grouping", With(ReconstructionMethod.MultiStage)),
            ("Lattice", With(ReconstructionMethod.Lattice)),
            ("Exhaustive search", Search),
        ];
        double[] sigmas = [3, 4, 5, 6, 8, 10, 14, 18, 22, 26, 30, 35, 40, 45, 50, 60];
        double[] Rates(Func<double[], double> decode) => [.. sigmas.Select(sigma => FailureRate(decode, sigma))];
        (string Name, double[] Rates)[] curves = [.. methods.Select(method => (method.Name, Rates(method.Decode)))];

        Console.WriteLine();
        Console.WriteLine($"Periods 1888, 2065, 2240 under Gaussian noise, with {Trials:N0} trials for each σ. Failure rate:");
        WriteRow("σ", curves.Select(curve => curve.Name));
        foreach ((int i, double sigma) in sigmas.Index())
        {
            WriteRow($"{sigma}", curves.Select(curve => $"{curve.Rates[i]:P3}"));
        }

        Chart.Save(
            Path.Combine(folder, "failure-rate.png"),
            "Wrong folds under Gaussian noise: 1888, 2065, 2240",
            "σ",
            "Failure rate",
            logarithmic: true,
            sigmas,
            curves
        );
    }

    private static void WriteRow(string sigma, IEnumerable<string> cells) =>
        Console.WriteLine(sigma.PadLeft(3) + string.Concat(cells.Select(cell => cell.PadLeft(19))));

    private static double FailureRate(Func<double[], double> decode, double sigma)
    {
        var random = new Random(1);
        int failures = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            double truth = Period * random.NextDouble();
            double[] readings = [.. Periods.Select(period => (truth + Noise(random, sigma)) % period)];
            double miss = Math.Abs(Math.IEEERemainder(decode(readings) - truth, Period));
            if (miss > Periods[0] / 2)
            {
                failures++;
            }
        }

        return failures / (double)Trials;
    }

    /// <summary>The Box-Muller transform.</summary>
    private static double Noise(Random random, double sigma)
    {
        double radius = sigma * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        double angle = 2 * Math.PI * random.NextDouble();
        return radius * Math.Cos(angle);
    }

    /// <summary>Tries every fold of the first reading, with the nearest fold of each other one.</summary>
    private static double Search(double[] readings)
    {
        (double Cost, double Value) best = (double.MaxValue, 0);
        for (double first = readings[0]; first < readings[0] + Period; first += Periods[0])
        {
            double Gap(int i) => readings[i] - first - Periods[i] * Math.Round((readings[i] - first) / Periods[i]);
            double a = Gap(1);
            double b = Gap(2);

            // The sum of squares of 0, a and b around their mean.
            double cost = a * a + b * b - (a + b) * (a + b) / 3;
            best = cost < best.Cost ? (cost, first + (a + b) / 3) : best;
        }

        return best.Value;
    }
}
