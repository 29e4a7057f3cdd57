using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// The arithmetic of one lattice candidate. A candidate takes counts[j] copies of basis vector j off the
/// readings; its coordinates are what is left along each Gram-Schmidt vector. Integer code holds
/// coordinates in fixed point, and offsets and costs exactly.
/// </summary>
internal sealed class Candidates
{
    /// <summary>Shares of a basis vector are rounded up to this many parts of one, so that the ranges made from them are exact.</summary>
    private const int ShareParts = 256;

    /// <summary>A fold is (middle + remainder − position) / period, and this leaves room for the position's part.</summary>
    private const int SpareFolds = 3;

    private readonly KernelBuilder _code;
    private readonly Axes _axes;
    private readonly FoldSpace _space;
    private readonly Scheme _scheme;
    private readonly Sum[] _positions;
    private readonly Sum[] _projections;
    private readonly Sum[] _differences;
    private readonly Rational[][] _offsetSlopes;
    private readonly Rational _middle;

    /// <param name="code">Receives the arithmetic.</param>
    /// <param name="axes">The basis.</param>
    /// <param name="tries">The most tries that each coordinate will get.</param>
    /// <param name="positions">The readings.</param>
    public Candidates(KernelBuilder code, Axes axes, int[] tries, Sum[] positions)
    {
        _code = code;
        _axes = axes;
        _space = axes.Space;
        _scheme = axes.Space.Scheme;
        _positions = positions;
        _middle = _scheme.IsCircle ? 0 : (_scheme.Min + _scheme.Max) / 2;
        One = code.IsReal ? 1 : FixedPointScale(tries);

        // Readings are measured from those that the middle of the range would give.
        Rational[] middles = [.. _scheme.Channels.Select(channel => _middle.Mod(channel.Period))];
        _projections = [.. Enumerable.Range(0, Rank).Select(j => code.Let(Names.Indexed("along", j), Projection(j, middles)))];
        Sum[] fromMiddle = [.. positions.Select((position, i) => position - middles[i])];
        _differences = [.. fromMiddle.Select((each, i) => code.Let(Names.Indexed("difference", i), each - fromMiddle[Reference]))];
        _offsetSlopes = KeepsCoordinates ? [.. positions.Select((_, i) => OffsetSlopes(i))] : [];
    }

    public ReducedBasis Basis => _axes.Basis;

    public int Rank => Basis.Rank;

    /// <summary>A coordinate of 1.</summary>
    public Rational One { get; }

    /// <summary>The cost of a misfit of one squared error level.</summary>
    public Rational CostOfLevel => _code.IsReal ? 1 : _space.LevelSquared * Integers.Sum(_space.Weights);

    /// <summary>The cost of a squared unit of error in a reading of weight 1.</summary>
    public Rational CostOfSquare => CostOfLevel / (_space.LevelSquared * _space.Unit * _space.Unit);

    /// <summary>Reals on a circle need no exact offsets, and their coordinates give both the offsets and the cost more cheaply.</summary>
    private bool KeepsCoordinates => _code.IsReal && _scheme.IsCircle;

    private int Reference => _space.Reference;

    private Rational ReferencePeriod => _scheme.Channels[Reference].Period;

    /// <summary>Where count j would leave no remainder, given the later counts.</summary>
    public Sum Centre(int j, Sum[] counts)
    {
        Sum taken = Sum.Of(After(j).Select(k => counts[k] * Mu(k, j)));
        return _code.Let(Names.Indexed("centre", j), _projections[j] - taken);
    }

    public Sum Nearest(int j, Sum centre) => _code.Let(Names.Indexed("count", j), _code.RoundedQuotient(centre, One));

    /// <summary>+1 or −1: the side of the nearest count on which the centre lies.</summary>
    public Sum Side(Sum centre, Sum nearest) => _code.Side(centre, nearest * One);

    /// <summary>Coordinate j: what is left of a centre after a count that is among the first tries around it.</summary>
    public Sum Left(Sum centre, Sum count, int tries)
    {
        Rational reach = One * (tries + 1) / 2;
        return _code.Within(centre - count * One, -reach, reach);
    }

