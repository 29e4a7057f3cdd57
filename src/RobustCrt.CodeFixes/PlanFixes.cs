using Microsoft.CodeAnalysis;
using RobustCrt.Declarations;
using RobustCrt.Generators;
using RobustCrt.Generators.Reading;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.CodeFixes;

/// <summary>The cures that change a declaration's method, range or moduli. Each is planned first, and offered only if it ends the warning.</summary>
internal sealed class PlanFixes(DeclaredType type, Plan plan, CancellationToken cancellation)
{
    private readonly Declaration _declaration = plan.Declaration;
    private readonly Declaration _unconstrained = plan.Declaration.Unconstrained();

    public IEnumerable<Fix> For(FindingKind kind)
    {
        Fix?[] fixes = kind switch
        {
            // Declared groups have no fallback, so writing them out would lose the least squares.
            FindingKind.Report when _declaration is { Groups.Count: 0, Spares: 0 } && plan is { Stages.Count: > 1, Fallback: null } =>
            [
                WriteGroups(isSafe: false),
            ],
            FindingKind.Report => [],
            FindingKind.NoTolerance => [Nearby()],
            _ when ReachLimit() is { } reach => [reach, WriteGroups(isSafe: true)],
            FindingKind.ShortOfLimit => [WriteGroups(isSafe: true)],
            _ => [NarrowMax(), Nearby()],
        };
        return fixes.OfType<Fix>();
    }

    /// <summary>The plan for a changed declaration, if neither its method nor its tolerance draws a warning.</summary>
    private Plan? Cured(Declaration changed)
    {
        static bool Remains(Finding finding) => finding.Kind is FindingKind.ShortOfLimit or FindingKind.ToleranceUnachievable;

        return PlanCache.Get(changed, cancellation) is Compiled.Valid valid && !valid.Advice(cancellation).Any(Remains) ? valid.Plan : null;
    }

    private Fix? ReachLimit()
    {
        if (Cured(_unconstrained) is not { } cured)
        {
            return null;
        }

        Fix fix = Fix.Of("ReachLimit", $"Use the default method, which tolerates errors below {cured.ErrorBound}", (edits, _) =>
            Unconstrain(edits)
        );
        return fix with { IsSafe = true };
    }

    private Fix? WriteGroups(bool isSafe)
    {
        GroupDeclaration[] groups = plan.Scheme.Period is null ? [] : GroupSource.Best(plan, cancellation);
        if (
            groups.Length == 0
            || Cured(_unconstrained with { Groups = new(groups) }) is not { } cured
            || cured.ErrorBound < plan.ErrorBound
        )
        {
            return null;
        }

        void Edit(Edits edits, CancellationToken token)
        {
            Unconstrain(edits);
            GroupSource.Insert(edits, type, _declaration, groups, token);
        }

        Fix fix = Fix.Of("WriteGroups", $"Write out the best grouping, which tolerates errors below {cured.ErrorBound}", Edit);
        return fix with { IsSafe = isSafe };
    }

    private Fix? NarrowMax()
    {
        Rational tolerance = SimpleFractions.Read(_declaration.Tolerance ?? 0);
        if (
            plan.Scheme.Count > Limits.LatticeModuli
            || plan.Parts.Count > 0
            || RangeTable.MaxFor(plan.Scheme, tolerance, cancellation) is not { } exact
        )
        {
            return null;
        }

        Number max = plan.Scheme.IsReal ? (Number)exact.ToDouble() : (long)exact.Numerator;
        Plan? sameMethod = Cured(_declaration with { Max = max });
        if ((sameMethod ?? Cured(_unconstrained with { Max = max })) is not { } cured)
        {
            return null;
        }

        void Edit(Edits edits, CancellationToken _)
        {
            NumberFixes.SetOption(edits, type, "Max", max.ToString(), dropsMethod: sameMethod is null);
            if (sameMethod is null)
            {
                Unconstrain(edits);
            }
        }

        string method = sameMethod is null ? " and use the default method" : "";
        string changes = cured.ValueWidth == plan.ValueWidth || plan.Scheme.IsReal ? "the range" : "the range and the type of the value";
        return Fix.Of("NarrowMax", $"Narrow Max to {max}{method} (changes {changes})", Edit);
    }

    private Fix? Nearby()
    {
        // A modulus that counts to a full scale cannot move by one.
        bool canMove = plan.Scheme.IsReal || (plan.ValueWidth != Width.Wide && plan.Scheme.Channels.All(channel => channel.Scale == 1));
        if (plan.Scheme.Count > Limits.LatticeModuli || plan.Parts.Count > 0 || !canMove)
        {
            return null;
        }

        if (NearbyModuli.Find(plan, cancellation) is not { } nearby)
        {
            return null;
        }

        string sizes = Names.List(nearby.Readings.Select(reading => reading.Size));
        string range = nearby.Max != _declaration.Max ? $", with Max = {nearby.Max}" : "";
        return Fix.Of("Nearby", $"Change the {_declaration.PluralNoun} to {sizes}{range}", (edits, _) => MoveTo(nearby, edits));
    }

    private void MoveTo(Declaration nearby, Edits edits)
    {
        for (int i = 0; i < nearby.Readings.Count; i++)
        {
            if (!nearby.Readings[i].Size.SameAs(_declaration.Readings[i].Size))
            {
                edits.Replace(Arguments.Size(type, i), nearby.Readings[i].Size.ToString());
            }
        }

        Unconstrain(edits);
        if (nearby.Max is { } max && nearby.Max != _declaration.Max)
        {
            NumberFixes.SetOption(edits, type, "Max", max.ToString(), dropsMethod: true);
        }
    }

    private void Unconstrain(Edits edits)
    {
        edits.Remove(Arguments.Option(type.Main, "Method"));
        foreach (AttributeData group in type.Groups)
        {
            edits.Remove(group.Syntax());
        }
    }
}
