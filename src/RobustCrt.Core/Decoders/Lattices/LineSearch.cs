using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Finds the least squares on a range. The best value is an end of the range, or else the mean of a folding. Along a basis vector
/// a folding's mean is linear and its cost a parabola. So the enumeration carries just those from one folding to the next, and
/// needs no loop for the first vector: the best point of that line takes one rounding.
/// </summary>
internal sealed class LineSearch
{
    private readonly KernelBuilder _code;
    private readonly NearestPlan _plan;
    private readonly FoldSpace _space;
    private readonly Scheme _scheme;
    private readonly Sum[] _positions;
    private readonly Candidates _candidates;
    private readonly BigInteger[] _mostCopies;

    // A mean is counted from the middle of the range. Reals work with the mean itself, and integers with its numerator.
    private readonly Rational _meanScale;
    private readonly Rational _lowest;
    private readonly Rational _highest;

    // For each basis vector: its parts in the value's unit, how far it moves a mean, and its product with each.
    private readonly Sum[][] _vectors;
    private readonly Rational[] _rises;
    private readonly Rational[][] _products;

    public LineSearch(KernelBuilder code, NearestPlan plan, Sum[] positions)
    {
        _code = code;
        _plan = plan;
        _space = plan.Axes.Space;
        _scheme = _space.Scheme;
        _positions = positions;
        _candidates = new(code, plan.Axes, plan.Tries, positions);
        _mostCopies = MostCopies();
        _meanScale = code.IsReal ? 1 : Integers.Sum(_space.Weights);
        _lowest = (_scheme.Min - Middle) * _meanScale;
        _highest = (_scheme.Max - Middle) * _meanScale;
        _vectors = plan.Axes.Each(j => plan.Axes.Basis.Vectors[j].Select(part => (Sum)(part * _space.Unit)).ToArray());
        _rises = plan.Axes.Each(j => Mean(_vectors[j]).Constant * _meanScale);
        _products = plan.Axes.Each(j => plan.Axes.Each(k => Product(_vectors[j], k).Constant));
    }

    private Rational Middle => _scheme.IsReal ? (_scheme.Min + _scheme.Max) / 2 : ((_scheme.Min + _scheme.Max) / 2).Floor();

    /// <summary>The folding of least squares.</summary>
    public Unfolding Run()
    {
        _code.Comment($"The best value may be an end of the range, where each reading simply takes its nearest fold.");
        Sum bottom = CostAt(_scheme.Min);
        Sum top = CostAt(_scheme.Max);
        Node bestMean = _code.Variable("bestMean", _code.Select(_code.Less(top, bottom), _highest, _lowest));
        Node leastCost = _code.Variable("leastCost", _code.Min([bottom, top]));

        _code.Comment($"Otherwise it is the mean of a folding. These lie on lines, and the best point of each takes one rounding.");
        (Sum[] rounded, Unfolding start) = _candidates.Rounded();
        var enumeration = new Enumeration(_code, _candidates, _plan.Tries);
        Node radius = _code.Variable("radius", enumeration.RadiusBelow(leastCost));
        Folding Fix(Folding from, int j, Sum count) => Moved(from, j, j == 0 ? BestOnLine(from) : count - rounded[j]);

        enumeration.Run(radius, Measured(_candidates.Let(start)), Fix, found =>
        {
            Node isOutside = KernelBuilder.Or([_code.Less(found.Mean, _lowest), _code.Less(_highest, found.Mean)]);
            _code.When(KernelBuilder.And(KernelBuilder.Not(isOutside), _code.Less(found.Cost, leastCost)), () =>
            {
                _code.Assign(leastCost, _code.Within(found.Cost, 0, Rational.Max(leastCost.High, Rational.Exactly(leastCost.Magnitude))));
                _code.Assign(bestMean, _code.Within(found.Mean, _lowest, _highest));
            });
            _code.Assign(radius, enumeration.RadiusBelow(leastCost));
        });
        return NearestTo(bestMean);
    }

    private Sum Weighted(IEnumerable<Sum> parts) => Sum.Of(parts.Select((part, i) => part * _space.Weights[i]));

    private Sum Mean(IEnumerable<Sum> parts) => Weighted(parts) / Integers.Sum(_space.Weights);

    /// <summary>The product that gives the cost, of some offsets with a basis vector.</summary>
    private Sum Product(IEnumerable<Sum> offsets, int j) =>
        Weighted(offsets.Select((offset, i) => offset * (_vectors[j][i].Constant - _rises[j] / _meanScale))) * _candidates.CostOfSquare;

