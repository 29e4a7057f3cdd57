namespace RobustCrt.Calibrating;

/// <summary>Improves a unit's offsets and ripple by least squares on the misfits, decoding again after each step.</summary>
internal sealed class Refinement(Judge judge)
{
    /// <summary>A mix of terms whose eigenvalue is below this hardly shows in the misfits. Steps are damped by it.</summary>
    private const double Weak = 0.02;

    /// <summary>Keeps such mixes near zero, and shrinks a well-seen term, whose eigenvalue is over 0.2, by under 1%.</summary>
    private const double Shrinkage = 0.002;

    /// <summary>A row at this many times the median cost has a quarter of the say, and a wild one nearly none.</summary>
    private const double Doubtful = 9;

    public static double[] Weights(Agreement[] matches)
    {
        double scale = Doubtful * Judge.Median(matches.Select(match => match.Cost)) + double.Epsilon;
        return [.. matches.Select(match => Math.Pow(1 + match.Cost / scale, -2))];
    }

    public Unit Run(Unit unit, FitRow[] rows, int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            unit = Step(unit, rows);
        }

        return unit;
    }

    /// <summary>How many independent mixes of terms some rows can tell apart.</summary>
    public int Rank(Unit unit, FitRow[] rows, double[] weights) =>
        new Symmetric(Normal(unit, rows, weights, Places(Unit.MostHarmonics)), -Weak).PositiveEigenvalues;

    private Unit Step(Unit unit, FitRow[] rows)
    {
        Agreement[] matches = judge.Match(unit, rows);
        double[] weights = Weights(matches);
        double total = weights.Sum();

        int[] places = Places(unit.Harmonics);
        double[] right = new double[places.Length];
        for (int a = 0; a < places.Length; a++)
        {
            int i = places[a] / Unit.Terms;
            for (int k = 0; k < rows.Length; k++)
            {
                right[a] += weights[k] / total * unit.Directions[i] * matches[k].Misfits[i] * rows[k].Basis[places[a]];
            }

            bool isOffset = places[a] % Unit.Terms == 0;
            right[a] -= isOffset ? 0 : Shrinkage * unit.Errors[places[a]] / TurnsPerLevel(i);
        }

        double[] change = new Symmetric(Normal(unit, rows, weights, places), Weak).Solve(right);
        double[] errors = [.. unit.Errors];
        for (int a = 0; a < places.Length; a++)
        {
            errors[places[a]] += change[a] * TurnsPerLevel(places[a] / Unit.Terms);
        }

        return unit with
        {
            Errors = errors,
        };
    }

    private double TurnsPerLevel(int i) => judge.Spreads[i] / judge.Channels[i].Period;

    /// <summary>Where the terms of some harmonics are in a row's basis.</summary>
    private int[] Places(int harmonics) =>
        [.. Enumerable.Range(0, judge.Channels.Length * Unit.Terms).Where(at => at % Unit.Terms <= 2 * harmonics)];

    /// <summary>The lower triangle of the normal matrix.</summary>
    private double[][] Normal(Unit unit, FitRow[] rows, double[] weights, int[] places)
    {
        double total = weights.Sum();
        double[] roots = [.. weights.Select(weight => Math.Sqrt(weight / total))];
        double[][] columns = [.. places.Select(at => rows.Select((row, k) => row.Basis[at] * roots[k]).ToArray())];
        double Entry(int a, int b)
        {
            double[] first = columns[a];
            double[] second = columns[b];
            double sum = 0;
            for (int k = 0; k < first.Length; k++)
            {
                sum += first[k] * second[k];
            }

            int i = places[a] / Unit.Terms;
            int j = places[b] / Unit.Terms;
            return sum * judge.Seen(i, j) * unit.Directions[i] * unit.Directions[j];
        }

        return [.. places.Select((_, a) => Enumerable.Range(0, a + 1).Select(b => Entry(a, b)).ToArray())];
    }
}
