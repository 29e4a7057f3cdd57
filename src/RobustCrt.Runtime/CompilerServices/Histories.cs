using System.ComponentModel;
using RobustCrt.Statistics;

namespace RobustCrt.CompilerServices;

/// <summary>
/// The state of a tracker. Taking the last value as the next guess would lock on to a wrong first answer, so it keeps
/// the few cheapest histories. A folding costs its χ², plus the least over them of their cost and of its move from their value.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Histories
{
    /// <summary>The right folding is nearly always among this many.</summary>
    private const int Kept = 4;

    /// <summary>No move costs more than ten deviations would, so that a real jump is followed once the readings insist.</summary>
    private const double DearestMove = 100;

    /// <summary>Foldings near no history pay the dearest move, so only the best of them can matter.</summary>
    private const int Newcomers = 2;

    /// <summary>A true history costs about 1 for each reading, and seldom more than this.</summary>
    private const double UsualCost = 2;

    /// <summary>A move of this many deviations never happens.</summary>
    private const double FurthestMove = 5;

    /// <summary>Trying this many folds on each side is still cheaper than a search.</summary>
    private const int MostSideFolds = 2;

    private readonly Estimator _estimator;
    private readonly CandidateFinder _candidates;
    private readonly Model _model;
    private readonly double _step;
    private readonly double _sameFolding;
    private Shortlist _past = new();
    private Shortlist _present = new();
    private double _samplesSincePast = 1;

    /// <param name="estimator">The declaration.</param>
    /// <param name="step">The standard deviation of the value's change between samples.</param>
    /// <exception cref="ArgumentOutOfRangeException">The step is not positive.</exception>
    public Histories(Estimator estimator, double step)
    {
        _estimator = estimator ?? throw new ArgumentNullException(nameof(estimator));
        _step = step > 0 ? step : throw new ArgumentOutOfRangeException(nameof(step), step, "The step must be positive.");
        _candidates = estimator.Finder;
        _model = _candidates.Model;
        _sameFolding = _model.Periods.Min() / (_candidates.HasSpares ? 2 : 4 * _model.Count);

        // The first search makes the tables, and an update must not.
        _candidates.Prepare(CandidateFinder.Work);
        Reset();
    }

    /// <summary>The latest value of the best history.</summary>
    public double Value { get; private set; }

    /// <summary>The cost by which the next best trails, up to 100.</summary>
    public double Margin { get; private set; }

    /// <summary>Forgets every sample.</summary>
    public void Reset()
    {
        _past.Clear(Kept);
        Value = _estimator.Nothing;
        Margin = 0;
    }

    /// <summary>Takes the sample in <see cref="Estimator.Readings"/>. An invalid one only lets more time pass.</summary>
    /// <param name="guess">NaN for none.</param>
    /// <param name="spread">The guess's standard deviation.</param>
    public void Update(double guess, double spread)
    {
        Guess checkedGuess = Guess.Of(guess, spread);
        Workspace work = CandidateFinder.Work;
        if (!_candidates.Locate(work))
        {
            _samplesSincePast++;
            return;
        }

        // The noise of both samples is part of a move too.
        double move = Math.Sqrt(_samplesSincePast * _step * _step + 2 / _model.TotalWeight);
        _present.Clear(Kept);
        for (int h = 0; h < _past.Count && _past.Items[h].Cost - _past.Items[0].Cost < DearestMove; h++)
        {
            Follow(work, _past.Items[h].Value, move, checkedGuess);
        }

        // A newcomer gains on a history only by that one's cost, so while a history explains the sample there is no need to look.
        if (_present.Count == 0 || _present.Items[0].Cost > UsualCost * _model.Count)
        {
            Shortlist newcomers = _candidates.Find(work, checkedGuess, _past.Count == 0 ? Kept : Newcomers, oneToAFold: true);
            for (int k = 0; k < newcomers.Count; k++)
            {
                Extend(newcomers.Items[k], move);
            }
        }

        if (_present.Count > 0)
        {
            (_past, _present) = (_present, _past);
            _samplesSincePast = 1;
            Value = _model.Finish(_past.Items[0].Value);
            Margin = _past.Count > 1 ? Math.Min(DearestMove, _past.Items[1].Cost - _past.Items[0].Cost) : DearestMove;
        }
    }

    /// <summary>Offers the foldings that are near one history.</summary>
    private void Follow(Workspace work, double last, double move, Guess guess)
    {
        double period = _model.Periods[_model.Reference];
        double sideFolds = Math.Round(FurthestMove * move / period);
        if (sideFolds <= MostSideFolds && !_candidates.HasSpares)
        {
            for (double fold = -sideFolds; fold <= sideFolds; fold++)
            {
                Extend(_model.Near(work.Positions, last + fold * period, guess), move);
            }

            return;
        }

        var fromHistory = new Guess(last, move);
        Shortlist near = _candidates.Find(work, fromHistory, Newcomers, oneToAFold: true);
        for (int k = 0; k < near.Count; k++)
        {
            (double value, double cost) = near.Items[k];
            Extend(new(value, cost - _model.Surprise(value, fromHistory) + _model.Surprise(value, guess)), move);
        }
    }

    private void Extend(Candidate<double> folding, double move)
    {
        double cheapest = _past.Count == 0 ? 0 : DearestMove;
        for (int h = 0; h < _past.Count; h++)
        {
            double moves = _model.Apart(_past.Items[h].Value, folding.Value) / move;
            double cost = _past.Items[h].Cost - _past.Items[0].Cost + moves * moves;
            cheapest = cost < cheapest ? cost : cheapest;
        }

        _present.OfferDistinct(folding with { Cost = folding.Cost + cheapest }, _model, _sameFolding);
    }
}
