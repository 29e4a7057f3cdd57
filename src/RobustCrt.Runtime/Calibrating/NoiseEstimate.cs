namespace RobustCrt.Calibrating;

/// <summary>Estimates the errors that are left from the misfits, which show all of them but their share along the value.</summary>
internal static class NoiseEstimate
{
    /// <summary>Readings whose misfits hardly tell them apart are pulled to their declared ratio by this.</summary>
    private const double Pull = 0.02;

    /// <summary>A variance within this factor of the declared one is not worth a change of declaration.</summary>
    private const double Negligible = 1.4;

    /// <summary>A variance that comes out below this share of the mean is lost in the others.</summary>
    private const double LeastShare = 0.1;

    /// <summary>Rows beyond this many deviations are wild.</summary>
    private const double Wild = 4;

    /// <summary>From the median, so that wild rows hardly count. That of χ² is Wilson and Hilferty's.</summary>
    public static double Sigma(Agreement[] matches, int count)
    {
        double freedom = count - 1;
        double usual = freedom * Math.Pow(1 - 2 / (9 * freedom), 3);
        return Math.Sqrt(Matcher.Median(matches.Select(match => match.Cost)) / usual);
    }

    /// <summary>What to multiply each reading's declared noise by.</summary>
    public static double[] Factors(Agreement[] matches, Matcher matcher, double sigma)
    {
        int[] readings = [.. Enumerable.Range(0, matcher.Channels.Length)];
        Agreement[] sound = [.. matches.Where(match => match.Cost <= (readings.Length + Wild * Wild) * sigma * sigma)];
        double[] seen = [.. readings.Select(i => sound.Average(match => match.Misfits[i] * match.Misfits[i]))];
        double mean = seen.Sum() / (readings.Length - 1);

        // A misfit's variance is the sum of the readings' variances, each times the square of its part in it.
        double[][] parts = [.. readings.Select(i => readings.Take(i + 1).Select(j => Math.Pow(matcher.Seen(i, j), 2)).ToArray())];
        double[] shares = new Symmetric(parts, Pull).Solve([.. seen.Select(variance => variance / mean + Pull)]);
        bool differs = shares.Any(share => share is > Negligible or < 1 / Negligible);
        return [.. shares.Select(share => differs ? Math.Sqrt(Math.Max(LeastShare, share)) : 1)];
    }
}
