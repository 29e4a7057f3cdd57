namespace RobustCrt.Tests.Aids;

/// <summary>Neighbours and the past.</summary>
public class ContextTests
{
    private static readonly double[] Pinions = [19.0 / 200, 21.0 / 200];

    [Theory]
    [InlineData(70, 64, 59)]
    [InlineData(701, 640, 599)]
    public void AQuietFrameKeepsItsStepsAndThinLines(double first, double second, double third)
    {
        const int Width = 61;
        double[] frequencies = [first, second, third];
        double sigma = Reconstructor.ForFrequencies(frequencies).ErrorBound / 10;
        var decoder = Reconstructor.ForFrequencies(frequencies, new() { Sigma = sigma });
        var random = new Random(1);

        // Each line lies a whole number of fringes from its ground, so some are on the ground's runner-up.
        double Truth(int x, int y) => 0.01 + (y > 20 ? 0.1 : 0) + (x % 8 < 2 ? (1 + x / 8 + 8 * (y / 8)) / first : 0);
        double[] truth = [.. Enumerable.Range(0, Width * 56).Select(k => Truth(k % Width, k / Width))];
        double[][] columns = [.. frequencies.Select(f => truth.Select(value => value * f % 1 + sigma * random.Gaussian()).ToArray())];
        columns[1][100] = double.NaN;
        double[] values = new double[truth.Length];
        float[] support = new float[truth.Length];
        decoder.ReconstructFrame(columns, Width, values, support);

        Assert.True(double.IsNaN(values[100]));
        Assert.All(truth.Index().Where(each => each.Index != 100), each => Assert.InRange(values[each.Index] - each.Item, -1e-3, 1e-3));
        Assert.Equal(1, support[3 * Width + 4], 0.3);
        Assert.Equal(2.0 / 7, support[3 * Width + 8], 0.01);
    }

    [Fact]
    public void ATrackerIsWrongATwentiethAsOften()
    {
        const double Sigma = 0.0164;
        var decoder = Turret(Sigma);
        var tracker = decoder.CreateTracker(0.003);
        var random = new Random(1);
        (int alone, int tracked) = (0, 0);
        for (int k = 0; k < 20_000; k++)
        {
            double truth = 0.45 * Math.Sin(k / 200.0);
            double[] readings = [.. Pinions.Select(period => truth / period + Sigma * random.Gaussian())];
            alone += Math.Abs(decoder.Reconstruct(readings) - truth) > 0.04 ? 1 : 0;
            tracked += Math.Abs(tracker.Update(readings).Value - truth) > 0.04 ? 1 : 0;
        }

        Assert.InRange(alone, 400, 800);
        Assert.InRange(tracked, 0, alone / 20);
    }

    [Fact]
    public void ATrackerRecoversFromAJumpOrAFalseStartWithinTwentySamples()
    {
        const double Sigma = 0.0164;
        var tracker = Turret(Sigma).CreateTracker(0.003);
        var random = new Random(2);
        double Follow(double truth, int samples) =>
            Enumerable
                .Range(0, samples)
                .Select(_ => tracker.Update([.. Pinions.Select(period => truth / period + Sigma * random.Gaussian())]).Value)
                .ToList()[^1];

        for (int trial = 0; trial < 200; trial++)
        {
            tracker.Reset();
            Follow(-0.3, trial % 2 == 0 ? 3 : 100);
            double truth = trial % 4 < 2 ? -0.2 : 0.9 * random.NextDouble() - 0.45;
            Assert.Equal(truth, Follow(truth, 20), 0.01);
        }
    }

    [Fact]
    public void ANaNSampleLeavesATrackerCoasting()
    {
        var tracker = Turret(0.01).CreateTracker(0.003);
        tracker.Update(0.25 / Pinions[0], 0.25 / Pinions[1]);
        Assert.Equal(0.25, tracker.Update(double.NaN, 0.1).Value, 1e-9);
    }

    [Fact]
    public void GeneratedMembersAgreeWithTheTruthAndAllocateNothing()
    {
        const string Source = """
            using System;
            using RobustCrt;
            [Moduli(70, 90, 110, Max = 500, Sigma = 3)] public static partial class Whole { }
            [Frequencies(3, 4, Min = -0.5, Sigma = 0.04)] public static partial class Real { }
            [Frequencies(3, 4)] public static partial class Plain { }
            public static class Use
            {
                static readonly Whole.Crt.Tracker Tracker = new(2);
                static readonly float[] High = [0.3f, 0.3f, 0.45f, 0.3f], Low = [0.4f, 0.4f, 0.35f, 0.4f], Frame = new float[4];
                static readonly int[] Many = new int[1], A = [400 % 70], B = [400 % 90], C = [400 % 110], Guesses = [380];
                public static void Run(double[] results)
                {
                    Span<Candidate<int>> best = stackalloc Candidate<int>[2];
                    results[0] = Whole.FindCandidates(400 % 70, 400 % 90, 400 % 110, best);
                    results[1] = best[0].Value;
                    results[2] = Tracker.Update(401 % 70, 401 % 90, 401 % 110).Value;
                    results[3] = Real.ReconstructNear(0.45, 0.35, 0.1, 0.02);
                    Real.ReconstructFrame(High, Low, 2, Frame);
                    results[4] = Frame[2];
                    Whole.ReconstructManyNear(A, B, C, Guesses, 30, Many);
                    results[5] = Many[0];
                }
            }
            """;
        var assembly = new Compiler().Build(Source);
        var run = assembly.GetType("Use").Method<Action<double[]>>("Run");
        double[] results = new double[6];

        Assert.Equal(0, Allocations.Of(() => run(results), warmUp: 3));

        // The weighted mean of 0.45 / 3 and 0.35 / 4.
        Assert.Equal([2, 400, 401, 0.11, 0.11, 400], results.Select(result => Math.Round(result, 5)));
        Assert.Null(assembly.GetType("Plain").GetMethod("FindCandidates"));
    }

    private static Reconstructor<double, double> Turret(double sigma) =>
        Reconstructor.ForPeriods(
            Pinions,
            new()
            {
                Min = -0.5,
                Max = 0.5,
                FullScale = 1,
                Sigma = sigma,
            }
        );
}
