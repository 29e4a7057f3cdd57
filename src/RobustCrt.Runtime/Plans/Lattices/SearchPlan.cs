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

    /// <summary>For reals an error at the bound itself is outside the guarantee, and must not cost another try.</summary>
    private const double RealSlack = -1e-12;

    /// <summary>Widens a bound by far more than the rounding of the doubles that it is made from.</summary>
    private const double RoundingHeadroom = 1.001;

    /// <summary>Widens what later coordinates can win back, because fixed point may misjudge each of them.</summary>
    private const double GainHeadroom = 1 + 32 * FixedPointError;

    /// <summary>With this much coverage, there is too little left to gain from another basis.</summary>
    private const double GoodCoverage = 0.95;

    /// <summary>The coverage that a lighter range must add to be worth its longer search.</summary>
    private const double WorthwhileCoverage = 0.05;

    /// <summary>Each step down leaves the radius within a tenth of the largest that is affordable.</summary>
    private const double RadiusStep = 0.9;

    // Counts saturate far above any budget, so that a number of tries fits an int, and its product with a total fits a long.
    private const int MostExtraTries = 1 << 20;
    private const long MostCandidates = 1L << 40;

    /// <summary>A line of a sweep costs about half of a candidate, and pruning spares a vector about three candidates in four.</summary>
    private const int CandidatesForALine = 2;

    /// <summary>A sweep this short is cheap whatever the lattice would cost.</summary>
    private const int FewLines = 256;

    /// <summary>A sweep has to be exact to this many times the limit, or it would not serve errors that are just past it.</summary>
    private const double LeastSweepRadius = 2;

    /// <summary>The divisors of the range's level to try. Each costs another reduction.</summary>
    private static readonly int[] LighterRanges = [2, 4];

    private readonly double _slack;
    private readonly double[] _rangeReach;
    private readonly double[] _errorReach;
    private readonly double[] _dualLengths;

    private SearchPlan(FoldSpace space, ReducedBasis basis, double[] bounds)
    {
        Space = space;
        Basis = basis;
        _slack = space.Scheme.IsReal ? RealSlack : FixedPointError;

        int[] coordinates = [.. Enumerable.Range(0, basis.Rank)];
        BigInteger[][] byReading = [.. Enumerable.Range(0, space.Count).Select(i => basis.Coordinates(space.Along(i, 1)))];
        Numerators = [.. coordinates.Select(j => byReading.Select(column => column[j]).ToArray())];
        double Slope(BigInteger numerator, int j) => Rational.Quotient(numerator, basis.Denominator(j));
        Slopes = [.. Numerators.Select((row, j) => row.Select(numerator => Slope(numerator, j)).ToArray())];

        // How far the value can move each coordinate, from the middle of the range. It moves every reading alike.
        double halfRange = space.Length.GetValueOrDefault().ToDouble() / 2;
        _rangeReach = [.. Numerators.Select((row, j) => halfRange * Math.Abs(Slope(Integers.Sum(row), j)))];

        // How far errors can move each coordinate: at a corner of their box, and for each unit of their length.
        double[] spreads = [.. space.Spreads.Select(spread => spread.ToDouble())];
        _errorReach = [.. Slopes.Select(row => Vectors.SumOfMagnitudes(Vectors.Scale(row, bounds)))];
        _dualLengths = [.. Slopes.Select(row => Vectors.Length(Vectors.Scale(row, spreads)))];

        ConsistentTries = [.. coordinates.Select(j => Tries(_rangeReach[j] + _errorReach[j] + RoundingReach(j)))];
        ConsistentRadius = (LargestMisfit(bounds, spreads) + basis.RangeAllowance) * RoundingHeadroom;
        if (space.Length is null)
        {
            ExactRadius = double.PositiveInfinity;
            NearestTries = [.. coordinates.Select(CircleTries)];
        }
        else
        {
            ExactRadius = AffordableRadius(spreads);
            NearestTries = RangeTries(Math.Min(ExactRadius, WorstMisfit(spreads)));
        }
    }

    public FoldSpace Space { get; }

    public ReducedBasis Basis { get; }

    /// <summary>Slopes[j][i] is the change in coordinate j for one unit of reading i.</summary>
    public double[][] Slopes { get; }

    /// <summary>The slopes exactly, over <see cref="ReducedBasis.Denominator"/>.</summary>
    public BigInteger[][] Numerators { get; }

    /// <summary>The tries for each coordinate that are sure to include a consistent folding, if there is one.</summary>
    public int[] ConsistentTries { get; private set; }

    /// <summary>The tries that are sure to include the least-squares folding, within <see cref="ExactRadius"/>.</summary>
    public int[] NearestTries { get; private set; }

    /// <summary>The sweep that finds the least-squares folding instead, where that is cheaper.</summary>
    public SweepPlan? Sweep { get; private set; }

    /// <summary>No consistent folding has a larger Q than this, in squared error levels.</summary>
    public double ConsistentRadius { get; private set; }

    /// <summary>The least-squares answer is found wherever the root of its summed squared misfits is within this level.</summary>
    public double ExactRadius { get; private set; }

    /// <summary>The share of the bounds within which the first try is always right.</summary>
    public double Coverage
    {
        get
        {
            double tightest = _rangeReach.Select((reach, j) => (0.5 - reach) / _errorReach[j]).Min();
            return Math.Max(0, Math.Min(1, tightest));
        }
    }

    public long Candidates => Product(Enumerable.Range(0, Basis.Rank).Select(TriesAt));

    public static SearchPlan For(ErrorLimit limit, ReadingBound[] bounds, CancellationToken cancellation)
    {
        FoldSpace space = limit.Space;
        Rational LargestError(ReadingBound bound) => space.Scheme.IsReal ? bound.Size / space.Unit : bound.LargestWholeError;
        double[] sizes = [.. bounds.Select(bound => LargestError(bound).ToDouble())];
        if (space.Length is null)
        {
            return new SearchPlan(space, limit.Basis, sizes);
        }

        // Weighing the range less often lets the first try cover more, but lengthens the search behind it.
        SearchPlan Weighing(int divisor)
        {
            var basis = new ReducedBasis(space, limit.Basis.Vectors, limit.Level / divisor, cancellation);
            return new SearchPlan(space, basis, sizes);
        }

        SearchPlan best = Weighing(1);
        for (int i = 0; i < LighterRanges.Length && best.Coverage < GoodCoverage; i++)
        {
            SearchPlan lighter = Weighing(LighterRanges[i]);
            if (lighter.Coverage > best.Coverage + WorthwhileCoverage)
            {
                best = lighter;
            }
        }

        best.ChooseSweep(limit.Level);
        return best;
    }

    /// <summary>The same for code that is wrong by a little.</summary>
    /// <param name="share">Its bounds are wider by this share, and its coordinates may be off by this share of a half.</param>
    /// <param name="end">Its range is longer by this at each end, in the value's unit.</param>
    public SearchPlan Loosened(double share, double end)
    {
        double growth = 1 + share + 2 * end / (Space.Scheme.Length?.ToDouble() ?? double.PositiveInfinity);
        var copy = (SearchPlan)MemberwiseClone();
        copy.ConsistentTries = [.. _rangeReach.Select((reach, j) => Tries((reach + _errorReach[j]) * growth + share / 2))];
        copy.ConsistentRadius = Square(Math.Sqrt(ConsistentRadius) * growth + Math.Sqrt(Basis.Squares.Sum()) * share / 2);
        return copy;
    }

    public int TriesAt(int j) => Math.Max(ConsistentTries[j], NearestTries[j]);

    /// <summary>Whether the candidate reached by these tries, one for each coordinate, can ever be the consistent one.</summary>
    public bool MayBeConsistent(int[] tries)
    {
        double LeastCost(int attempt, int j) => Basis.Squares[j] * Square(Math.Max(0, attempt / 2.0 - FixedPointError));
        return AreAmong(tries, ConsistentTries) && tries.Select(LeastCost).Sum() <= ConsistentRadius;
    }

    public bool MayBeNearest(int[] tries) => AreAmong(tries, NearestTries);

    private static bool AreAmong(int[] tries, int[] counts) => Enumerable.Range(0, tries.Length).All(j => tries[j] < counts[j]);

    private static double Square(double x) => x * x;

    private static long Product(IEnumerable<int> counts) =>
        counts.Aggregate(1L, (product, count) => Math.Min(product * count, MostCandidates));

    /// <summary>
    /// The candidates that a search may cost: 128 for two readings, 1024 for three, and four times more for
    /// each further one.
    /// </summary>
    private static long Budget(int readings) => readings <= 3 ? 1 << (3 * readings + 1) : 1 << (2 * readings + 4);

    private void ChooseSweep(Rational limit)
    {
        SweepPlan? sweep = Candidates == 1 ? null : SweepPlan.For(Space.Scheme)?.WithLines();
        bool isCheap = sweep?.Stride <= Math.Max(FewLines, Candidates / CandidatesForALine);
        if (sweep is not null && isCheap && sweep.ExactRadius >= LeastSweepRadius * limit.ToDouble())
        {
            Sweep = sweep;
            ExactRadius = sweep.ExactRadius;
            NearestTries = [.. NearestTries.Select(_ => 1)];
        }
    }

    private int Tries(double reach)
    {
        int extra = (int)Math.Min(2 * (reach + _slack), MostExtraTries);
        return Math.Max(0, extra) + 1;
    }

    /// <summary>Rounding may move a real coordinate by the allowance's share of a half. The errors give up only their own share.</summary>
    private double RoundingReach(int j) => Space.Scheme.IsReal ? Limits.RoundingAllowance * Math.Max(0, 0.5 - _errorReach[j]) : 0;

    /// <summary>The largest sum of squares that errors within the bounds leave around their mean: it is at a corner.</summary>
    private double LargestMisfit(double[] bounds, double[] spreads)
    {
        double squares = Vectors.SquaredLength(Vectors.Divide(bounds, spreads));
        if (Space.Length is not null)
        {
            return squares;
        }

        // Bit i of a corner is the sign of error i. The corner that pulls the mean least leaves the most around it.
        double Error(int corner, int i) => (corner >> i & 1) == 1 ? bounds[i] : -bounds[i];
        double Pull(int corner) => spreads.Select((spread, i) => Error(corner, i) / Square(spread)).Sum();
        double leastPull = Enumerable.Range(0, 1 << Space.Count).Min(corner => Math.Abs(Pull(corner)));
        double totalWeight = spreads.Sum(spread => 1 / Square(spread));
        return squares - Square(leastPull) / totalWeight;
    }

    /// <summary>
    /// Try t costs at least ⌊t² / 4⌋ squared lengths more than the first, and can win back no more than
    /// the rounding of the coordinates still to come. In fixed point the second try may be the nearest.
    /// </summary>
    private int CircleTries(int j)
    {
        double gain = Basis.Squares.Take(j).Sum() / 4 * GainHeadroom;
        int tries = Space.Scheme.IsReal ? 1 : 2;
        while (tries * tries / 4 * Basis.Squares[j] < gain)
        {
            tries++;
        }

        return tries;
    }

    private int[] RangeTries(double radius) =>
        [.. _rangeReach.Select((reach, j) => Tries(reach + radius * _dualLengths[j] * RoundingHeadroom))];

    /// <summary>No readings are further than this from any one value: half a period each.</summary>
    private double WorstMisfit(double[] spreads)
    {
        double[] halfPeriods = [.. Space.Periods.Select(period => Rational.Quotient(period, 2))];
        return Vectors.Length(Vectors.Divide(halfPeriods, spreads));
    }

    /// <summary>
    /// A range can leave holes that no value's readings come near. Least squares across such a hole is an
    /// integer program whose cost grows with the range, so the search stops at a fixed number of candidates.
    /// </summary>
    private double AffordableRadius(double[] spreads)
    {
        long budget = Budget(Space.Count);
        double radius = WorstMisfit(spreads);
        if (Product(RangeTries(radius)) <= budget)
        {
            return double.PositiveInfinity;
        }

        // The range alone may need more than the budget, and no radius can cost less than that.
        long affordable = Math.Max(budget, Product(RangeTries(0)));
        while (Product(RangeTries(radius)) > affordable)
        {
            radius *= RadiusStep;
        }

        return radius;
    }
}
