using System.Numerics;

namespace RobustCrt.Planning;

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
    private readonly Rational _middle;

    public Candidates(KernelBuilder code, SearchPlan search, Sum[] positions)
    {
        (_code, _search, _space, _scheme, _positions) = (code, search, search.Space, search.Space.Scheme, positions);
        _middle = _scheme.IsCircle ? 0 : (_scheme.Min + _scheme.Max) / 2;
        One = code.IsReal ? 1 : FixedPointScale();
        Rational[] middles = [.. _scheme.Channels.Select(channel => _middle.Mod(channel.Period))];
        _projections = [.. Enumerable.Range(0, Rank).Select(j => code.Let(Names.Indexed("along", j), Projection(j, middles)))];
        _differences = [.. positions.Select((position, i) =>
            code.Let(Names.Indexed("difference", i), position - middles[i] - (positions[Reference] - middles[Reference])))];
    }

    public int Rank => _search.Basis.Rank;

    /// <summary>A coordinate of 1.</summary>
    public Rational One { get; }

    /// <summary>The cost of a misfit of one squared error level.</summary>
    public Rational CostOfLevel => _code.IsReal ? 1 : _space.LevelSquared * Integers.Sum(_space.Weights);

    private int Reference => _space.Reference;

    private Rational ReferencePeriod => _scheme.Channels[Reference].Period;

    /// <summary>Where count j would leave no remainder, given the later counts.</summary>
    public Sum Centre(int j, Sum[] counts) => _code.Let(
        Names.Indexed("centre", j),
        _projections[j] - Sum.Of(Enumerable.Range(j + 1, Rank - j - 1).Select(k => counts[k] * (_code.IsReal
            ? Rational.Exactly(_search.Basis.Mu[k][j])
            : Fixed(_search.Basis.MuNumerator(k, j), j)))));

    public Sum Nearest(int j, Sum centre) => _code.Let(Names.Indexed("count", j), _code.RoundedQuotient(centre, One));

    /// <summary>+1 or −1: the side of the nearest count on which the centre lies.</summary>
    public Sum Side(Sum centre, Sum nearest) => _code.Select(_code.Less(centre, nearest * One), -1, 1);

    /// <summary>The unfolding for some counts, each of which is among the first tries[j] around its centre.</summary>
    public Unfolding Unfold(Sum[] counts, Func<int, int> tries)
    {
        // The remainder is Σ f_j b_j, and the Gram-Schmidt coordinates bound each f_j.
        double[] shares = new double[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            shares[j] = tries(j) / 2.0 + 2 * SearchPlan.FixedPointError
                + Enumerable.Range(j + 1, Rank - j - 1).Sum(k => Math.Abs(_search.Basis.Mu[k][j]) * shares[k]);
        }

        BigInteger[] roundedUp = [.. shares.Select(share => new BigInteger(share * 256) + 1)];
        Rational Reach(Func<BigInteger[], BigInteger> part) =>
            new Rational(Integers.Sum(_search.Basis.Vectors.Select((x, j) => BigInteger.Abs(part(x)) * roundedUp[j])), 256) * _space.Unit;
        Sum Taken(Func<BigInteger[], BigInteger> part, Rational unit) => Sum.Of(_search.Basis.Vectors.Select((x, j) => counts[j] * (part(x) * unit)));

        Sum[] offsets = [.. _differences.Select((difference, i) =>
        {
            Rational reach = Reach(x => x[i] - x[Reference]);
            return _code.Within(difference - Taken(x => x[i] - x[Reference], _space.Unit), -reach, reach);
        })];
        Sum fold = (_middle / ReferencePeriod).Floor() - Taken(x => x[Reference] / _space.Periods[Reference], 1);
        if (!_scheme.IsCircle)
        {
            Rational reach = Reach(x => x[Reference]);
            fold = _code.Within(fold, (_middle - reach) / ReferencePeriod - 3, (_middle + reach) / ReferencePeriod + 3);
        }

        return With(fold, offsets);
    }

    /// <summary>The unfolding that is nearest to one value.</summary>
    public Unfolding Around(Rational value)
    {
        Sum[] folds = [.. _scheme.Channels.Select((channel, i) =>
            _code.Let(Names.Indexed("endFold", i), _code.RoundedQuotient(value.Mod(channel.Period) - _positions[i], channel.Period)))];
        Sum[] errors = [.. _scheme.Channels.Select((channel, i) => _positions[i] + folds[i] * channel.Period - value.Mod(channel.Period))];
        return With(folds[Reference] + (value / ReferencePeriod).Floor(), [.. errors.Select(error => error - errors[Reference])]);
    }

    /// <summary>The same unfolding with each of its parts computed once.</summary>
    public Unfolding Let(Unfolding unfolding) =>
        With(_code.Let("fold", unfolding.Fold), [.. unfolding.Offsets.Select((offset, i) => _code.Let(Names.Indexed("offset", i), offset))]);

    /// <summary>The numbers that tell one unfolding from another: the fold, and each offset but the reference's.</summary>
    public Sum[] Parts(Unfolding unfolding) => [unfolding.Fold, .. unfolding.Offsets.Where((_, i) => i != Reference)];

    public Node[] Variables(Unfolding initial, string fold, string offset) => [.. Parts(initial).Select((part, k) =>
        _code.Variable(k == 0 ? fold : Names.Indexed(offset, k > Reference ? k : k - 1), part))];

    public Unfolding FromVariables(Node[] parts) =>
        With(parts[0], [.. _positions.Select((_, i) => i == Reference ? 0 : (Sum)parts[i > Reference ? i : i + 1])]);

    public void Assign(Node[] variables, Sum[] parts)
    {
        for (int k = 0; k < variables.Length; k++)
        {
            _code.Assign(variables[k], parts[k]);
        }
    }

    /// <summary>The least weighted sum of squared errors over the values in range.</summary>
    public Sum Cost(Unfolding unfolding)
    {
        BigInteger total = Integers.Sum(_space.Weights);

        // Reals work with the mean itself, and integers with its numerator.
        Rational scale = _code.IsReal ? 1 : total;
        Sum pull = _code.Let("pull", Sum.Of(unfolding.Offsets.Select((offset, i) => offset * (scale * _space.Weights[i] / total))));
        Sum cost = Sum.Of(unfolding.Offsets.Select((offset, i) => i == Reference ? 0 : _code.Square("offset", offset) * (scale * scale * _space.Weights[i] / total)))
            - _code.Square("pull", pull);
        if (!_scheme.IsCircle)
        {
            Sum mean = unfolding.Anchor * scale + pull;
            cost += _code.Square("excess", _code.Max([0, mean - _scheme.Max * scale, _scheme.Min * scale - mean]));
        }

        return _code.Let("cost", _code.IsReal ? cost * (total / (_space.LevelSquared * _space.Unit * _space.Unit)) : _code.Within(cost, 0, cost.High));
    }

    private Unfolding With(Sum fold, Sum[] offsets) => new(fold, ReferencePeriod, _positions[Reference], offsets);

    private Rational Fixed(Rational numerator, int j) => Integers.RoundDivide(numerator.Numerator * One.Numerator, numerator.Denominator * _search.Basis.Denominator(j));

    private Sum Projection(int j, Rational[] middles)
    {
        if (_code.IsReal)
        {
            return Sum.Of(_positions.Select((position, i) => (position - middles[i]) * (Rational.Exactly(_search.Slopes[j][i]) / _space.Unit)));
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
            counts[j] = _search.Slopes[j].Select((slope, i) => 2 * Math.Abs(slope) * periods[i]).Sum() + _search.TriesAt(j) + 2
                + Enumerable.Range(j + 1, Rank - j - 1).Sum(k => Math.Abs(_search.Basis.Mu[k][j]) * counts[k]);
        }

        return Integers.PowerOfTwo(Integers.BitLength(new BigInteger((periods.Sum() + counts.Sum() + 2) / 2 / SearchPlan.FixedPointError)));
    }
}
