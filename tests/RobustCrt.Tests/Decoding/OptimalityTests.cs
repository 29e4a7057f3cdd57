using System.Numerics;

namespace RobustCrt.Tests.Decoding;

/// <summary>Both halves of "optimal": everything under the limit decodes, and at the limit two values have the same readings.</summary>
public class OptimalityTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void IntegersReachTheLimit(int seed)
    {
        var random = new Random(seed);
        const int Longest = 6000;
        long[] Unrelated(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextInt64(60, 900))];
        Spec<long> Next(int count)
        {
            long[] moduli = random.Next(2) == 0 ? random.Moduli(count, Longest) : Unrelated(count);
            double[]? noise = random.Noise(count);
            ReconstructionMethod method = random.Next(2) == 0 ? ReconstructionMethod.Auto : ReconstructionMethod.Lattice;
            return random.WithRange(new Spec<long>(moduli) { Noise = noise, Method = method }, Longest);
        }

        Spec<long>[] specs = [.. Enumerable.Range(0, Effort.Of(50)).Select(k => Next(2 + k % 5))];
        foreach (Engines<long, BigInteger> engines in specs.Build())
        {
            double length = (double)engines.Runtime.Max - (double)engines.Runtime.Min;
            double period = (double)engines.Runtime.Period;
            bool isCircle = length + 1 == period;
            double[] periods = [.. engines.Spec.Sizes.Select(m => (double)m)];
            double[] spreads = engines.Spec.Noise ?? [.. periods.Select(_ => 1.0)];
            AssertCollision(engines.Runtime, periods, spreads, isCircle ? null : length, period);
            Assert.Equal(engines.ErrorLimit, engines.ErrorBound);
            engines.AssertAtCorners(random, 400);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RealsReachTheLimit(int seed)
    {
        var random = new Random(seed);
        Spec<double>[] specs = [.. Enumerable.Range(0, Effort.Of(35)).Select(k => random.Reals(2 + k % 7))];
        foreach (Engines<double, double> engines in specs.Build())
        {
            // The sweep's cost doubles with each reading.
            Spec<double> spec = engines.Spec;
            if (spec.Count <= 6)
            {
                AssertCollision(engines.Runtime, spec.Periods(), spec.Spreads(), spec.Max - spec.Min, engines.Runtime.Period);
            }

            Assert.Equal(engines.ErrorLimit, engines.ErrorBound);
            engines.AssertAtCorners(random, 400);
        }
    }

    [Fact]
    public void PeriodsWithNoCommonOneReachTheLimit()
    {
        Engines<double, double> engines = new Spec<double>(1, Math.Sqrt(2), Math.PI) { Min = -40, Max = 60 }.Build();
        Assert.Equal(double.PositiveInfinity, engines.Constant("Period"));
        Assert.Equal(double.PositiveInfinity, engines.Runtime.Period);
        AssertCollision(engines.Runtime, engines.Spec.Sizes, [1, 1, 1], 100, double.PositiveInfinity);
        engines.AssertAtCorners(new Random(1), 1000);
    }

    [Theory]
    [InlineData(4.5, null, 180, 220, 486, 513)]
    [InlineData(35, null, 560, 480, 210)]
    [InlineData(59, null, 1888, 2065, 2240)]
    [InlineData(100.5, 20000, 2801, 2603, 2399)]
    public void KnownLimits(double limit, int? max, params int[] moduli)
    {
        var spec = new Spec<long>([.. moduli.Select(m => (long)m)]) { Max = max };
        Assert.Equal(limit, spec.Runtime().ErrorLimit);
    }

    [Fact]
    public void AutoUsesStagesOnlyWhereTheyReachTheLimit()
    {
        Assert.Equal(ReconstructionMethod.TwoStage, new Spec<long>(180, 220, 486, 513).Runtime().Method);
        Assert.Equal(ReconstructionMethod.Lattice, new Spec<long>(560, 480, 210).Runtime().Method);
    }

    /// <summary>
    /// Builds the two values and their errors from the sweep's answer, and checks that their readings really
    /// are the same.
    /// </summary>
    private static void AssertCollision(Reconstructor decoder, double[] periods, double[] spreads, double? length, double period)
    {
        (double level, double[] shift) = BruteForce.Limit(periods, spreads, length ?? period, length is null);
        Assert.True(
            Math.Abs(decoder.ErrorLimit / level - 1) < 1e-8,
            $"{decoder}, but the sweep finds {level} for {string.Join(", ", periods)}"
        );

        double apart = Math.Max(shift.Select((x, i) => x - 2 * level * spreads[i]).Max(), 0);
        double[] errors = [.. shift.Select(x => (x - apart) / 2)];
        Assert.True(apart <= (length ?? double.PositiveInfinity) * (1 + 1e-9) + 1e-9);
        Assert.Contains(shift, x => x != 0);
        for (int i = 0; i < periods.Length; i++)
        {
            Assert.True(Math.Abs(errors[i]) <= decoder.ErrorLimit * spreads[i] * (1 + 1e-7));
            double firstReading = 0 - errors[i];
            double secondReading = apart + errors[i];
            Assert.Equal(0, BruteForce.Around(secondReading - firstReading, periods[i]) / periods[i], 1e-9);
        }
    }
}
