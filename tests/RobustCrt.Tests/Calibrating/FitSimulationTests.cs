namespace RobustCrt.Tests.Calibrating;

/// <summary>Random projectors and geared axes. A device can be mended if it decodes without its offsets and ripple.</summary>
public class FitSimulationTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const int Rows = 1500;

    /// <summary>Rows that noise alone may tip either way, near the bound.</summary>
    private const int Slack = Rows / 200;

    private static readonly (double[] Periods, double Length)[] Projectors =
    [
        ([57, 912], 912),
        ([1920 / 70.0, 30, 1920 / 59.0], 1800),
        ([42, 45, 48], 1920),
        ([200 / 3.0, 100], 200),
        ([24, 192, 1536], 1280),
    ];

    private static readonly (double[] Periods, double Length)[] Axes =
    [
        ([15, 16], 220),
        ([19, 21], 200),
        ([17, 19, 21], 400),
        ([11, 13], 100),
    ];

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void NoFitThatIsKeptDoesHarmAndNearlyAllThatCanBeMendedAre()
    {
        Trial[] trials = [.. Enumerable.Range(0, 300).AsParallel().Select(Run)];
        Trial[] harmed = [.. trials.Where(trial => trial.After > trial.Before)];
        Trial[] mendable = [.. trials.Where(trial => trial.Flawless <= Slack)];
        Trial[] missed = [.. mendable.Where(trial => !(trial.After <= trial.Flawless + Slack))];
        output.WriteLine(string.Join('\n', harmed.Union(missed)));
        output.WriteLine(
            $"{trials.Length} devices, {trials.Count(trial => trial.After is not null)} fits kept, {harmed.Length} harmed; {mendable.Length - missed.Length} of {mendable.Length} mended"
        );

        Assert.Empty(harmed);
        Assert.InRange(missed.Length, 0, mendable.Length / 20);
    }

    private static Trial Run(int seed)
    {
        var random = new Random(seed);
        bool isAxis = seed % 2 == 0;
        (double[] periods, double length) = random.GetItems(isAxis ? Axes : Projectors, 1)[0];
        var decoder = Reconstructor.ForPeriods(periods, new() { FullScale = 1, Max = length });
        double noise = decoder.ErrorBound * (0.03 + 0.15 * random.NextDouble());
        double gamma = isAxis ? 1 : 1 + 1.6 * random.NextDouble();
        double play = isAxis ? 0.8 * random.NextDouble() * random.Next(2) : 0;
        double delay = isAxis ? 0.3 * random.NextDouble() * random.Next(2) : 0;
        int idle = isAxis ? random.Next(2) * random.Next(Rows / 2) : 0;
        bool isDeclared = random.Next(2) == 0;
        int knownEvery = random.GetItems([0, 400, 1], 1)[0];
        double[] offsets = [.. periods.Select(_ => isDeclared ? 0 : random.NextDouble())];

        // An axis goes there and back, and a scan crosses the image five times.
        double Truth(double row) =>
            length
            * (
                isAxis ? 0.5 - 0.47 * Math.Cos(2.4 * Math.PI * Math.Max(0, row - idle) / (Rows - idle)) : 0.03 + 0.94 * (5 * row / Rows % 1)
            );
        double Felt(int row, int i) => i > 0 ? Truth(row) : Truth(row - delay) - play / 2 * (Truth(row) >= Truth(row - 1) ? 1 : -1);
        double[] truth = [.. Enumerable.Range(0, Rows).Select(row => Truth(row))];
        double[][] flawless =
        [
            .. periods.Select((period, i) => truth.Select((_, row) => Felt(row, i) / period + noise * random.Gaussian()).ToArray()),
        ];
        double[][] raw = [.. flawless.Select((column, i) => column.Select(turns => ThreeStepPhase(turns, gamma) + offsets[i]).ToArray())];
        double[] known = [.. truth.Select((value, row) => knownEvery > 0 && row % knownEvery == knownEvery / 2 ? value : double.NaN)];

        // With neither true offsets nor known values, any zero and either direction are right.
        int Wrong(Reconstructor<double, double> by, double[][] columns)
        {
            double[] values = new double[Rows];
            by.ReconstructMany(columns, values);
            int Missed(int sign)
            {
                double[] errors = [.. values.Zip(truth, (value, real) => sign * value - real)];
                double zero = isDeclared || knownEvery > 0 ? 0 : errors.Order().ElementAt(Rows / 2);
                return errors.Count(error => BruteForce.Around(error - zero, decoder.Period) >= periods.Min() / 2);
            }

            return isDeclared || knownEvery > 0 ? Missed(1) : Math.Min(Missed(1), Missed(-1));
        }

        Calibration? calibration = null;
        Exception? refusal = Record.Exception(() => calibration = Calibration.Fit(decoder, raw, known));
        Assert.True(refusal is null or CalibrationException, refusal?.ToString());
        string device =
            $"seed {seed}: {string.Join(' ', periods)}, gamma {gamma:0.0}, play {play:0.00}, delay {delay:0.00}, idle {idle}, declared {isDeclared}, known {knownEvery} {refusal?.Message}";
        return new(
            device,
            Wrong(decoder, flawless),
            Wrong(decoder, raw),
            calibration is null ? null : Wrong(decoder.WithCalibration(calibration), raw)
        );
    }

    private static double ThreeStepPhase(double turns, double gamma)
    {
        double Light(int step) => Math.Pow(0.5 + 0.45 * Math.Cos(2 * Math.PI * (turns + step / 3.0)), gamma);
        return Math.Atan2(Math.Sqrt(3) * (Light(2) - Light(1)), 2 * Light(0) - Light(1) - Light(2)) / (2 * Math.PI);
    }

    private sealed record Trial(string Device, int Flawless, int Before, int? After);
}
