namespace RobustCrt.Logs;

/// <summary>Reads a column of times, and finds the time that passes between two rows.</summary>
/// <param name="column">The column.</param>
/// <param name="format">One of .NET's custom formats for a date and a time, or null to recognise the usual forms.</param>
/// <exception cref="FormatException">The format is not one, or shows no time.</exception>
public sealed class LogClock(int column, string? format = null)
{
    private static readonly DateOrder[] AllOrders = Enum.GetValues<DateOrder>();

    private readonly TimeReader _reader = new(format);

    /// <summary>The orders in which the dates so far can all be read.</summary>
    private DateOrder[] _orders = AllOrders;

    /// <summary>The column.</summary>
    public int Column => column;

    /// <summary>A warning, once the order of a date's parts has mattered and the log had not shown it.</summary>
    public string? Ambiguity { get; private set; }

    /// <summary>The time of the log's current row, or null if its cell is empty or is no time.</summary>
    public LogTime? Read(CsvLog log)
    {
        LogTime? time = _reader.Read(log, column);
        if (time is { } known && double.IsNaN(known.MonthFirst + known.DayFirst + known.YearFirst))
        {
            Learn(known);
        }

        return time;
    }

    /// <summary>The time from an earlier row to the current one. It is NaN if their dates cannot be in one order, and negative if time runs backwards.</summary>
    public double Between(LogTime earlier, LogTime now, CsvLog log)
    {
        var steps = new LogTime(now.MonthFirst - earlier.MonthFirst, now.DayFirst - earlier.DayFirst, now.YearFirst - earlier.YearFirst);
        double step = steps.MonthFirst == steps.DayFirst && steps.DayFirst == steps.YearFirst ? steps.DayFirst : Likeliest(steps, log);

        // A step back of over half a cycle is a shorter step forward.
        bool hasWrapped = step < -earlier.Cycle / 2 && step > -earlier.Cycle;
        return hasWrapped ? step + earlier.Cycle : step;
    }

    /// <summary>A date that fits none of the orders that were left starts the list again.</summary>
    private void Learn(LogTime date)
    {
        bool Fits(DateOrder order) => !double.IsNaN(date.In(order));
        _orders = Array.FindAll(Array.Exists(_orders, Fits) ? _orders : AllOrders, Fits);
    }

    private double Likeliest(LogTime steps, CsvLog log)
    {
        DateOrder[] orders =
        [
            .. _orders.Where(order => !double.IsNaN(steps.In(order))).OrderBy(order => (steps.In(order) < 0, Math.Abs(steps.In(order)))),
        ];
        if (orders.DistinctBy(steps.In).Count() > 1)
        {
            const string Cure = "Dates such as 2026-03-01 leave no doubt, and neither does --time-format.";
            Ambiguity ??= FormattableString.Invariant(
                $"The order of the date's parts is unclear in '{log.Text(column)}' on line {log.Line}. The {$"{orders[0]}".ToLowerInvariant()} was taken to come first, as that gives the shortest step forward. {Cure}"
            );
        }

        return orders.Length > 0 ? steps.In(orders[0]) : double.NaN;
    }
}
