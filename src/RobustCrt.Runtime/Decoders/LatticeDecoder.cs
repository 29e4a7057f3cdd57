using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Babai's rounding against the reduced basis. At most one unfolding is consistent, so if this one is,
/// it is the answer. Otherwise its neighbours are tried: written out where they are few, and by
/// <see cref="SphereSearch"/> where they are many.
/// </summary>
internal sealed class LatticeDecoder
{
    private const int MostUnrolled = 8;

    private readonly KernelBuilder _code;
    private readonly Plan _plan;
    private readonly SearchPlan _search;
    private readonly Candidates _candidates;

    // By the tries that lead to them, so that neighbours share the coordinates that they have in common.
    private readonly Dictionary<string, (Sum Centre, Sum Nearest)> _roundings = [];
    private readonly Dictionary<string, Sum> _counts = [];

    private LatticeDecoder(KernelBuilder code, Plan plan, SearchPlan search, Sum[] positions) =>
        (_code, _plan, _search, _candidates) = (code, plan, search, new Candidates(code, search, positions));

    public static Unfolding Unfold(KernelBuilder code, Plan plan, SearchPlan search, Node[] inputs)
    {
        code.Comment($"Round the readings against a reduced basis of the foldings, one coordinate at a time.");
        return new LatticeDecoder(code, plan, search, Readings.Positions(plan.Scheme, inputs)).Unfold(inputs);
    }

    private Unfolding Unfold(Node[] inputs)
    {
        Unfolding first = Candidate(new int[_candidates.Rank]);
        int[][]? neighbours = Neighbours();
        if (neighbours is { Length: 0 })
        {
            return _candidates.Let(first);
        }

        Node[] best = _candidates.Variables(_candidates.Parts(first));
        Unfolding current = _candidates.FromVariables(best);
        Node misfit = _code.Variable("misfit", Consistency.Misfit(_code, _plan.Scheme, current, _plan.Bounds));
        _code.Comment($"At most one folding fits within the bounds. If this is not it, look for it, or else for the least squares.");
        void Look()
        {
            if (neighbours is null)
            {
                _candidates.Assign(
                    [misfit, .. best],
                    [.. _code.Call(SphereSearch.Build(_plan, _search, inputs, _code.Rounding), inputs).Select(part => (Sum)part)]
                );
                return;
            }

            Node leastCost = _code.Variable("leastCost", _code.Select(misfit, _candidates.RelativeCost(current), -1));
            foreach (int[] tries in neighbours)
            {
                Try(tries, best, leastCost, misfit);
            }
        }

        _code.When(misfit, Look, Screen(current));
        return _candidates.FromVariables(best) with { Misfit = misfit };
    }

    /// <summary>
    /// Two readings can be further apart than their bounds only at a cost of (w_i + w_j)² / (w_i² + w_j²) squared limits
    /// or more. Where that ball fills most of the bounds, one comparison does for all the pairs.
    /// </summary>
    private Node? Screen(Unfolding first)
    {
        if (first.Coordinates.Count < 2)
        {
            return null;
        }

        Rational[] spreads = [.. _plan.Scheme.Channels.Select(channel => channel.Spread)];
        Rational safe =
            _plan.ErrorBound
            * _plan.ErrorBound
            * new Rational(99, 100)
            * spreads.SelectMany((a, i) => spreads.Take(i).Select(b => (a + b) * (a + b) / (a * a + b * b))).Min();
        Rational unit = Rational.Exactly(_search.Basis.Squares[0]);
        return safe.ToDouble() < 0.68 * _search.ConsistentRadius
            ? null
            : _code.LessOrEqual(safe / unit, _candidates.SquaredLength(first, unit));
    }

    /// <summary>The candidates after the first that can ever be the answer, or null where a search has to find them.</summary>
    private int[][]? Neighbours()
    {
        if (_search.Candidates > (_plan.Scheme.IsCircle ? 8 * MostUnrolled : 1))
        {
            return null;
        }

        IEnumerable<int[]> all =
        [
            [],
        ];
        for (int j = 0; j < _candidates.Rank; j++)
        {
            int count = _search.TriesAt(j);
            all = all.SelectMany(earlier => Enumerable.Range(0, count).Select(t => (int[])[.. earlier, t]));
        }

        int[][] needed = [.. all.Skip(1).Where(tries => _search.MayBeConsistent(tries) || _search.MayBeNearest(tries))];
        return needed.Length < MostUnrolled ? needed : null;
    }

    /// <summary>A consistent candidate scores −1, which no cost can beat.</summary>
    private void Try(int[] tries, Node[] best, Node leastCost, Node misfit)
    {
        Unfolding unnamed = Candidate(tries);
        Unfolding candidate = _candidates.Let(unnamed);
        Node? misses = _search.MayBeConsistent(tries)
            ? _code.Define("misses", Consistency.Misfit(_code, _plan.Scheme, candidate, _plan.Bounds))
            : null;
        void Keep(Sum score, Unfolding kept)
        {
            if (misses is not null)
            {
                _code.Assign(misfit, misses);
            }

            _candidates.Assign([leastCost, .. best], [score, .. _candidates.Parts(kept)]);
        }

        if (misses is not null && !_search.MayBeNearest(tries))
        {
            // Only a sliver of the readings fit a candidate that is never the nearest, so its fold can wait for the branch.
            _code.When(KernelBuilder.Not(misses), () => Keep(-1, candidate with { Fold = unnamed.Fold }), isRare: true);
            return;
        }

        Sum cost = _candidates.RelativeCost(candidate);
        Sum score = misses is null ? cost : _code.Let("score", _code.Select(misses, cost, -1));
        _code.When(_code.Less(score, leastCost), () => Keep(score, candidate));
    }

    private Unfolding Candidate(int[] tries)
    {
        var counts = new Sum[tries.Length];
        var coordinates = new Sum[tries.Length];
        string path = "";
        for (int j = tries.Length - 1; j >= 0; j--)
        {
            if (!_roundings.TryGetValue(path, out (Sum Centre, Sum Nearest) rounding))
            {
                Sum centre = _candidates.Centre(j, counts);
                _roundings[path] = rounding = (centre, _candidates.Nearest(j, centre));
            }

            path = Names.Indexed(path + "/", tries[j]);
            if (!_counts.TryGetValue(path, out counts[j]!))
            {
                int distance = tries[j] % 2 == 1 ? (tries[j] + 1) / 2 : -tries[j] / 2;
                _counts[path] = counts[j] = _code.Let(
                    Names.Indexed("count", j),
                    rounding.Nearest + _candidates.Side(rounding.Centre, rounding.Nearest) * distance
                );
            }

            coordinates[j] = _candidates.Left(rounding.Centre, counts[j], tries[j] + 1);
        }

        return _candidates.Unfold(counts, coordinates, j => tries[j] + 1);
    }
}
