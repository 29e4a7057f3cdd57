namespace RobustCrt.Tests.Delivery;

/// <summary>The figures that docs/recipes.md states beside its examples.</summary>
public class RecipeTests
{
    private static readonly double[] Rates = [700, 900, 1100];

    [Fact]
    public void TheTurnsAreRightUnderPlayOf35Counts()
    {
        double[] periods = [1, 56.0 / 55, 57.0 / 55];
        var encoder = Reconstructor.ForPeriods(
            periods,
            new()
            {
                Min = -1596,
                FullScale = 4096,
                Noise = [1, 100, 100],
            }
        );
        var random = new Random(1);
        double[] folds = new double[3];
        for (int trial = 0; trial < 5000; trial++)
        {
            double truth = (trial % 2 == 0 ? 3000 : 0.01) * (random.NextDouble() - 0.5);
            double[] readings = [.. periods.Select((period, i) => truth / period % 1 * 4096 + (i == 0 ? 0 : 70 * random.Next(2) - 35))];
            encoder.FindFolds(readings, folds);
            Assert.Equal(Math.Floor(truth), folds[0]);
        }
    }

    [Fact]
    public void FalsePairingsPassAsOftenAsTheFormulaSays()
    {
        const int Trials = 400_000;
        var radar = Reconstructor.ForModuli([251, 281, 311], new() { Max = 3000, Tolerance = 1 });
        var random = new Random(1);
        int passed = Enumerable
            .Range(0, Trials)
            .Count(_ => radar.Decode(random.Next(251), random.Next(281), random.Next(311)).Status == ReconstructionStatus.Ok);

        // The count has a standard deviation of 3%.
        Assert.InRange(passed / (Trials * 3001.0 * 19 / 21_935_141), 0.9, 1.1);
    }

    [Fact]
    public void ARealToneIsFoundUnderErrorsBelow25Hz()
    {
        var decoder = Reconstructor.ForPeriods(Rates, new() { Max = 3000 });
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            double tone = 3000 * random.NextDouble();
            double[] aliases = [.. Aliases(tone).Select(alias => alias + 24.9 * (2 * random.Next(2) - 1))];
            double found = Enumerable
                .Range(0, 8)
                .Select(signs => decoder.Decode([.. aliases.Select((alias, i) => (signs >> i & 1) == 0 ? alias : -alias)]))
                .MinBy(result => result.Residual)
                .Value;
            Assert.InRange(found - tone, -50, 50);
        }

        Assert.All(Aliases(150).Zip(Aliases(2000)), pair => Assert.Equal(50, Math.Abs(pair.First - pair.Second)));
        Assert.Equal(Aliases(3700), Aliases(2600));
        Assert.Equal(3700, Enumerable.Range(0, 3700).Select(tone => string.Join(" ", Aliases(tone))).Distinct().Count());
    }

    private static IEnumerable<double> Aliases(double tone) => Rates.Select(rate => Math.Abs(Math.IEEERemainder(tone, rate)));
}
