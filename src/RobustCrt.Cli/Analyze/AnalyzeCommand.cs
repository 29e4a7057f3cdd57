using System.CommandLine;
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
        ) => AddOptions([.. _declaration.All, Json]);

    public override void Run(ParseResult call, Terminal terminal)
    {
        Declaration declaration = _declaration.Read(call);
        Analysis analysis = terminal.Messages.Busy("Planning each method", () => Analyze(declaration, terminal.Interrupt));
        if (call.GetValue(Json))
        {
            terminal.Json(terminal.Messages.Busy("Working out the table of ranges", analysis.ToJson));
        }
        else
        {
            Show(analysis, terminal);
        }
    }

    private static Analysis Analyze(Declaration declaration, CancellationToken cancellation)
    {
        Plan plan = Planner.Plan(declaration, cancellation);

        // Building the decoder is the last check that the generator makes.
        Decoder.Build(plan);
        return new Analysis(plan, cancellation);
    }

    private static void Show(Analysis analysis, Terminal terminal)
    {
        Plan plan = analysis.Plan;
        Screen screen = terminal.Results;
        string limit = plan.Limit?.Level.ToString() ?? "not computed";
        screen.Say($"{PlanText.Report(plan)}. τ is in {Units.OfBound(plan)}.");
        screen.Say();
        screen.Table(
            ["Method", "Errors below", "Limit", "Plan"],
            analysis.Methods.Select(each => new object[] { each.Name, each.Plan.ErrorBound, limit, PlanText.Method(each.Plan) })
        );
        screen.Say();
        screen.Console.Write(PlanTree(plan));
        if (analysis.Collision is { } pair && plan.Limit is { Space.Scheme: var confused })
        {
            screen.Say();
            screen.Say($"At the limit, {pair.First} with these errors and {pair.Second} with their opposites give the same readings:");
            screen.Table(
                [plan.Declaration.Noun, "error", "both read"],
                confused.Channels.Select((channel, i) => new object[] { channel.Label, pair.Errors[i], pair.Readings[i] })
            );
        }

        List<(Rational Level, Rational? Length)> levels = terminal.Messages.Busy("Working out the table of ranges", analysis.Levels);
        if (levels.Count > 0)
        {
            string Length(Rational? length) => length?.ToString() ?? $"the circle of {plan.Scheme.Period}";

            screen.Say();
            screen.Table(["Max - Min up to", "Errors below"], levels.Select(row => new object[] { Length(row.Length), row.Level }));
        }

        screen.Say();
        foreach (Finding finding in analysis.Findings)
        {
            screen.Say($"{(finding.IsNote ? "note" : "warning")} {finding.Id}: {finding.Message}.");
            screen.Say();
        }

        screen.Code(AttributeText.Of(plan.Declaration));
    }

    private static Tree PlanTree(Plan plan)
    {
        Rational[] bounds = [.. plan.ReadingBounds];
        Text Reading(int i) => new($"{plan.Scheme.Channels[i].Label}: errors {(plan.Bounds[i].Inclusive ? "up to" : "below")} {bounds[i]}");
        Text Label(Stage stage) =>
            stage.Reading is { } i ? Reading(i) : new($"{PlanText.Label(plan, stage)}: {PlanText.Explain(plan, stage)}");

        if (plan.Stages.Count == 0)
        {
            var flat = new Tree(new Text(PlanText.Work(plan)));
            flat.AddNodes(bounds.Select((_, i) => Reading(i)));
            return flat;
        }

        // A stage that several others share is opened only once.
        var opened = new HashSet<Stage>();
        void Branch(IHasTreeNodes parent, Stage stage)
        {
            foreach (Stage input in opened.Add(stage) ? stage.Inputs : [])
            {
                Branch(parent.AddNode(Label(input)), input);
            }
        }

        var tree = new Tree(Label(plan.Stages[^1]));
        Branch(tree, plan.Stages[^1]);
        if (plan.Fallback is not null)
        {
            tree.AddNode(new Text("Where no value fits within these bounds, a search finds the least squares."));
        }

        return tree;
    }
}
