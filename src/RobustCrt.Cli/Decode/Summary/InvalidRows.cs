using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Why rows were InvalidInput, with the first cell of each kind.</summary>
internal sealed class InvalidRows
{
    /// <summary>Enough of a cell to recognise it.</summary>
    private const int LongestShown = 40;

    private readonly Dictionary<Fault, Cause> _causes = [];

    public IEnumerable<Cause> Causes => _causes.Values;

    public void Add(CsvLog log, DecodedRow row)
    {
        (int reading, Fault fault) = row.TimeColumn is null ? row.Trouble : (0, Fault.Time);
        if (!_causes.TryGetValue(fault, out Cause? cause))
        {
            (string column, string cell) = row.TimeColumn is { } time
                ? (log.NameOf(time), log.Text(time))
                : (log.ReadingNames[reading], log.ReadingText(reading));
            cause = new Cause($"{fault}", log.Line, column, cell.Length > LongestShown ? cell[..LongestShown] + "…" : cell);
            _causes[fault] = cause;
        }

        cause.Rows++;
    }

    public void Show(Screen screen, long allRows)
    {
        foreach ((Fault fault, Cause cause) in _causes)
        {
            string what = fault switch
            {
                Fault.Empty => "has no value for a reading",
                Fault.NotWhole => "has a reading that is not whole",
                Fault.Shifted => "has the wrong number of cells, so its columns may have moved",
                Fault.CutShort => "ends in zero bytes, so it may have been cut short",
                Fault.Time => "has no time that can be read",
                _ => "has a reading that is not a number",
            };
            string others = cause.Rows > 1 ? $", and {cause.Rows - 1} more like it" : "";
            string cure = fault switch
            {
                Fault.NotWhole => " For reals, use --periods.",
                Fault.Time =>
                    " --time takes numbers, times of day such as 10:00:00.500, and dates. For any other form, give --time-format.",
                Fault.Empty when 2 * cause.Rows > allRows =>
                    " If each row has only some of the readings, --hold keeps each one's last value.",
                _ => "",
            };
            screen.Say($"Line {cause.Line} {what}: '{cause.Cell}' in column {cause.Column}{others}.{cure}");
        }
    }

    public sealed record Cause(string Reason, int Line, string Column, string Cell)
    {
        public long Rows { get; set; }
    }
}
