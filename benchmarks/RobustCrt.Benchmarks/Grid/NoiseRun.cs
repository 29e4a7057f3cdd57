using System.Diagnostics;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints the times of frames, trackers and calibration, each over its baseline's.</summary>
internal static class NoiseRun
{
    private const int Width = 512;
    private const int HdWidth = 1920;
    private const int HdPixels = HdWidth * 1080;

    public static int Run()
    {
        Console.WriteLine(
            "| Declaration | Frame / sum | ManyNear / sum | Update / Decode | HD: one thread / two | The same for two frames | HD: bytes a pixel |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        Subject[] circles =
        [
            Subject.Frequencies("Frequencies 701, 640, 599", 1, [701, 640, 599]),
            Subject.Frequencies("Frequencies 3, 4", 1, [3, 4]),
        ];
        foreach (Subject subject in Subject.Named.Where(each => each.IsReal).Concat(circles))
        {
            Context(subject);
        }

        Calibrating();
        Demodulating();
        return 0;
    }

    /// <summary>A scene that slopes along each row, with Gaussian noise of half the bound.</summary>
    private static void Context(Subject subject)
    {
        Reconstructor<double, double> decoder = subject.RealDecoder();
        double sigma = decoder.ErrorBound / 2;
        double step = Math.Min((decoder.Max - decoder.Min) / HdWidth, subject.Periods.Min() / 20);
        var random = new Random(1);
        float[] Truth(int width, int pixels) =>
            [.. Enumerable.Range(0, pixels).Select(pixel => (float)(subject.Min + step * (pixel % width)))];
        float[][] Phases(float[] truth) =>
            [
                .. subject.Periods.Select(period =>
                    truth.Select(value => (float)(value / period % 1 + sigma * GridRun.Gaussian(random))).ToArray()
                ),
            ];

        float[] truth = Truth(Width, Frames.Pixels);
        float[][] frame = Phases(truth);
        double spread = 0.09 * subject.Periods.Min();
        float[][] guessed = [.. frame, [.. truth.Select(value => (float)(value + spread * GridRun.Gaussian(random)))]];
        float[] values = new float[Frames.Pixels];
        Subject noisy = subject with { More = FormattableString.Invariant($", Sigma = {sigma:R}") };
        Action Call(FormattableString body, float[][] columns, float[] results)
        {
            Action<float[][], float[]> run = Generated.Compile<float>(noisy, FormattableString.Invariant(body));
            return () => run(columns, results);
        }

        string row = string.Join(", ", frame.Select((_, i) => $"c[{i}][k]"));
        string eachRow = $"for (int k = 0; k < {8 * Width}; k++)";
        double[] times = Race.Run(
            () => StreamingSum.Run(frame, values),
            Call($"ReconstructFrame(COLUMNS, {Width}, v);", frame, values),
            Call($"ReconstructManyNear(COLUMNS, c[{subject.Count}], {spread:R}, v);", guessed, values),
            Call($"{eachRow} v[k] = (float)Decode({row}).Residual;", frame, values),
            Call($"var t = new Crt.Tracker({step:R}); {eachRow} v[k] = (float)t.Update({row}).Value;", frame, values)
        );

        float[][] large = Phases(Truth(HdWidth, HdPixels));
        Action Threads(int count) =>
            Call(
                $"ReconstructFrame(COLUMNS, {HdWidth}, v, new RobustCrt.FrameOptions {{ Threads = {count} }});",
                large,
                new float[HdPixels]
            );
        Action alone = Threads(1);
        Action other = Threads(1);

        // Two frames that share nothing show what the machine's second core is worth just then.
        double[] hd = Race.Run(alone, Threads(2), () => Parallel.Invoke(alone, other));
        Console.WriteLine(
            $"| {subject.Name} | {times[1] / times[0]:0} | {times[2] / times[0]:0.0} | {times[4] / times[3]:0.0} | {hd[0] / hd[1]:0.00} | {2 * hd[0] / hd[2]:0.00} | {FreshBytes(alone) / HdPixels:0.0} |"
        );
    }

    /// <summary>A new thread has no working memory from earlier calls.</summary>
    private static double FreshBytes(Action action)
    {
        long bytes = 0;
        var thread = new Thread(() =>
        {
            action();
            bytes = GC.GetAllocatedBytesForCurrentThread();
        });
        thread.Start();
        thread.Join();
        return bytes;
    }

    private static void Demodulating()
    {
        var random = new Random(1);
        byte[][] bytes =
        [
            .. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, Frames.Pixels).Select(_ => (byte)random.Next(256)).ToArray()),
        ];
        ushort[][] counts = [.. bytes.Select(image => Array.ConvertAll(image, light => (ushort)light))];
        float[][] floats = [.. bytes.Select(image => Array.ConvertAll(image, light => (float)light))];
        (float[] phases, float[] amplitudes) = (new float[Frames.Pixels], new float[Frames.Pixels]);
        double[] times = Race.Run(
            () => StreamingSum.Run(floats, phases),
            () => PhaseSteps.Demodulate(bytes, phases, amplitudes),
            () => PhaseSteps.Demodulate(counts, phases, amplitudes),
            () => PhaseSteps.Demodulate(floats, phases, amplitudes)
        );
        Console.WriteLine(
            $"Demodulate / sum, on byte, ushort and float: {string.Join(", ", times[1..].Select(time => $"{time / times[0]:0.0}"))}."
        );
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
        clock.Restart();
        Calibration.Fit(subject.RealDecoder(), columns, truth);
        Console.WriteLine($"The same with every value known: {clock.Elapsed.TotalSeconds:0.00} s.");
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
