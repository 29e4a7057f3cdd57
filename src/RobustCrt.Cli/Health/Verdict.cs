using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Whether a log's readings agree better than chance would have it, and if not, what may be wrong.</summary>
internal sealed class Verdict
{
    /// <summary>Fewer rows can look like anything.</summary>
    public const int FewestRows = 50;

    /// <summary>A share of Ok is like that of noise unless it is this much of the way from there to all.</summary>
    private const double ClearOfChance = 0.25;

    /// <summary>Where noise is Ok more often than this, the status says little, and the size of the misfits has to.</summary>
    private const double NearlyAll = 0.9;

    /// <summary>A healthy log's median misfit is below this share of that of noise.</summary>
    private const double HealthyMisfit = 0.5;

    /// <summary>A calibration explains a log if it leaves no more than this share of the misfit, or of the rows that are not Ok.</summary>
    private const double Explained = 0.5;

    /// <summary>Warn at a factor of two, less 10% for sampling error.</summary>
    private const double WrongSigma = 1.8;

    public Verdict(Device device, LogSample sample, JumpCheck jumps)
    {
        (Plan plan, Calibration? calibration) = device;
        var log = new Survey(device, sample.Rows);
        Survey noise = Survey.OfNoise(plan);
        Noise = noise.Shares;
        Own = log.Shares;
        bool fitsTightly = log.MedianResidual < HealthyMisfit * noise.MedianResidual;
        bool fitsLikeNoise =
            noise.Shares.Agreed > NearlyAll ? !fitsTightly : log.Shares.Agreed < double.Lerp(noise.Shares.Agreed, 1, ClearOfChance);

        string? jumpWarning = jumps.Warning;
        IsHealthy = log.Shares.Agreed > NearlyAll && !fitsLikeNoise && jumpWarning is null;
        string? overall =
            jumpWarning is not null ? jumpWarning
            : !fitsLikeNoise ? null
            : double.IsNaN(jumps.JumpShare)
                ? "These readings agree about as well as pure noise would, so do not trust the values, even those that are Ok."
            : log.Shares.Agreed <= NearlyAll
                ? "The values do not jump, but many readings are past their bound. Check one value against a known one."
            : null;
        List<string> findings = [.. ReadingFaults.Of(plan, sample, IsHealthy)];
        if (!IsHealthy && findings.Count == 0 && calibration is null && !jumps.IsRatioWrong && IsExplained(plan, sample, log))
        {
            findings.Add("Offsets, a reversed reading or ripple would explain this log. Run robustcrt calibrate on it.");
        }

        findings.InsertRange(0, overall is null ? [] : [overall]);
        Findings = [.. findings, .. SigmaFaults(plan, log)];
    }

    /// <summary>What the rows get when each is decoded alone, as those of the noise are.</summary>
    public Shares Own { get; }

    /// <summary>What rows of pure noise would get.</summary>
    public Shares Noise { get; }

    public bool IsHealthy { get; }

    /// <summary>Empty for a healthy log with a true Sigma.</summary>
    public string[] Findings { get; }

    private static IEnumerable<string> SigmaFaults(Plan plan, Survey log)
    {
        if (plan.Declaration.Sigma is not { } sigma)
        {
            yield break;
        }

        // Past the bound, misfits hardly grow with the noise, so they cannot tell two such sizes apart.
        double bound = plan.ErrorBound.ToDouble();
        double ratio = Math.Min(log.Sigma, bound) / Math.Min(sigma, bound);
        if (ratio is > WrongSigma or < 1 / WrongSigma)
        {
            string harm =
                ratio > 1
                    ? "With too small a Sigma, a tracker or the neighbours mend fewer wrong values."
                    : "Too large a Sigma lets a tracker or the neighbours overrule good readings.";
            yield return $"The misfits suit a Sigma of {log.Sigma:G2}, and it is given as {sigma:G3}. {harm}";
        }
    }

    private static bool IsExplained(Plan plan, LogSample sample, Survey before)
    {
        try
        {
            var after = new Survey(new Device(plan, sample.Fit(plan)), sample.Rows);
            return after.MedianResidual < Explained * before.MedianResidual
                || 1 - after.Shares.Agreed < Explained * (1 - before.Shares.Agreed);
        }
        catch (CalibrationException)
        {
            return false;
        }
    }
}
