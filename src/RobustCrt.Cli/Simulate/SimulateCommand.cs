using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using Spectre.Console;

namespace RobustCrt.Cli;

/// <summary>Measures each method's failure rate and error against noise.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    private const int UsualTrials = 10_000;
    private const int MostTrials = 1_000_000_000;
    private const int UsualLevels = 10;

    /// <summary>It fits a terminal of 80 columns.</summary>
    private const int ChartWidth = 78;

    private static readonly Color[] Colours = [Color.Red, Color.Yellow, Color.Blue, Color.Green, Color.Purple];

    private readonly DeclarationOptions _declaration = new();
    private readonly NumberOption _trials = new("--trials", "Trials for each level. 10000 by default.");
    private readonly NumberOption _seed = new("--seed", "The same seed gives the same results. 1 by default.");
    private readonly Option<string> _distribution = new("--distribution")
    {
        Description = "The shape of the errors. Uniform by default.",
        HelpName = "uniform|gaussian",
    };

    private readonly NumberOption _levels = new(
        "--levels",
        "The levels of noise to try. Each is the largest error if the noise is uniform, or else the standard deviation. By default they rise to beyond the limit.",
        many: true
    );

    public SimulateCommand()
        : base(
            "simulate",
            "Measure failure rate and error against noise, for each method.",
            "simulate --moduli 560 480 210",
            "simulate --frequencies 70 64 59 --distribution gaussian --levels 0.005 0.01 0.02 --seed 7"
        ) => AddOptions([.. _declaration.All, _distribution, _levels, _trials, _seed, Json]);

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);
        string distribution = (call.GetValue(_distribution) ?? "uniform").ToLowerInvariant();
        if (distribution is not ("uniform" or "gaussian"))
        {
            throw new ArgumentException($"--distribution is uniform or gaussian; '{distribution}' is neither.");
        }

        bool gaussian = distribution == "gaussian";
        int count = _trials.Count(call, UsualTrials, 1, MostTrials);
        int seed = _seed.Count(call, 1, 0, int.MaxValue);
        double[] levels = _levels.All(call)?.Select(level => level.Real).ToArray() ?? DefaultLevels(plan, gaussian);
        if (!levels.All(level => level is >= 0 and <= Limits.Magnitude))
        {
            throw new ArgumentException("--levels must be finite and not negative.");
        }

        Warn(plan, terminal);
        List<(string Name, Plan Plan)> plans = Methods.Of(plan, terminal.Interrupt);

        // Past the bound, stages with a fallback differ from every method that can be declared.
        if (plan is { Fallback: not null, Parts.Count: 0 })
        {
            plans.Add((nameof(ReconstructionMethod.Auto), plan));
        }

        Trials[] methods = [.. plans.Select(each => Trials.For(each.Name, each.Plan))];
        Level Run(double level) =>
            new(level, [.. methods.Select(method => method.Run(new Noise(level, gaussian), count, seed, terminal.Interrupt))]);

        Level[] results =
        [
            .. levels.Select((level, i) => terminal.Messages.Busy($"Simulating level {i + 1} of {levels.Length}", () => Run(level))),
        ];
        if (call.GetValue(Json))
        {
            terminal.Json(
                new
                {
                    Distribution = distribution,
                    Trials = count,
                    Seed = seed,
                    Levels = results,
                }
            );
            return;
        }

        terminal.Results.Say($"{count:N0} trials for each level of {distribution} noise, which is in {Units.OfBound(plan)}.");
        Show(results, gaussian ? "σ" : "Errors up to", terminal.Results);
    }

    /// <summary>Round steps, to twice the limit for the largest error and to the limit for a deviation.</summary>
    private static double[] DefaultLevels(Plan plan, bool gaussian)
    {
        Rational rough = (plan.Limit?.Level ?? plan.ErrorBound) * (gaussian ? 1 : 2) / UsualLevels;
        Rational place = Decimals.LastPlace(rough, 1);
        Rational least = plan.Scheme.IsReal || gaussian ? 0 : 1;
        Rational step = Rational.Max(place * (rough / place).Round(), least);
        return [.. Enumerable.Range(1, UsualLevels).Select(k => (step * k).ToDouble())];
    }

    private static void Show(Level[] results, string heading, Screen screen)
    {
        void Table(string title, Func<Outcome, object> cell)
        {
            screen.Say();
            screen.Say(title);
            screen.Table(
                [heading, .. results[0].Methods.Select(each => each.Method)],
                results.Select(level => level.Methods.Select(cell).Prepend(level.Noise))
            );
        }

        Table("Failure rate", outcome => $"{100 * outcome.FailureRate:0.###}%");
        Table("Mean error", outcome => $"{outcome.MeanError:G3}");

        // A value at the end of a bar would take its room from the bar, so it goes in the label.
        BarChart chart = new BarChart().Width(Math.Min(ChartWidth, screen.Width ?? ChartWidth)).Label("Failure rate").HideValues();
        foreach (Level level in results.Where(level => level.Methods.Any(outcome => outcome.FailureRate > 0)))
        {
            string Label(Outcome outcome) =>
                $"{outcome.Method} at {level.Noise} " + $"{100 * outcome.FailureRate:0.00}%".PadLeft("100.00%".Length);

            chart.AddItems(level.Methods.Select((outcome, i) => new BarChartItem(Label(outcome), outcome.FailureRate, Colours[i])));
        }

        if (chart.Data.Count > 0)
        {
            screen.Say();
            screen.Console.Write(chart);
        }
    }

    private sealed record Level(double Noise, Outcome[] Methods);
}
