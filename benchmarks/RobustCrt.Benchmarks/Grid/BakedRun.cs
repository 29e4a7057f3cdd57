using System.Numerics;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints what a baked calibration adds to generated code.</summary>
internal static class BakedRun
{
    /// <summary>The size of the first harmonic in turns, as of a slightly off-centre magnet.</summary>
    private const double Ripple = 0.005;

    /// <summary>Offsets alone, an encoder's usual ripple, and the most that a fit gives.</summary>
    private static readonly int[] Harmonics = [0, 2, 6];

    public static int Run()
    {
        string[] headings = [.. Harmonics.SelectMany(count => new[] { $"Scalar, {count} harmonics", "Batch", "Batch of float" })];
        Table.Print(
            headings,
            Subject.Named.Select(subject => (subject.Name, Harmonics.SelectMany(count => Ratios(subject, count)).ToArray()))
        );
        return 0;
    }

    private static double[] Ratios(Subject subject, int harmonics)
    {
        if (!subject.IsReal)
        {
            Reconstructor<long, long> whole = subject.IntegerDecoder();
            return [.. Ratios<long, int>(subject, whole, harmonics, Scalar(subject), Batch), double.NaN];
        }

        Reconstructor<double, double> real = subject.RealDecoder();
        return
        [
            .. Ratios<double, double>(subject, real, harmonics, Scalar(subject), Batch),
            .. Ratios<double, float>(subject, real, harmonics, Batch),
        ];
    }

    private static string Batch => "ReconstructMany(COLUMNS, v);";

    private static string Scalar(Subject subject) =>
        $"for (int k = 0; k < v.Length; k++) v[k] = Reconstruct({string.Join(", ", Enumerable.Range(0, subject.Count).Select(i => $"c[{i}][k]"))});";

    /// <summary>Each call's time on raw readings, over that of plain code on the readings of a perfect device.</summary>
    private static IEnumerable<double> Ratios<T, TColumn>(
        Subject subject,
        Reconstructor<T, T> decoder,
        int harmonics,
        params string[] calls
    )
        where T : struct, INumber<T>
        where TColumn : INumber<TColumn>
    {
        (double min, double max) = (double.CreateChecked(decoder.Min), double.CreateChecked(decoder.Max));
        Calibration unit = Unit(subject, min, max, harmonics);
        TColumn[][] Frame(Reconstructor<T, T> device)
        {
            var random = new Random(1);
            T[][] rows =
            [
                .. Enumerable.Range(0, Frames.Pixels).Select(_ => device.Encode(T.CreateChecked(min + (max - min) * random.NextDouble()))),
            ];
            return [.. subject.Periods.Select((_, i) => Array.ConvertAll(rows, row => TColumn.CreateChecked(row[i])))];
        }

        (TColumn[][] perfect, TColumn[][] raw, var values) = (
            Frame(decoder),
            Frame(decoder.WithCorrections(unit)),
            new TColumn[Frames.Pixels]
        );
        foreach (string call in calls)
        {
            Action<TColumn[][], TColumn[]> plain = Generated.Compile<TColumn>(subject, call);
            Action<TColumn[][], TColumn[]> baked = Generated.Compile<TColumn>(subject, call, unit);
            double[] times = Race.Run(() => baked(raw, values), () => plain(perfect, values));
            yield return times[0] / times[1];
        }
    }

    private static Calibration Unit(Subject subject, double min, double max, int harmonics)
    {
        double[] sizes = [.. Enumerable.Range(1, harmonics).Select(h => Ripple / (h * h))];
        ReadingCalibration Reading(double period) =>
            new()
            {
                Period = period,
                FullScale = subject.IsReal ? 1 : period,
                Direction = -1,
                Offset = 0.3,
                Cosines = sizes,
                Sines = sizes,
            };

        return new()
        {
            Version = Calibration.CurrentVersion,
            Min = min,
            Max = max,
            Sigma = 1,
            Readings = [.. subject.Periods.Select(Reading)],
        };
    }
}
