using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>Plans for more readings than the lattice takes: a sweep on a short range, and otherwise the best eight, unless stages do as well.</summary>
internal static class ManyReadings
{
    /// <summary>Each set of eight takes some 10 ms to rate, and the editor is waiting.</summary>
    private const int SetsTried = 40;

    public static Plan Plan(Declaration declaration, Scheme scheme, CancellationToken cancellation)
    {
        Plan? plan = SweepPlan.For(scheme) is { } sweep
            ? Swept(declaration, sweep, cancellation)
            : OnBestEight(declaration, scheme, cancellation);
        if (plan is not null && (scheme.Period is null || declaration.Method == ReconstructionMethod.Lattice))
        {
            return plan;
        }

        // Stages are far cheaper, and integers take them on a tie as they do with few readings. Reals keep their least squares.
        Plan staged = Planner.Staged(declaration, scheme, cancellation) with { Limit = plan?.Limit };
        bool isCheap = !scheme.IsReal && (scheme.IsCircle || scheme.Period < Limits.Modulus);
        return plan is null || staged.ErrorBound > plan.ErrorBound || (isCheap && staged.ErrorBound == plan.ErrorBound) ? staged : plan;
    }

    private static Plan Swept(Declaration declaration, SweepPlan sweep, CancellationToken cancellation)
    {
        Ambiguity limit = SweptLimit.Of(sweep.Scheme, cancellation);
        Rational level = Rational.Min(limit.Level, RoundingLevel(sweep.Scheme));
        return new Plan(declaration, sweep.Scheme, StageBounds.Uniform(sweep.Scheme, level), level) { Limit = limit, Sweep = sweep };
    }

    /// <summary>Below this, each reading rounds to the right fold from the quietest. The limit passes it only on a range under twice the bound.</summary>
    private static Rational RoundingLevel(Scheme scheme)
    {
        int quietest = scheme.Quietest;
        Rational Own(Channel channel, int i) =>
            channel.Period / (2 * (channel.Spread + (i == quietest ? 0 : scheme.Channels[quietest].Spread)));
        return scheme.Channels.Select(Own).Min();
    }

    /// <summary>Starts from the eight that have the most room for their noise, and swaps in the others, one at a time.</summary>
    private static Plan? OnBestEight(Declaration declaration, Scheme scheme, CancellationToken cancellation)
    {
        int quietest = scheme.Quietest;
        int[] order =
        [
            .. Enumerable
                .Range(0, scheme.Count)
                .OrderBy(i => i != quietest)
                .ThenBy(i => scheme.Channels[i].Spread / scheme.Channels[i].Period),
        ];
        int outside = scheme.Count - Limits.LatticeModuli;
        (Subset Subset, Rational Level)? best = null;
        for (int attempt = 0; attempt < Math.Min(SetsTried, 1 + outside * (Limits.LatticeModuli - 1)); attempt++)
        {
            int[] trial = [.. order];
            if (attempt > 0)
            {
                int leaving = Limits.LatticeModuli - 1 - attempt % (Limits.LatticeModuli - 1);
                int joining = Limits.LatticeModuli + attempt % outside;
                (trial[leaving], trial[joining]) = (trial[joining], trial[leaving]);
            }

            Subset? subset = Subset.Of(declaration, scheme, trial.Skip(Limits.LatticeModuli).Sum(i => 1L << i));
            if (
                subset is not null
                && ErrorLimit.AtLeast(subset.Scheme, best?.Level ?? 0, cancellation) is { } limit
                && !(limit.Level <= best?.Level)
            )
            {
                best = (subset, limit.Level);
                order = trial;
            }
        }

        if (best is not { } found)
        {
            return null;
        }

        Plan core = Planner.Plan(found.Subset.Declaration with { Method = ReconstructionMethod.Lattice }, cancellation);
        Rational level = Rational.Min(found.Level, RoundingLevel(scheme));
        return new Plan(declaration, scheme, StageBounds.Uniform(scheme, level), level) { Core = new Part(found.Subset, core) };
    }
}
