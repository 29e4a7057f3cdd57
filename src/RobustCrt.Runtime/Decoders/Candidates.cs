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
    private readonly KernelBuilder _code;
    private readonly SearchPlan _search;
    private readonly FoldSpace _space;
    private readonly Scheme _scheme;
    private readonly Sum[] _positions;
    private readonly Sum[] _projections;
    private readonly Sum[] _differences;
    private readonly Rational[][] _offsetSlopes;
    private readonly Rational _middle;

    public Candidates(KernelBuilder code, SearchPlan search, Sum[] positions)
    {
        (_code, _search, _space, _scheme, _positions) = (code, search, search.Space, search.Space.Scheme, positions);
        _middle = _scheme.IsCircle ? 0 : (_scheme.Min + _scheme.Max) / 2;
        One = code.IsReal ? 1 : FixedPointScale();
        Rational[] middles = [.. _scheme.Channels.Select(channel => _middle.Mod(channel.Period))];
        _projections = [.. Enumerable.Range(0, Rank).Select(j => code.Let(Names.Indexed("along", j), Projection(j, middles)))];
        _differences =
        [
            .. positions.Select(
                (position, i) =>
                    code.Let(Names.Indexed("difference", i), position - middles[i] - (positions[Reference] - middles[Reference]))
            ),
        ];
        _offsetSlopes = KeepsCoordinates ? [.. positions.Select((_, i) => OffsetSlopes(i))] : [];
    }

    public int Rank => _search.Basis.Rank;

    /// <summary>A coordinate of 1.</summary>
    public Rational One { get; }

    /// <summary>The cost of a misfit of one squared error level.</summary>
    public Rational CostOfLevel => _code.IsReal ? 1 : _space.LevelSquared * Integers.Sum(_space.Weights);

    /// <summary>Reals on a circle need no exact offsets, and their coordinates give both the offsets and the cost more cheaply.</summary>
    private bool KeepsCoordinates => _code.IsReal && _scheme.IsCircle;

    private int Reference => _space.Reference;

    private Rational ReferencePeriod => _scheme.Channels[Reference].Period;

    /// <summary>Where count j would leave no remainder, given the later counts.</summary>
    public Sum Centre(int j, Sum[] counts) =>
        _code.Let(
            Names.Indexed("centre", j),
            _projections[j]
                - Sum.Of(
                    Enumerable
                        .Range(j + 1, Rank - j - 1)
                        .Select(k =>
                            counts[k]
                            * (_code.IsReal ? Rational.Exactly(_search.Basis.Mu[k][j]) : Fixed(_search.Basis.MuNumerator(k, j), j))
                        )
                )
        );

    public Sum Nearest(int j, Sum centre) => _code.Let(Names.Indexed("count", j), _code.RoundedQuotient(centre, One));

    /// <summary>+1 or −1: the side of the nearest count on which the centre lies.</summary>
    public Sum Side(Sum centre, Sum nearest) => _code.Side(centre, nearest * One);

    /// <summary>The flag that the best score is a cost: a consistent candidate scores −1, which no cost can beat.</summary>
    public Node NoneFits(Node leastCost) => _code.Less(_code.IsReal ? new Rational(-1, 2) : -1, leastCost);

    /// <summary>Coordinate j: what is left of a centre after a count that is among the first tries around it.</summary>
    public Sum Left(Sum centre, Sum count, int tries) => _code.Within(centre - count * One, -One * (tries + 1) / 2, One * (tries + 1) / 2);

    /// <summary>The unfolding for some counts, each of which is among the first tries[j] around its centre and leaves coordinates[j].</summary>
    public Unfolding Unfold(Sum[] counts, Sum[] coordinates, Func<int, int> tries)
    {
        // The remainder is Σ f_j b_j, and the Gram-Schmidt coordinates bound each f_j.
        double[] shares = new double[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            shares[j] =
                tries(j) / 2.0
                + 2 * SearchPlan.FixedPointError
                + Enumerable.Range(j + 1, Rank - j - 1).Sum(k => Math.Abs(_search.Basis.Mu[k][j]) * shares[k]);
        }

        BigInteger[] roundedUp = [.. shares.Select(share => new BigInteger(share * 256) + 1)];
        Rational Reach(Func<BigInteger[], BigInteger> part) =>
            new Rational(Integers.Sum(_search.Basis.Vectors.Select((x, j) => BigInteger.Abs(part(x)) * roundedUp[j])), 256) * _space.Unit;
        Sum Taken(Func<BigInteger[], BigInteger> part, Rational unit) =>
            Sum.Of(_search.Basis.Vectors.Select((x, j) => counts[j] * (part(x) * unit)));

        Sum[] offsets =
        [
            .. _differences.Select(
                (difference, i) =>
                {
                    Rational reach = Reach(x => x[i] - x[Reference]);
                    return _code.Within(difference - Taken(x => x[i] - x[Reference], _space.Unit), -reach, reach);
                }
            ),
        ];
        Sum fold = (_middle / ReferencePeriod).Floor() - Taken(x => x[Reference] / _space.Periods[Reference], 1);
        if (!_scheme.IsCircle)
        {
            Rational reach = Reach(x => x[Reference]);
            fold = _code.Within(fold, (_middle - reach) / ReferencePeriod - 3, (_middle + reach) / ReferencePeriod + 3);
        }

        return KeepsCoordinates ? FromParts([fold, .. coordinates]) : With(fold, offsets);
    }

    /// <summary>The unfolding that is nearest to one value.</summary>
    public Unfolding Around(Rational value)
    {
        Sum[] folds =
        [
            .. _scheme.Channels.Select(
                (channel, i) =>
                    _code.Let(Names.Indexed("endFold", i), _code.RoundedQuotient(value.Mod(channel.Period) - _positions[i], channel.Period))
            ),
        ];
        Sum[] errors = [.. _scheme.Channels.Select((channel, i) => _positions[i] + folds[i] * channel.Period - value.Mod(channel.Period))];
        return With(folds[Reference] + (value / ReferencePeriod).Floor(), [.. errors.Select(error => error - errors[Reference])]);
    }

    /// <summary>The same unfolding with each of its parts computed once.</summary>
    public Unfolding Let(Unfolding unfolding) => FromParts([.. Parts(unfolding).Select((part, k) => _code.Let(PartName(k), part))]);

    /// <summary>The numbers that tell one unfolding from another: the fold, and the coordinates or each offset but the reference's.</summary>
    public Sum[] Parts(Unfolding unfolding) =>
        [unfolding.Fold, .. KeepsCoordinates ? unfolding.Coordinates : unfolding.Offsets.Where((_, i) => i != Reference)];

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
    public Sum SquaredLength(Unfolding unfolding, Rational unit) =>
        Sum.Of(unfolding.Coordinates.Select((left, j) => _code.Square("left", left) * (Rational.Exactly(_search.Basis.Squares[j]) / unit)));

    /// <summary>The cost in whichever unit takes the fewest multiplications, for comparing with its like.</summary>
    public Sum RelativeCost(Unfolding unfolding) =>
        KeepsCoordinates ? _code.Let("cost", SquaredLength(unfolding, Rational.Exactly(_search.Basis.Squares[0]))) : Cost(unfolding);

    /// <summary>The least weighted sum of squared errors over the values in range.</summary>
    public Sum Cost(Unfolding unfolding)
    {
        if (KeepsCoordinates)
        {
            return _code.Let("cost", SquaredLength(unfolding, 1));
        }

        BigInteger total = Integers.Sum(_space.Weights);

        // Reals work with the mean itself, and integers with its numerator.
        Rational scale = _code.IsReal ? 1 : total;
        Sum pull = _code.Let("pull", Sum.Of(unfolding.Offsets.Select((offset, i) => offset * (scale * _space.Weights[i] / total))));
        Sum cost =
            Sum.Of(
                unfolding.Offsets.Select(
                    (offset, i) => i == Reference ? 0 : _code.Square("offset", offset) * (scale * scale * _space.Weights[i] / total)
                )
            ) - _code.Square("pull", pull);
        if (!_scheme.IsCircle)
        {
            Sum mean = unfolding.Anchor * scale + pull;
            cost += _code.Square("excess", _code.Max([0, mean - _scheme.Max * scale, _scheme.Min * scale - mean]));
        }

        return _code.Let(
            "cost",
            _code.IsReal ? cost * (total / (_space.LevelSquared * _space.Unit * _space.Unit)) : _code.Within(cost, 0, cost.High)
        );
    }

    private string PartName(int k) =>
        k == 0 ? "fold"
        : KeepsCoordinates ? Names.Indexed("left", k - 1)
        : Names.Indexed("offset", k > Reference ? k : k - 1);

    private Unfolding FromParts(Sum[] parts) =>
        KeepsCoordinates
            ? With(parts[0], [.. _offsetSlopes.Select(slopes => Sum.Of(slopes.Select((slope, j) => parts[j + 1] * slope)))]) with
            {
                Coordinates = [.. parts.Skip(1)],
            }
            : With(parts[0], [.. _positions.Select((_, i) => i == Reference ? 0 : parts[i > Reference ? i : i + 1])]);

    /// <summary>How offset i changes with each coordinate: the Gram-Schmidt vectors, measured from the reference.</summary>
    private Rational[] OffsetSlopes(int i)
    {
        double[] slopes = new double[Rank];
        for (int j = 0; j < Rank; j++)
        {
            BigInteger[] x = _search.Basis.Vectors[j];
            slopes[j] = ((x[i] - x[Reference]) * _space.Unit).ToDouble() - _search.Basis.Mu[j].Select((mu, k) => mu * slopes[k]).Sum();
        }

        return [.. slopes.Select(Rational.Exactly)];
    }

    private Unfolding With(Sum fold, Sum[] offsets) => new(fold, ReferencePeriod, _positions[Reference], offsets);

    private Rational Fixed(Rational numerator, int j) =>
        Integers.RoundDivide(numerator.Numerator * One.Numerator, numerator.Denominator * _search.Basis.Denominator(j));

    private Sum Projection(int j, Rational[] middles)
    {
        if (_code.IsReal)
        {
            return Sum.Of(
                _positions.Select((position, i) => (position - middles[i]) * (Rational.Exactly(_search.Slopes[j][i]) / _space.Unit))
            );
        }

        BigInteger[] row = _search.Numerators[j];
        return Sum.Of(_positions.Select((position, i) => position * Fixed(row[i], j)))
            - Fixed(middles.Select((middle, i) => middle * row[i]).Aggregate((a, b) => a + b), j);
    }

    /// <summary>Every constant is off by at most a half, times a reading or a count: this scale keeps the total within the planned error.</summary>
    private BigInteger FixedPointScale()
    {
        double[] periods = [.. _space.Periods.Select(period => Rational.Quotient(period, 1))];
        double[] counts = new double[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            counts[j] =
                _search.Slopes[j].Select((slope, i) => 2 * Math.Abs(slope) * periods[i]).Sum()
                + _search.TriesAt(j)
                + 2
                + Enumerable.Range(j + 1, Rank - j - 1).Sum(k => Math.Abs(_search.Basis.Mu[k][j]) * counts[k]);
        }

        return Integers.PowerOfTwo(Integers.BitLength(new BigInteger((periods.Sum() + counts.Sum() + 2) / 2 / SearchPlan.FixedPointError)));
    }
}
