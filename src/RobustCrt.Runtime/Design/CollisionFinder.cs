using RobustCrt.Numbers;

namespace RobustCrt.Design;

/// <summary>
/// Finds a pair of foldings that a set confuses, by LLL in doubles. Any lattice vector bounds the limit
/// from above, and nearly every set has a basis vector below the bar, so this spares them the exact work.
/// </summary>
/// <param name="count">The number of readings.</param>
/// <param name="length">The length of the range.</param>
/// <param name="wholePeriod">A common period that makes the range a circle, and so is no collision.</param>
internal sealed class CollisionFinder(int count, double length, double wholePeriod)
{
    /// <summary>Rounding can keep LLL in doubles from ending, and stopping early only leaves the ceiling higher.</summary>
    private const int MostSteps = 2000;

    /// <summary>Lovász's δ. Any vector gives a valid ceiling, so this takes fewer swaps over the shortest basis.</summary>
    private const double Lovasz = 0.9;

    /// <summary>Before there is a bar, this share of a period stands in for it. It only steers the reduction.</summary>
    private const double GuessedLevel = 1.0 / 64;

    /// <summary>The relative error of a shift: a few roundings of a double.</summary>
    private const double ShiftRounding = 1e-15;

    /// <summary>Rounding below this share of a level is within the margin that <see cref="DesignSearch"/> allows.</summary>
    private const double NegligibleRounding = 1e-12;

    /// <summary>Whole numbers of folds stay exact below this.</summary>
    private const double MostFolds = 1L << 50;

    // Row k of each is basis vector k: as folds, as the point that is reduced, and made orthogonal to the rows before it.
    private readonly double[][] _folds = Rows(count);
    private readonly double[][] _points = Rows(count);
    private readonly double[][] _orthogonal = Rows(count);
    private readonly double[] _squares = new double[count];

    /// <summary>The least confusion among the vectors met, give or take a rounding that is far below a part in 10^9 of it.</summary>
    public double Ceiling(double[] periods, double[] spreads, double bar)
    {
        Start(periods, spreads, bar);
        double least = double.PositiveInfinity;
        int k = 0;
        for (int steps = 0; k < count && least > bar && steps < MostSteps; steps++)
        {
            bool changed = Shorten(k, out double lastShare);
            if (changed || steps < count)
            {
                least = Math.Min(least, Confusion(_folds[k], periods, spreads));
            }

            if (double.IsNaN(least))
            {
                return double.PositiveInfinity;
            }

            Orthogonalise(k);
            if (k > 0 && _squares[k] < (Lovasz - lastShare * lastShare) * _squares[k - 1])
            {
                (_points[k], _points[k - 1]) = (_points[k - 1], _points[k]);
                (_folds[k], _folds[k - 1]) = (_folds[k - 1], _folds[k]);
                k--;
            }
            else
            {
                k++;
            }
        }

        return least;
    }

    private static double[][] Rows(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[count])];

    /// <summary>Takes whole multiples of the earlier rows off row k, and tells whether that changed it.</summary>
    /// <param name="k">The row.</param>
    /// <param name="lastShare">How far it still reaches along the orthogonal row before it.</param>
    private bool Shorten(int k, out double lastShare)
    {
        lastShare = 0;
        bool changed = false;
        for (int j = k - 1; j >= 0; j--)
        {
            double share = Share(_points[k], j);
            double times = Math.Round(share);
            if (j == k - 1)
            {
                lastShare = share - times;
            }

            if (times != 0)
            {
                Vectors.Subtract(_points[k], times, _points[j]);
                Vectors.Subtract(_folds[k], times, _folds[j]);
                changed = true;
            }
        }

        return changed;
    }

    private void Orthogonalise(int k)
    {
        double[] row = _orthogonal[k];
        Array.Copy(_points[k], row, count);
        for (int j = 0; j < k; j++)
        {
            Vectors.Subtract(row, Share(row, j), _orthogonal[j]);
        }

        _squares[k] = Vectors.SquaredLength(row);
    }

    /// <summary>How far a point reaches along orthogonal row j.</summary>
    private double Share(double[] point, int j) => Vectors.Dot(point, _orthogonal[j]) / _squares[j];

    /// <summary>
    /// Measures each reading in its noise, and shrinks the direction of the value until the range is as long as
    /// the errors at the bar.
    /// </summary>
    private void Start(double[] periods, double[] spreads, double bar)
    {
        double total = 0;
        foreach (double spread in spreads)
        {
            total += 1 / (spread * spread);
        }

        double level = bar > 0 ? bar : periods[0] / spreads[0] * GuessedLevel;
        double shrink = 1 - Math.Min(1, 2 * level / (length * Math.Sqrt(total)));
        for (int k = 0; k < count; k++)
        {
            double value = shrink * periods[k] / (spreads[k] * spreads[k] * total);
            for (int i = 0; i < count; i++)
            {
                double shift = i == k ? periods[k] : 0;
                _folds[k][i] = i == k ? 1 : 0;
                _points[k][i] = (shift - value) / spreads[i];
            }
        }
    }

    /// <summary>
    /// The design's formula, raised by its own rounding where that could matter. NaN once the folds are too
    /// many to be exact.
    /// </summary>
    private double Confusion(double[] folds, double[] periods, double[] spreads)
    {
        double disagreement = 0;
        double beyond = 0;
        double rounding = 0;
        for (int i = 0; i < count; i++)
        {
            double x = folds[i] * periods[i];
            double perNoise = 0.5 / spreads[i];
            if (!(Math.Abs(folds[i]) < MostFolds))
            {
                return double.NaN;
            }

            beyond = Larger(beyond, (Math.Abs(x) - length) * perNoise);
            rounding = Larger(rounding, Math.Abs(x) * perNoise * ShiftRounding);
            for (int j = 0; j < i; j++)
            {
                double apart = Math.Abs(x - folds[j] * periods[j]);
                disagreement = Larger(disagreement, apart / (2 * (spreads[i] + spreads[j])));
            }
        }

        double shift = Math.Abs(folds[0] * periods[0]);
        bool closesCircle = disagreement == 0 && shift >= length && shift <= wholePeriod;
        if (closesCircle)
        {
            return double.PositiveInfinity;
        }

        // Only moduli have a spread of 1. Their shifts are whole numbers, which doubles of this size hold exactly.
        bool isExact = spreads[0] == 1 && rounding < 1;
        double level = Larger(disagreement, beyond);
        return !isExact && rounding > NegligibleRounding * level ? level + rounding : level;
    }

    private static double Larger(double a, double b) => a > b ? a : b;
}
