using System.Globalization;
using System.Numerics;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints the batches' times over the streaming sum's, for declarations against kinds of frame.</summary>
internal static class GridRun
{
    private static readonly string[] Headings = ["Clean", "Gaussian", "Half random", "Sweep", "Reconstructor"];

    /// <param name="args">Nothing for the named declarations; a count and a seed for drawn ones; or a CSV file of phases at periods 42, 45 and 48.</param>
    public static int Run(string[] args)
    {
        if (args is [string path])
        {
            Measured(path);
            return 0;
        }

        Subject[] subjects = Choose(args, Subject.Named, Subject.Drawn);
        Table.Print(Headings, subjects.Select(subject => (subject.Name, subject.IsReal ? Reals(subject) : Integers(subject))));
        return 0;
    }

    /// <summary>The named declarations, or drawn ones where the arguments are a count and a seed.</summary>
    public static Subject[] Choose(string[] args, Subject[] named, Func<Random, int, Subject> draw)
    {
        int[] numbers = [.. args.Select(arg => int.Parse(arg, CultureInfo.InvariantCulture))];
        var random = new Random(numbers.LastOrDefault());
        return numbers is [int count, _] ? [.. Enumerable.Range(0, count).Select(i => draw(random, i))] : named;
    }

    /// <summary>Columns of turns, with some errors in turns.</summary>
    public static double[][] Turns(Subject subject, double length, Func<Random, int, double> error, bool halfRandom = false)
    {
        var random = new Random(1);
        double[][] columns = [.. subject.Periods.Select(_ => new double[Frames.Pixels])];
        for (int pixel = 0; pixel < Frames.Pixels; pixel++)
        {
            double value = subject.Min + length * random.NextDouble();
            value = subject.IsReal ? value : Math.Round(value);
            bool isRandom = halfRandom && random.Next(2) == 0;
            for (int i = 0; i < subject.Count; i++)
            {
                double turns = isRandom ? random.NextDouble() : value / subject.Periods[i] + error(random, i);
                columns[i][pixel] = turns - Math.Floor(turns);
            }
        }

        return columns;
    }

    public static float[][] Singles(double[][] columns) =>
        Array.ConvertAll(columns, column => Array.ConvertAll(column, turns => (float)turns));

    public static int[][] Counts(Subject subject, double[][] columns)
    {
        int Count(double turns, int i) => (int)(Math.Round(turns * subject.Periods[i]) % subject.Periods[i]);
        return [.. columns.Select((column, i) => Array.ConvertAll(column, turns => Count(turns, i)))];
    }

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private static double[] Reals(Subject subject)
    {
        Reconstructor<double, double> decoder = subject.RealDecoder();
        double[][][] frames = ThreeFrames(subject, decoder.Max - decoder.Min, _ => decoder.ErrorBound);
        return Row(subject, Array.ConvertAll(frames, Singles), Singles(frames[^1]), decoder.Max, (columns, values) =>
            decoder.ReconstructMany(columns, values)
        );
    }

    private static double[] Integers(Subject subject)
    {
        // Rounding a reading adds up to a half to its error.
        Reconstructor<long, long> decoder = subject.IntegerDecoder();
        double[][][] frames = ThreeFrames(subject, decoder.Max - decoder.Min, i => (decoder.ErrorBound - 0.5) / subject.Periods[i]);
        int[][][] counts = Array.ConvertAll(frames, frame => Counts(subject, frame));
        return Row(subject, counts, Singles(frames[^1]), decoder.Max, (columns, values) => decoder.ReconstructMany(columns, values));
    }

    private static double[][][] ThreeFrames(Subject subject, double length, Func<int, double> boundInTurns)
    {
        double Clean(Random random, int i) => Frames.ErrorShare * boundInTurns(i) * (2 * random.NextDouble() - 1);

        return
        [
            Turns(subject, length, Clean),
            Turns(subject, length, (random, i) => boundInTurns(i) / 2 * Gaussian(random)),
            Turns(subject, length, Clean, true),
        ];
    }

    /// <summary>The last cell is the worst of the three frames' times over those of generated code.</summary>
    private static double[] Row<T>(Subject subject, T[][][] frames, float[][] turns, double max, Action<T[][], T[]> runTime)
        where T : struct, INumber<T>
    {
        Action<T[][], T[]> generated = Generated.Batch<T>(subject);
        var values = new T[Frames.Pixels];
        float[] swept = new float[Frames.Pixels];
        var sweep = new VectorSweep(subject.Periods, subject.Min, max);
        double[] times = Race.Run([
            () => StreamingSum.Run(frames[0], values),
            () => sweep.Run(turns, swept),
            .. frames.Select(frame => (Action)(() => generated(frame, values))),
            .. frames.Select(frame => (Action)(() => runTime(frame, values))),
        ]);
        double[] ours = times[2..5];
        return [.. ours.Select(time => time / times[0]), times[1] / times[0], times[5..].Zip(ours, (a, b) => a / b).Max()];
    }

    private static void Measured(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        float[] Column(int i) =>
            [.. rows.Skip(1).Select(cells => float.Parse(cells[Array.IndexOf(rows[0], $"phase_{i}")], CultureInfo.InvariantCulture))];

        float[][] frame = [Column(1), Column(2), Column(3)];
        float[] values = new float[rows.Length - 1];
        Action<float[][], float[]> generated = Generated.Batch<float>(Subject.Named[^1]);
        double[] times = Race.Run(() => StreamingSum.Run(frame, values), () => generated(frame, values));
        Console.WriteLine($"{times[1] / times[0]:0.0} times the streaming sum, {1e9 * times[1] / values.Length:0.00} ns a pixel.");
    }
}
