using System.CommandLine;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>What else is known about each row's value. Columns are given by name or position.</summary>
internal sealed record Evidence
{
    public string? Guess { get; init; }

    public double Spread { get; init; } = 1;

    /// <summary>Given where the value is tracked from row to row.</summary>
    public double? Step { get; init; }

    public string? Series { get; init; }

    /// <summary>The columns with each pixel's row and column, where the log holds images.</summary>
    public (string Row, string Column)? Frame { get; init; }

    public FrameOptions Voting { get; init; }
}

/// <summary>The options that choose between foldings by more than one row's readings.</summary>
internal sealed class ChoiceOptions
{
    private readonly Option<string> _guess = new("--guess")
    {
        Description = "The column with a rough value for each row.",
        HelpName = "name",
    };
    private readonly NumberOption _spread = new("--spread", "The standard deviation of the guesses.");
    private readonly NumberOption _track = new("--track", "Follow the value, whose change between rows has this standard deviation.");
    private readonly Option<string[]> _frame = new("--frame")
    {
        Description = "Let neighbours vote. The two columns with each pixel's row and column.",
        HelpName = "name name",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _series = new("--series")
    {
        Description = "The column that tells tracks or frames apart.",
        HelpName = "name",
    };
    private readonly NumberOption _window = new("--window", "The side of the square of pixels that vote. 7 by default.");
    private readonly NumberOption _candidates = new("--candidates", "The foldings that each pixel may choose from. 2 by default.");
    private readonly NumberOption _rounds = new("--rounds", "How often the pixels vote. 2 by default.");

    public IEnumerable<Option> All => [_guess, _spread, _track, _frame, _series, _window, _candidates, _rounds];

    public Evidence Read(ParseResult call, Plan plan)
    {
        bool Has(Option option) => call.GetResult(option) is not null;
        void Require(Option option, bool isMet, string needed)
        {
            if (Has(option) && !isMet)
            {
                throw new ArgumentException($"{option.Name} needs {needed}.");
            }
        }

        foreach (Option option in All)
        {
            Require(option, plan.Declaration.Sigma is not null, "--sigma, the standard deviation of a reading's error");
        }

        Require(_guess, Has(_spread), "--spread, the standard deviation of the guesses");
        Require(_spread, Has(_guess), "--guess");
        Require(_series, Has(_track) || Has(_frame), "--track or --frame");
        Require(_frame, !Has(_track) && !Has(_guess), "to be used without --track and --guess");
        string[] coordinates = call.GetValue(_frame) ?? [];
        Require(_frame, coordinates.Length == 2, "two columns: each pixel's row, and its column");
        foreach (Option option in new Option[] { _window, _candidates, _rounds })
        {
            Require(option, Has(_frame), "--frame");
        }

        FrameOptions usual = default;
        return new Evidence
        {
            Guess = call.GetValue(_guess),
            Spread = _spread.Positive(call) ?? 1,
            Step = _track.Positive(call),
            Series = call.GetValue(_series),
            Frame = coordinates is [string row, string column] ? (row, column) : null,
            Voting = new FrameOptions(
                _window.Count(call, usual.Window, 1, int.MaxValue),
                _candidates.Count(call, usual.Candidates, 1, int.MaxValue),
                _rounds.Count(call, usual.Rounds, 1, int.MaxValue)
            ),
        };
    }
}
