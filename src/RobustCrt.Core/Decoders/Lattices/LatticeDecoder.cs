using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Babai's rounding against the reduced basis. At most one unfolding is consistent, so if this one is,
/// it is the answer. Otherwise its neighbours are tried: written out where they are few, and by
/// <see cref="LatticeSearch"/> where they are many.
/// </summary>
internal sealed class LatticeDecoder
{
    /// <summary>Vectors run written-out neighbours in all their lanes, so with more it is cheaper to gather the lanes that need them.</summary>
    private const int MostUnrolled = 8;

    /// <summary>Most of a box of tries can never be the answer, so a box this much larger may still leave few enough.</summary>
    private const int MostBoxed = 8 * MostUnrolled;

    /// <summary>A screen that passes less of the ball of consistent readings sends too many of them the slow way.</summary>
    private const double LeastScreenShare = 0.68;

    /// <summary>Keeps a screen clear of the bounds by far more than its rounding.</summary>
    private static readonly Rational ScreenHeadroom = new(99, 100);

    private readonly KernelBuilder _code;
    private readonly Plan _plan;
    private readonly SearchPlan _search;
    private readonly Candidates _candidates;

    // By the tries that lead to them, so that neighbours share the coordinates that they have in common.
    private readonly Dictionary<string, (Sum Centre, Sum Nearest)> _roundings = [];
    private readonly Dictionary<string, Sum> _counts = [];

    private LatticeDecoder(KernelBuilder code, Plan plan, SearchPlan search, Node[] inputs)
    {
        code.Comment($"Round the readings against a reduced basis of the foldings, one coordinate at a time.");
        _code = code;
        _plan = plan;
        _search = search;
        _candidates = new Candidates(code, search.Axes, search.Tries, Readings.Positions(plan.Scheme, inputs));
    }

    private bool HasInside => Consistency.HasInside(_plan);

    public static Unfolding Unfold(KernelBuilder code, Plan plan, SearchPlan search, Node[] inputs, GuardBand guard) =>
        new LatticeDecoder(code, plan, search, inputs).Unfold(inputs, guard, onlyToFit: false);

    /// <summary>The same where some folding fits, to the last bit, and otherwise any folding.</summary>
    public static Unfolding Fit(KernelBuilder code, Plan plan, SearchPlan search, Node[] inputs, GuardBand guard) =>
        new LatticeDecoder(code, plan, search, inputs).Unfold(inputs, guard, onlyToFit: true);

    /// <summary>Both kinds start alike, since the shape of an expression decides the order of its roundings.</summary>
    private Unfolding Unfold(Node[] inputs, GuardBand guard, bool onlyToFit)
    {
        Unfolding first = Candidate(new int[_candidates.Rank]);
        int[][]? neighbours = guard.IsNone ? Neighbours() : null;
        if (neighbours is { Length: 0 })
        {
            return _candidates.Let(first);
        }

        Node[] best = _candidates.Variables(_candidates.Parts(first));
        return onlyToFit ? Fit(best, neighbours, inputs, guard) : FitOrNearest(best, neighbours, inputs, guard);
    }

    private Unfolding FitOrNearest(Node[] best, int[][]? neighbours, Node[] inputs, GuardBand guard)
    {
        Unfolding current = _candidates.FromVariables(best);
        Node misfit = _code.Variable("misfit", guard.MayMiss(_code, _plan.Scheme, current, _plan.Bounds));

        void Search()
        {
            Node[] found = _code.Call(LatticeSearch.Build(_plan, _search, inputs, _code.Rounding, guard), inputs);
            if (!guard.IsNone)
            {
                _code.Escape(found[1]);
            }

            _candidates.Assign([misfit, .. best], [found[0], .. found.Skip(found.Length - best.Length).Select(part => (Sum)part)]);
        }

        void TryNeighbours()
        {
            Node leastCost = _code.Variable("leastCost", _candidates.RelativeCost(current));
            Array.ForEach(neighbours, tries => Try(tries, best, leastCost, misfit));
        }

        _code.Comment($"At most one folding fits within the bounds. If this is not it, look for it, or else for the least squares.");
        Node? screen = HasInside ? guard.Screen(_code, _plan.Scheme, current, _plan.Bounds) : Screen(current);
        var hints = new BranchHints
        {
            SeeksFit = true,
            Screen = screen,
            ScreensVectors = HasInside,
            StandsAlone = neighbours is null && LatticeSearch.RepeatsFirstTry(_search, guard),
        };
        _code.When(misfit, neighbours is null ? Search : TryNeighbours, hints);
        return _candidates.FromVariables(best) with { Misfit = misfit };
    }

