using System.Numerics;

namespace RobustCrt.Tests.Decoding;

/// <summary>Integer declarations whose default plan has stages, on samples that no value explains.</summary>
public class FallbackTests
{
    private static readonly ReconstructorOptions<long> Turret = new()
    {
        Min = -409600,
        Max = 409600,
        FullScales = [4096, 4096],
    };

    [Fact]
    public void EveryEngineFindsTheLeastSquaresUnderNoiseOfAboutTheBound()
    {
        var random = new Random(37);
        int compared = 0;
        foreach (Engines<long, BigInteger> engines in Drawn(random, Effort.Of(48)).Build())
        {
            long[][] rows = [.. Enumerable.Range(0, 300).Select(_ => Noisy(engines.Spec, engines.ErrorBound, random))];
            Reconstructor<long, BigInteger> staged = (engines.Spec with { Method = ReconstructionMethod.MultiStage }).Runtime();
            Assert.Equal((staged.ErrorBound, staged.Method), (engines.ErrorBound, engines.Runtime.Method));
            foreach ((long[] row, var result) in rows.Zip(engines.Decode(rows)))
            {
                Reconstruction<BigInteger> alone = staged.Decode(row);
                Assert.Equal(alone.Status, result.Status);
                if (result.Status == ReconstructionStatus.Ok)
                {
                    Assert.Equal(alone.Value, result.Value);
                }
                else if (IsWithinExactRadius(engines, row))
                {
                    compared++;
                    BruteForce.AssertLeastSquares(WithWholeRange(engines), row, result.Folds);
                }
            }
        }

        Assert.True(compared > Effort.Of(48) * 30, $"Only {compared} samples were past the bound.");
    }

    [Fact]
    public void TheManualsTurretStaysNearItsPositionJustPastTheBound()
    {
        // The position 100,000 reads as 1167 and 666. Weights of 441 and 361 make errors of 55 and -55 counts a mean of 54.7.
        Reconstruction<long> result = Reconstructor.ForModuli([77824L, 86016], Turret).Decode(1222, 611);
        Assert.Equal((100054, ReconstructionStatus.Inconsistent), (result.Value, result.Status));
    }

    // The rows of the table in the design, whose counts of 20,000 are those of an exhaustive search.
    [Theory]
    [InlineData(35, 4096L, -409600L, 409600L, 77824, 86016)]
    [InlineData(2, null, 0L, 2000L, 190, 210)]
    [InlineData(2.5, null, null, null, 180, 220, 486, 513)]
    public void ItFailsAsRarelyAsASearchAndAsFailureRateSays(double sigma, long? counts, long? min, long? max, params int[] sizes)
    {
        const int Trials = 20_000;
        long[] moduli = [.. sizes.Select(size => (long)size)];
        double[] scales = [.. moduli.Select(modulus => (double)(modulus / (counts ?? modulus)))];
        Reconstructor<long, long> decoder = Reconstructor.ForModuli(
            moduli,
            new()
            {
                Min = min,
                Max = max,
                Sigma = sigma,
                FullScales = counts is null ? null : [.. moduli.Select(_ => (double)counts)],
            }
        );
        double[] periods = [.. moduli.Select(modulus => (double)modulus)];
        bool IsWrong(double value, long truth) => BruteForce.Around(value - truth, decoder.Period) > periods.Min() / 2;

        var random = new Random(38);
        (int wrong, int searched) = (0, 0);
        for (int trial = 0; trial < Trials; trial++)
        {
            long truth = random.NextInt64(decoder.Min, decoder.Max + 1);
            long[] row = [.. scales.Select(scale => (long)Math.Round(truth / scale + sigma * random.Gaussian()))];
            Reconstruction<long> result = decoder.Decode(row);
            wrong += IsWrong(result.Value, truth) ? 1 : 0;

            // The search is slow on a long circle, and a sample that is Ok and right needs no second opinion.
            double[] positions = [.. row.Zip(scales, (reading, scale) => reading * scale)];
            bool isPlain = result.Status == ReconstructionStatus.Ok && !IsWrong(result.Value, truth);
            searched += !isPlain && IsWrong(BruteForce.LeastSquares(periods, scales, positions, decoder.Min, decoder.Max), truth) ? 1 : 0;
        }

        Assert.InRange(wrong, 20, 1.2 * searched);
        Assert.InRange(decoder.FailureRate * Trials, wrong / 1.6, wrong * 1.6);
    }

