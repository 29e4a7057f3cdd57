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
    private const int MostSteps = 2000;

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
        for (int k = 0, steps = 0; k < count && least > bar && steps < MostSteps; steps++)
        {
            double[] point = _points[k],
                own = _orthogonal[k];
            double lastShare = 0;
            bool changed = false;
            for (int j = k - 1; j >= 0; j--)
            {
                double share = Dot(point, _orthogonal[j]) / _squares[j];
                double times = Math.Round(share);
                lastShare = j == k - 1 ? share - times : lastShare;
                if (times != 0)
                {
                    Subtract(point, times, _points[j]);
                    Subtract(_folds[k], times, _folds[j]);
                    changed = true;
                }
            }

            least = changed || steps < count ? Math.Min(least, Confusion(_folds[k], periods, spreads)) : least;
            if (double.IsNaN(least))
            {
                return double.PositiveInfinity;
            }

            Array.Copy(point, own, count);
            for (int j = 0; j < k; j++)
            {
                Subtract(own, Dot(own, _orthogonal[j]) / _squares[j], _orthogonal[j]);
            }

            _squares[k] = Dot(own, own);
            if (k > 0 && _squares[k] < (0.9 - lastShare * lastShare) * _squares[k - 1])
            {
                (_points[k], _points[k - 1], _folds[k], _folds[k - 1]) = (_points[k - 1], _points[k], _folds[k - 1], _folds[k]);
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

    private static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    private static void Subtract(double[] from, double times, double[] vector)
    {
        for (int i = 0; i < from.Length; i++)
        {
            from[i] -= times * vector[i];
        }
    }

    /// <summary>Measures each reading in its noise, and shrinks the direction of the value until the range is as long as the errors at the bar.</summary>
    private void Start(double[] periods, double[] spreads, double bar)
    {
        double total = 0;
        foreach (double spread in spreads)
        {
            total += 1 / (spread * spread);
        }

        double level = bar > 0 ? bar : periods[0] / spreads[0] / 64;
        double shrink = 1 - Math.Min(1, 2 * level / (length * Math.Sqrt(total)));
        for (int k = 0; k < count; k++)
        {
            double value = shrink * periods[k] / (spreads[k] * spreads[k] * total);
            for (int i = 0; i < count; i++)
            {
                _folds[k][i] = i == k ? 1 : 0;
                _points[k][i] = ((i == k ? periods[k] : 0) - value) / spreads[i];
            }
        }
    }

    /// <summary>The design's formula, raised by its own rounding where that could matter. NaN once the folds are too many to be exact.</summary>
    private double Confusion(double[] folds, double[] periods, double[] spreads)
    {
        double disagreement = 0,
            beyond = 0,
            rounding = 0;
        for (int i = 0; i < count; i++)
        {
            double x = folds[i] * periods[i],
                perNoise = 0.5 / spreads[i];
            if (!(Math.Abs(folds[i]) < MostFolds))
            {
                return double.NaN;
            }

            beyond = Larger(beyond, (Math.Abs(x) - length) * perNoise);
            rounding = Larger(rounding, Math.Abs(x) * perNoise * 1e-15);
            for (int j = 0; j < i; j++)
            {
                disagreement = Larger(disagreement, Math.Abs(x - folds[j] * periods[j]) / (2 * (spreads[i] + spreads[j])));
            }
        }

        double level = Larger(disagreement, beyond);
        return disagreement == 0 && Math.Abs(folds[0] * periods[0]) is var shift && shift >= length && shift <= wholePeriod
                ? double.PositiveInfinity
            : spreads[0] == 1 && rounding < 1 ? level
            : level + (rounding > 1e-12 * level ? rounding : 0);
    }

    private static double Larger(double a, double b) => a > b ? a : b;
}
