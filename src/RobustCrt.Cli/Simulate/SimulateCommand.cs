using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using Spectre.Console;
using static System.FormattableString;

namespace RobustCrt.Cli;

/// <summary>Measures each method's failure rate and error against noise.</summary>
internal sealed class SimulateCommand : ToolCommand
{
    private static readonly Color[] Colours = [Color.Red, Color.Yellow, Color.Blue, Color.Green, Color.Purple];

    private readonly DeclarationOptions _declaration = new();
    private readonly Option<string> _distribution = new("--distribution")
    {
        Description = "The shape of the errors. Uniform by default.",
        HelpName = "uniform|gaussian",
    };
    private readonly NumberOption _levels = new(
        "--levels",
        "The noise levels: the largest error, or the standard deviation. By default, steps to past the limit.",
        many: true
    );
    private readonly NumberOption _trials = new("--trials", "Trials for each level. 10000 by default.");
    private readonly NumberOption _seed = new("--seed", "The same seed gives the same results. 1 by default.");

    public SimulateCommand()
        : base(
            "simulate",
            "Measure failure rate and error against noise, for each method.",
            "simulate --moduli 560 480 210",
            "simulate --frequencies 70 64 59 --distribution gaussian --levels 0.005 0.01 0.02 --seed 7"
        ) => AddOptions([.. _declaration.All, _distribution, _levels, _trials, _seed]);

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);
        string distribution = (call.GetValue(_distribution) ?? "uniform").ToLowerInvariant();
        bool gaussian =
            distribution == "gaussian"
            || (
                distribution == "uniform"
                    ? false
                    : throw new ArgumentException($"--distribution is uniform or gaussian; '{distribution}' is neither.")
            );
        (int count, int seed) = (_trials.Count(call, 10_000, 1, 1_000_000_000), _seed.Count(call, 1, 0, int.MaxValue));
        double[] levels = _levels.All(call)?.Select(level => level.Real).ToArray() ?? DefaultLevels(plan, gaussian);
        if (!levels.All(level => level is >= 0 and <= Limits.Magnitude))
        {
            throw new ArgumentException("--levels must be finite and not negative.");
        }

        Trials[] methods = [.. Methods.Of(plan, terminal.Interrupt).Select(each => new Trials(each.Name, each.Plan))];
        Level[] results = terminal
            .Messages.Progress()
            .AutoClear(true)
            .Start(progress =>
            {
                ProgressTask task = progress.AddTask("Simulating", maxValue: levels.Length * methods.Length);
                return levels
                    .Select(level => new Level(
                        level,
                        [
                            .. methods.Select(method =>
                            {
                                Outcome outcome = method.Run(level, gaussian, count, seed, terminal.Interrupt);
                                task.Increment(1);
                                return outcome;
                            }),
                        ]
                    ))
                    .ToArray();
            });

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

        terminal.Text.WriteLine(Invariant($"Failure rate and mean error, over {count:N0} trials for each level of {distribution} noise."));
        Show(results, gaussian ? "σ" : "Errors up to", terminal);
    }

    /// <summary>About ten round steps, to twice the limit for the largest error and to the limit for a deviation.</summary>
    private static double[] DefaultLevels(Plan plan, bool gaussian)
    {
        Rational rough = (plan.Limit?.Level ?? plan.ErrorBound) / (gaussian ? 10 : 5);
        Rational place = Decimals.LastPlace(rough, 1);
        Rational step = Rational.Max(place * (rough / place).Round(), plan.Scheme.IsReal || gaussian ? 0 : 1);
        return [.. Enumerable.Range(1, 10).Select(k => (step * k).ToDouble())];
    }

    private static void Show(Level[] results, string heading, Terminal terminal)
    {
        terminal.Results.Write(
            Terminal.Table(
                [heading, .. results[0].Methods.SelectMany(outcome => new[] { outcome.Method, "error" })],
                results.Select(level =>
                    level
                        .Methods.SelectMany(outcome =>
                            new object[] { Invariant($"{100 * outcome.FailureRate:0.###}%"), Invariant($"{outcome.MeanError:G3}") }
                        )
                        .Prepend(level.Noise)
                )
            )
        );

        // A value at the end of a bar would take its room from the bar, so it goes in the label.
        BarChart chart = new BarChart().Width(78).Label("Failure rate").HideValues();
        foreach (Level level in results.Where(level => level.Methods.Any(outcome => outcome.FailureRate > 0)))
        {
            chart.AddItems(
                level.Methods.Select(
                    (outcome, i) =>
                        new BarChartItem(
                            Invariant($"{outcome.Method} at {level.Noise} {100 * outcome.FailureRate, 6:0.00}%"),
                            outcome.FailureRate,
                            Colours[i]
                        )
                )
            );
        }

        if (chart.Data.Any(bar => bar.Value > 0))
        {
            terminal.Text.WriteLine();
            terminal.Results.Write(chart);
        }
    }

    private sealed record Level(double Noise, Outcome[] Methods);
}
