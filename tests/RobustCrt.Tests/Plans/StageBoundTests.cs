using static RobustCrt.ReconstructionMethod;

namespace RobustCrt.Tests.Plans;

public class StageBoundTests
{
    [Fact]
    public void Corollary5GivesAGroupWhatTheReferenceLeaves()
    {
        // G_1 = 8 / 4 and G_2 = 99 / 4. The lcms 120 and 2772 share 12, so G = 3, and the second group gets 12 / 2 − min(G_1, G).
        var spec = new Spec<long>(24, 40, 396, 693) { Groups = [Group(24, 40), Group(396, 693)] };
        Assert.Equal([2, 2, 4, 4], spec.Runtime().ErrorBounds);
    }

    [Fact]
    public void ScalingAllNoiseAlikeLeavesEachReadingsBound()
    {
        // The bounds are those of Remark 1 and Example 7.
        var oneStage = new Spec<long>(20, 45, 30) { Method = SingleStage, Noise = [2, 2, 2] };
        var twoStages = new Spec<long>(560, 480, 210) { Groups = [Group(560, 480), Group(210)], Noise = [2, 2, 2] };
        Assert.Equal([2.5, 5, 2.5], oneStage.Runtime().ErrorBounds);
        Assert.Equal([20, 20, 52.5], twoStages.Runtime().ErrorBounds);
    }

    [Fact]
    public void UnequalNoiseSharesOutHalfOfTheGcd()
    {
        // Theorem 1 keeps the difference of the errors below 20 / 2, which is split 3 to 1.
        var spec = new Spec<long>(180, 220) { Method = SingleStage, Noise = [3, 1] };
        Assert.Equal([7.5, 2.5], spec.Runtime().ErrorBounds);
    }

    [Theory]
    [InlineData(SingleStage, 2)]
    [InlineData(MultiStage, 2)]
    [InlineData(MultiStage, 0.5)]
    public void ARangeThatNearlyClosesTheCircleLowersTheBoundToTheLimit(ReconstructionMethod method, double noise)
    {
        // The period is 1980, so the ends are 6 apart around the circle.
        const long Max = 1974;
        double limit = BruteForce.Limit([180, 220], [noise, noise], Max, circle: false).Level;
        Reconstructor decoder = new Spec<long>(180, 220)
        {
            Method = method,
            Max = Max,
            Noise = [noise, noise],
        }.Runtime();
        Assert.Equal(limit, decoder.ErrorBound);

        // One stage bounds each reading apart, and one reading is enough to tell the ends apart. The other keeps 20 / 4.
        double second = method == SingleStage ? 5 : limit * noise;
        Assert.Equal([limit * noise, second], decoder.ErrorBounds);
    }

    private static object[] Group(params object[] members) => members;
}
