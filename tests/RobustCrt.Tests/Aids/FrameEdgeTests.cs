namespace RobustCrt.Tests.Aids;

/// <summary>Frames at the edges of what they take: a circle's ends, too few readings, long readings and an interrupted thread.</summary>
public class FrameEdgeTests
{
    [Theory]
    [InlineData(null, 3)]
    [InlineData(null, 7)]
    [InlineData(11.9, 5)]
    public void SupportIsTheShareOfTheWindowThatIsNear(double? max, int window)
    {
        const int Width = 37;
        var random = new Random(1);
        var decoder = Reconstructor.ForPeriods([3, 4], new() { Max = max, Sigma = 0.001 });
        float[] truth = [.. Enumerable.Range(0, 9 * Width).Select(_ => random.GetItems([0.25f, 11.5f, 2, 6, 7, float.NaN], 1)[0])];
        bool AreNear(float a, float b) => (max is null ? BruteForce.Around(a - b, 12) : Math.Abs(a - b)) < 1.5;
        float Share(float own, int k)
        {
            float[] others =
            [
                .. truth.Where(
                    (value, j) =>
                        !float.IsNaN(value)
                        && Math.Abs(j % Width - k % Width) <= window / 2
                        && Math.Abs(j / Width - k / Width) <= window / 2
                ),
            ];
            return float.IsNaN(own) ? 0 : (float)others.Count(other => AreNear(own, other)) / others.Length;
        }

        (float[] ofSingles, float[] ofDoubles) = (new float[truth.Length], new float[truth.Length]);
        decoder.ReconstructFrame([truth, truth], null, Width, new float[truth.Length], ofSingles, new() { Window = window });
        decoder.ReconstructFrame([truth, truth], null, Width, new double[truth.Length], ofDoubles, new() { Window = window });
        Assert.Equal(truth.Select(Share), ofSingles);
        Assert.Equal(ofSingles, ofDoubles);
    }

    [Fact]
    public void NeighboursCannotReplaceAPixelOfWhichTooFewReadingsAgreeWithThem()
    {
        // The middle pixel shares its first reading with the others, and no more.
        long[] moduli = [70, 90, 110, 130];
        var decoder = Reconstructor.ForModuli(
            moduli,
            new()
            {
                Max = 600,
                Spares = 1,
                Sigma = 1,
            }
        );
        long[] truth = [.. Enumerable.Range(0, 15 * 15).Select(k => k == 112 ? 340L : 200)];
        long[] values = new long[truth.Length];
        decoder.ReconstructFrame([.. moduli.Select(modulus => truth.Select(value => value % modulus).ToArray())], 15, values);
        Assert.Equal(truth, values);
    }

    [Fact]
    public void AWildReadingCostsSixteen()
    {
        var decoder = Reconstructor.ForModuli(
            [70, 90, 110, 130],
            new()
            {
                Max = 500,
                Spares = 2,
                Sigma = 1,
            }
        );
        var best = new Candidate<long>[1];
        decoder.FindCandidates([123 % 70, 123 % 90, 123 % 110, 55], best);
        Assert.Equal(123, best[0].Value);
        Assert.Equal(16, best[0].Cost, 1e-9);

        decoder.FindCandidatesWithGaps([123 % 70, 123 % 90, 123 % 110, null], double.NaN, 1, best);
        Assert.Equal(123, best[0].Value);
        Assert.Equal(0, best[0].Cost, 1e-9);
    }

    [Theory]
    [InlineData(10_000)]
    [InlineData(16_000_000)]
    [InlineData(-16_000_000)]
    public void WholePeriodsInAReadingChangeNothing(int added)
    {
        var random = new Random(1);
        var plain = Reconstructor.ForPeriods(
            [42, 45, 48],
            new()
            {
                Max = 1920,
                FullScale = 1000,
                Sigma = 15,
            }
        );
        var calibrated = plain.WithCorrections(MadeUpCalibration.Of([42, 45, 48], 1920, offset: 0.001, ripple: 0.001, fullScale: 1000));
        int[][] counts =
        [
            .. new[] { 42, 45, 48 }.Select(period =>
                Enumerable.Range(0, 4000).Select(k => (int)((900.0 + k % 100) / period * 1000 + 15 * random.Gaussian()) % 1000).ToArray()
            ),
        ];
        int[][] longer = [.. counts.Select(column => Array.ConvertAll(column, count => count + added))];
        foreach (Reconstructor<double, double> decoder in new[] { plain, calibrated })
        {
            (float[] expected, float[] ofInts, float[] ofFloats) = (new float[4000], new float[4000], new float[4000]);
            decoder.ReconstructFrame(counts, null, 100, expected);
            decoder.ReconstructFrame(longer, null, 100, ofInts);
            decoder.ReconstructFrame([.. longer.Select(column => Array.ConvertAll(column, count => (float)count))], null, 100, ofFloats);
            Assert.Equal(expected, ofInts, (a, b) => Math.Abs(a - b) < 0.001);
            Assert.Equal(expected, ofFloats, (a, b) => Math.Abs(a - b) < 0.001);
        }
    }

    [Fact]
    public void AnInterruptedThreadFinishesItsFrameAndStaysInterrupted()
    {
        var random = new Random(1);
        var decoder = Reconstructor.ForFrequencies([3, 4], new() { Sigma = 0.04 });
        float[][] columns =
        [
            .. new[] { 0.3, 0.4 }.Select(turns =>
                Enumerable.Range(0, 500 * 500).Select(_ => (float)(turns + 0.05 * random.Gaussian())).ToArray()
            ),
        ];
        float[] expected = new float[500 * 500];
        decoder.ReconstructFrame(columns, 500, expected, options: new() { Threads = 2 });
        for (int trial = 0; trial < 10; trial++)
        {
            (float[] values, Exception? inFrame, Exception? afterwards) = (new float[expected.Length], null, null);
            var thread = new Thread(() =>
            {
                Thread.CurrentThread.Interrupt();
                inFrame = Record.Exception(() => decoder.ReconstructFrame(columns, 500, values, options: new() { Threads = 2 }));
                values = [.. values];
                afterwards = Record.Exception(() => Thread.Sleep(1));
            });
            thread.Start();
            thread.Join();
            Assert.Null(inFrame);
            Assert.True(expected.AsSpan().SequenceEqual(values));
            Assert.IsType<ThreadInterruptedException>(afterwards);
        }
    }
}
