namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints what the search for the least squares adds to batches of integers whose default plan has stages.</summary>
internal static class FallbackRun
{
    private static readonly Subject[] Subjects =
    [
        new("Moduli 190, 210 to 2000", false, [190, 210], Max: 2000),
        new("Moduli 77824, 86016, ±409,600", false, [77824, 86016], -409600, 409600),
        new("Moduli 700, 900, 1100 to 60,000", false, [700, 900, 1100], Max: 60_000),
        new("Moduli 700, 900, 1100 with Sigma", false, [700, 900, 1100]) { More = ", Sigma = 10" },
        new("Moduli 180, 220, 486, 513 with Sigma", false, [180, 220, 486, 513]) { More = ", Sigma = 2" },
        new("Moduli 180, 220, 486, 513 to 900,000", false, [180, 220, 486, 513], Max: 900_000),
    ];

    public static int Run()
    {
        Table.Print(["Clean", "Clean, with statuses", "Gaussian"], Subjects.Select(subject => (subject.Name, Row(subject))));
        return 0;
    }

    /// <summary>Each time is over that of the stages alone.</summary>
    private static double[] Row(Subject subject)
    {
        Reconstructor<long, long> decoder = subject.IntegerDecoder();
        int[][] Frame(Func<Random, double> share) =>
            GridRun.Counts(
                subject,
                GridRun.Turns(subject, decoder.Max - decoder.Min, (random, i) =>
                    share(random) * (decoder.ErrorBound - 0.5) / subject.Periods[i]
                )
            );

        int[][] clean = Frame(random => Frames.ErrorShare * (2 * random.NextDouble() - 1));
        int[][] noisy = Frame(random => GridRun.Gaussian(random) / 2);
        Subject staged = subject with { More = ", Method = RobustCrt.ReconstructionMethod.MultiStage" };
        int[] values = new int[Frames.Pixels];
        double Ratio(int[][] frame, string call)
        {
            (Action<int[][], int[]> ours, Action<int[][], int[]> alone) = (
                Generated.Compile<int>(subject, call),
                Generated.Compile<int>(staged, call)
            );
            double[] times = Race.Run(() => ours(frame, values), () => alone(frame, values));
            return times[0] / times[1];
        }

        const string Plain = "ReconstructMany(COLUMNS, v);";
        const string WithStatuses = "ReconstructMany(COLUMNS, v, s);";
        return [Ratio(clean, Plain), Ratio(clean, WithStatuses), Ratio(noisy, Plain)];
    }
}
