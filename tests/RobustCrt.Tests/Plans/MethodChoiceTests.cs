using static RobustCrt.ReconstructionMethod;

namespace RobustCrt.Tests.Plans;

public class MethodChoiceTests
{
    [Fact]
    public void TwoStageAcceptsTwoDeclaredStagesButNotThree()
    {
        // Example 6's moduli. Its three stages have a least bound of 64 / 4, and so do these two.
        var spec = new Spec<long>(192, 288, 216, 360, 320, 448) { Method = TwoStage };
        Spec<long> two = spec with { Groups = [Group(192, 288, 216, 360), Group(320, 448)] };
        Spec<long> three = spec with { Groups = [Group(Group(192, 288), Group(216, 360)), Group(320, 448)] };
        Assert.Equal(16, two.Runtime().ErrorBound);
        Assert.Contains("contradicts the declared groups", Assert.Throws<ArgumentException>(() => three.Runtime()).Message);
    }

    [Fact]
    public void LatticeIsKeptWhereStagesWouldReachTheLimitToo() =>
        Assert.Equal(
            Lattice,
            new Spec<long>(180, 220) { Method = Lattice }
                .Runtime()
                .Method
        );

    private static object[] Group(params object[] members) => members;
}