    private Sum CostAt(Rational value)
    {
        Sum SquaredError(Channel channel, int i)
        {
            // Reals are cheaper to wrap in turns.
            Rational unit = _code.IsReal ? channel.Period : 1;
            Sum error = _code.CentredMod(
                Names.Indexed("error", i),
                (_positions[i] - value.Mod(channel.Period)) / unit,
                channel.Period / unit
            );
            return _code.Square("error", error) * (unit * unit);
        }

        return _code.Let("endCost", Weighted(_scheme.Channels.Select(SquaredError)) * _candidates.CostOfSquare);
    }

    /// <summary>At the least squares, each reading has the fold that is nearest to the value.</summary>
    private Unfolding NearestTo(Sum mean)
    {
        Sum[] apart = [.. _scheme.Channels.Select((channel, i) => _positions[i] - Middle.Mod(channel.Period))];
        Sum Fold(Channel channel, int i) =>
            _code.Let(Names.Indexed("nearestFold", i), _code.RoundedQuotient(mean - apart[i] * _meanScale, channel.Period * _meanScale));

        Sum[] folds = [.. _scheme.Channels.Select(Fold)];
        int reference = _space.Reference;
        Rational period = _scheme.Channels[reference].Period;
        Sum Offset(Channel channel, int i)
        {
            Rational reach = (channel.Period + period) / 2;
            return _code.Within(apart[i] + folds[i] * channel.Period - apart[reference] - folds[reference] * period, -reach, reach);
        }

        return _candidates.With(folds[reference] + (Middle / period).Floor(), [.. _scheme.Channels.Select(Offset)]);
    }

    private Folding Measured(Unfolding unfolding) =>
        new(
            _code.Let("mean", (unfolding.Anchor + Mean(unfolding.Offsets) - Middle) * _meanScale),
            _candidates.Cost(unfolding),
            _plan.Axes.Each(j => _code.Let(Names.Indexed("slope", j), Product(unfolding.Offsets, j)))
        );

    /// <summary>Takes some copies of a basis vector off a folding. Only the earlier vectors still need their slopes.</summary>
    private Folding Moved(Folding from, int j, Sum copies)
    {
        Rational most = _mostCopies[j];
        copies = _code.Let(Names.Indexed("copies", j), _code.Within(copies, -most, most));
        Sum cost = from.Cost + _code.Product(copies, copies * _products[j][j] - from.Slopes[j] * 2);
        return new(
            _code.Let("mean", from.Mean - copies * _rises[j]),
            _code.Let("cost", cost),
            [.. from.Slopes.Take(j).Select((slope, k) => _code.Let(Names.Indexed("slope", k), slope - copies * _products[j][k]))]
        );
    }

    /// <summary>A count differs from Babai's by its tries or its reach along the line, and by how far the later counts have moved its centre.</summary>
    private BigInteger[] MostCopies()
    {
        double[] copies = new double[_candidates.Rank];
        for (int j = copies.Length - 1; j >= 0; j--)
        {
            double own = j == 0 ? Math.Ceiling(_plan.LineReach * Axes.RoundingHeadroom) + 1 : _plan.Tries[j] / 2;
            double moved = _candidates.ReachOfLater(j, copies);
            copies[j] = own + (moved == 0 ? 0 : Math.Ceiling(moved + 2 * Axes.FixedPointError));
        }

        return [.. copies.Select(most => new BigInteger(most))];
    }

    /// <summary>The copies of the first vector that leave the least cost, as far as the range allows.</summary>
    private Sum BestOnLine(Folding from)
    {
        // A common period changes no cost.
        Sum copies = _products[0][0].Sign == 0 ? 0 : _code.RoundedQuotient(from.Slopes[0], _products[0][0]);
        Rational rise = _rises[0];
        if (rise.Sign != 0)
        {
            Sum down = _code.Quotient(from.Mean - _lowest, rise.Abs());
            Sum up = _code.Quotient(_highest - from.Mean, rise.Abs());
            copies = _code.Max([_code.Min([copies, rise.Sign > 0 ? down : up]), -(rise.Sign > 0 ? up : down)]);
        }

        return _code.Max([_code.Min([copies, _mostCopies[0]]), -_mostCopies[0]]);
    }

    /// <summary>A folding as the search carries it.</summary>
    /// <param name="Mean">Its mean.</param>
    /// <param name="Cost">Its cost.</param>
    /// <param name="Slopes">Its product with each basis vector: half of the rate at which copies of that lower the cost.</param>
    private sealed record Folding(Sum Mean, Sum Cost, Sum[] Slopes);
}
