using RobustCrt.Aids;

namespace RobustCrt.Calibrating;

/// <summary>Fixes a device's zero and direction by rows whose values are known.</summary>
internal static class Pinning
{
    /// <summary>Wrong foldings of a long log's rows scatter, so this many are enough to try as the true shift.</summary>
    private const int ShiftsTried = 32;

    /// <summary>The pinned estimate, or the same one where most of the known values cannot be right together.</summary>
    public static ErrorModel Pin(ErrorModel errors, Matcher matcher, FitRow[] known)
    {
        if (known.Length == 0)
        {
            return errors;
        }

        double[] values = [.. matcher.Match(errors, known).Select(match => match.Value)];
        (double Shift, int Votes) forward = Agreed(matcher.Model, [.. known.Select((row, k) => row.Known - values[k])]);
        (double Shift, int Votes) backward = Agreed(matcher.Model, [.. known.Select((row, k) => row.Known + values[k])]);
        if (2 * Math.Max(forward.Votes, backward.Votes) <= known.Length)
        {
            return errors;
        }

        ErrorModel pinned =
            backward.Votes > forward.Votes
                ? errors.Mirrored(matcher.Channels).Shifted(backward.Shift, matcher.Channels)
                : errors.Shifted(forward.Shift, matcher.Channels);
        return pinned with { IsZeroKnown = true, IsDirectionKnown = forward.Votes != backward.Votes };
    }

    /// <summary>The mean of the most shifts that are within a quarter of the shortest period of one of them.</summary>
    private static (double Shift, int Votes) Agreed(Model model, double[] shifts)
    {
        double reach = model.Periods.Min() / 4;
        (double Shift, int Votes) Around(double centre)
        {
            double[] near = [.. shifts.Select(shift => model.Apart(centre, shift)).Where(apart => Math.Abs(apart) < reach)];
            return (centre + near.Average(), near.Length);
        }

        return shifts.Take(ShiftsTried).Select(Around).OrderByDescending(each => each.Votes).First();
    }
}
