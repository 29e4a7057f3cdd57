using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// The arithmetic of one fold of a sweep. Each other reading has a <i>lag</i>: its offset from the reference, which reals
/// hold in turns and integers in the value's unit. The cost is Σ Squared[i] lag[i]² − (Σ Pull[i] lag[i])², in a unit of its own.
/// </summary>
internal sealed class SweepFolds
{
    private readonly KernelBuilder _code;
    private readonly SweepPlan _plan;
    private readonly Scheme _scheme;
    private readonly Sum _position;

    // The fold that is nearest to Min: a constant, and what the reading adds to it.
    private readonly BigInteger _baseFold;
    private readonly Sum _firstFold;

    // The lags at that fold, not yet wrapped; and the value's units in one of each.
    private readonly Sum[] _starts;
    private readonly Rational[] _units;

    private readonly Rational[] _squared;
    private readonly Rational[] _pull;

    // What the mean has to be multiplied by to be in the unit of the pull.
    private readonly Rational _meanScale;

    public SweepFolds(KernelBuilder code, SweepPlan plan, Sum[] positions)
    {
        _code = code;
        _plan = plan;
        _scheme = plan.Scheme;
        _position = positions[plan.Reference];
        _units = [.. _scheme.Channels.Select(channel => code.IsReal ? channel.Period : 1)];
        _baseFold = (_scheme.Min / plan.Period).Floor();
        _firstFold = code.Let("firstFold", code.RoundedQuotient(_scheme.Min.Mod(plan.Period) - _position, plan.Period));

        Sum Start(int i) => positions[i] - _position - _firstFold * plan.Period - (plan.Period * _baseFold).Mod(PeriodOf(i));
        _starts = ForOthers(i => code.Let(Names.Indexed("start", i), Start(i) / _units[i]));
        (_squared, _pull, _meanScale) = code.IsReal ? RealWeights() : WholeWeights();
    }

    private IEnumerable<int> Others => Enumerable.Range(0, _scheme.Count).Where(i => i != _plan.Reference);

    /// <summary>The lags at a fold, each within half a period.</summary>
    public Sum[] Lags(Sum fold) =>
        ForOthers(i =>
        {
            Sum moved = (fold - fold.Constant) * Step(i, 1) + Step(i, fold.Constant);
            return _code.CentredMod(Names.Indexed("lag", i), _starts[i] - moved, PeriodOf(i) / _units[i]);
        });

    /// <summary>Visits some consecutive folds, each with its lags.</summary>
    public void Walk(string name, int first, int count, Action<Sum, Sum[]> visit)
    {
        Node fold = _code.Variable(name + "Fold", first);
        fold.High = first + count;
        fold.Magnitude = first + count;

        // Integers step their lags on, which is cheaper than a remainder. Reals would gather rounding that way.
        Sum[] firstLags = _code.IsReal ? [] : Lags(first);
        Sum[] lags = _code.IsReal ? [] : ForOthers(i => LagVariable(i, firstLags[i]));

        void Step()
        {
            visit(_code.Within(fold, first, first + count - 1), _code.IsReal ? Lags(fold) : lags);
            _code.Assign(fold, _code.Within((Sum)fold + 1, first, first + count));
            foreach (int i in _code.IsReal ? [] : Others)
            {
                StepOn(i, _code.ToNode(lags[i]));
            }
        }

        _code.Repeat(name, count, _ => Step());
    }

    public Unfolding At(Sum fold, Sum[] lags) =>
        new(_firstFold + _baseFold + fold, _plan.Period, _position, [.. lags.Select((lag, i) => lag * _units[i])]);

    /// <summary>The cost of a fold whose mean is known to be in range.</summary>
    public Sum InnerCost(Sum[] lags) => Variance(lags, Pull(lags));

    /// <summary>The cost of any fold: a mean outside the range costs its distance from it too.</summary>
    public Sum Cost(Sum fold, Sum[] lags)
    {
        Sum pull = Pull(lags);
        if (_scheme.IsCircle)
        {
            return Variance(lags, pull);
        }

        Sum aboveMin = ((_firstFold + fold) * _plan.Period + _position - _scheme.Min.Mod(_plan.Period)) * _meanScale + pull;
        aboveMin = _code.Let("aboveMin", aboveMin);
        Sum beyond = _code.Max([0, aboveMin - _scheme.Length.GetValueOrDefault() * _meanScale, -aboveMin]);
        return Variance(lags, pull) + _code.Square("beyond", beyond);
    }

    private static Rational Total(IEnumerable<Rational> terms) => terms.Aggregate((sum, term) => sum + term);

    private Rational PeriodOf(int i) => _scheme.Channels[i].Period;

    private Sum[] ForOthers(Func<int, Sum> each) => [.. _units.Select((_, i) => i == _plan.Reference ? 0 : each(i))];

    /// <summary>How far some folds of the reference move a lag, less whole periods.</summary>
    private Rational Step(int i, Rational folds)
    {
        Rational turns = folds * _plan.Period / PeriodOf(i);
        return (turns - turns.Round()) * PeriodOf(i) / _units[i];
    }

    private Node LagVariable(int i, Sum initial)
    {
        Node lag = _code.Variable(Names.Indexed("walkingLag", i), initial);
        lag.Low = -(PeriodOf(i) / 2).Floor();
        lag.High = lag.Low + PeriodOf(i).Numerator - 1;
        return lag;
    }

    private void StepOn(int i, Node lag)
    {
        Rational step = _plan.Period.Mod(PeriodOf(i));
        Sum Moved(Rational by) => _code.Within((Sum)lag + by, lag.Low, lag.High);

        _code.Assign(lag, _code.Select(_code.Less(lag, step + lag.Low), Moved(PeriodOf(i) - step), Moved(-step)));
    }

    private Sum Pull(Sum[] lags) => _code.Let("pull", Sum.Of(Others.Select(i => lags[i] * _pull[i])));

    private Sum Variance(Sum[] lags, Sum pull)
    {
        // With one lag, the square of the pull is a multiple of the lag's own. That saves a small chip a long multiplication.
        if (!_code.IsReal && _scheme.Count == 2)
        {
            int other = Others.Single();
            return _code.Square("lag", lags[other]) * (_squared[other] - _pull[other] * _pull[other]);
        }

        return Sum.Of(Others.Select(i => _code.Square("lag", lags[i]) * _squared[i])) - _code.Square("pull", pull);
    }

    /// <summary>Exact: the variance times the square of the total weight.</summary>
    private (Rational[] Squared, Rational[] Pull, Rational MeanScale) WholeWeights()
    {
        Rational[] weights = [.. _scheme.Weights().Select(weight => (Rational)weight)];
        Rational total = Total(weights);
        return ([.. weights.Select(weight => total * weight)], weights, total);
    }

    /// <summary>Scaled so that readings with the same noise in turns, as most have, need no factor on their squares.</summary>
    private (Rational[] Squared, Rational[] Pull, Rational MeanScale) RealWeights()
    {
        Rational[] weights = [.. _scheme.Channels.Select(channel => 1 / (channel.Spread * channel.Spread))];
        Rational[] perTurn = [.. weights.Select((weight, i) => weight * _units[i] * _units[i])];
        Rational unit = perTurn[Others.First()];
        double total = Total(weights).ToDouble();
        double meanScale = Math.Sqrt(total / unit.ToDouble());
        Rational Pull(Rational weight, int i) => Rational.Exactly(meanScale * (weight * _units[i]).ToDouble() / total);

        return ([.. perTurn.Select(weight => weight / unit)], [.. weights.Select(Pull)], Rational.Exactly(meanScale));
    }
}
