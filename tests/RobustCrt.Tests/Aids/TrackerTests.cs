namespace RobustCrt.Tests.Aids;

public class TrackerTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly (double[] Periods, double? Max)[] Geometries =
    [
        ([19, 21], 200),
        ([15, 16], 220),
        ([3, 4], null),
        ([7, 11, 13], 500),
        ([42, 45, 48], 1920),
        ([63, 64], null),
    ];

    private static Reconstructor<double, double> Spared =>
        Reconstructor.ForPeriods(
            [98, 102, 120, 128, 140],
            new()
            {
                Max = 1500,
                Spares = 2,
                Sigma = 1,
            }
        );

    /// <summary>An axis moves in bursts between rests, at up to its stated step, and 2% of its samples are up to 10 times late.</summary>
    [Theory]
    [InlineData(true, 0.001)]
    [InlineData(false, 0.01)]
    public void ItMendsMostSamplesSpoilsFewAndNeverCallsASpoiledOneOk(bool givesTimes, double most)
    {
        (long right, long spoiled, long alone, long tracked, double worst) = (0, 0, 0, 0, 0);
        for (int seed = 0; seed < Effort.Of(300); seed++)
        {
            const int Samples = 3000;
            var random = new Random(seed);
            (double[] periods, double? max) = Geometries[seed % Geometries.Length];
            double noise =
                Reconstructor.ForPeriods(periods, new() { Max = max, FullScale = 1 }).ErrorBound * (0.1 + 0.55 * random.NextDouble());
            var decoder = Reconstructor.ForPeriods(
                periods,
                new()
                {
                    Max = max,
                    FullScale = 1,
                    Sigma = noise * (1 + 1.5 * random.NextDouble()),
                }
            );
            double step = periods[0] * Math.Pow(10, -0.7 - 2 * random.NextDouble());
            var tracker = decoder.CreateTracker(step);
            (double truth, double speed, long before) = (decoder.Max / 2, 0, spoiled);
            bool IsRight(double value) => BruteForce.Around(value - truth, decoder.Period) < periods[0] / 2;
            for (int k = 0; k < Samples; k++)
            {
                double time = random.Next(50) == 0 ? random.Next(2, 11) : 1;
                speed = random.Next(100) == 0 ? random.Next(2) * step * (2 * random.NextDouble() - 1) : speed;
                truth = Math.Clamp(truth + speed * time, 0, decoder.Max);
                double[] readings = [.. periods.Select(period => truth / period + noise * random.Gaussian())];
                tracker.Elapse(givesTimes ? time : 1);
                TrackedValue<double> result = tracker.Update(readings);

                bool wasRight = IsRight(decoder.Reconstruct(readings));
                bool isRight = IsRight(result.Value);
                Assert.False(wasRight && !isRight && result.Status == ReconstructionStatus.Ok);
                (right, alone) = wasRight ? (right + 1, alone) : (right, alone + 1);
                spoiled += wasRight && !isRight ? 1 : 0;
                tracked += isRight ? 0 : 1;
            }

            worst = Math.Max(worst, (spoiled - before) / (double)Samples);
        }

        output.WriteLine($"{spoiled} of {right} spoiled, and {worst:P2} in the worst run; wrong {alone} alone and {tracked} tracked");
        Assert.InRange(spoiled, 0, most * right);
        Assert.InRange(alone, 100, long.MaxValue);
        Assert.InRange(tracked, 0, alone / 20);
    }

    [Fact]
    public void TheMarginIsSmallForATossUpAndGrowsWithClearSamples()
    {
        // The readings of 1234 are 154 and 134. Moving them 5 apart each way puts them halfway to those of another value.
        var tracker = Reconstructor.ForModuli([180, 220], new() { Sigma = 3 }).CreateTracker(1);
        Assert.InRange(tracker.Update(159, 129).Margin, 0, 1);
        double[] margins = [.. Enumerable.Range(0, 12).Select(_ => tracker.Update(154, 134).Margin)];
        Assert.InRange(margins[0], 1, 30);
        Assert.True(margins[^1] > margins[0] + 10, string.Join(' ', margins));

        tracker.Reset();
        Assert.Equal((0, 0), (tracker.Value, tracker.Margin));
    }

    [Fact]
    public void ASampleWithGapsMovesTheTrackByTheReadingsThatItHas()
    {
        var tracker = Reconstructor.ForModuli([19, 21, 23], new() { Sigma = 0.1 }).CreateTracker(1);
        Assert.Equal(ReconstructionStatus.InvalidInput, tracker.UpdateWithGaps(100 % 19, null, 100 % 23).Status);
        tracker.UpdateWithGaps(100 % 19, 100 % 21, 100 % 23);
        TrackedValue<long> result = tracker.UpdateWithGaps(101 % 19, null, 101 % 23);
        Assert.Equal((101, ReconstructionStatus.Recovered, 0b010), (result.Value, result.Status, tracker.Ignored));

        result = tracker.UpdateWithGaps(null, null, null);
        Assert.Equal((101, ReconstructionStatus.InvalidInput), (result.Value, result.Status));
    }

    [Fact]
    public void AfterAnUnlikelySingleReadingOnlyAWholeSampleClearsTheStatus()
    {
        var tracker = Reconstructor.ForModuli([190, 210], new() { Sigma = 1 }).CreateTracker(2);
        tracker.Update(1000, 1000);
        ReconstructionStatus[] statuses = [.. new long[] { 1001, 1090, 1091, 1092 }.Select(value => tracker.UpdateOne(1, value).Status)];
        Assert.Equal([ReconstructionStatus.Recovered, .. Enumerable.Repeat(ReconstructionStatus.Inconsistent, 3)], statuses);
        Assert.Equal(ReconstructionStatus.Ok, tracker.Update(1093, 1093).Status);
        Assert.Equal(ReconstructionStatus.Recovered, tracker.UpdateOne(0, 1094).Status);
    }

    [Fact]
    public void ASingleReadingIsCorrectedToo()
    {
        var plain = Reconstructor.ForPeriods([19, 21], new() { FullScale = 1, Sigma = 0.002 });
        var tracker = plain.WithCorrections(MadeUpCalibration.Of([19, 21], 399, offset: 0.1)).CreateTracker(1);
        tracker.Update(100.0 / 19 + 0.1, 100.0 / 21 + 0.1);
        Assert.Equal(101, tracker.UpdateOne(1, 101.0 / 21 + 0.1).Value, 1e-9);
    }

    [Fact]
    public void AHistoryNamesTheWildReadingThatTheSparesCannot()
    {
        var tracker = Spared.CreateTracker(1);
        double[] sound = [754 % 98, 754 % 102, 754 % 120, 754 % 128, 754 % 140];
        tracker.Update(sound);
        Assert.Equal(ReconstructionStatus.Ok, tracker.Update(sound).Status);
        for (int wild = 0; wild < 102; wild++)
        {
            Assert.Equal(754, tracker.Update(double.NaN, wild, sound[2], sound[3], sound[4]).Value, 1.5);
        }

        Assert.Equal(ReconstructionStatus.InvalidInput, tracker.Update(double.NaN, double.NaN, double.NaN, 1, 1).Status);
    }

    [Fact]
    public void OneReadingMovesAHistoryAndCannotStartOne()
    {
        var tracker = Reconstructor.ForModuli([190, 210], new() { Sigma = 1 }).CreateTracker(10);
        Assert.Equal(ReconstructionStatus.InvalidInput, tracker.UpdateOne(0, 50).Status);
        tracker.Update(1000 % 190, 1000 % 210);
        for (int value = 1010; value < 2000; value += 10)
        {
            Assert.Equal(
                (value, ReconstructionStatus.Recovered),
                tracker.UpdateOne(1, value + 210L * (1L << 54)) is var result ? (result.Value, result.Status) : default
            );
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => tracker.UpdateOne(2, 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => tracker.Elapse(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => tracker.Elapse(double.NaN));
        Assert.Equal(1990, tracker.Value);

        // In this time it could have gone a period either way, which only a whole sample can settle.
        tracker.Elapse(20);
        Assert.Equal(ReconstructionStatus.Inconsistent, tracker.UpdateOne(1, 1990).Status);
        Assert.Equal(ReconstructionStatus.Inconsistent, tracker.UpdateOne(1, 1990).Status);
        Assert.Equal(1780, tracker.Update(1780, 1780).Value);
        Assert.Equal(ReconstructionStatus.Recovered, tracker.UpdateOne(1, 1780).Status);
    }

    [Fact]
    public void ADomainTypesTrackerTakesTheRecordAndAllocatesNothing()
    {
        const string Source = """
            using RobustCrt;
            [Moduli(Sigma = 1, Spares = 1, Max = 500)]
            public readonly partial record struct Tracker([Modulus(70)] ushort? own, [Modulus(90)] uint status, [Modulus(110)] int sample);
            public static class Use
            {
                static readonly Tracker.Crt.Tracker Axis = new(2);
                public static int Run()
                {
                    Axis.Elapse(0.5);
                    var first = Axis.Update(new Tracker(null, 400, 400));
                    return first.Status == ReconstructionStatus.Recovered ? Axis.UpdateOne(1, 402 % 90).Value : -1;
                }
            }
            """;
        var run = new Compiler().Build(Source).GetType("Use").Method<Func<int>>("Run");
        Assert.Equal(402, run());
        Assert.Equal(0, Allocations.Of(() => run(), warmUp: 3));
    }
}
