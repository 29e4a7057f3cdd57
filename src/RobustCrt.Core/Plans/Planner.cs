using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>Chooses the method for a declaration and works out its bounds.</summary>
internal static class Planner
{
    /// <exception cref="DeclarationException">The declaration has an error.</exception>
    public static Plan Plan(Declaration declaration, CancellationToken cancellation) =>
        WithSearch(Bounded(declaration, cancellation), declaration, cancellation);

    /// <summary>Adds the search that a plan needs, once its bounds are settled.</summary>
    /// <param name="plan">The plan, which may be for only some of the readings.</param>
    /// <param name="whole">The declaration of all the readings.</param>
    /// <param name="cancellation">Stops the planning.</param>
    public static Plan WithSearch(Plan plan, Declaration whole, CancellationToken cancellation) =>
        plan switch
        {
            { Stages.Count: > 0, Fallback: null } when NeedsFallback(plan.Scheme, whole) => plan with
            {
                Fallback = FallbackOf(plan, cancellation),
            },
            { Stages.Count: 0, Search: null, Sweep: null, Core: null, Limit: ErrorLimit limit } => plan with
            {
                Search = SearchPlan.For(limit, [.. plan.Bounds], cancellation),
            },
            _ => plan,
        };

    /// <summary>The plan as far as its bounds. It may still lack its search.</summary>
    /// <exception cref="DeclarationException">The declaration has an error.</exception>
    public static Plan Bounded(Declaration declaration, CancellationToken cancellation)
    {
        Scheme scheme = SchemeReader.Read(declaration);
        bool small = scheme.Count <= Limits.LatticeModuli;
        if (declaration.Method == ReconstructionMethod.Lattice && !small && !scheme.IsSweepable)
        {
            throw new DeclarationException(
                FindingKind.BadModuli,
                new(Option: "Method"),
                $"Lattice takes at most {Limits.LatticeModuli} {declaration.PluralNoun} on a range this long; found {scheme.Count}"
            );
        }

        if (declaration.Spares != 0)
        {
            return SparePlanner.Plan(declaration, scheme, cancellation);
        }

        if (!ReachesLimit(declaration))
        {
            return Staged(declaration, scheme, cancellation) with { Limit = LimitOf(scheme, cancellation) };
        }

        if (!small)
        {
            return ManyReadings.Plan(declaration, scheme, cancellation);
        }

        ErrorLimit limit = ErrorLimit.Of(scheme, cancellation);

        // Stages need no search within the bound, but they work on the whole period, which a short range need not pay for.
        if (
            declaration.Method == ReconstructionMethod.Auto
            && !scheme.IsReal
            && (scheme.IsCircle || scheme.Period < Limits.Modulus)
            && Staged(declaration, scheme, cancellation) is var staged
            && staged.ErrorBound == limit.Level
        )
        {
            return staged with { Limit = limit };
        }

        return new Plan(declaration, scheme, StageBounds.Uniform(scheme, limit.Level), limit.Level) { Limit = limit };
    }

    /// <summary>The plan, or null where the declaration has an error.</summary>
    public static Plan? TryPlan(Declaration declaration, CancellationToken cancellation)
    {
        try
        {
            return Plan(declaration, cancellation);
        }
        catch (DeclarationException)
        {
            return null;
        }
    }

    /// <summary>
    /// The bound that a plan is measured against: that of the default method. Past eight readings that may be a sweep, which is
    /// far slower, so there stages are only compared with the best stages.
    /// </summary>
    public static Rational BestBound(Plan plan, CancellationToken cancellation)
    {
        if (ReachesLimit(plan.Declaration))
        {
            return plan.ErrorBound;
        }

        Rational? limit = plan.Scheme.Count <= Limits.LatticeModuli ? plan.Limit?.Level : null;
        return limit ?? Staged(plan.Declaration.Unconstrained(), plan.Scheme, cancellation).ErrorBound;
    }

    /// <summary>The default method's bound, or null as soon as it is known to be below a level.</summary>
    public static Rational? BestBoundIfAtLeast(Declaration declaration, Scheme scheme, Rational level, CancellationToken cancellation)
    {
        Rational? bound =
            scheme.Count <= Limits.LatticeModuli
                ? ErrorLimit.AtLeast(scheme, level, cancellation)?.Level
                : LimitOf(scheme, cancellation)?.Level ?? Staged(declaration.Unconstrained(), scheme, cancellation).ErrorBound;
        return bound >= level ? bound : null;
    }

