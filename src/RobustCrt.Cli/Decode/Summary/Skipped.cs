using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Counts the rows and cells that look like data and were not used.</summary>
internal sealed class Skipped
{
    private readonly Dictionary<string, Cause> _causes = [];
    private readonly List<(int Column, string? IfEmpty, string IfUnreadable)> _watched = [];

    public IEnumerable<Cause> Causes => _causes.Values;

    public IEnumerable<string> Sentences =>
        Causes.Select(cause => $"{cause.Rows} {(cause.Rows == 1 ? "row" : "rows")} {cause.Reason} (the first on line {cause.Line}).");

    /// <summary>Watches the column of numbers that an option names.</summary>
    /// <param name="log">The log.</param>
    /// <param name="option">The option's name.</param>
    /// <param name="column">Its value, if it was given.</param>
    /// <param name="mayBeEmpty">Whether an empty cell is usual there.</param>
    public void Watch(CsvLog log, string option, string? column, bool mayBeEmpty = false)
    {
        if (column is not null)
        {
            string start = $"went without {option}, as '{column}' is";
            _watched.Add((log.Resolve(column), mayBeEmpty ? null : $"{start} empty", $"{start} not a number"));
        }
    }

    /// <summary>Looks at any row.</summary>
    public void Add(CsvLog log)
    {
        Count(
            log,
            log.Kind switch
            {
                RowKind.CommentedOut => "skipped: they have numbers, but start with # like a comment",
                RowKind.OtherSignal => "skipped: their signal is not among --columns",
                _ => null,
            }
        );

        for (int k = 0; k < _watched.Count && log.Kind == RowKind.Data; k++)
        {
            (int column, string? ifEmpty, string ifUnreadable) = _watched[k];
            Count(
                log,
                log.Parse(column).Fault switch
                {
                    Fault.Empty => ifEmpty,
                    Fault.Unreadable => ifUnreadable,
                    _ => null,
                }
            );
        }
    }

    private void Count(CsvLog log, string? reason)
    {
        if (reason is not null)
        {
            Cause cause = _causes.GetValueOrDefault(reason) ?? (_causes[reason] = new Cause(reason, log.Line));
            cause.Rows++;
        }
    }

    public sealed record Cause(string Reason, int Line)
    {
        public long Rows { get; set; }
    }
}
