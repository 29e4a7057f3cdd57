using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>Notices periods that are all wrong by one factor. The readings then agree with each other, and only known values can show it.</summary>
internal static class KnownScale
{
    /// <summary>Two values that are each within the bound differ by less than this many bounds.</summary>
    private const double Bounds = 2;

    /// <summary>Rough known values, such as the cells of a Gray code, tilt the line by a standard error. This many are allowed for.</summary>
    private const double StandardErrors = 4;

    /// <summary>Fits a line to the decoded values less the known ones, and describes its slope if errors cannot explain it.</summary>
    public static string? Note(Matcher matcher, ErrorModel errors, FitRow[] known)
    {
        (double Known, double Miss)[] rows =
        [
            .. matcher
                .Match(errors, known)
                .Select((match, k) => (known[k].Known, Miss: matcher.Model.Apart(known[k].Known, match.Value)))
                .Where(row => Math.Abs(row.Miss) < matcher.Reach),
        ];
        if (rows.Length < 2)
        {
            return null;
        }

        double centre = rows.Average(row => row.Known);
        double meanMiss = rows.Average(row => row.Miss);
        double squares = rows.Sum(row => Math.Pow(row.Known - centre, 2));
        double slope = rows.Sum(row => (row.Known - centre) * row.Miss) / squares;
        double scatter = rows.Sum(row => Math.Pow(row.Miss - meanMiss - slope * (row.Known - centre), 2));
        double standardError = Math.Sqrt(scatter / Math.Max(1, rows.Length - 2) / squares);
        double drift = Math.Abs(slope) * (rows.Max(row => row.Known) - rows.Min(row => row.Known));
        if (!(drift > Bounds * matcher.Model.Sigma * matcher.Spreads.Min() && Math.Abs(slope) > StandardErrors * standardError))
        {
            return null;
        }

        string change = Invariant(
            $"The decoded values change by {100 * Math.Abs(slope):G2}% {(slope > 0 ? "more" : "less")} than the known values do"
        );
        return change
            + (errors.IsZeroKnown ? ". " : ", so those could not fix the zero. ")
            + "If the known values are accurate, all the periods are off by that much. Check what they share, such as the teeth of a ring gear.";
    }
}