    /// <summary>Whether a declaration asks for the limit, rather than for one of the paper's methods.</summary>
    public static bool ReachesLimit(Declaration declaration) =>
        declaration.Groups.Count == 0 && declaration.Method is ReconstructionMethod.Auto or ReconstructionMethod.Lattice;

    /// <summary>The plan for one of the paper's methods, without the limit.</summary>
    public static Plan Staged(Declaration declaration, Scheme scheme, CancellationToken cancellation)
    {
        Stage last = Grouping(declaration, scheme, cancellation);
        Rational level = last.Bound.GetValueOrDefault();
        bool forEachReading =
            declaration.Groups.Count > 0
            || (last.Depth == 1 && declaration.Method is ReconstructionMethod.SingleStage or ReconstructionMethod.TwoStage);
        ReadingBound[] bounds = forEachReading ? StageBounds.ForEachReading(scheme, last) : StageBounds.Uniform(scheme, level);
        if (scheme.Period - scheme.Length is { } outside)
        {
            // The quietest reading tells the ends of the range apart, across the part of the circle between them.
            int quietest = scheme.Quietest;
            bounds[quietest] = ReadingBound.Tighter(bounds[quietest], new(outside / 2, Inclusive: false));
            level = Rational.Min(level, outside / (2 * scheme.Channels[quietest].Spread));
            bounds = forEachReading ? bounds : StageBounds.Uniform(scheme, level);
        }

        return new Plan(declaration, scheme, bounds, level) { Stages = last.InOrder() };
    }

    /// <summary>
    /// Stages decode on the whole circle, so a small error can send them to an end of a range. A circle keeps their constant time
    /// unless Sigma says that errors past the bound matter. On the circle of two readings, one stage already finds the least squares.
    /// </summary>
    private static bool NeedsFallback(Scheme scheme, Declaration whole) =>
        ReachesLimit(whole) && !scheme.IsReal && (!scheme.IsCircle || (whole.Sigma is not null && scheme.Count > 2));

    /// <summary>Null where there are too many readings for the lattice, and too many folds for a sweep.</summary>
    private static Plan? FallbackOf(Plan staged, CancellationToken cancellation)
    {
        Plan unstaged = staged with { Stages = [] };
        if (staged.Limit is ErrorLimit limit)
        {
            return unstaged with { Search = SearchPlan.For(limit, [.. staged.Bounds], cancellation) };
        }

        return SweepPlan.For(staged.Scheme) is { } sweep ? unstaged with { Sweep = sweep } : null;
    }

    private static Ambiguity? LimitOf(Scheme scheme, CancellationToken cancellation)
    {
        if (scheme.Count <= Limits.LatticeModuli)
        {
            return ErrorLimit.Of(scheme, cancellation);
        }

        return scheme.IsSweepable ? SweptLimit.Of(scheme, cancellation) : null;
    }

    private static Stage Grouping(Declaration declaration, Scheme scheme, CancellationToken cancellation)
    {
        bool grouped = declaration.Groups.Count > 0;
        var method = new Site(Option: "Method");
        if (grouped && declaration.Method == ReconstructionMethod.Lattice)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                method,
                $"Lattice has no stages, so it cannot follow the declared groups"
            );
        }

        if (scheme.Period is null)
        {
            throw new DeclarationException(
                FindingKind.BadOption,
                grouped ? new(Group: 0) : method,
                $"Stages need a common period, and these {declaration.PluralNoun} have none; use Lattice"
            );
        }

        Stage[] readings = Stage.Readings(scheme);
        if (!grouped)
        {
            return declaration.Method switch
            {
                ReconstructionMethod.SingleStage => new Stage(readings),
                ReconstructionMethod.TwoStage => TwoStageSearch.Find(readings, cancellation),
                _ => BestGrouping.Find(readings, cancellation),
            };
        }

        Stage last = DeclaredGrouping.Build(declaration, readings, cancellation);
        if (
            declaration.Method == ReconstructionMethod.SingleStage
            || (declaration.Method == ReconstructionMethod.TwoStage && last.Depth > 2)
        )
        {
            throw new DeclarationException(FindingKind.BadOption, method, $"{declaration.Method} contradicts the declared groups");
        }

        return last;
    }
}
