using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Tooling.Advice;

/// <summary>
/// Finds the readings without which the range holds and τ is no smaller (Remark 1 and Corollary 2).
/// That has to be so for the best method too: a reading that only the declared one wastes is still needed.
/// </summary>
internal static class Redundancy
{
    /// <summary>
    /// A reading that divides another and is no quieter gets a warning, and all of those can go together.
    /// Any other buys precision, or room beyond the bound, so the first of them gets only a note.
    /// </summary>
    public static List<Finding> Find(Plan plan, Rational best, CancellationToken cancellation)
    {
        // Spares are there to be redundant.
        if (plan.Declaration.Spares > 0)
        {
            return [];
        }

        IReadOnlyList<Channel> channels = plan.Scheme.Channels;
        List<int> kept = [.. Enumerable.Range(0, channels.Count)];
        int[] shortestFirst = [.. kept.OrderBy(i => channels[i].Period).ThenByDescending(i => i)];
        Declaration remaining = plan.Declaration;
        var warnings = new List<Finding>();
        foreach (int i in shortestFirst)
        {
            Channel? multiple = kept.Where(j => j != i).Select(j => channels[j]).FirstOrDefault(other => Supersedes(other, channels[i]));
            if (multiple is null || BoundIfNoWorse(plan, best, plan.Declaration.Without(i), cancellation) is not { } bound)
            {
                continue;
            }

            Declaration fewer = remaining.Without(kept.IndexOf(i));
            if (warnings.Count == 0 || BoundIfNoWorse(plan, best, fewer, cancellation) is not null)
            {
                remaining = fewer;
                kept.Remove(i);
                warnings.Add(Warning(plan, i, multiple, bound));
            }
        }

        // A note is not worth planning again for each of many readings.
        if (warnings.Count > 0 || channels.Count > Limits.LatticeModuli)
        {
            return warnings;
        }

        foreach (int i in shortestFirst.OrderByDescending(i => channels[i].Spread))
        {
            if (BoundIfNoWorse(plan, best, plan.Declaration.Without(i), cancellation) is { } bound)
            {
                return [Note(plan, i, bound)];
            }
        }

        return [];
    }

    private static bool Supersedes(Channel multiple, Channel channel) =>
        (multiple.Period / channel.Period).IsWhole && multiple.Spread <= channel.Spread;

    private static Finding Warning(Plan plan, int reading, Channel multiple, Rational bound)
    {
        Channel channel = plan.Scheme.Channels[reading];
        string relation = plan.Declaration.Kind == DeclarationKind.Frequencies ? "is a multiple of" : "divides";
        string cause = multiple.Period == channel.Period ? "is repeated" : $"{relation} {multiple.Label}";
        return new(FindingKind.Redundant, new(Reading: reading), $"{channel.Label} {cause} and adds no range; {Effect(plan, bound)}");
    }

    private static Finding Note(Plan plan, int reading, Rational bound)
    {
        // The variance of the weighted mean is the inverse of the sum of the weights.
        double[] weights = [.. plan.Scheme.Weights().Select(weight => (double)weight)];
        double growth = Math.Sqrt(weights.Sum() / weights.Where((_, i) => i != reading).Sum()) - 1;
        string fact = $"{plan.Scheme.Channels[reading].Label} is not needed for the range, and {Effect(plan, bound)}";
        string worth = Invariant($"It still guards against errors past τ, and without it the value would be {100 * growth:0}% noisier");
        return new(FindingKind.NotNeeded, new(Reading: reading), $"{fact}. {worth}");
    }

    private static string Effect(Plan plan, Rational bound) =>
        bound > plan.ErrorBound ? $"without it τ rises from {plan.ErrorBound} to {bound}" : $"without it τ stays at {bound}";

    private static Rational? BoundIfNoWorse(Plan plan, Rational best, Declaration fewer, CancellationToken cancellation)
    {
        try
        {
            Scheme scheme = SchemeReader.Read(fewer);
            if (!scheme.HasRangeOf(plan.Scheme))
            {
                return null;
            }

            Rational? bestWithout = Planner.BestBoundIfAtLeast(fewer, scheme, best, cancellation);
            if (bestWithout is null)
            {
                return null;
            }

            Rational? bound = Planner.ReachesLimit(fewer) ? bestWithout : Planner.Staged(fewer, scheme, cancellation).ErrorBound;
            return bound >= plan.ErrorBound ? bound : null;
        }
        catch (DeclarationException)
        {
            // The range no longer fits, or too few readings are left.
            return null;
        }
    }
}
