using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Calibrating;

/// <summary>Runs a <see cref="JumpCheck"/> over a log that is being fitted.</summary>
/// <param name="plan">The declaration.</param>
/// <param name="rows">The raw rows that the device has moved to reach, so that a rest does not dilute the share. An empty row parts two stretches.</param>
internal sealed class LogJumps(Plan plan, double[][] rows)
{
    /// <summary>Decodes each row alone after some corrections.</summary>
    public double ShareUnder(Calibration corrections, Matcher matcher)
    {
        var check = new JumpCheck(plan, calibration: null);
        foreach (double[] row in rows.Where(row => RealChannel.IsFinite(row.Sum())))
        {
            if (row.Length == 0)
            {
                check.Break();
                continue;
            }

            double[] sample = [.. row];
            corrections.CorrectInPlace(sample);
            check.Add(sample, matcher.Match(i => matcher.Channels[i].Turns(sample[i])).Value);
        }

        return check.JumpShare;
    }
}