    /// <summary>
    /// The unfolding for some counts, each of which is among the first tries[j] around its centre and leaves
    /// coordinates[j].
    /// </summary>
    public Unfolding Unfold(Sum[] counts, Sum[] coordinates, Func<int, int> tries)
    {
        BigInteger[][] vectors = Basis.Vectors;
        BigInteger[] shares = LargestShares(tries);

        // For one part of the basis vectors: how large it can be in the remainder, and how much of it the counts take off.
        Rational Reach(Func<BigInteger[], BigInteger> part)
        {
            BigInteger total = Integers.Sum(vectors.Select((x, j) => BigInteger.Abs(part(x)) * shares[j]));
            return new Rational(total, ShareParts) * _space.Unit;
        }

        Sum Taken(Func<BigInteger[], BigInteger> part, Rational unit) => Sum.Of(vectors.Select((x, j) => counts[j] * (part(x) * unit)));

        Sum Offset(Sum difference, int i)
        {
            BigInteger FromReference(BigInteger[] x) => x[i] - x[Reference];
            Rational reach = Reach(FromReference);
            return _code.Within(difference - Taken(FromReference, _space.Unit), -reach, reach);
        }

        Sum[] offsets = [.. _differences.Select(Offset)];
        Sum fold = (_middle / ReferencePeriod).Floor() - Taken(x => x[Reference] / _space.Periods[Reference], 1);
        if (!_scheme.IsCircle)
        {
            Rational reach = Reach(x => x[Reference]);
            Rational lowest = (_middle - reach) / ReferencePeriod - SpareFolds;
            Rational highest = (_middle + reach) / ReferencePeriod + SpareFolds;
            fold = _code.Within(fold, lowest, highest);
        }

        return KeepsCoordinates ? FromParts([fold, .. coordinates]) : With(fold, offsets);
    }

    /// <summary>Babai's rounding: each count is the nearest to its centre.</summary>
    public (Sum[] Counts, Unfolding Unfolding) Rounded()
    {
        var counts = new Sum[Rank];
        var coordinates = new Sum[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            Sum centre = Centre(j, counts);
            counts[j] = Nearest(j, centre);
            coordinates[j] = Left(centre, counts[j], 1);
        }

        return (counts, Unfold(counts, coordinates, _ => 1));
    }

    /// <summary>The same unfolding with each of its parts computed once.</summary>
    public Unfolding Let(Unfolding unfolding) => FromParts([.. Parts(unfolding).Select((part, k) => _code.Let(PartName(k), part))]);

    /// <summary>
    /// The numbers that tell one unfolding from another: the fold, and the coordinates or each offset but the
    /// reference's.
    /// </summary>
    public Sum[] Parts(Unfolding unfolding)
    {
        IEnumerable<Sum> rest = KeepsCoordinates ? unfolding.Coordinates : unfolding.Offsets.Where((_, i) => i != Reference);
        return [unfolding.Fold, .. rest];
    }

    public Node[] Variables(Sum[] parts) => [.. parts.Select((part, k) => _code.Variable(PartName(k), part))];

    public Unfolding FromVariables(Node[] parts) => FromParts([.. parts.Select(part => (Sum)part)]);

    public void Assign(Node[] variables, Sum[] parts)
    {
        for (int k = 0; k < variables.Length; k++)
        {
            _code.Assign(variables[k], parts[k]);
        }
    }

    /// <summary>The cost of an unfolding that has coordinates, in some unit.</summary>
    public Sum SquaredLength(Unfolding unfolding, Rational unit)
    {
        Rational Weight(int j) => Rational.Exactly(Basis.Squares[j]) / unit;
        return Sum.Of(unfolding.Coordinates.Select((left, j) => _code.Square("left", left) * Weight(j)));
    }

    /// <summary>The cost in whichever unit takes the fewest multiplications, for comparing with its like.</summary>
    public Sum RelativeCost(Unfolding unfolding) =>
        KeepsCoordinates ? _code.Let("cost", SquaredLength(unfolding, Rational.Exactly(Basis.Squares[0]))) : Cost(unfolding);

    /// <summary>The weighted sum of the squared errors around their mean.</summary>
    public Sum Cost(Unfolding unfolding)
    {
        if (KeepsCoordinates)
        {
            return _code.Let("cost", SquaredLength(unfolding, 1));
        }

        BigInteger total = Integers.Sum(_space.Weights);

        // Reals work with the mean itself, and integers with its numerator.
        Rational scale = _code.IsReal ? 1 : total;
        Rational Weight(int i) => scale * _space.Weights[i] / total;
        Sum WeightedSquare(Sum offset, int i) => i == Reference ? 0 : _code.Square("offset", offset) * (scale * Weight(i));

        // The variance of the offsets: the mean of their squares, less the square of their mean.
        Sum pull = _code.Let("pull", Sum.Of(unfolding.Offsets.Select((offset, i) => offset * Weight(i))));
        Sum squares = Sum.Of(unfolding.Offsets.Select(WeightedSquare));
        Sum cost = squares - _code.Square("pull", pull);
        if (_code.IsReal)
        {
            return _code.Let("cost", cost * (total * CostOfSquare));
        }

        return _code.Let("cost", _code.Within(cost, 0, cost.High));
    }

