using RobustCrt;

namespace Figures;

// One stage falls short of the limit here, which is what the experiment is meant to show.
#pragma warning disable RCRT103
[Moduli(135, 180, 162, Method = ReconstructionMethod.SingleStage)]
internal static partial class OneStage;
#pragma warning restore RCRT103

[Moduli(135, 180, 162)]
[ModuliGroup(135, 180)]
internal static partial class TwoStages;

/// <summary>The paper's experiment: uniform values, and whole errors that are uniform from −τ to τ.</summary>
internal static class SectionV
{
    private const int Trials = 2_000_000;

    public static void Run(string folder)
    {
        var random = new Random(1);
        int[] values = new int[Trials];
        var rows = new List<((double Mean, int Worst) One, (double Mean, int Worst) Two)>();
        Console.WriteLine($"Moduli 135, 180, 162, with {Trials:N0} trials for each τ. Mean and worst error:");
        Console.WriteLine($"{"τ", 3}{"One stage", 18}{"Two stages", 18}");
        for (int tau = 0; tau <= 25; tau++)
        {
            int[] truths = Array.ConvertAll(values, _ => random.Next(OneStage.Crt.Period));
            int[] Readings(int modulus) => Array.ConvertAll(truths, truth => (truth + modulus + random.Next(-tau, tau + 1)) % modulus);
            (int[] a, int[] b, int[] c) = (Readings(135), Readings(180), Readings(162));
            OneStage.ReconstructMany(a, b, c, values);
            (double Mean, int Worst) one = Errors(values, truths);
            TwoStages.ReconstructMany(a, b, c, values);
            (double Mean, int Worst) two = Errors(values, truths);
            rows.Add((one, two));
            Console.WriteLine($"{tau, 3}{one.Mean, 12:0.000}{one.Worst, 6}{two.Mean, 12:0.000}{two.Worst, 6}");
        }

        int holdsOne = rows.TakeWhile((row, tau) => row.One.Worst <= tau).Count() - 1;
        int holdsTwo = rows.TakeWhile((row, tau) => row.Two.Worst <= tau).Count() - 1;
        Console.WriteLine($"One stage holds to τ = {holdsOne}, and two stages to τ = {holdsTwo}.");

        double[] taus = [.. rows.Select((_, tau) => (double)tau)];
        (string, double[]) single = ("One stage", [.. rows.Select(row => row.One.Mean)]);
        Chart.Save(
            Path.Combine(folder, "one-stage.png"),
            "One stage within its bound: 135, 180, 162",
            "τ",
            "Mean error",
            false,
            taus[..(holdsOne + 1)],
            single,
            ("The bound, τ", taus)
        );
        Chart.Save(
            Path.Combine(folder, "two-stages.png"),
            "One stage against two: 135, 180, 162",
            "τ",
            "Mean error",
            true,
            taus,
            single,
            ("Two stages", [.. rows.Select(row => row.Two.Mean)]),
            ("The bound, τ", taus)
        );
    }

    private static (double Mean, int Worst) Errors(int[] values, int[] truths)
    {
        (long total, int worst) = (0, 0);
        for (int i = 0; i < values.Length; i++)
        {
            int error = Math.Abs(values[i] - truths[i]);
            error = Math.Min(error, OneStage.Crt.Period - error);
            (total, worst) = (total + error, Math.Max(worst, error));
        }

        return ((double)total / values.Length, worst);
    }
}
