using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// How a lattice decoder finds the folding of least squares where none is consistent. On a circle it tries the neighbours of
/// its first rounding. On a range it tries lines of foldings, in a basis that is reduced for errors as large as those of noise.
/// </summary>
/// <param name="Axes">The basis.</param>
/// <param name="Tries">For each coordinate, the tries that are sure to include the answer within the radius. A line needs only one.</param>
/// <param name="ExactRadius">The answer is found wherever the root of its summed squared misfits is within this level.</param>
internal sealed record NearestPlan(Axes Axes, int[] Tries, double ExactRadius)
{
    /// <summary>Widens what later coordinates can win back, because fixed point may misjudge each of them.</summary>
    private const double GainHeadroom = 1 + 32 * Axes.FixedPointError;

    /// <summary>A heavier range lengthens the basis, so a weight aims this far past what the last one asked for.</summary>
    private const double Overshoot = 1.5;

    /// <summary>Noise lies about this share of the covering radius from its folding, and a range of that weight leaves the fewest lines.</summary>
    private const double UsualShare = 0.5;

    /// <summary>Each step down leaves the radius within a tenth of the largest that is affordable.</summary>
    private const double RadiusStep = 0.9;

    /// <summary>A sweep has to be exact to this many times the limit, or it would not serve errors that are just past it.</summary>
    private const double LeastSweepRadius = 2;

    /// <summary>Even two lines, with the ends and their basis, cost as much as a sweep of this many folds.</summary>
    private const int LeastFewFolds = 16;

    /// <summary>The sweep that is used instead, where the range is short.</summary>
    public SweepPlan? Sweep { get; init; }

    /// <summary>How far the answer may lie from the centre of its line, in copies of the first basis vector. Unlike tries, it has no cap.</summary>
    public double LineReach { get; init; }

    /// <summary>
    /// Try t costs at least ⌊t² / 4⌋ squared lengths more than the first, and can win back no more than
    /// the rounding of the coordinates still to come. In fixed point the second try may be the nearest.
    /// </summary>
    public static NearestPlan OnCircle(Axes axes)
    {
        int TriesAt(int j)
        {
            double gain = axes.Basis.Squares.Take(j).Sum() / 4 * GainHeadroom;
            int tries = axes.Space.Scheme.IsReal ? 1 : 2;
            while (tries * tries / 4 * axes.Basis.Squares[j] < gain)
            {
                tries++;
            }

            return tries;
        }

        return new(axes, axes.Each(TriesAt), double.PositiveInfinity);
    }

    public static NearestPlan OnRange(Axes first, Rational limit, CancellationToken cancellation)
    {
        FoldSpace space = first.Space;
        SweepPlan? sweep = SweepPlan.For(space.Scheme);
        if (sweep?.Last <= FewFolds(space.Scheme) && sweep.ExactRadius >= LeastSweepRadius * limit.ToDouble())
        {
            return new(first, first.Each(_ => 1), sweep.ExactRadius) { Sweep = sweep };
        }

        // A range of one value has only its ends to try.
        if (space.Length?.Sign == 0)
        {
            return new(first, first.Each(_ => 1), double.PositiveInfinity);
        }

        // Babai's rounding leaves a Q of at most a quarter of the squares. Once the range weighs that much, its value is in range.
        ReducedBasis basis = first.Basis;
        double Rounded() => Math.Sqrt(basis.Squares.Sum() / 4);
        ReducedBasis Weighing(double level) => new(space, basis.Vectors, Rational.Exactly(level), cancellation);
        while (Rounded() > Math.Sqrt(basis.RangeAllowance))
        {
            basis = Weighing(Overshoot * Rounded());
        }

        return Affordable(new Axes(space, Weighing(UsualShare * Rounded())), covering: Rounded());
    }

    /// <summary>A sweep of this many folds costs a vector about as much as the lines that noise makes it visit. Those cost integers more.</summary>
    private static int FewFolds(Scheme scheme) => Math.Max(LeastFewFolds, (scheme.IsReal ? 3 : 4) * scheme.Count * scheme.Count);

    /// <summary>The lines that a search may cost: 128 for two readings, 1024 for three, and four times more for each further one.</summary>
    private static long Budget(int readings) => readings <= 3 ? 1 << (3 * readings + 1) : 1 << (2 * readings + 4);

    /// <summary>
    /// A range can leave holes that no value's readings come near. Least squares across such a hole is an
    /// integer program whose cost grows with the range, so the search stops at a fixed number of lines.
    /// </summary>
    /// <param name="axes">The basis to search in.</param>
    /// <param name="covering">No readings are further than this level from the nearest value in range.</param>
    private static NearestPlan Affordable(Axes axes, double covering)
    {
        double[] spreads = [.. axes.Space.Spreads.Select(spread => spread.ToDouble())];
        double PerLevel(int j) => Vectors.Length(Vectors.Scale(axes.Slopes[j], spreads)) * Axes.RoundingHeadroom;
        double Reach(int j, double radius) => axes.RangeReach[j] + radius * PerLevel(j);
        NearestPlan Within(double radius) =>
            new(axes, axes.Each(j => j == 0 ? 1 : axes.Tries(Reach(j, radius))), radius) { LineReach = Reach(0, radius) };

        // The range alone may need more than the budget, and no radius can cost less than that.
        long affordable = Math.Max(Budget(axes.Space.Count), Axes.Candidates(Within(0).Tries));
        NearestPlan plan = Within(covering) with { ExactRadius = double.PositiveInfinity };
        while (Axes.Candidates(plan.Tries) > affordable)
        {
            plan = Within(RadiusStep * Math.Min(covering, plan.ExactRadius));
        }

        return plan;
    }
}
