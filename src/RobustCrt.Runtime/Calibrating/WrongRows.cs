using RobustCrt.Aids;

namespace RobustCrt.Calibrating;

/// <summary>
/// What speaks against a correction, other than its misfits. Those can mislead: with play of over half a tooth, the wrong
/// offsets have the smaller ones.
/// </summary>
/// <param name="Missed">The share of the known values that it decodes wrongly.</param>
/// <param name="Jumped">The share of the rows on a path whose values jump off it.</param>
/// <param name="Rows">How many rows are on a path.</param>
internal sealed record WrongRows(double Missed, double Jumped, int Rows)
{
    /// <summary>The share of jumped rows that is worth paying to miss fewer known values.</summary>
    private const double JumpedForKnown = 0.1;

    /// <summary>Counts that differ by this many standard deviations differ by more than chance.</summary>
    private const double Significant = 2;

    public double Share => Math.Max(Missed, Jumped);

    public static WrongRows Of(ErrorModel estimate, Matcher matcher, FitLog log)
    {
        ErrorModel errors = estimate.WithoutMotion;
        int finest = log.Finest;
        var tally = new FoldTally(matcher.Model.Scheme);
        foreach (FitRow[] run in log.Runs)
        {
            foreach ((FitRow row, Agreement match) in run.Zip(matcher.Match(errors, run), (row, match) => (row, match)))
            {
                double wholeTurns = errors.Directions[finest] * (row.Place.Turns - row.Turns[finest]);
                tally.Add(match.Value, wholeTurns + errors.Turns(row, finest, matcher.Channels[finest]));
            }

            tally.EndRun();
        }

        int missed = matcher.Match(errors, log.Known).Where((match, k) => matcher.IsWrong(match.Value, log.Known[k].Known)).Count();
        int rows = Math.Max(1, log.Runs.Sum(run => run.Length));
        double missedShare = (double)missed / Math.Max(1, log.Known.Length);
        double jumped = (double)tally.Jumped / rows;

        // A jump that the known values make too is a real one.
        return new(missedShare, log.IsAllKnown ? Math.Min(jumped, missedShare) : jumped, rows);
    }

    public bool IsNoWorseThan(WrongRows other) =>
        Missed <= other.Missed
        && Jumped <= other.Jumped + Significant * Math.Sqrt(other.Jumped / Rows) + (Missed < other.Missed ? JumpedForKnown : 0);
}