    /// <summary>The coordinates after j, which are fixed before it.</summary>
    private IEnumerable<int> After(int j) => Enumerable.Range(j + 1, Rank - j - 1);

    /// <summary>How far one copy of basis vector k moves coordinate j, as the code holds it.</summary>
    private Rational Mu(int k, int j) => _code.IsReal ? Rational.Exactly(Basis.Mu[k][j]) : Fixed(Basis.MuNumerator(k, j), j);

    /// <summary>The most that the later basis vectors move coordinate j, with at most so many copies of each.</summary>
    public double ReachOfLater(int j, double[] copies) => After(j).Sum(k => Math.Abs(Basis.Mu[k][j]) * copies[k]);

    /// <summary>
    /// The remainder is Σ f_j b_j, and the Gram-Schmidt coordinates bound each f_j. These are the bounds, in
    /// <see cref="ShareParts"/>.
    /// </summary>
    private BigInteger[] LargestShares(Func<int, int> tries)
    {
        double[] shares = new double[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            double coordinate = tries(j) / 2.0 + 2 * Axes.FixedPointError;
            shares[j] = coordinate + ReachOfLater(j, shares);
        }

        return [.. shares.Select(share => new BigInteger(share * ShareParts) + 1)];
    }

    private string PartName(int k)
    {
        if (k == 0)
        {
            return "fold";
        }

        if (KeepsCoordinates)
        {
            return Names.Indexed("left", k - 1);
        }

        int reading = k > Reference ? k : k - 1;
        return Names.Indexed("offset", reading);
    }

    /// <summary>The inverse of <see cref="Parts"/>.</summary>
    private Unfolding FromParts(Sum[] parts)
    {
        Sum fold = parts[0];
        Sum[] rest = [.. parts.Skip(1)];
        if (KeepsCoordinates)
        {
            Sum Offset(Rational[] slopes) => Sum.Of(slopes.Select((slope, j) => rest[j] * slope));
            return With(fold, [.. _offsetSlopes.Select(Offset)]) with { Coordinates = rest };
        }

        // The reference's own offset is 0, and is not among the parts.
        return With(fold, [.. rest.Take(Reference), 0, .. rest.Skip(Reference)]);
    }

    /// <summary>How offset i changes with each coordinate: the Gram-Schmidt vectors, measured from the reference.</summary>
    private Rational[] OffsetSlopes(int i)
    {
        double[] slopes = new double[Rank];
        for (int j = 0; j < Rank; j++)
        {
            BigInteger[] x = Basis.Vectors[j];
            double ofBasisVector = ((x[i] - x[Reference]) * _space.Unit).ToDouble();
            slopes[j] = ofBasisVector - Vectors.Dot(Basis.Mu[j], slopes);
        }

        return [.. slopes.Select(Rational.Exactly)];
    }

    public Unfolding With(Sum fold, Sum[] offsets) => new(fold, ReferencePeriod, _positions[Reference], offsets);

    private Rational Fixed(Rational numerator, int j) =>
        Integers.RoundDivide(numerator.Numerator * One.Numerator, numerator.Denominator * Basis.Denominator(j));

    private Sum Projection(int j, Rational[] middles)
    {
        if (_code.IsReal)
        {
            Rational Slope(int i) => Rational.Exactly(_axes.Slopes[j][i]) / _space.Unit;
            return Sum.Of(_positions.Select((position, i) => (position - middles[i]) * Slope(i)));
        }

        // The middle's part is added up exactly, so that it is rounded only once.
        BigInteger[] row = _axes.Numerators[j];
        Rational ofMiddle = middles.Select((middle, i) => middle * row[i]).Aggregate((a, b) => a + b);
        Sum ofPositions = Sum.Of(_positions.Select((position, i) => position * Fixed(row[i], j)));
        return ofPositions - Fixed(ofMiddle, j);
    }

    /// <summary>
    /// Every constant is off by at most a half, times a reading or a count: this scale keeps the total within
    /// the planned error.
    /// </summary>
    private BigInteger FixedPointScale(int[] tries)
    {
        double[] periods = [.. _space.Periods.Select(period => Rational.Quotient(period, 1))];
        double[] counts = new double[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            double ofReadings = 2 * Vectors.SumOfMagnitudes(Vectors.Scale(_axes.Slopes[j], periods));
            counts[j] = ofReadings + tries[j] + 2 + ReachOfLater(j, counts);
        }

        double worstError = (periods.Sum() + counts.Sum() + 2) / 2;
        var leastScale = new BigInteger(worstError / Axes.FixedPointError);
        return Integers.PowerOfTwo(Integers.BitLength(leastScale));
    }
}