    private Unfolding Fit(Node[] best, int[][]? neighbours, Node[] inputs, GuardBand guard)
    {
        Unfolding current = _candidates.FromVariables(best);
        if (!LatticeSearch.MayNeedTries(_search, guard))
        {
            return current;
        }

        Node misfit = _code.Variable("misfit", guard.MayMiss(_code, _plan.Scheme, current, _plan.Bounds));
        void Search()
        {
            (Node noneFits, Node[] parts) = LatticeSearch.Fitting(_code, _plan, _search, inputs, guard);
            _candidates.Assign([misfit, .. best], [noneFits, .. parts.Select(part => (Sum)part)]);
        }

        void TryToFit(int[] tries)
        {
            Unfolding candidate = _candidates.Let(Candidate(tries));
            Node misses = _code.Define("misses", Consistency.Misfit(_code, _plan.Scheme, candidate, _plan.Bounds));
            _code.When(KernelBuilder.Not(misses), () => _candidates.Assign([misfit, .. best], [misses, .. _candidates.Parts(candidate)]));
        }

        _code.Comment($"At most one folding fits within the bounds. If this is not it, look for it.");
        _code.When(misfit, neighbours is null ? Search : () => Array.ForEach([.. neighbours.Where(_search.MayBeConsistent)], TryToFit));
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

        static Rational PairCost(Rational a, Rational b) => (a + b) * (a + b) / (a * a + b * b);

        Rational[] spreads = [.. _plan.Scheme.Channels.Select(channel => channel.Spread)];
        Rational cheapestPair = spreads.SelectMany((a, i) => spreads.Take(i).Select(b => PairCost(a, b))).Min();
        Rational safe = _plan.ErrorBound * _plan.ErrorBound * ScreenHeadroom * cheapestPair;
        if (safe.ToDouble() < LeastScreenShare * _search.ConsistentRadius)
        {
            return null;
        }

        Rational unit = Rational.Exactly(_search.Basis.Squares[0]);
        return _code.LessOrEqual(safe / unit, _candidates.SquaredLength(first, unit));
    }

    /// <summary>The candidates after the first that can ever be the answer, or null where a search has to find them.</summary>
    private int[][]? Neighbours()
    {
        if (!_plan.Scheme.IsCircle || Axes.Candidates(_search.Tries) > MostBoxed)
        {
            return null;
        }

        List<int[]> box =
        [
            [],
        ];
        for (int j = 0; j < _candidates.Rank; j++)
        {
            IEnumerable<int> attempts = Enumerable.Range(0, _search.Tries[j]);
            box = [.. from earlier in box from attempt in attempts select (int[])[.. earlier, attempt]];
        }

        int[][] needed = [.. box.Skip(1).Where(tries => _search.MayBeConsistent(tries) || _search.MayBeNearest(tries))];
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
            _code.When(
                KernelBuilder.Not(misses),
                () => Keep(-1, candidate with { Fold = unnamed.Fold }),
                new BranchHints { IsRare = true }
            );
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
            (Sum centre, Sum nearest) = Rounding(path, j, counts);
            path = Names.Indexed(path + "/", tries[j]);
            counts[j] = Count(path, j, tries[j], centre, nearest);
            coordinates[j] = _candidates.Left(centre, counts[j], tries[j] + 1);
        }

        return _candidates.Unfold(counts, coordinates, j => tries[j] + 1);
    }

    private (Sum Centre, Sum Nearest) Rounding(string path, int j, Sum[] counts)
    {
        if (!_roundings.TryGetValue(path, out (Sum Centre, Sum Nearest) rounding))
        {
            Sum centre = _candidates.Centre(j, counts);
            rounding = (centre, _candidates.Nearest(j, centre));
            _roundings[path] = rounding;
        }

        return rounding;
    }

    private Sum Count(string path, int j, int attempt, Sum centre, Sum nearest)
    {
        if (!_counts.TryGetValue(path, out Sum? count))
        {
            // Odd attempts go out on the centre's side, and even ones on the other.
            int distance = attempt % 2 == 1 ? (attempt + 1) / 2 : -attempt / 2;
            count = _code.Let(Names.Indexed("count", j), nearest + _candidates.Side(centre, nearest) * distance);
            _counts[path] = count;
        }

        return count;
    }
}
