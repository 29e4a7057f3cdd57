namespace RobustCrt.Calibrating;

/// <summary>Whether a log has moved far enough for ripple to be fitted.</summary>
internal static class Coverage
{
    /// <summary>A log must do this nearly as well as a sweep of the whole range would.</summary>
    private const double ShareOfSweep = 0.9;

    /// <summary>
    /// Whether the rows go through a whole turn of some reading, and tell each reading's ripple from the others'.
    /// Two gears that have turned only a few times keep step, so the ripple of one could be blamed on the other.
    /// </summary>
    /// <param name="matcher">The declaration.</param>
    /// <param name="rows">The log.</param>
    /// <param name="weights">What each row counts.</param>
    public static bool ShowsRipple(Matcher matcher, FitRow[] rows, double[] weights)
    {
        var random = new Random(1);
        FitRow Swept(FitRow _)
        {
            double value = matcher.Model.Min + matcher.Model.Length * random.NextDouble();
            return new FitRow([.. matcher.Channels.Select(channel => value / channel.Period)]);
        }

        (int[] each, int together) = Ranks(matcher, rows, weights);
        (int[] eachSwept, int togetherSwept) = Ranks(matcher, [.. rows.Select(Swept)], [.. weights.Select(_ => 1.0)]);
        bool hasWholeTurn = each.Where((rank, i) => rank >= ShareOfSweep * eachSwept[i]).Any();
        return hasWholeTurn && (double)together / each.Sum() >= ShareOfSweep * togetherSwept / eachSwept.Sum();
    }

    private static (int[] Each, int Together) Ranks(Matcher matcher, FitRow[] rows, double[] weights)
    {
        var misfits = new Refinement(matcher);
        return ([.. matcher.Channels.Select((_, i) => misfits.Rank(rows, weights, i))], misfits.Rank(rows, weights));
    }
}
