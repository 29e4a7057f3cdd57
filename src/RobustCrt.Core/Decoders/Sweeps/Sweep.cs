using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>Finds the folding of least squares by trying the reference's folds. It never branches on the readings, so it fills vectors.</summary>
internal sealed class Sweep
{
    private readonly KernelBuilder _code;
    private readonly SweepPlan _plan;
    private readonly SweepFolds _folds;
    private readonly Node _bestFold;
    private readonly Node _leastCost;

    private Sweep(KernelBuilder code, SweepPlan plan, Sum[] positions)
    {
        _code = code;
        _plan = plan;
        _folds = new SweepFolds(code, plan, positions);
        _leastCost = code.Variable("leastCost", _folds.Cost(0, _folds.Lags(0)));
        _bestFold = code.Variable("bestFold", 0);
    }

    /// <summary>The least-squares unfolding on a range.</summary>
    public static Unfolding Nearest(KernelBuilder code, SweepPlan plan, Sum[] positions) => Run(code, plan, positions).Best();

    /// <summary>The unfolding that is within some bounds, if there is one, and otherwise that of least squares.</summary>
    public static Unfolding Fitting(KernelBuilder code, SweepPlan plan, Sum[] positions, IReadOnlyList<ReadingBound> bounds)
    {
        Sweep sweep = Run(code, plan, positions);
        code.Comment($"At most one folding fits within the bounds. If this is not it, look for it.");
        code.When(code.Define("misses", Consistency.Misfit(code, plan.Scheme, sweep.Best(), bounds)), () => sweep.FindFit(bounds));
        return sweep.Best();
    }

    /// <summary>The same where some folding fits, and otherwise any folding.</summary>
    public static Unfolding Fit(KernelBuilder code, SweepPlan plan, Sum[] positions, IReadOnlyList<ReadingBound> bounds)
    {
        code.Comment($"Sweep the folds of {plan.Scheme.Channels[plan.Reference].Label} for the one that fits within the bounds.");
        var sweep = new Sweep(code, plan, positions);
        sweep.FindFit(bounds);
        return sweep.Best();
    }

    private static Sweep Run(KernelBuilder code, SweepPlan plan, Sum[] positions)
    {
        code.Comment(
            $"Sweep the folds of {plan.Scheme.Channels[plan.Reference].Label} for the least squares. Those at the ends may lie outside the range."
        );
        var sweep = new Sweep(code, plan, positions);
        int inner = plan.Scheme.IsCircle ? plan.Last : plan.Inner;
        for (int fold = inner + 1; fold <= plan.Last; fold++)
        {
            sweep.Keep(fold, sweep._folds.Cost(fold, sweep._folds.Lags(fold)));
        }

        if (inner > 0)
        {
            sweep._folds.Walk("inner", 1, inner, (fold, lags) => sweep.Keep(fold, sweep._folds.InnerCost(lags)));
        }

        return sweep;
    }

    private Unfolding Best() => _folds.At(_bestFold, _folds.Lags(_bestFold));

    private void FindFit(IReadOnlyList<ReadingBound> bounds) => _folds.Walk("fitting", 0, _plan.Last + 1, (fold, lags) =>
        {
            Node misses = _code.Define("misses", Consistency.Misfit(_code, _plan.Scheme, _folds.At(fold, lags), bounds));
            _code.When(KernelBuilder.Not(misses), () => _code.Assign(_bestFold, fold));
        });

    private void Keep(Sum fold, Sum cost)
    {
        Sum named = _code.Define("cost", _code.ToNode(cost));

        // The next cost waits only for the minimum, and not for the comparison and the choice.
        _code.When(_code.Less(named, _leastCost), () => _code.Assign(_bestFold, fold));
        _code.Assign(_leastCost, _code.Min([named, _leastCost]));
    }
}
