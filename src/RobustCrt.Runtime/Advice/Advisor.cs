using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Advice;

/// <summary>What is worth telling the author of a valid declaration: RCRT100 to RCRT104.</summary>
internal static class Advisor
{
    public static IReadOnlyList<Finding> Advise(Plan plan, CancellationToken cancellation)
    {
        Declaration declaration = plan.Declaration;
        Rational best = plan.Limit?.Level ?? Planner.Staged(declaration.Unconstrained(), plan.Scheme, cancellation).ErrorBound;
        List<Finding> findings = [new(FindingKind.Report, default, PlanText.Report(plan)), .. Redundancy.Find(plan, best, cancellation)];
        Rational? tolerance = declaration.Tolerance is { } declared ? SimpleFractions.Read(declared) : null;
        bool met = tolerance < plan.ErrorBound;

        if (!plan.Scheme.IsReal && tolerance != 0 && plan.Scheme.Channels.All(channel => best * channel.Noise <= 1))
        {
            findings.Add(
                new(
                    FindingKind.NoTolerance,
                    new(Reading: Site.AllReadings),
                    Invariant(
                        $"These moduli tolerate no error: τ is {best}, so a reading that is off by 1 can give a wholly wrong value. Choose moduli with a common factor, narrow the range with Max, or set Tolerance = 0 if the readings are exact"
                    )
                )
            );
        }

        if (plan.ErrorBound < best && !met)
        {
            bool grouped = declaration.Groups.Count > 0;
            findings.Add(
                new(
                    FindingKind.ShortOfLimit,
                    grouped ? new(Group: 0) : new(Option: "Method"),
                    Invariant(
                        $"{(grouped ? "These groups tolerate" : $"{declaration.Method} tolerates")} errors below {plan.ErrorBound}, but the same {declaration.PluralNoun} allow {best}"
                    )
                )
            );
        }

        if (tolerance is not null && !met)
        {
            string cure =
                tolerance < best ? Invariant($"; the default method reaches {best}")
                : plan.Limit is null ? ""
                : Invariant($", and no decoder passes {best} over this range");
            findings.Add(
                new(
                    FindingKind.ToleranceUnachievable,
                    new(Option: "Tolerance"),
                    Invariant($"Tolerance {tolerance} is not achievable: errors must stay below {plan.ErrorBound}{cure}")
                )
            );
        }

        return findings;
    }
}
