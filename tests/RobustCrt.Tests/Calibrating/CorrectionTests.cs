namespace RobustCrt.Tests.Calibrating;

/// <summary>Corrections in vectors, against the formula in docs/calibration.md.</summary>
public class CorrectionTests
{
    private static readonly double[] Periods = [63, 64];

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(0.02, 0, -4096)]
    [InlineData(0.02, 0.001, 360)]
    public void BatchesGuessesAndFramesTakeOffWhatTheFileSays(double ripple, double runout, double fullScale)
    {
        Calibration unit = MadeUpCalibration.Of(Periods, 63 * 64, offset: 0.3, ripple, runout, fullScale);
        unit = new()
        {
            Version = 2,
            Max = unit.Max,
            Sigma = 1,
            Readings = unit.Readings,
        };
        var decoder = Reconstructor
            .ForPeriods(Periods, new() { FullScale = fullScale, Sigma = Math.Abs(fullScale) / 2000 })
            .WithCorrections(unit);

        // A length that fills no whole vector, and more than one block.
        double[] truth = [.. Enumerable.Range(0, 1037 * 3).Select(k => 100 + 3.7 * (k % 1037))];
        double[][] rows = [.. truth.Select(value => Raw(unit, value))];
        double[][] columns = [.. Periods.Select((_, i) => rows.Select(row => row[i] % 1 * fullScale).ToArray())];
        float[][] singles = [.. columns.Select(column => Array.ConvertAll(column, reading => (float)reading))];
        void Check<T>(Action<T[]> decode, double within)
            where T : System.Numerics.INumber<T>
        {
            var values = new T[truth.Length];
            decode(values);
            Assert.Equal(truth, values.Select(double.CreateChecked), (a, b) => Math.Abs(a - b) < within);
        }

        Check<double>(values => decoder.ReconstructMany(columns, values), 1e-9);
        Check<double>(values => decoder.ReconstructManyNear(columns, truth, 3, values), 1e-9);
        Check<double>(values => decoder.ReconstructFrame(columns, 1037, values), 1e-9);
        Check<float>(values => decoder.ReconstructMany(singles, values), 0.002);
        Check<float>(values => decoder.ReconstructFrame(singles, 1037, values), 0.002);
    }

    [Fact]
    public void IntegersAreCorrectedToTheSameCountsInBatchesAndAlone()
    {
        var random = new Random(1);
        var decoder = Reconstructor
            .ForModuli([63 * 4096, 64 * 4096], new() { FullScale = 4096 })
            .WithCorrections(MadeUpCalibration.Of(Periods, 63 * 64, 0.3, 0.02, 0.001));
        long[][] columns = [.. Periods.Select(_ => Enumerable.Range(0, 3001).Select(_ => random.NextInt64(-1L << 60, 1L << 60)).ToArray())];
        long[] values = new long[3001];
        decoder.ReconstructMany(columns, values);
        Assert.All(values, (value, k) => Assert.Equal(decoder.Reconstruct(columns[0][k], columns[1][k]), value));
    }

    /// <summary>The raw turns that the formula corrects to those of a value, by iteration.</summary>
    private static double[] Raw(Calibration unit, double value)
    {
        static double Sum(IReadOnlyList<double> cosines, IReadOnlyList<double> sines, double turns) =>
            cosines
                .Select(
                    (cosine, h) => cosine * Math.Cos(2 * Math.PI * (h + 1) * turns) + sines[h] * Math.Sin(2 * Math.PI * (h + 1) * turns)
                )
                .Sum();

        double[] raw = [0, 0];
        for (int round = 0; round < 200; round++)
        {
            double angle = raw[0] - raw[1];
            raw =
            [
                .. unit.Readings.Select(
                    (each, i) =>
                        (
                            raw[i]
                            + value / each.Period
                            + each.Offset
                            + Sum(each.Cosines, each.Sines, raw[i])
                            + Sum(each.RunoutCosines, each.RunoutSines, angle)
                        ) / 2
                ),
            ];
        }

        return raw;
    }
}
