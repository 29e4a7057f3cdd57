namespace RobustCrt.Tests.Plans;

/// <summary>The residual and the status of reals, against a search for the value that fits best.</summary>
public class ConsistencyTests
{
    private const double Min = -30;
    private const double Max = 70;

    private static readonly double[] Periods = [17, 23, 29, 37, 41];
    private static readonly double[] Noise = [1, 2, 0.5, 1, 3];

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void TheResidualIsTheWorstMisfitAtTheBestValueInRange(int count)
    {
        var spec = new Spec<double>(Periods[..count])
        {
            Min = Min,
            Max = Max,
            Noise = Noise[..count],
        };
        Reconstructor<double, double> decoder = spec.Runtime();
        foreach ((double truth, double[] errors) in Trials(decoder.ErrorBounds))
        {
            double expected = LeastWorstMisfit(truth, errors, decoder.ErrorBounds);
            Assert.Equal(expected, decoder.Decode(spec.Readings(truth, errors)).Residual, 1e-9);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void ReadingsAreOkExactlyWhenAValueInRangeFitsTheTolerance(int count)
    {
        var spec = new Spec<double>(Periods[..count]) { Min = Min, Max = Max };
        double tolerance = spec.Runtime().ErrorBound / 2;
        double[] tolerances = [.. Enumerable.Repeat(tolerance, count)];
        Reconstructor<double, double> decoder = (spec with { Tolerance = tolerance }).Runtime();
        var outcomes = new HashSet<bool>();
        foreach ((double truth, double[] errors) in Trials(decoder.ErrorBounds))
        {
            bool fits = LeastWorstMisfit(truth, errors, tolerances) <= 1;
            outcomes.Add(fits);
            Assert.Equal(fits, decoder.TryReconstruct(spec.Readings(truth, errors), out _));
        }

        Assert.Equal(2, outcomes.Count);
    }

    /// <summary>Both ends and the middle, with errors anywhere inside the bounds.</summary>
    private static IEnumerable<(double Truth, double[] Errors)> Trials(IReadOnlyList<double> bounds)
    {
        var random = new Random(1);
        double Error(double bound) => 0.99 * bound * (2 * random.NextDouble() - 1);
        double[] truths = [Min, (Min + Max) / 2, Max];
        for (int trial = 0; trial < 600; trial++)
        {
            yield return (truths[trial % truths.Length], [.. bounds.Select(Error)]);
        }
    }

    /// <summary>The worst misfit is convex in the value, so a ternary search finds its least.</summary>
    private static double LeastWorstMisfit(double truth, double[] errors, IReadOnlyList<double> bounds)
    {
        double Worst(double value) => errors.Select((error, i) => Math.Abs(truth + error - value) / bounds[i]).Max();

        double low = Min;
        double high = Max;
        while (high - low > 1e-12)
        {
            double third = (high - low) / 3;
            if (Worst(low + third) < Worst(high - third))
            {
                high -= third;
            }
            else
            {
                low += third;
            }
        }

        return Worst(low);
    }
}
