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

    /// <summary>More than twice the bound of two stages, so that both methods are seen to fail.</summary>
    private const int LargestTau = 25;

    public static void Run(string folder)
    {
        var random = new Random(1);
        int[] values = new int[Trials];
        var rows = new List<(Errors One, Errors Two)>();
        Console.WriteLine($"Moduli 135, 180, 162, with {Trials:N0} trials for each τ. Mean and worst error:");
        WriteRow("τ", "One stage", "Two stages");
        for (int tau = 0; tau <= LargestTau; tau++)
        {
            int[] truths = Array.ConvertAll(values, _ => random.Next(OneStage.Crt.Period));
            int[] Readings(int modulus) => Array.ConvertAll(truths, truth => (truth + modulus + random.Next(-tau, tau + 1)) % modulus);
            int[] a = Readings(135);
            int[] b = Readings(180);
            int[] c = Readings(162);
            OneStage.ReconstructMany(a, b, c, values);
            Errors one = Measure(values, truths);
            TwoStages.ReconstructMany(a, b, c, values);
            Errors two = Measure(values, truths);
            rows.Add((one, two));
            WriteRow($"{tau}", Cell(one), Cell(two));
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
            logarithmic: false,
            taus[..(holdsOne + 1)],
            single,
            ("The bound, τ", taus)
        );
        Chart.Save(
            Path.Combine(folder, "two-stages.png"),
            "One stage against two: 135, 180, 162",
            "τ",
            "Mean error",
            logarithmic: true,
            taus,
            single,
            ("Two stages", [.. rows.Select(row => row.Two.Mean)]),
            ("The bound, τ", taus)
        );
    }

    private static void WriteRow(string tau, string one, string two) =>
        Console.WriteLine(tau.PadLeft(3) + one.PadLeft(18) + two.PadLeft(18));

    private static string Cell(Errors errors) => $"{errors.Mean:0.000}" + $"{errors.Worst}".PadLeft(6);

    private static Errors Measure(int[] values, int[] truths)
    {
        long total = 0;
        int worst = 0;
        for (int i = 0; i < values.Length; i++)
        {
            int error = Math.Abs(values[i] - truths[i]);
            error = Math.Min(error, OneStage.Crt.Period - error);
            total += error;
            worst = Math.Max(worst, error);
        }

        return new Errors((double)total / values.Length, worst);
    }

    private readonly record struct Errors(double Mean, int Worst);
}
