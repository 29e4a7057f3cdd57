using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Setups;

namespace RobustCrt.Calibrating;

/// <summary>Runs a <see cref="JumpCheck"/> over a log that is being fitted.</summary>
/// <param name="plan">The declaration.</param>
/// <param name="rows">The raw rows that the device has moved to reach, so that a rest does not dilute the share.</param>
internal sealed class LogJumps(Plan plan, LogRow[] rows)
{
    /// <summary>Decodes each row alone after some corrections.</summary>
    public double ShareUnder(Calibration corrections, Matcher matcher)
    {
        var check = new JumpCheck(plan, calibration: null);
        foreach (LogRow row in rows)
        {
            if (!row.Follows)
            {
                check.Break();
            }

            if (RealChannel.IsFinite(row.Readings.Sum()))
            {
                double[] sample = Health.Corrected(row.Readings, corrections);
                check.Add(sample, matcher.Match(i => matcher.Channels[i].Turns(sample[i])).Value);
            }
        }

        return check.JumpShare;
    }
}
