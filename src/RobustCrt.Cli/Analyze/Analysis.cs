using System.Text.Json.Nodes;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.Cli;

/// <summary>What analyze finds out about a declaration.</summary>
internal sealed class Analysis(Plan plan, CancellationToken cancellation)
{
    public Plan Plan => plan;

    public List<(string Name, Plan Plan)> Methods { get; } = Cli.Methods.Of(plan, cancellation);

    public Collision? Collision { get; } = plan.Limit is null ? null : Collision.At(plan.Limit);

    /// <summary>Everything but the report, which is shown apart.</summary>
    public Finding[] Findings { get; } = [.. Advisor.Advise(plan, cancellation).Where(finding => finding.Kind != FindingKind.Report)];

    /// <summary>The table of ranges. For eight large moduli it takes seconds.</summary>
    public List<(Rational Level, Rational? Length)> Levels() =>
        plan.Scheme.Count > Limits.LatticeModuli || plan.Parts.Count > 0 ? [] : RangeTable.Levels(plan.Scheme, cancellation);

    public object ToJson()
    {
        Scheme scheme = plan.Scheme;
        return new
        {
            ErrorBound = Exact(plan.ErrorBound),
            ErrorLimit = Exact(plan.Limit?.Level),
            ErrorBounds = Each(plan.ReadingBounds),
            Unit = Units.OfBound(plan),
            FailureRate = Odds.OfWrongAnswer(plan),
            Min = Exact(scheme.Min),
            Max = Exact(scheme.Max),
            Period = Exact(scheme.Period),
            scheme.IsCircle,
            Plan = PlanText.Method(plan),
            Methods = Methods.Select(each => new
            {
                Method = each.Name,
                ErrorBound = Exact(each.Plan.ErrorBound),
                Plan = PlanText.Method(each.Plan),
            }),
            Collision = Collision is { } pair
                ? new
                {
                    Values = Each([pair.First, pair.Second]),
                    Errors = Each(pair.Errors),
                    Readings = Each(pair.Readings),
                }
                : null,
            Warnings = Findings.Where(finding => !finding.IsNote).Select(finding => new { finding.Id, finding.Message }),
            Notes = Findings.Where(finding => finding.IsNote).Select(finding => new { finding.Id, finding.Message }),
            RangeLevels = Levels()
                .Select(row => new
                {
                    ErrorLimit = Exact(row.Level),
                    Length = Exact(row.Length ?? scheme.Period),
                    IsCircle = row.Length is null,
                }),
            Attribute = AttributeText.Of(plan.Declaration),
        };
    }

    /// <summary>Whole numbers keep every digit.</summary>
    private static JsonNode? Exact(Rational? value) =>
        value switch
        {
            null => null,
            { IsWhole: true } whole => JsonNode.Parse(whole.ToString()),
            { } fraction => fraction.ToDouble(),
        };

    private static IEnumerable<JsonNode?> Each(IEnumerable<Rational> values) => values.Select(value => Exact(value));
}
