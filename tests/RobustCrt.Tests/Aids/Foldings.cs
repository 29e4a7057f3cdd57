namespace RobustCrt.Tests.Aids;

/// <summary>Lists every folding that could be among the best, straight from the definition of its cost.</summary>
public sealed record Foldings(double[] Periods, double[] Sigmas, double Min, double Length, bool IsCircle)
{
    /// <summary>Each reading may be this many periods from its nearest fold to the first.</summary>
    private int Reach => Periods.Length <= 3 ? 6 : 2;

    public IEnumerable<Candidate<double>> All(double[] readings, double guess, double spread)
    {
        int first = IsCircle ? 0 : (int)(Min / Periods[0]) - 8;
        int count = (int)Math.Round(Length / Periods[0]) + (IsCircle ? 0 : 16);
        IEnumerable<double[]> foldings = Enumerable.Range(first, count).Select(fold => new[] { readings[0] + fold * Periods[0] });
        foreach (int i in Enumerable.Range(1, Periods.Length - 1))
        {
            double Nearest(double anchor) => readings[i] + Periods[i] * Math.Round((anchor - readings[i]) / Periods[i]);
            foldings = foldings.SelectMany(
                _ => Enumerable.Range(-Reach, 2 * Reach + 1),
                (earlier, step) => (double[])[.. earlier, Nearest(earlier[0]) + step * Periods[i]]
            );
        }

        double[] weights = [.. Sigmas.Select(sigma => 1 / (sigma * sigma))];
        return foldings.Select(unfolded => Rate(unfolded, weights, guess, spread)).OrderBy(candidate => candidate.Cost);
    }

    private Candidate<double> Rate(double[] unfolded, double[] weights, double guess, double spread)
    {
        double mean = unfolded.Select((position, i) => position * weights[i]).Sum() / weights.Sum();
        double value = IsCircle ? mean : Math.Clamp(mean, Min, Min + Length);
        double cost = unfolded.Select((position, i) => weights[i] * (position - value) * (position - value)).Sum();
        double apart = IsCircle ? Math.IEEERemainder(value - guess, Length) : value - guess;
        double surprise = double.IsNaN(guess) ? 0 : apart * apart / (spread * spread);
        return new(IsCircle ? Min + BruteForce.Mod(value - Min, Length) : value, cost + surprise);
    }
}
