using System.CommandLine;
using System.Text.Json.Nodes;
using RobustCrt.Advice;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using Spectre.Console;

namespace RobustCrt.Cli;

/// <summary>Says what a declaration tolerates, and why no more.</summary>
internal sealed class AnalyzeCommand : ToolCommand
{
    private readonly DeclarationOptions _declaration = new();

    public AnalyzeCommand()
        : base(
            "analyze",
            "Show how much error a set of moduli tolerates, with each method and over each range.",
            "analyze --moduli 560 480 210",
            "analyze --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096",
            "analyze --frequencies 70 64 59 --span 1920 --full-scale 2pi --json"
        ) => AddOptions(_declaration.All);

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);

        // Building the decoder is the last check that the generator makes.
        Decoder.Build(plan);
        var analysis = new Analysis(
            plan,
            Methods.Of(plan, terminal.Interrupt),
            plan.Limit is null ? null : Collision.At(plan.Limit),
            [.. Advisor.Advise(plan, terminal.Interrupt).Where(finding => finding.Kind != FindingKind.Report)],
            plan.Limit is null ? [] : RangeTable.Levels(plan.Scheme, terminal.Interrupt)
        );
        if (call.GetValue(Json))
        {
            terminal.Json(ToJson(analysis));
        }
        else
        {
            Show(analysis, terminal);
        }
    }

    /// <summary>Whole numbers keep every digit.</summary>
    private static JsonNode? Exact(Rational? value) =>
        value is not { } known ? null
        : known.IsWhole ? JsonNode.Parse(known.ToString())
        : known.ToDouble();

    private static object ToJson(Analysis analysis)
    {
        (Plan plan, Scheme scheme) = (analysis.Plan, analysis.Plan.Scheme);
        return new
        {
            ErrorBound = Exact(plan.ErrorBound),
            ErrorLimit = Exact(plan.Limit?.Level),
            ErrorBounds = plan.ReadingBounds.Select(bound => Exact(bound)),
            Min = Exact(scheme.Min),
            Max = Exact(scheme.Max),
            Period = Exact(scheme.Period),
            scheme.IsCircle,
            Plan = PlanText.Method(plan),
            Methods = analysis.Methods.Select(each => new
            {
                Method = each.Name,
                ErrorBound = Exact(each.Plan.ErrorBound),
                Plan = PlanText.Method(each.Plan),
            }),
            Collision = analysis.Collision is { } pair
                ? new
                {
                    Values = new[] { Exact(pair.First), Exact(pair.Second) },
                    Errors = pair.Errors.Select(error => Exact(error)),
                    Readings = pair.Readings.Select(reading => Exact(reading)),
                }
                : null,
            Warnings = analysis.Warnings.Select(warning => new { warning.Id, warning.Message }),
            RangeLevels = analysis.Levels.Select(row => new
            {
                ErrorLimit = Exact(row.Level),
                Length = Exact(row.Length ?? scheme.Period),
                IsCircle = row.Length is null,
            }),
            Attribute = AttributeText.Of(plan.Declaration),
        };
    }

    private static void Show(Analysis analysis, Terminal terminal)
    {
        (Plan plan, TextWriter text) = (analysis.Plan, terminal.Text);
        text.WriteLine(PlanText.Report(plan) + ".");
        text.WriteLine();
        terminal.Results.Write(
            Terminal.Table(
                ["Method", "Errors below", "Limit", "Plan"],
                analysis.Methods.Select(each =>
                    new object[]
                    {
                        each.Name,
                        each.Plan.ErrorBound,
                        plan.Limit?.Level.ToString() ?? "not computed",
                        PlanText.Method(each.Plan),
                    }
                )
            )
        );
        text.WriteLine();
        terminal.Results.Write(PlanTree(plan));
        if (analysis.Collision is { } pair)
        {
            text.WriteLine();
            text.WriteLine("At the limit, two foldings give the same readings:");
            terminal.Results.Write(
                Terminal.Table(
                    ["", .. plan.Scheme.Channels.Select(channel => channel.Label)],
                    [
                        [$"{pair.First}, with errors", .. pair.Errors.Cast<object>()],
                        [$"{pair.Second}, with errors", .. pair.Errors.Select(error => (object)(-error))],
                        ["both read", .. pair.Readings.Cast<object>()],
                    ]
                )
            );
            text.WriteLine();
            terminal.Results.Write(
                Terminal.Table(
                    ["Max - Min up to", "Errors below"],
                    analysis.Levels.Select(row =>
                        new object[] { row.Length?.ToString() ?? $"the circle of {plan.Scheme.Period}", row.Level }
                    )
                )
            );
        }

        text.WriteLine();
        foreach (Finding warning in analysis.Warnings)
        {
            text.WriteLine($"warning {warning.Id}: {warning.Message}.");
        }

        text.WriteLine((analysis.Warnings.Length > 0 ? text.NewLine : "") + AttributeText.Of(plan.Declaration));
    }

    private static Tree PlanTree(Plan plan)
    {
        Rational[] bounds = [.. plan.ReadingBounds];
        Text Reading(int i) => new($"{plan.Scheme.Channels[i].Label}: errors {(plan.Bounds[i].Inclusive ? "up to" : "below")} {bounds[i]}");
        Text Label(Stage stage) =>
            stage.Reading is { } i ? Reading(i) : new($"{PlanText.Label(plan, stage)}: {PlanText.Explain(plan, stage)}");

        // A stage that several others share is opened only once.
        var opened = new HashSet<Stage>();
        void Branch(IHasTreeNodes parent, Stage stage)
        {
            foreach (Stage input in opened.Add(stage) ? stage.Inputs : [])
            {
                Branch(parent.AddNode(Label(input)), input);
            }
        }

        var tree = new Tree(
            plan.Search is { } search
                ? new Text($"lattice: one rounding, then at most {search.Candidates} candidates")
                : Label(plan.Stages[^1])
        );
        if (plan.Search is null)
        {
            Branch(tree, plan.Stages[^1]);
        }
        else
        {
            tree.AddNodes(bounds.Select((_, i) => Reading(i)));
        }

        return tree;
    }

    private sealed record Analysis(
        Plan Plan,
        List<(string Name, Plan Plan)> Methods,
        Collision? Collision,
        Finding[] Warnings,
        List<(Rational Level, Rational? Length)> Levels
    );
}
