using RobustCrt;

namespace Figures;

/// <summary>How often each method finds the wrong folds, beside an exhaustive least-squares search.</summary>
internal static class GaussianNoise
{
    private const int Trials = 100_000;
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
        (string Name, double[] Rates)[] curves =
        [
            .. methods.Select(method => (method.Name, sigmas.Select(sigma => FailureRate(method.Decode, sigma)).ToArray())),
        ];

        Console.WriteLine();
        Console.WriteLine($"Periods 1888, 2065, 2240 under Gaussian noise, with {Trials:N0} trials for each σ. Failure rate:");
        Console.WriteLine($"{"σ", 3}{string.Concat(curves.Select(curve => $"{curve.Name, 19}"))}");
        foreach ((int i, double sigma) in sigmas.Index())
        {
            Console.WriteLine($"{sigma, 3}{string.Concat(curves.Select(curve => $"{curve.Rates[i], 19:P3}"))}");
        }

        Chart.Save(
            Path.Combine(folder, "failure-rate.png"),
            "Wrong folds under Gaussian noise: 1888, 2065, 2240",
            "σ",
            "Failure rate",
            true,
            sigmas,
            curves
        );
    }

    private static double FailureRate(Func<double[], double> decode, double sigma)
    {
        var random = new Random(1);
        double Noise() => sigma * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        return Enumerable
                .Range(0, Trials)
                .Select(_ => Period * random.NextDouble())
                .Count(truth =>
                    Math.Abs(Math.IEEERemainder(decode([.. Periods.Select(period => (truth + Noise()) % period)]) - truth, Period))
                    > Periods[0] / 2
                ) / (double)Trials;
    }

    /// <summary>Tries every fold of the first reading, with the nearest fold of each other one.</summary>
    private static double Search(double[] readings)
    {
        (double Cost, double Value) best = (double.MaxValue, 0);
        for (double first = readings[0]; first < readings[0] + Period; first += Periods[0])
        {
            double Gap(int i) => readings[i] - first - Periods[i] * Math.Round((readings[i] - first) / Periods[i]);
            (double a, double b) = (Gap(1), Gap(2));
            double cost = a * a + b * b - (a + b) * (a + b) / 3;
            best = cost < best.Cost ? (cost, first + (a + b) / 3) : best;
        }

        return best.Value;
    }
}
