using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// How far a decoder must look around Babai's rounding. It fixes one coordinate of the reduced basis
/// at a time, last first, and tries whole numbers outwards from the nearest: try number t (from 0)
/// lies at least t / 2 away. So a candidate within s of its centre is among the first ⌊2s⌋ + 1 tries.
/// </summary>
internal sealed class SearchPlan
{
    /// <summary>The most by which integer code, which works in fixed point, may misjudge a coordinate.</summary>
    public const double FixedPointError = 1.0 / 256;

    private readonly double _slack;
    private readonly double[] _rangeReach;
    private readonly double[] _errorReach;
    private readonly double[] _dualLengths;

    private SearchPlan(FoldSpace space, ReducedBasis basis, double[] bounds)
    {
        Space = space;
        Basis = basis;

        // For reals an error at the bound itself is outside the guarantee, and must not cost another try.
        _slack = space.Scheme.IsReal ? -1e-12 : FixedPointError;
        BigInteger[][] byReading =
        [
            .. space.Periods.Select((_, i) => basis.Coordinates([.. space.Periods.Select((_, j) => new BigInteger(i == j ? 1 : 0))])),
        ];
        Numerators = [.. basis.Vectors.Select((_, j) => byReading.Select(column => column[j]).ToArray())];
        Slopes = [.. Numerators.Select((row, j) => row.Select(part => Rational.Quotient(part, basis.Denominator(j))).ToArray())];

        double half = space.Length.GetValueOrDefault().ToDouble() / 2;
        double[] spreads = [.. space.Spreads.Select(spread => spread.ToDouble())];
        _rangeReach = [.. Numerators.Select((row, j) => half * Math.Abs(Rational.Quotient(Integers.Sum(row), basis.Denominator(j))))];
        _errorReach = [.. Slopes.Select(row => row.Select((slope, i) => Math.Abs(slope) * bounds[i]).Sum())];
        _dualLengths = [.. Slopes.Select(row => Math.Sqrt(row.Select((slope, i) => slope * spreads[i]).Sum(part => part * part)))];

        // Rounding may move a real coordinate by the allowance's share of a half. The errors give up only their own share.
        double Unpaid(int j) => space.Scheme.IsReal ? Limits.RoundingAllowance * Math.Max(0, 0.5 - _errorReach[j]) : 0;
        ConsistentTries = [.. _rangeReach.Select((reach, j) => Tries(reach + _errorReach[j] + Unpaid(j)))];
        ConsistentRadius = (LargestMisfit(bounds, spreads) + basis.RangeAllowance) * 1.001;
        ExactRadius = space.Length is null ? double.PositiveInfinity : AffordableRadius(spreads);
        NearestTries = space.Length is null ? CircleTries() : RangeTries(Math.Min(ExactRadius, WorstMisfit(spreads)));
    }

    public FoldSpace Space { get; }

    public ReducedBasis Basis { get; }

    /// <summary>Slopes[j][i] is the change in coordinate j for one unit of reading i.</summary>
    public double[][] Slopes { get; }

    /// <summary>The slopes exactly, over <see cref="ReducedBasis.Denominator"/>.</summary>
    public BigInteger[][] Numerators { get; }

    /// <summary>The tries for each coordinate that are sure to include a consistent folding, if there is one.</summary>
    public int[] ConsistentTries { get; }

    /// <summary>The tries that are sure to include the least-squares folding, within <see cref="ExactRadius"/>.</summary>
    public int[] NearestTries { get; }

    /// <summary>No consistent folding has a larger Q than this, in squared error levels.</summary>
    public double ConsistentRadius { get; }

    /// <summary>The least-squares answer is found wherever the root of its summed squared misfits is within this level.</summary>
    public double ExactRadius { get; }

    /// <summary>The share of the bounds within which the first try is always right.</summary>
    public double Coverage => Math.Max(0, Math.Min(1, _rangeReach.Select((reach, j) => (0.5 - reach) / _errorReach[j]).Min()));

    public long Candidates => Product(Enumerable.Range(0, Basis.Rank).Select(TriesAt));

