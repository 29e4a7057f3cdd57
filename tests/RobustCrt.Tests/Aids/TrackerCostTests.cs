namespace RobustCrt.Tests.Aids;

/// <summary>
/// The tracker's choice between staying and jumping, against the costs that docs/noise.md gives. It has settled on -746, which
/// reads as 154 and 134. Then come 164 and 124, which are 344 exactly, or -746 with errors of 10 and -10.
/// </summary>
public class TrackerCostTests
{
    private const double Sigma = 1.7;
    private const double Step = 2;
    private const double Settled = -746;
    private const double Other = 344;
    private const double CostOfStaying = 2 * 10 * 10 / (Sigma * Sigma);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2.4)]
    [InlineData(2.6)]
    [InlineData(10)]
    public void TheCheaperHistoryWinsAndANarrowWinIsTheMargin(double time)
    {
        var tracker = SettledTracker();
        tracker.Elapse(time / 2);
        tracker.Elapse(time / 2);
        TrackedValue<double> result = tracker.Update(164, 124);

        double lead = CostOfJumping(time) - CostOfStaying;
        Assert.Equal(lead > 0 ? Settled : Other, result.Value, 1e-9);
        Assert.Equal(lead > 0 ? ReconstructionStatus.Inconsistent : ReconstructionStatus.Ok, result.Status);
        Assert.Equal(Math.Max(0, lead), result.Margin, 1e-9);
    }

    [Theory]
    [InlineData(1, Settled)]
    [InlineData(2, Other)]
    public void InvalidSamplesLetTimePass(int invalid, double expected)
    {
        var tracker = SettledTracker();
        for (int k = 0; k < invalid; k++)
        {
            Assert.Equal(ReconstructionStatus.InvalidInput, tracker.Update(double.NaN, double.NaN).Status);
        }

        Assert.Equal(expected, tracker.Update(164, 124).Value, 1e-9);
    }

    /// <summary>After one unit of time, staying leads by 10.7. A guess of the other value adds (890 / spread)² to staying.</summary>
    [Theory]
    [InlineData(Other, 260, Other)]
    [InlineData(Other, 290, Settled)]
    [InlineData(double.NaN, 1, Settled)]
    [InlineData(double.PositiveInfinity, 1, Settled)]
    public void AGuessAddsItsSquaredDistance(double guess, double spread, double expected) =>
        Assert.Equal(expected, SettledTracker().Update([164, 124], guess, spread).Value, 1e-9);

    [Fact]
    public void AGuessProposesAFoldingThatNoHistoryHas() =>
        Assert.Equal(Settled, Decoder().CreateTracker(Step).Update([164, 124], Settled, spread: 10).Value, 1e-9);

    [Fact]
    public void ARivalKeepsItsCostUntilItWins()
    {
        // After one such sample the jump trails by 10.7, and a second costs the settled history another 69.
        var tracker = SettledTracker();
        Assert.Equal(Settled, tracker.Update(164, 124).Value, 1e-9);
        Assert.Equal(Other, tracker.Update(164, 124).Value, 1e-9);
    }

    [Fact]
    public void BadStepsAndTimesAreRefused()
    {
        Assert.All(new[] { 0, -1, double.NaN }, step => Assert.Throws<ArgumentOutOfRangeException>(() => Decoder().CreateTracker(step)));
        Assert.All(new[] { -1, double.NaN, double.PositiveInfinity }, time =>
            Assert.Throws<ArgumentOutOfRangeException>(() => SettledTracker().Elapse(time))
        );
    }

    /// <summary>The mean of two readings has the deviation σ / √2, so the difference of two means has σ.</summary>
    private static double CostOfJumping(double time) => 9 * Math.Log(1 + Math.Pow(890 / (Step * time + Sigma), 2) / 8);

    private static Reconstructor<double, double> Decoder() => Reconstructor.ForPeriods([180, 220], new() { Min = -1000, Sigma = Sigma });

    private static Reconstructor<double, double>.Tracker SettledTracker()
    {
        var tracker = Decoder().CreateTracker(Step);
        for (int k = 0; k < 20; k++)
        {
            tracker.Update(154, 134);
        }

        return tracker;
    }
}
