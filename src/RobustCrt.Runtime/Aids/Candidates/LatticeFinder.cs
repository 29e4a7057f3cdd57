using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Aids;

/// <summary>
/// Finds the foldings of least cost among all of them, by enumeration. A cost is at least Q about a centre less a known
/// slack, so once a sphere's radius passes the shortlist's bar by that slack, nothing outside it can get in.
/// One finder is a thread's working memory.
/// </summary>
internal sealed class LatticeFinder
{
    /// <summary>A hundred times what eight readings need. It bounds the time under a guess that contradicts the readings by thousands of deviations.</summary>
    private const int MostSteps = 400_000;

    /// <summary>Past this many folds, the first rounding is made exact before anything is added up in doubles.</summary>
    private const double MostFoldsInDoubles = 1e4;

    /// <summary>Widens the sphere by far more than the rounding of Q.</summary>
    private const double Headroom = 1 + 1e-6;

    /// <summary>The first sphere reaches this far past the first candidate, in squares of the shortest vector, for each number wanted.</summary>
    private static readonly double[] FirstReach = [0, 0.5, 1.2, 1.6, 2, 2.4, 2.8, 3.2, 3.6];

    private readonly double[] _unfolded = new double[Limits.LatticeModuli];
    private readonly long[] _folds = new long[Limits.LatticeModuli];
    private readonly double[] _along = new double[Limits.LatticeModuli];
    private readonly double[] _counts = new double[Limits.LatticeModuli];

    private Model _model = null!;
    private WeightedBasis _basis = null!;
    private Shortlist _best = null!;
    private Guess _guess;
    private double _centre;
    private double _slack;
    private double _radius;
    private int _steps;

    /// <summary>Says whether it finished. If not, the shortlist may lack the best.</summary>
    public bool Find(Model model, WeightedBases bases, double[] positions, Guess guess, Shortlist best)
    {
        _model = model;
        _best = best;
        _guess = guess;
        Aim(bases);
        for (int i = 0; i < model.Count; i++)
        {
            _folds[i] = (long)Math.Round((_centre - positions[i]) / model.Periods[i]);
        }

        double mean = Project(positions);
        double nearest = Round();
        if (model.Length > MostFoldsInDoubles * model.Periods[model.Reference])
        {
            TakeCountsOff();
            mean = Project(positions);
        }

        _steps = 0;
        double reach = _basis.LeastSquare * FirstReach[best.Capacity] + Math.Max(0, _slack);
        do
        {
            _radius = nearest + reach;
            Descend(model.Count - 1, used: 0, mean, key: 0);
            reach *= 2;
        } while (best.Bar + _slack > _radius && _steps < MostSteps);
        return _steps < MostSteps;
    }

    /// <summary>
    /// A value in range is within half its length of the middle, and is no nearer to the guess than to the guess moved into
    /// range. Weights on both distances add up to one weight on the distance from a centre between them.
    /// </summary>
    private void Aim(WeightedBases bases)
    {
        double half = _model.Length / 2;
        double rangeWeight = bases.Lowest.Weight;
        double middle = _model.Min + half;
        _basis = bases.Lowest;
        _centre = middle;
        _slack = rangeWeight * half * half;
        if (!_guess.IsGiven)
        {
            return;
        }

        double target = _model.Rate(_guess.Value, 0, Guess.None).Value;
        middle = _model.IsCircle ? target : middle;
        _basis = bases.Below(1 / (_guess.Spread * _guess.Spread));
        double guessShare = 1 - rangeWeight / _basis.Weight;
        _centre = middle + guessShare * (target - middle);
        _slack -= guessShare * rangeWeight * (target - middle) * (target - middle) + _model.GuessCost(target, _guess);
    }

    /// <summary>Finds the coordinates of the present folds, and returns their mean from the centre.</summary>
    private double Project(double[] positions)
    {
        int count = _model.Count;
        int reference = _model.Reference;
        double anchor = positions[reference] + _folds[reference] * _model.Periods[reference];
        double pull = 0;
        for (int i = 0; i < count; i++)
        {
            _unfolded[i] = positions[i] + _folds[i] * _model.Periods[i] - anchor;
            pull += _model.Rows[i].Weight * _unfolded[i];
        }

        _unfolded[reference] = anchor - _centre;
        for (int j = 0; j < count; j++)
        {
            _along[j] = Vectors.Dot(_basis.Slopes[j], _unfolded);
        }

        return _unfolded[reference] + pull / _model.TotalWeight;
    }

    /// <summary>Babai's rounding. It returns the Q that is left.</summary>
    private double Round()
    {
        double used = 0;
        for (int j = _model.Count - 1; j >= 0; j--)
        {
            double centre = Centre(j);
            _counts[j] = Math.Round(centre);
            used += _basis.Squares[j] * (centre - _counts[j]) * (centre - _counts[j]);
        }

        return used;
    }

    private void TakeCountsOff()
    {
        for (int j = 0; j < _model.Count; j++)
        {
            for (int i = 0; i < _model.Count; i++)
            {
                _folds[i] = unchecked(_folds[i] - (long)_counts[j] * _basis.Folds[j][i]);
            }
        }
    }

    private double Centre(int j)
    {
        double centre = _along[j];
        for (int k = j + 1; k < _model.Count; k++)
        {
            centre -= _basis.Mu[k][j] * _counts[k];
        }

        return centre;
    }

    private void Descend(int j, double used, double mean, long key)
    {
        double centre = Centre(j);
        double square = _basis.Squares[j];
        double count = Math.Round(centre);

        // The steps go +1, −2, +3 and so on, starting on the centre's side.
        for (double step = centre < count ? -1 : 1; _steps++ < MostSteps; step = step < 0 ? 1 - step : -1 - step)
        {
            double total = used + square * (centre - count) * (centre - count);
            if (total > Math.Min(_radius, _best.Bar * Headroom + _slack) * Headroom)
            {
                return;
            }

            double moved = mean - count * _basis.Means[j];
            long movedKey = unchecked(key + (long)count * _basis.Keys[j]);
            if (j > 0)
            {
                _counts[j] = count;
                Descend(j - 1, total, moved, movedKey);
            }
            else
            {
                _best.Offer(_model.Rate(_centre + moved, Math.Max(0, total - _basis.MeanWeight * moved * moved), _guess), movedKey);
            }

            count += step;
        }
    }
}
