using RobustCrt;

namespace Figures;

/// <summary>How often readings that are pure noise pass as Ok.</summary>
internal static class RandomReadings
{
    private const int Trials = 200_000;

    public static void Run()
    {
        Console.WriteLine();
        Console.WriteLine($"The share of {Trials:N0} uniformly random readings that is Ok:");
        long[] moduli = [180, 220, 486, 513];
        Integers("180, 220, 486, 513", moduli, new());
        Integers("the same, Tolerance = 2", moduli, new() { Tolerance = 2 });
        Integers("the same, Max = 100000", moduli, new() { Max = 100_000 });
        Integers("4000, 3000", [4000, 3000], new());
        Phases("70, 64, 59 fringes", Reconstructor.ForFrequencies([70, 64, 59]));
        Phases("the same, Tolerance = 0.01", Reconstructor.ForFrequencies([70, 64, 59], new() { Tolerance = 0.01 }));
        var halfTurnEachWay = new ReconstructorOptions<double>
        {
            Min = -0.5,
            Max = 0.5,
            FullScale = 1,
        };
        Phases("turret, 19 and 21 on 200", Reconstructor.ForPeriods([19.0 / 200, 21.0 / 200], halfTurnEachWay));
    }

    private static void Integers(string name, long[] moduli, ReconstructorOptions<long> options) =>
        Show(name, Reconstructor.ForModuli(moduli, options), (random, i) => random.NextInt64(moduli[i]));

    private static void Phases(string name, Reconstructor<double, double> decoder) =>
        Show(name, decoder, (random, _) => random.NextDouble());

    private static void Show<T>(string name, Reconstructor<T, T> decoder, Func<Random, int, T> reading)
        where T : struct
    {
        var random = new Random(1);
        T[] Readings() => [.. Enumerable.Range(0, decoder.Count).Select(i => reading(random, i))];
        int passed = Enumerable.Range(0, Trials).Count(trial => decoder.TryReconstruct(Readings(), out _));
        string share = $"{(double)passed / Trials:P1}";
        Console.WriteLine($"{name.PadRight(28)}{share.PadLeft(8)}   (bound {decoder.ErrorBound:G3})");
    }
}
