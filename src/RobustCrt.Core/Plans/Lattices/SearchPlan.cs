using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>How far a decoder must look around Babai's rounding to be sure of the consistent folding.</summary>
/// <param name="Axes">The basis.</param>
/// <param name="ErrorReach">How far errors within the bounds can move each coordinate.</param>
/// <param name="ConsistentTries">The tries for each coordinate that are sure to include a consistent folding, if there is one.</param>
/// <param name="ConsistentRadius">No consistent folding has a larger Q than this, in squared error levels.</param>
/// <param name="Nearest">What it does where there is none.</param>
internal sealed record SearchPlan(Axes Axes, double[] ErrorReach, int[] ConsistentTries, double ConsistentRadius, NearestPlan Nearest)
{
    /// <summary>With this much coverage, there is too little left to gain from another basis.</summary>
    private const double GoodCoverage = 0.95;

    /// <summary>The coverage that a lighter range must add to be worth its longer search.</summary>
    private const double WorthwhileCoverage = 0.05;

    /// <summary>The divisors of the range's level to try. Each costs another reduction.</summary>
    private static readonly int[] LighterRanges = [2, 4];

    public ReducedBasis Basis => Axes.Basis;

    /// <summary>The most tries in this basis. A circle looks for the least squares in it too.</summary>
    public int[] Tries => Axes.Space.Scheme.IsCircle ? [.. ConsistentTries.Zip(Nearest.Tries, Math.Max)] : ConsistentTries;

    public static SearchPlan For(ErrorLimit limit, ReadingBound[] bounds, CancellationToken cancellation)
    {
        FoldSpace space = limit.Space;
        Scheme scheme = space.Scheme;
        Rational LargestError(ReadingBound bound) => scheme.IsReal ? bound.Size / space.Unit : bound.LargestWholeError;
        double[] sizes = [.. bounds.Select(bound => LargestError(bound).ToDouble())];
        Axes axes = scheme.IsCircle ? new(space, limit.Basis) : BestCovering(limit, sizes, cancellation);
        double[] errorReach = ReachOf(axes, sizes);

        // Rounding may move a real coordinate by the allowance's share of a half. The errors give up only their own share.
        double RoundingReach(int j) => scheme.IsReal ? Limits.RoundingAllowance * Math.Max(0, 0.5 - errorReach[j]) : 0;

        return new(
            axes,
            errorReach,
            axes.Each(j => axes.Tries(axes.RangeReach[j] + errorReach[j] + RoundingReach(j))),
            (LargestMisfit(space, sizes) + axes.Basis.RangeAllowance) * Axes.RoundingHeadroom,
            scheme.IsCircle ? NearestPlan.OnCircle(axes) : NearestPlan.OnRange(axes, limit.Level, cancellation)
        );
    }

    /// <summary>The same for code that is wrong by a little.</summary>
    /// <param name="share">Its bounds are wider by this share, and its coordinates may be off by this share of a half.</param>
    /// <param name="end">Its range is longer by this at each end, in the value's unit.</param>
    public SearchPlan Loosened(double share, double end)
    {
        double growth = 1 + share + 2 * end / (Axes.Space.Scheme.Length?.ToDouble() ?? double.PositiveInfinity);
        return this with
        {
            ConsistentTries = Axes.Each(j => Axes.Tries((Axes.RangeReach[j] + ErrorReach[j]) * growth + share / 2)),
            ConsistentRadius = Square(Math.Sqrt(ConsistentRadius) * growth + Math.Sqrt(Basis.Squares.Sum()) * share / 2),
        };
    }

    /// <summary>Whether the candidate reached by these tries, one for each coordinate, can ever be the consistent one.</summary>
    public bool MayBeConsistent(int[] tries)
    {
        double LeastCost(int attempt, int j) => Basis.Squares[j] * Square(Math.Max(0, attempt / 2.0 - Axes.FixedPointError));
        return AreAmong(tries, ConsistentTries) && tries.Select(LeastCost).Sum() <= ConsistentRadius;
    }

    /// <summary>Whether it can be the one of least squares, on a circle.</summary>
    public bool MayBeNearest(int[] tries) => AreAmong(tries, Nearest.Tries);

    private static bool AreAmong(int[] tries, int[] counts) => Enumerable.Range(0, tries.Length).All(j => tries[j] < counts[j]);

    private static double Square(double x) => x * x;

    /// <summary>Errors move a coordinate furthest at a corner of their box.</summary>
    private static double[] ReachOf(Axes axes, double[] bounds) =>
        axes.Each(j => Vectors.SumOfMagnitudes(Vectors.Scale(axes.Slopes[j], bounds)));

    /// <summary>Weighing the range less often lets the first try cover more, but lengthens the search behind it.</summary>
    private static Axes BestCovering(ErrorLimit limit, double[] bounds, CancellationToken cancellation)
    {
        Axes Weighing(int divisor) => new(limit.Space, new(limit.Space, limit.Basis.Vectors, limit.Level / divisor, cancellation));

        // The share of the bounds within which the first try is always right.
        double Coverage(Axes axes) =>
            Math.Max(0, Math.Min(1, ReachOf(axes, bounds).Select((reach, j) => (0.5 - axes.RangeReach[j]) / reach).Min()));

        Axes best = Weighing(1);
        for (int i = 0; i < LighterRanges.Length && Coverage(best) < GoodCoverage; i++)
        {
            Axes lighter = Weighing(LighterRanges[i]);
            best = Coverage(lighter) > Coverage(best) + WorthwhileCoverage ? lighter : best;
        }

        return best;
    }

    /// <summary>The largest sum of squares that errors within the bounds leave around their mean: it is at a corner.</summary>
    private static double LargestMisfit(FoldSpace space, double[] bounds)
    {
        double[] spreads = [.. space.Spreads.Select(spread => spread.ToDouble())];
        double squares = Vectors.SquaredLength(Vectors.Divide(bounds, spreads));
        if (space.Length is not null)
        {
            return squares;
        }

        // Bit i of a corner is the sign of error i. The corner that pulls the mean least leaves the most around it.
        double Error(int corner, int i) => (corner >> i & 1) == 1 ? bounds[i] : -bounds[i];
        double Pull(int corner) => spreads.Select((spread, i) => Error(corner, i) / Square(spread)).Sum();
        double leastPull = Enumerable.Range(0, 1 << space.Count).Min(corner => Math.Abs(Pull(corner)));
        double totalWeight = spreads.Sum(spread => 1 / Square(spread));
        return squares - Square(leastPull) / totalWeight;
    }
}
