using static RobustCrt.ReconstructionStatus;

namespace RobustCrt.Tests.Decoding;

public class RealTests
{
    private static readonly Spec<double> Fringes = new(70, 64, 59)
    {
        AreFrequencies = true,
        Span = 1920,
        FullScale = 2 * Math.PI,
    };
    private static readonly Spec<double> Turret = new(19.0 / 200, 21.0 / 200)
    {
        Min = -0.5,
        Max = 0.5,
        FullScale = 1,
    };

    [Fact]
    public void ATurretParkedOnAStopNeverReadsAsTheOtherEnd()
    {
        var random = new Random(1);
        double Noise(int teeth) => (2 * random.NextDouble() - 1) * 0.05 / teeth;
        Spec<double>[] specs = [Turret, Turret with { Method = ReconstructionMethod.SingleStage }];
        foreach (Engines<double, double> engines in specs.Build())
        {
            foreach (double end in new[] { -0.5, 0.5 })
            {
                double[][] rows = [.. Enumerable.Range(0, Effort.Of(5000)).Select(_ => Turret.Readings(end, [Noise(19), Noise(21)]))];
                Assert.All(engines.Decode(rows), result =>
                {
                    Assert.Equal(Ok, result.Status);
                    Assert.Equal(end, result.Value, 0.05 / 200);
                });
            }
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.0)]
    public void ATurretBetweenWholeTeethIsOk(double? tolerance)
    {
        double[] positions = [.. Enumerable.Range(0, 20_001).Select(k => k / 20_000.0 - 0.5)];
        Engines<double, double> engines = (Turret with { Tolerance = tolerance }).Build();
        var results = engines.Decode(positions.Select(position => Turret.Readings(position, [0, 0])));
        Assert.All(results.Zip(positions), pair =>
            Assert.True(pair.First.Status == Ok && Math.Abs(pair.First.Value - pair.Second) < 1e-14, $"{pair}")
        );
    }

    [Fact]
    public void BacklashAcrossAToothBoundaryIsHarmless()
    {
        var spec = new Spec<double>(15.0 / 140, 22.0 / 140)
        {
            Min = 0,
            Max = 1,
            FullScale = 1,
        };
        var trials = (
            from tooth in Enumerable.Range(0, 141)
            from play in new[] { -0.2, -0.01, 0.01, 0.2 }
            select (Position: tooth / 140.0, Play: play)
        ).ToArray();
        var rows = trials.Select(trial => spec.Readings(trial.Position, [trial.Play / 15, -trial.Play / 22]));
        var results = spec.Build().Decode(rows);
        Assert.All(results.Zip(trials), pair =>
            Assert.True(pair.First.Status == Ok && Math.Abs(pair.First.Value - pair.Second.Position) <= 0.2 / 140, $"{pair}")
        );
    }

    [Fact]
    public void ThePapersMethodsWorkOnReals()
    {
        var random = new Random(3);
        ReconstructionMethod[] methods = [ReconstructionMethod.SingleStage, ReconstructionMethod.TwoStage, ReconstructionMethod.MultiStage];
        Spec<double>[] specs =
        [
            .. Enumerable.Range(0, Effort.Of(30)).Select(k => random.Reals(2 + k % 4) with { Method = methods[k % 3] }),
        ];
        Assert.All(specs.Build(), engines => engines.AssertAtCorners(random, 200));

        // Section V's moduli in hundredths.
        var hundredths = new Spec<double>(1.35, 1.8, 1.62);
        Assert.Equal(0.0675, (hundredths with { Method = ReconstructionMethod.SingleStage }).Runtime().ErrorBound, 1e-15);
        Assert.Equal(0.1125, (hundredths with { Groups = [new object[] { 1.35, 1.8 }] }).Build().ErrorBound, 1e-15);
    }

    [Fact]
    public void AReadingThatIsNotFiniteMarksOnlyItsOwnElement()
    {
        const int Spacing = 20;
        double[] notFinite = [double.NaN, double.PositiveInfinity, double.NegativeInfinity];
        Spec<double>[] specs =
        [
            Fringes,
            Turret,
            Fringes with
            {
                Method = ReconstructionMethod.MultiStage,
            },
            new(97, 83, 64, 51, 40) { AreFrequencies = true },
        ];
        foreach (Engines<double, double> engines in specs.Build())
        {
            double[][] rows = [.. Enumerable.Range(0, 203).Select(_ => engines.Spec.Readings(0.25, new double[engines.Spec.Count]))];
            for (int k = 0; k < rows.Length; k += Spacing)
            {
                int reading = k / Spacing % engines.Spec.Count;
                rows[k][reading] = notFinite[k % 3];
            }

            (float[] values, ReconstructionStatus[] statuses) = engines.Floats(rows);
            Assert.All(engines.Decode(rows), (result, k) =>
            {
                bool isSpoilt = k % Spacing == 0;
                Assert.All([result.Status, statuses[k]], status => Assert.Equal(isSpoilt ? InvalidInput : Ok, status));
                Assert.All([result.Value, values[k]], value => Assert.Equal(isSpoilt ? double.NaN : 0.25, value, 1e-4));
                Assert.Equal(isSpoilt, double.IsNaN(result.Residual));
            });
        }
    }

    [Fact]
    public void NegativeAndUnreducedReadingsAreFine()
    {
        // Whole degrees stay exact in a float however many turns are added.
        Engines<double, double> engines = (Fringes with { FullScale = 360 }).Build();
        var random = new Random(4);
        double[] MovedRow(int k)
        {
            int mostTurns = k < 250 ? 2 : 40_000;
            return [.. Fringes.Sizes.Select(frequency => k * frequency % 360 + 360 * random.Next(-mostTurns, mostTurns))];
        }

        double[][] moved = [.. Enumerable.Range(0, 500).Select(MovedRow)];
        float[] floats = engines.Floats(moved).Values;
        Assert.All(engines.Decode(moved), (result, k) =>
        {
            Assert.Equal(0, engines.Distance(result.Value, k * 1920.0 / 360), 1e-10);
            Assert.Equal(0, engines.Distance(floats[k], k * 1920.0 / 360), 1e-3);
        });

        double[] extreme = [double.MaxValue, -1e300, 5e-324];
        Assert.All(engines.Decode([extreme]), result => Assert.InRange(result.Value, 0, 1920));
    }

    [Fact]
    public void FloatBatchesComputeInDoubleWhereFloatWouldEatTheGuarantee()
    {
        var fine = new Spec<double>(4096, 4095) { AreFrequencies = true };
        string Code(Spec<double> spec) => new Compiler().GeneratedText($"using RobustCrt; {spec} partial class C {{ }}")[0];
        Assert.Contains("computes in float", Code(Fringes));
        Assert.DoesNotContain("computes in float", Code(fine with { Sizes = [65536, 65535] }));
        fine.Build().AssertAtCorners(new Random(5), 4000);
    }

    [Fact]
    public void ValuesOnACircleStayBelowItsEnd()
    {
        Engines<double, double> engines = (Fringes with { Min = -0.1 }).Build();
        double[][] rows = [.. Enumerable.Range(-100, 200).Select(k => Fringes.Readings(-0.1 + k * Math.Abs(k) * 1e-8, [0, 0, 0]))];
        double min = (double)engines.Constant("Min");
        double max = (double)engines.Constant("Max");
        double[] values = [.. engines.Decode(rows).Select(result => result.Value), .. engines.Floats(rows).Values];
        Assert.All(values, value => Assert.True(value >= min && value < max, $"{value}"));
    }
}
