using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// The cold path behind a lattice's first try. It looks for the consistent folding among the few that could be,
/// and only where there is none for the folding of least squares, by the lattice or by a sweep.
/// </summary>
internal sealed class LatticeSearch
{
    private readonly KernelBuilder _code;
    private readonly Plan _plan;
    private readonly SearchPlan _search;
    private readonly Sum[] _positions;
    private readonly Candidates _candidates;
    private readonly Node[] _best;
    private readonly Node _noneFits;

    /// <summary>Starts a search in some code, with nothing found.</summary>
    private LatticeSearch(KernelBuilder code, Plan plan, SearchPlan search, Sum[] positions)
    {
        _code = code;
        _plan = plan;
        _search = search;
        _positions = positions;
        _candidates = new Candidates(code, search.Axes, search.Tries, positions);

        // A NaN cost never wins, and on a circle nothing else replaces the start. So that is NaN, and not 0, if a reading is.
        Sum start = code.IsReal && plan.Scheme.IsCircle ? code.Let("zeroOrNaN", Readings.ZeroOrNaN(code, positions)) : 0;
        _best = _candidates.Variables([0, .. positions.Skip(1).Select(_ => start)]);
        _noneFits = code.Variable("noneFits", KernelBuilder.Flag(true));
    }

    /// <summary>What has been found, with the flag that it does not fit.</summary>
    private Unfolding Result => _candidates.FromVariables(_best) with { Misfit = _noneFits };

    /// <summary>A routine from the readings to the flag that none fits, the flag that float cannot tell if there is a guard band, and the parts.</summary>
    public static Routine Build(Plan plan, SearchPlan search, Node[] readings, RoundingLedger rounding, GuardBand guard)
    {
        var code = new KernelBuilder(readings[0].Kind, rounding);
        Node[] inputs = KernelBuilder.Parameters(readings);
        LatticeSearch self = Start(code, plan, search, inputs, guard);

        if (RepeatsFirstTry(search, guard))
        {
            self.FindConsistent(plan.Bounds, guard);
        }

        List<Node> flags = [self._noneFits];
        if (!guard.IsNone)
        {
            flags.Add(self.IsMarginal(guard));
        }

        code.Comment($"If none does, settle for the least squares.");
        code.When(self._noneFits, () => rounding.BestEffort(self.FindNearest), new BranchHints { SeeksNearest = true });
        return new Routine(inputs, code.Body, []) { Name = "Search" }.Slice([.. flags, .. self._best]);
    }

    /// <summary>The consistent folding, or else the flag that there is none. It escapes where float cannot tell.</summary>
    public static (Node NoneFits, Node[] Parts) Fitting(KernelBuilder code, Plan plan, SearchPlan search, Node[] readings, GuardBand guard)
    {
        LatticeSearch self = Start(code, plan, search, readings, guard);
        self.FindConsistent(plan.Bounds, guard);
        if (!guard.IsNone)
        {
            code.Escape(self.IsMarginal(guard));
        }

        return (self._noneFits, self._best);
    }

    /// <summary>The folding of least squares, for a caller that knows that none is consistent.</summary>
    public static Unfolding Nearest(KernelBuilder code, Plan plan, SearchPlan search, Sum[] positions)
    {
        if (search.Nearest.Sweep is { } sweep)
        {
            return Sweep.Nearest(code, sweep, positions);
        }

        var self = new LatticeSearch(code, plan, search, positions);
        self.FindNearest();
        return self.Result;
    }

    /// <summary>Whether any folding but the first try could fit.</summary>
    public static bool MayNeedTries(SearchPlan search, GuardBand guard) => Widened(search, guard).ConsistentTries.Any(tries => tries > 1);

    /// <summary>Whether the search tries every folding that could fit. With a guard band, the caller's first try may fit after all.</summary>
    public static bool RepeatsFirstTry(SearchPlan search, GuardBand guard) => !guard.IsNone || MayNeedTries(search, guard);

    private void FindConsistent(IReadOnlyList<ReadingBound> bounds, GuardBand guard)
    {
        _code.Comment($"Look for the folding that fits, among those that could. Finding it closes the sphere.");
        var enumeration = new Enumeration(_code, _candidates, _search.ConsistentTries);
        Node radius = _code.Variable("radius", enumeration.Radius(_search.ConsistentRadius));
        enumeration.Run(radius, unnamed =>
        {
            Unfolding candidate = _candidates.Let(unnamed);
            Node fits = KernelBuilder.Not(_code.Define("misses", guard.SurelyMisses(_code, _plan.Scheme, candidate, bounds)));
            _code.When(fits, () =>
                _candidates.Assign([_noneFits, radius, .. _best], [KernelBuilder.Flag(false), -1, .. _candidates.Parts(candidate)])
            );
        });
    }

    private static SearchPlan Widened(SearchPlan search, GuardBand guard) =>
        guard.IsNone ? search : search.Loosened(guard.Share, guard.End);

    private static LatticeSearch Start(KernelBuilder code, Plan plan, SearchPlan search, Node[] readings, GuardBand guard) =>
        new(code, plan, Widened(search, guard), Readings.Positions(plan.Scheme, readings));

    /// <summary>The flag that what was found fits the widened bounds, but not the narrowed ones.</summary>
    private Node IsMarginal(GuardBand guard)
    {
        Node isNear = guard.MayMiss(_code, _plan.Scheme, Result, _plan.Bounds);
        return _code.Define("isMarginal", KernelBuilder.And(KernelBuilder.Not(_noneFits), isNear));
    }

    private void FindNearest()
    {
        NearestPlan nearest = _search.Nearest;
        void Keep(Unfolding found) => _candidates.Assign(_best, _candidates.Parts(found));

        if (nearest.Sweep is { } sweep)
        {
            Keep(Sweep.Nearest(_code, sweep, _positions));
        }
        else if (_plan.Scheme.IsCircle)
        {
            NearestOnCircle(Keep);
        }
        else
        {
            Keep(new LineSearch(_code, nearest, _positions).Run());
        }
    }

    private void NearestOnCircle(Action<Unfolding> keep)
    {
        // Babai's candidate comes first, and costs about a quarter of this at most.
        var enumeration = new Enumeration(_code, _candidates, _search.Nearest.Tries);
        Node leastCost = _code.Variable("leastCost", enumeration.Cost(_search.Basis.Squares.Sum()));
        Node radius = _code.Variable("radius", enumeration.RadiusBelow(leastCost));
        enumeration.Run(radius, unnamed =>
        {
            Unfolding candidate = _candidates.Let(unnamed);
            Sum cost = _candidates.Cost(candidate);
            _code.When(_code.Less(cost, leastCost), () =>
            {
                keep(candidate);
                _candidates.Assign([leastCost, radius], [cost, enumeration.RadiusBelow(cost)]);
            });
        });
    }
}
