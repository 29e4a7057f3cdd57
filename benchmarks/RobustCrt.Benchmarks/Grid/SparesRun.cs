using System.Numerics;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints the times of batches with spares, for declarations against kinds of fault.</summary>
internal static class SparesRun
{
    /// <summary>What a logger may write for a reading that it does not have.</summary>
    private const double Sentinel = -9999;

    private static readonly string[] Headings =
    [
        "Sound / without",
        "Gaussian",
        "First wild",
        "Last wild",
        "Any one wild",
        "Last stuck",
        "Last missing",
        "Reconstructor, last wild",
    ];

    private static Subject[] Named =>
        [
            new("Periods 7, 9, 11, 13, -40 to 20", true, [7, 9, 11, 13], -40, 20) { Spares = 2 },
            new("Periods 31, 37, 41, 43, 47 to 1000", true, [31, 37, 41, 43, 47], Max: 1000) { Spares = 2 },
            new("Periods 31, 37, 41, 43, 47 to 1000", true, [31, 37, 41, 43, 47], Max: 1000) { Spares = 3 },
            Subject.Frequencies("Frequencies 97, 83, 64, 51, 41", 1, [97, 83, 64, 51, 41]) with
            {
                Spares = 2,
            },
            new("Moduli 70, 90, 110, 130 to 500", false, [70, 90, 110, 130], Max: 500) { Spares = 2 },
            new("Moduli 1009, 1201, 1423, 1709, 1901 to 50,000", false, [1009, 1201, 1423, 1709, 1901], Max: 50_000) { Spares = 2 },
            new("Moduli 1009, 1201, 1423, 1709, 1901 to 10^8", false, [1009, 1201, 1423, 1709, 1901], Max: 1e8) { Spares = 2 },
            new("Moduli 11550, 7700, 4620, 3300, 2100, in stages", false, [11550, 7700, 4620, 3300, 2100]) { Spares = 2 },
            new("Periods 70, 90, 110, 130, 170 to 100", true, [70, 90, 110, 130, 170], Max: 100) { Spares = 2 },
            new("Periods 21, 23, 25 to 400", true, [21, 23, 25], Max: 400) { Spares = 1 },
        ];

    /// <param name="args">Nothing for the named declarations, or a count and a seed for drawn ones.</param>
    public static int Run(string[] args)
    {
        Subject[] subjects = GridRun.Choose(args, Named, Subject.DrawnWithSpares);
        Table.Print(Headings, subjects.SelectMany(subject => subject.IsReal ? Reals(subject) : Integers(subject)));
        return 0;
    }

    private static IEnumerable<(string, double[])> Reals(Subject subject)
    {
        Reconstructor<double, double> decoder = subject.RealDecoder();
        double[][][] frames = Faults(subject, decoder.Max - decoder.Min, _ => decoder.ErrorBound);
        frames = [.. frames, WithLast(frames[0], Sentinel), WithLast(frames[0], double.NaN)];
        yield return Row(subject, Array.ConvertAll(frames, GridRun.Singles), (columns, values) => decoder.ReconstructMany(columns, values));
        yield return Row(subject, frames, (columns, values) => decoder.ReconstructMany(columns, values));
    }

    private static IEnumerable<(string, double[])> Integers(Subject subject)
    {
        // Rounding a reading adds up to a half to its error.
        Reconstructor<long, long> decoder = subject.IntegerDecoder();
        double[][][] frames = Faults(subject, decoder.Max - decoder.Min, i => Math.Max(0, decoder.ErrorBound - 0.5) / subject.Periods[i]);
        int[][][] counts = Array.ConvertAll(frames, frame => GridRun.Counts(subject, frame));
        yield return Row(subject, [.. counts, WithLast(counts[0], (int)Sentinel)], (columns, values) =>
            decoder.ReconstructMany(columns, values)
        );
    }

    private static double[][][] Faults(Subject subject, double length, Func<int, double> boundInTurns)
    {
        double Sound(Random random, int i) => Frames.ErrorShare * boundInTurns(i) * (2 * random.NextDouble() - 1);
        int chosen = 0;
        double AnyWild(Random random, int i)
        {
            chosen = i == 0 ? random.Next(subject.Count) : chosen;
            return i == chosen ? random.NextDouble() : Sound(random, i);
        }

        double[][] Wild(int reading) =>
            GridRun.Turns(subject, length, (random, i) => i == reading ? random.NextDouble() : Sound(random, i));

        return
        [
            GridRun.Turns(subject, length, Sound),
            GridRun.Turns(subject, length, (random, i) => boundInTurns(i) / 2 * GridRun.Gaussian(random)),
            Wild(0),
            Wild(subject.Count - 1),
            GridRun.Turns(subject, length, AnyWild),
        ];
    }

    private static T[][] WithLast<T>(T[][] frame, T reading) => [.. frame[..^1], [.. Enumerable.Repeat(reading, Frames.Pixels)]];

    /// <summary>Every cell but the first is over the streaming sum. Integers have no frame with a missing reading.</summary>
    private static (string, double[]) Row<T>(Subject subject, T[][][] frames, Action<T[][], T[]> runTime)
        where T : struct, INumber<T>
    {
        const int LastWild = 3;
        Action<T[][], T[]> plain = Generated.Batch<T>(subject with { Spares = 0 });
        Action<T[][], T[]> spared = Generated.Batch<T>(subject);
        var values = new T[Frames.Pixels];
        double[] times = Race.Run([
            () => StreamingSum.Run(frames[0], values),
            () => plain(frames[0], values),
            () => runTime(frames[LastWild], values),
            .. frames.Select(frame => (Action)(() => spared(frame, values))),
        ]);
        double[] faulty = [.. times[4..].Select(time => time / times[0])];
        double[] lacking = subject.IsReal ? [] : [double.NaN];
        string name = FormattableString.Invariant($"{subject.Name}, spares {subject.Spares}, {typeof(T).Name}");
        return (name, [times[3] / times[1], .. faulty, .. lacking, times[2] / times[0]]);
    }
}