    [Fact]
    public void ACircleWithoutSigmaAndADeclaredMethodKeepTheirStages()
    {
        string[] declarations =
        [
            "[Moduli(180, 220, 486, 513)]",
            "[Moduli(190, 210, Max = 2000, Method = ReconstructionMethod.MultiStage)]",
            "[Moduli(190, 210, Max = 2000)] [ModuliGroup(190, 210)]",
        ];
        static bool Searches(string attributes) =>
            new Compiler().GeneratedText($"using RobustCrt; {attributes} static partial class A {{ }}")[0].Contains("Kernel.Search(");

        Assert.DoesNotContain(declarations, Searches);
        Assert.True(Searches("[Moduli(180, 220, 486, 513, Sigma = 2)]"));
    }

    [Fact]
    public void WithSparesTheBestFitToTheReadingsThatAreThereIsTheLeastSquares()
    {
        var spec = new Spec<long>(190, 210, 230) { Max = 2000, Spares = 1 };
        Reconstruction<BigInteger> result = spec.Runtime().DecodeWithGaps(1000 % 190 + 3, 1000 % 210 - 3, null);
        Assert.Equal((1000, ReconstructionStatus.Inconsistent), (result.Value, result.Status));
    }

    [Fact]
    public void MoreThanEightReadingsFallBackOnASweep()
    {
        var spec = new Spec<long>(60, 84, 12, 24, 36, 72, 120, 168, 180) { Max = 2000 };
        Engines<long, BigInteger> engines = spec.Build();
        Assert.NotEqual(ReconstructionMethod.Lattice, engines.Runtime.Method);
        long[] row = BruteForce.Readings(spec.Sizes, 1000, [0, 0, 0, 0, 0, 0, 0, 4, -3]);
        Assert.Equal((1000, ReconstructionStatus.Inconsistent), (engines.Decode([row])[0].Value, engines.Decode([row])[0].Status));
    }

    [Fact]
    public void AHeaderThatCannotHoldTheSearchKeepsItsStagesAndSaysSo()
    {
        string header = Scratch
            .Tool("generate --name gears --moduli 77824 86016 94208 --full-scale 4096 --max 30000000")
            .Succeeded()
            .Output;
        Assert.Contains("has only the stages", header.Replace("\n// ", " "));
        Assert.Contains("gears_reconstruct", header);
    }

    /// <summary>Declarations with a range or a Sigma, on which stages reach the limit.</summary>
    internal static Spec<long>[] Drawn(Random random, int count)
    {
        Spec<long> Next(int k)
        {
            long factor = random.Next(4, 12);
            long[] moduli = [.. random.Moduli(2 + k % 3, 6000).Select(modulus => modulus * factor)];
            Spec<long> spec = random.WithRange(new Spec<long>(moduli) { Noise = random.Noise(moduli.Length) });
            return spec with { Sigma = spec.Max is null ? 1 : null };
        }

        bool HasFallback(Spec<long> spec) => spec.Runtime().Plan.Fallback is not null;
        return [.. Enumerable.Range(0, int.MaxValue).Select(Next).Where(HasFallback).Take(count)];
    }

    internal static long[] Noisy(Spec<long> spec, double sigma, Random random)
    {
        long truth = (spec.Min ?? 0) + random.NextInt64(spec.Max - (spec.Min ?? 0) + 1 ?? (long)BruteForce.Lcm(spec.Sizes));
        long[] errors = [.. spec.Sizes.Select((_, i) => (long)Math.Round(sigma * (spec.Noise?[i] ?? 1) * random.Gaussian()))];
        return BruteForce.Readings(spec.Sizes, truth, errors);
    }

    /// <summary>A mean may lie just past the end of a circle, so that range is searched a period further each way.</summary>
    private static Spec<long> WithWholeRange(Engines<long, BigInteger> engines)
    {
        long margin = engines.Runtime.Plan.Scheme.IsCircle ? engines.Spec.Sizes.Max() : 0;
        return engines.Spec with { Min = (long)engines.Runtime.Min - margin, Max = (long)engines.Runtime.Max + margin };
    }

    private static bool IsWithinExactRadius(Engines<long, BigInteger> engines, long[] row)
    {
        double[] periods = [.. engines.Spec.Sizes.Select(modulus => (double)modulus)];
        double[] spreads = engines.Spec.Noise ?? [.. periods.Select(_ => 1.0)];
        double[] positions = [.. row.Select(reading => (double)reading)];
        double best = BruteForce.LeastSquares(periods, spreads, positions, (double)engines.Runtime.Min, (double)engines.Runtime.Max);
        return Math.Sqrt(BruteForce.Cost(periods, spreads, positions, best)) < engines.Runtime.Plan.Fallback.Search.Nearest.ExactRadius;
    }
}
