namespace RobustCrt.Calibrating;

/// <summary>
/// What speaks against a correction, other than its misfits. Those can mislead: with play of over half a tooth, the wrong
/// offsets have the smaller ones.
/// </summary>
/// <param name="Missed">The share of the known values that it decodes wrongly.</param>
/// <param name="Strays">The share of the rows on a path whose values jump off it.</param>
/// <param name="Rows">How many are on one.</param>
internal sealed record Evidence(double Missed, double Strays, int Rows)
{
    /// <summary>The share of strays that is worth paying to miss fewer known values.</summary>
    private const double StraysForKnown = 0.1;

    /// <summary>Counts that differ by this many standard deviations differ by more than chance.</summary>
    private const double Significant = 2;

    public double Wrong => Math.Max(Missed, Strays);

    public static Evidence Of(ErrorModel estimate, Matcher matcher, FitLog log)
    {
        ErrorModel errors = estimate.WithoutMotion;
        double period = errors.Directions[log.Finest] * matcher.Model.Periods[log.Finest];

        // Along a run, the value less the unwrapped reading is constant. The middle one stands for the commonest.
        int Strays(FitRow[] run)
        {
            double[] starts = [.. matcher.Match(errors, run).Select((match, k) => match.Value - period * run[k].Place.Turns)];
            double usual = starts[0] + Matcher.Median(starts.Select(start => matcher.Model.Apart(starts[0], start)));
            return starts.Count(start => matcher.IsWrong(start, usual));
        }

        int missed = matcher.Match(errors, log.Known).Where((match, k) => matcher.IsWrong(match.Value, log.Known[k].Known)).Count();
        int rows = Math.Max(1, log.Runs.Sum(run => run.Length));
        double missedShare = (double)missed / Math.Max(1, log.Known.Length);
        double strays = (double)log.Runs.Sum(Strays) / rows;

        // A jump that the known values make too is a real one.
        return new(missedShare, log.IsAllKnown ? Math.Min(strays, missedShare) : strays, rows);
    }

    public bool IsNoWorseThan(Evidence other) =>
        Missed <= other.Missed
        && Strays <= other.Strays + Significant * Math.Sqrt(other.Strays / Rows) + (Missed < other.Missed ? StraysForKnown : 0);
}
