using System.Globalization;
using System.Text.Json;

namespace RobustCrt.Tests.Calibrating;

public class FitTests
{
    private static readonly double[] Pinions = [19.0 / 200, 21.0 / 200];

    private static Reconstructor<double, double> Turret =>
        Reconstructor.ForPeriods(
            Pinions,
            new()
            {
                Min = -0.5,
                Max = 0.5,
                FullScale = 4096,
            }
        );

    [Theory]
    [InlineData("turret", 4, 40)]
    [InlineData("nonius", 1.5, 8)]
    [InlineData("three pinions", 8, 40)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void TwoKnownPositionsAreEnough(string kind, double sigma, double eccentricity)
    {
        double[] periods = kind switch
        {
            "turret" => Pinions,
            "nonius" => [1.0 / 64, 1.0 / 63],
            _ => [17.0 / 200, .. Pinions],
        };
        var decoder = Reconstructor.ForPeriods(
            periods,
            new()
            {
                Min = -0.5,
                Max = kind == "nonius" ? null : 0.5,
                FullScale = 4096,
            }
        );
        for (int seed = 1; seed <= 10; seed++)
        {
            double[] truth = Sweep(2000);
            double[] known = [.. truth.Select((value, k) => k is 300 or 1100 ? value : double.NaN)];
            double[][] columns = new MadeUpUnit(periods, sigma, eccentricity, seed).Columns(truth);
            double[][] logged = [.. columns.Select(column => column.ToArray())];
            var random = new Random(seed);
            for (int k = 7; k < truth.Length && seed % 2 == 0; k += 20)
            {
                logged[random.Next(periods.Length)][k] = random.Next(4096);
                logged[0][k + 1] = double.NaN;
            }

            Calibration calibration = Calibration.Fit(decoder, logged, known);

            Assert.True(calibration is { IsZeroKnown: true, IsDirectionKnown: true });
            Assert.InRange(calibration.Sigma, 0.8 * sigma, 1.2 * sigma);
            Assert.All(Values(decoder, calibration, columns).Zip(truth), each =>
                Assert.InRange(BruteForce.Around(each.First - each.Second, 1), 0, 0.002)
            );
        }
    }

    [Fact]
    public void WithoutKnownValuesOnlyTheZeroAndDirectionAreLost()
    {
        for (int seed = 1; seed <= 6; seed++)
        {
            double[] truth = [.. Sweep(1500).Select(value => 0.9 * value)];
            double[][] columns = new MadeUpUnit(Pinions, 4, 30, seed).Columns(truth);
            Calibration calibration = Calibration.Fit(Turret, columns);
            double[] values = Values(Turret, calibration, columns);
            int sign = Math.Sign(values[^1] - values[0]);
            Assert.False(calibration.IsZeroKnown || calibration.IsDirectionKnown);
            Assert.All(values.Zip(truth), each => Assert.Equal(sign * (each.Second - truth[0]), each.First - values[0], 0.002));
        }
    }

    [Fact]
    public void ASoundUnitIsLeftAloneAndItsNoisyReadingIsFound()
    {
        var random = new Random(1);
        long[] moduli = [7000, 9000, 11000, 13000];
        double[] sigmas = [10, 10, 30, 10];
        long[] truth = [.. Enumerable.Range(0, 4000).Select(_ => random.NextInt64(200_000))];
        long[][] columns =
        [
            .. moduli.Select((modulus, i) => truth.Select(value => (value + (long)(sigmas[i] * random.Gaussian())) % modulus).ToArray()),
        ];
        Calibration calibration = Calibration.Fit(Reconstructor.ForModuli(moduli, new() { Max = 200_000 }), columns);
        Assert.All(calibration.Readings, reading => Assert.True(reading is { Offset: 0, Direction: 1, Cosines.Count: 0 }));
        Assert.All(calibration.Readings.Zip(sigmas), each =>
            Assert.Equal(each.Second, each.First.Noise * calibration.Sigma, 0.3 * each.Second)
        );
    }

    [Theory]
    [InlineData("usable rows")]
    [InlineData("Reading 2 is stuck")]
    [InlineData("too little")]
    [InlineData("than noise")]
    [InlineData("misses 3 of the 3 known")]
    public void ALogThatCannotSupportAFitIsRefusedWithTheCause(string cause)
    {
        double[] truth = [.. Sweep(cause == "usable rows" ? 30 : 1000).Select(value => cause == "too little" ? value / 400 : value)];
        double[][] columns = new MadeUpUnit(Pinions, 4, 30, 1).Columns(truth);
        var random = new Random(1);
        columns[1] = cause switch
        {
            "Reading 2 is stuck" => [.. truth.Select(_ => 77.0)],
            "than noise" => [.. truth.Select(_ => (double)random.Next(4096))],
            _ => columns[1],
        };
        double[]? degrees =
            cause == "misses 3 of the 3 known" ? [.. truth.Select((value, k) => k % 400 == 9 ? 360 * value : double.NaN)] : null;
        Assert.Contains(cause, Assert.Throws<CalibrationException>(() => Calibration.Fit(Turret, columns, degrees)).Message);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    public void PartOfTheRangeGivesOffsetsAndDirections(int parts)
    {
        for (int seed = 1; seed <= 6; seed++)
        {
            double[] part = [.. Sweep(600).Select(value => 0.2 + value / parts)];
            var unit = new MadeUpUnit(Pinions, 4, 10, seed);
            var decoder = Turret.WithCalibration(
                Calibration.Fit(Turret, unit.Columns(part), [.. part.Select((value, k) => k is 50 or 550 ? value : double.NaN)])
            );
            double[] values = new double[200];
            decoder.ReconstructMany(unit.Columns(Sweep(200)), values);
            Assert.All(values.Zip(Sweep(200)), each => Assert.Equal(each.Second, each.First, 0.002));
        }
    }

    [Fact]
    public void ADelayBetweenTheReadingsIsNamedWithItsSize()
    {
        var unit = new MadeUpUnit(Pinions, 3, 0, 1);
        double[] Path(double delay) =>
            [.. Enumerable.Range(0, 4000).Select(row => 0.45 * Math.Sin(Math.Pow((row - delay + 500) / 1000, 2)))];
        Calibration calibration = Calibration.Fit(Turret, [unit.Columns(Path(0))[0], unit.Columns(Path(0.4))[1]]);
        Assert.Matches(@"follows the speed: a delay of 0\.(39|4|41) rows", calibration.Notes[0]);
    }

    [Theory]
    [InlineData(4096, 1)]
    [InlineData(-360, -1)]
    public void EveryFormOfCorrectFollowsTheDocumentedFormula(double fullScale, int direction)
    {
        double[] cosines = [0.01, -0.02, 0.005, 0.004, -0.003, 0.002];
        double[] sines = [-0.015, 0.01, 0.002, -0.004, 0.003, 0.001];
        var made = new Calibration
        {
            Readings =
            [
                new()
                {
                    FullScale = fullScale,
                    Direction = direction,
                    Offset = 0.3,
                    Cosines = cosines,
                    Sines = sines,
                },
            ],
        };
        Calibration calibration = JsonSerializer.Deserialize<Calibration>(JsonSerializer.Serialize(made));
        float[] readings = [.. Enumerable.Range(-500, 1003).Select(k => 7f * k)];
        float[] corrected = new float[readings.Length];
        calibration.Correct(0, readings, corrected);
        foreach ((float reading, float inSpan) in readings.Zip(corrected))
        {
            double u = reading / fullScale;
            double ripple = cosines
                .Select((cosine, h) => cosine * Math.Cos(2 * Math.PI * (h + 1) * u) + sines[h] * Math.Sin(2 * Math.PI * (h + 1) * u))
                .Sum();
            double Miss(double found) => Math.Abs(Math.IEEERemainder(found - fullScale * direction * (u - 0.3 - ripple), fullScale));
            Assert.InRange(Miss(calibration.Correct(0, (double)reading)), 0, 1e-9);
            Assert.InRange(Miss(calibration.Correct(0, (int)reading)), 0, 0.5);
            Assert.InRange(Miss(inSpan), 0, 1e-5 * Math.Abs(fullScale));
        }
    }

    /// <summary>The ring really has 200 teeth, so a ring that is declared larger makes every value too small by the ratio.</summary>
    [Theory]
    [InlineData(200, 1200)]
    [InlineData(200, 1)]
    [InlineData(202, 1200)]
    [InlineData(198, 1)]
    [InlineData(208, 1200)]
    public void KnownValuesShowAMiscountedRing(int teeth, int knownEvery)
    {
        var decoder = Reconstructor.ForPeriods(
            [19.0 / teeth, 21.0 / teeth],
            new()
            {
                Min = -0.55,
                Max = 0.55,
                FullScale = 4096,
            }
        );
        var random = new Random(1);
        double[] truth = Sweep(2000);
        double[] known = [.. truth.Select((value, k) => (k - 400) % knownEvery == 0 ? value : double.NaN)];
        double[][] columns =
        [
            .. Pinions.Select(period => truth.Select(value => value / period * 4096 + 700 + 4 * random.NextDouble()).ToArray()),
        ];

        string note = Calibration.Fit(decoder, columns, known).Notes.SingleOrDefault(each => each.Contains("ring gear"));
        double percent = note is null ? 0 : double.Parse(note.Split(" by ")[1].Split('%')[0], CultureInfo.InvariantCulture);
        Assert.Equal(teeth == 200, note is null);
        Assert.Equal(100 * (200.0 / teeth - 1), note?.Contains("% less") == true ? -percent : percent, 0.06);
    }

    private static double[] Sweep(int rows) => [.. Enumerable.Range(0, rows).Select(k => (k + 0.5) / rows - 0.5)];

    private static double[] Values(Reconstructor<double, double> decoder, Calibration calibration, double[][] columns) =>
        [.. columns[0].Select((_, k) => decoder.Reconstruct([.. columns.Select((column, i) => calibration.Correct(i, column[k]))]))];
}
