using System.Diagnostics;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints the times of frames, trackers and calibration, each over its baseline's.</summary>
internal static class NoiseRun
{
    private const int Width = 512;

    public static int Run()
    {
        Console.WriteLine("| Declaration | Frame / sum | Update / Decode |\n|---|---|---|");
        foreach (Subject subject in Subject.Named.Where(each => each.IsReal))
        {
            Context(subject);
        }

        Calibrating();
        return 0;
    }

    /// <summary>A scene that slopes along each row, with Gaussian noise of half the bound.</summary>
    private static void Context(Subject subject)
    {
        Reconstructor<double, double> decoder = subject.RealDecoder();
        double sigma = decoder.ErrorBound / 2;
        double step = (decoder.Max - decoder.Min) / Width;
        var random = new Random(1);
        float Phase(double period, int pixel) =>
            (float)((subject.Min + step * (pixel % Width)) / period % 1 + sigma * GridRun.Gaussian(random));

        float[][] frame =
        [
            .. subject.Periods.Select(period => Enumerable.Range(0, Frames.Pixels).Select(pixel => Phase(period, pixel)).ToArray()),
        ];
        float[] values = new float[Frames.Pixels];
        Subject noisy = subject with { More = FormattableString.Invariant($", Sigma = {sigma:R}") };
        string row = string.Join(", ", frame.Select((_, i) => $"c[{i}][k]"));
        string eachRow = $"for (int k = 0; k < {4 * Width}; k++)";
        Action<float[][], float[]> voted = Generated.Compile<float>(noisy, $"ReconstructFrame(COLUMNS, {Width}, v);");
        Action<float[][], float[]> decoded = Generated.Compile<float>(noisy, $"{eachRow} v[k] = (float)Decode({row}).Residual;");
        Action<float[][], float[]> tracked = Generated.Compile<float>(
            noisy,
            FormattableString.Invariant($"var t = new Crt.Tracker({step:R}); {eachRow} v[k] = (float)t.Update({row}).Value;")
        );
        double[] times = Race.Run(
            () => StreamingSum.Run(frame, values),
            () => voted(frame, values),
            () => decoded(frame, values),
            () => tracked(frame, values)
        );
        Console.WriteLine($"| {subject.Name} | {times[1] / times[0]:0} | {times[3] / times[2]:0} |");
    }

    private static void Calibrating()
    {
        const int Rows = 1_000_000;
        Subject subject = Subject.Named[^1];
        var random = new Random(1);
        double[] truth = [.. Enumerable.Range(0, Rows).Select(_ => 1920 * random.NextDouble())];
        float Rippled(double turns) => (float)(turns % 1 + 0.02 * Math.Sin(6 * Math.Tau * turns) + 0.003 * GridRun.Gaussian(random));
        float[][] columns = [.. subject.Periods.Select(period => truth.Select(value => Rippled(value / period)).ToArray())];

        var clock = Stopwatch.StartNew();
        Calibration calibration = Calibration.Fit(subject.RealDecoder(), columns);
        Console.WriteLine($"Fit on {Rows:N0} rows, first call: {clock.Elapsed.TotalSeconds:0.00} s.");
        foreach (int length in new[] { Frames.Pixels, Rows })
        {
            float[] corrected = new float[length];
            double[] times = Race.Run(
                () => columns[0].AsSpan(0, length).CopyTo(corrected),
                () => calibration.Correct(0, columns[0].AsSpan(0, length), corrected)
            );
            Console.WriteLine($"Correct / copy on {length:N0} floats: {times[1] / times[0]:0.0}.");
        }
    }
}
