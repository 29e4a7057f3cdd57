using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Advice;

/// <summary>
/// Finds the readings without which the range holds and τ is no smaller (Remark 1 and Corollary 2).
/// That has to be so for the best method too: a reading that only the declared one wastes is no spare.
/// </summary>
internal static class Redundancy
{
    /// <summary>Only readings that can all go together are reported, so that following every warning is safe.</summary>
    public static List<Finding> Find(Plan plan, Rational best, CancellationToken cancellation)
    {
        var findings = new List<Finding>();
        Declaration remaining = plan.Declaration;
        List<int> kept = [.. Enumerable.Range(0, plan.Scheme.Count)];
        foreach (int i in kept.OrderBy(i => plan.Scheme.Channels[i].Period).ThenByDescending(i => i).ToArray())
        {
            if (kept.Count == 2 || BoundIfNoWorse(plan, best, plan.Declaration.Without(i), cancellation) is not { } bound)
            {
                continue;
            }

            Declaration fewer = remaining.Without(kept.IndexOf(i));
            if (findings.Count == 0 || BoundIfNoWorse(plan, best, fewer, cancellation) is not null)
            {
                remaining = fewer;
                kept.Remove(i);
                string effect =
                    bound > plan.ErrorBound ? Invariant($"rises from {plan.ErrorBound} to {bound}") : Invariant($"stays at {bound}");
                findings.Add(new(FindingKind.Redundant, new(Reading: i), $"{Cause(plan, i)}; without it τ {effect}"));
            }
        }

        return findings;
    }

    private static string Cause(Plan plan, int reading)
    {
        Channel channel = plan.Scheme.Channels[reading];
        Channel? multiple = plan
            .Scheme.Channels.Where((_, i) => i != reading)
            .FirstOrDefault(other => (other.Period / channel.Period).IsWhole);
        string relation = plan.Declaration.Kind == DeclarationKind.Frequencies ? "is a multiple of" : "divides";
        return multiple is null ? $"{channel.Label} is not needed for the range"
            : multiple.Period == channel.Period ? $"{channel.Label} is repeated and adds no range"
            : $"{channel.Label} {relation} {multiple.Label} and adds no range";
    }

    private static Rational? BoundIfNoWorse(Plan plan, Rational best, Declaration fewer, CancellationToken cancellation)
    {
        try
        {
            Scheme scheme = SchemeReader.Read(fewer);
            if (scheme.IsCircle != plan.Scheme.IsCircle || (scheme.IsCircle && !SamePeriod(scheme, plan.Scheme)))
            {
                return null;
            }

            Rational? bestWithout =
                scheme.Count <= Limits.LatticeModuli
                    ? ErrorLimit.AtLeast(scheme, best, cancellation)?.Level
                    : Planner.Staged(fewer.Unconstrained(), scheme, cancellation).ErrorBound;
            if (!(bestWithout >= best))
            {
                return null;
            }

            Rational? bound =
                fewer == fewer.Unconstrained() || Planner.ReachesLimit(fewer)
                    ? bestWithout
                    : Planner.Staged(fewer, scheme, cancellation).ErrorBound;
            return bound >= plan.ErrorBound ? bound : null;
        }
        catch (DeclarationException)
        {
            // The range no longer fits.
            return null;
        }
    }

    /// <summary>A real period can move by a rounding when the first reading goes, and otherwise at least halves.</summary>
    private static bool SamePeriod(Scheme fewer, Scheme all) => 3 * fewer.Period > 2 * all.Period;
}