    public static SearchPlan For(ErrorLimit limit, ReadingBound[] bounds, CancellationToken cancellation)
    {
        FoldSpace space = limit.Space;
        double[] sizes = [.. bounds.Select(bound => (space.Scheme.IsReal ? bound.Size / space.Unit : bound.LargestWholeError).ToDouble())];
        if (space.Length is null)
        {
            return new SearchPlan(space, limit.Basis, sizes);
        }

        // Weighing the range less often lets the first try cover more, but lengthens the search behind it.
        SearchPlan Weighing(int divisor) =>
            new(space, new ReducedBasis(space, limit.Basis.Vectors, limit.Level / divisor, cancellation), sizes);
        SearchPlan best = Weighing(1);
        for (int divisor = 2; divisor <= 4 && best.Coverage < 0.95; divisor *= 2)
        {
            best = Weighing(divisor) is var lighter && lighter.Coverage > best.Coverage + 0.05 ? lighter : best;
        }

        return best;
    }

    public int TriesAt(int j) => Math.Max(ConsistentTries[j], NearestTries[j]);

    /// <summary>Whether the candidate reached by these tries, one for each coordinate, can ever be the consistent one.</summary>
    public bool MayBeConsistent(int[] tries) =>
        tries.Select((t, j) => t < ConsistentTries[j]).All(within => within)
        && tries.Select((t, j) => Basis.Squares[j] * Square(Math.Max(0, t / 2.0 - FixedPointError))).Sum() <= ConsistentRadius;

    public bool MayBeNearest(int[] tries) => tries.Select((t, j) => t < NearestTries[j]).All(within => within);

    private static double Square(double x) => x * x;

    private static long Product(IEnumerable<int> counts) => counts.Aggregate(1L, (product, count) => Math.Min(product * count, 1L << 40));

    private int Tries(double reach) => Math.Max(0, (int)Math.Min(2 * (reach + _slack), 1 << 20)) + 1;

    /// <summary>The largest sum of squares that errors within the bounds leave around their mean: it is at a corner.</summary>
    private double LargestMisfit(double[] bounds, double[] spreads)
    {
        double squares = bounds.Select((bound, i) => Square(bound / spreads[i])).Sum();
        if (Space.Length is not null)
        {
            return squares;
        }

        double leastPull = Enumerable
            .Range(0, 1 << Space.Count)
            .Min(signs => Math.Abs(bounds.Select((bound, i) => ((signs >> i & 1) * 2 - 1) * bound / Square(spreads[i])).Sum()));
        return squares - Square(leastPull) / spreads.Sum(spread => 1 / Square(spread));
    }

    /// <summary>
    /// Try t costs at least ⌊t² / 4⌋ squared lengths more than the first, and can win back no more than
    /// the rounding of the coordinates still to come. In fixed point the second try may be the nearest.
    /// </summary>
    private int[] CircleTries() =>
        [
            .. Basis.Squares.Select(
                (square, j) =>
                {
                    double gain = Basis.Squares.Take(j).Sum() / 4 * (1 + 32 * FixedPointError);
                    int tries = Space.Scheme.IsReal ? 1 : 2;
                    while (tries * tries / 4 * square < gain)
                    {
                        tries++;
                    }

                    return tries;
                }
            ),
        ];

    private int[] RangeTries(double radius) => [.. _rangeReach.Select((reach, j) => Tries(reach + radius * _dualLengths[j] * 1.001))];

    /// <summary>No readings are further than this from any one value: half a period each.</summary>
    private double WorstMisfit(double[] spreads) =>
        Math.Sqrt(spreads.Select((spread, i) => Square(Rational.Quotient(Space.Periods[i], 2) / spread)).Sum());

    /// <summary>
    /// A range can leave gaps that no value's readings come near. Least squares across such a gap is an
    /// integer program whose cost grows with the range, so the search stops at a fixed number of candidates.
    /// </summary>
    private double AffordableRadius(double[] spreads)
    {
        long budget = Space.Count <= 3 ? 1 << (3 * Space.Count + 1) : 1 << (2 * Space.Count + 4);
        double radius = WorstMisfit(spreads);
        if (Product(RangeTries(radius)) <= budget)
        {
            return double.PositiveInfinity;
        }

        while (Product(RangeTries(radius)) > Math.Max(budget, Product(RangeTries(0))))
        {
            radius *= 0.9;
        }

        return radius;
    }
}
