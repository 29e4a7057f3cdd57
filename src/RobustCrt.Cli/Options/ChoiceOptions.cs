using System.CommandLine;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>What else is known about each row's value. Columns are given by name or position.</summary>
internal sealed record AidSettings
{
    public string? Guess { get; init; }

    public double Spread { get; init; } = 1;

    /// <summary>Given where the value is tracked from row to row.</summary>
    public double? Step { get; init; }

    public string? Time { get; init; }

    public string? TimeFormat { get; init; }

    public string? Series { get; init; }

    /// <summary>The columns with each pixel's row and column, where the log holds images.</summary>
    public (string Row, string Column)? Frame { get; init; }

    public string? Noise { get; init; }

    public FrameOptions FrameOptions { get; init; }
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
    private readonly NumberOption _track = new(
        "--track",
        "Follow the value from row to row. Give about how far it moves between two rows."
    );
    private readonly Option<string> _time = new("--time")
    {
        Description =
            "The column with each row's time: a number, a time of day or a date. --track is then the change in one unit of that number, or in a second.",
        HelpName = "name",
    };
    private readonly Option<string> _timeFormat = new("--time-format")
    {
        Description = "The form of the times, as one of .NET's custom formats such as \"yyyyMMdd HHmmss.fff\". Detected by default.",
        HelpName = "format",
    };
    private readonly Option<string[]> _frame = new("--frame")
    {
        Description =
            "Decode the rows as pixels, with the help of their neighbours. Name the two columns that hold each pixel's row and column.",
        HelpName = "name name",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _series = new("--series")
    {
        Description = "The column that tells devices, tracks or frames apart.",
        HelpName = "name",
    };
    private readonly Option<string> _noise = new("--noise-column")
    {
        Description = "The column that --sigma is multiplied by at each pixel.",
        HelpName = "name",
    };
    private readonly NumberOption _window = new(
        "--window",
        "The side of the square of neighbours in which a pixel's support is counted. 7 by default."
    );
    private readonly NumberOption _candidates = new(
        "--candidates",
        "Pass 1 to decode each pixel without its neighbours. Other numbers have no effect."
    )
    {
        Hidden = true,
    };
    private readonly NumberOption _rounds = new("--rounds", "This option has no effect. It is accepted so that older scripts still run.")
    {
        Hidden = true,
    };

    public IEnumerable<Option> All => [_guess, _spread, _track, _time, _timeFormat, _frame, _noise, _series, _window, _candidates, _rounds];

    /// <summary>A series alone only keeps the checks of several devices apart.</summary>
    private IEnumerable<Option> Aids => All.Where(option => option != _series);

    public bool NeedsSigma(ParseResult call) => Aids.Any(option => call.GetResult(option) is not null);

    public AidSettings Read(ParseResult call, Plan plan)
    {
        bool Has(Option option) => call.GetResult(option) is not null;
        void Require(Option option, bool isMet, string needed)
        {
            if (Has(option) && !isMet)
            {
                throw new ArgumentException($"{option.Name} needs {needed}.");
            }
        }

        foreach (Option option in Aids)
        {
            Require(option, plan.Declaration.Sigma is not null, "--sigma, the standard deviation of a reading's error");
        }

        Require(_guess, Has(_spread), "--spread, the standard deviation of the guesses");
        Require(_spread, Has(_guess), "--guess");
        Require(_time, Has(_track), "--track");
        Require(_timeFormat, Has(_time), "--time");
        Require(_frame, !Has(_track) && !Has(_guess), "to be used without --track and --guess");
        string[] coordinates = call.GetValue(_frame) ?? [];
        Require(_frame, coordinates.Length == 2, "two columns: each pixel's row, and its column");
        foreach (Option option in new Option[] { _noise, _window, _candidates, _rounds })
        {
            Require(option, Has(_frame), "--frame");
        }

        FrameOptions usual = default;
        return new AidSettings
        {
            Guess = call.GetValue(_guess),
            Spread = _spread.Positive(call) ?? 1,
            Step = _track.Positive(call),
            Time = call.GetValue(_time),
            TimeFormat = Checked(call.GetValue(_timeFormat)),
            Series = call.GetValue(_series),
            Noise = call.GetValue(_noise),
            Frame = coordinates is [string row, string column] ? (row, column) : null,
            FrameOptions = new FrameOptions(
                _window.Count(call, usual.Window, 1, int.MaxValue),
                _candidates.Count(call, usual.Candidates, 1, int.MaxValue),
                _rounds.Count(call, usual.Rounds, 1, int.MaxValue)
            ).WithThreads(Environment.ProcessorCount),
        };
    }

    private static string? Checked(string? timeFormat)
    {
        try
        {
            _ = new LogClock(column: 0, timeFormat);
            return timeFormat;
        }
        catch (FormatException error)
        {
            throw new ArgumentException(
                $"--time-format takes one of .NET's custom formats, such as HH:mm:ss.fff; '{timeFormat}' is not one.",
                error
            );
        }
    }
}
