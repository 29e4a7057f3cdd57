using System.Globalization;
using System.Text.RegularExpressions;

namespace RobustCrt.Logs;

/// <summary>A row's time, in the log's own unit or in seconds. A date such as 01/02/2026 has two readings, and any other time has the same one twice.</summary>
/// <param name="DayFirst">The time if the day comes before the month, or NaN if that gives no date.</param>
/// <param name="MonthFirst">The time if the month comes first, or NaN.</param>
/// <param name="IsTimeOfDay">Whether it has no date, and so starts again at midnight.</param>
public readonly record struct LogTime(double DayFirst, double MonthFirst, bool IsTimeOfDay = false);

/// <summary>Reads a column of numbers, times of day or dates, and finds the time that passes between two rows.</summary>
/// <param name="column">The column.</param>
public sealed partial class LogClock(int column)
{
    private const double Day = 24 * 60 * 60;

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy", MonthDayPattern = "dd MMMM" };

    /// <summary>What the latest date with a day above 12 has shown.</summary>
    private bool? _isDayFirst;

    /// <summary>The column.</summary>
    public int Column => column;

    /// <summary>A warning, once the order of the day and the month has mattered and the log had not shown it.</summary>
    public string? Ambiguity { get; private set; }

    /// <summary>The time of the log's current row, or null if its cell is empty or is no time.</summary>
    public LogTime? Read(CsvLog log)
    {
        string text = log.Text(column);

        // The dots and commas of a date must not be taken for the log's decimal mark.
        if (!LooksLikeTime().IsMatch(text))
        {
            return log.Number(column) is var number && double.IsFinite(number) ? new(number, number) : null;
        }

        text = BeforeFraction().Replace(text, ".");
        if (Stopwatch().Match(text) is { Success: true, Groups: var parts })
        {
            double Part(string name) => parts[name].Success ? double.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
            double seconds = (Part("hours") * 60 + Part("minutes")) * 60 + Part("seconds");
            return new(seconds, seconds, IsTimeOfDay: true);
        }

        (DateTime? dayFirst, DateTime? monthFirst) = (Date(text, DayFirst), Date(text, DateTimeFormatInfo.InvariantInfo));
        _isDayFirst = dayFirst.HasValue == monthFirst.HasValue ? _isDayFirst : dayFirst.HasValue;
        return (dayFirst ?? monthFirst) is { } date ? new(Seconds(dayFirst), Seconds(monthFirst), IsTimeOfDay: date.Year == 1) : null;
    }

    /// <summary>The time from an earlier row to the current one. It is NaN if their dates cannot be in one order, and negative if time runs backwards.</summary>
    public double Between(LogTime earlier, LogTime now, CsvLog log)
    {
        (double dayFirst, double monthFirst) = (now.DayFirst - earlier.DayFirst, now.MonthFirst - earlier.MonthFirst);
        if (now.IsTimeOfDay && dayFirst < -Day / 2)
        {
            return dayFirst + Day;
        }

        if (double.IsNaN(dayFirst) || double.IsNaN(monthFirst))
        {
            return double.IsNaN(dayFirst) ? monthFirst : dayFirst;
        }

        if (dayFirst == monthFirst || _isDayFirst is not null)
        {
            return _isDayFirst == true ? dayFirst : monthFirst;
        }

        bool takesDayFirst = dayFirst >= 0 && (dayFirst < monthFirst || monthFirst < 0);
        Ambiguity ??= FormattableString.Invariant(
            $"The day and the month are ambiguous in '{log.Text(column)}' on line {log.Line}. The {(takesDayFirst ? "day" : "month")} was taken to come first, as that gives the shortest step forward. Dates such as 2026-03-01 leave no doubt."
        );
        return takesDayFirst ? dayFirst : monthFirst;
    }

    private static DateTime? Date(string text, DateTimeFormatInfo format)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;
        return DateTime.TryParse(text, format, Styles, out DateTime date) ? date : null;
    }

    private static double Seconds(DateTime? date) =>
        date is { } known ? (known - (known.Year == 1 ? DateTime.MinValue : DateTime.UnixEpoch)).TotalSeconds : double.NaN;

    /// <summary>A colon, three groups of digits of which the middle one is short, or a month's name between two numbers or before them.</summary>
    [GeneratedRegex(@"[0-9]:[0-9]|[0-9][-/.][0-9]{1,2}[-/.][0-9]|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)")]
    private static partial Regex LooksLikeTime();

    /// <summary>Some loggers put a comma or a colon before the fraction of a second.</summary>
    [GeneratedRegex("(?<=:[0-9]{2}),(?=[0-9])|(?<=:[0-9]{2}:[0-9]{2}):(?=[0-9]{3})")]
    private static partial Regex BeforeFraction();

    /// <summary>Hours that may pass 24, or only minutes and seconds with a fraction, as spreadsheets show them.</summary>
    [GeneratedRegex(
        @"^(?:(?<hours>[0-9]{1,9}):(?<minutes>[0-5]?[0-9]):(?<seconds>[0-5]?[0-9](?:\.[0-9]+)?)|(?<minutes>[0-9]{1,9}):(?<seconds>[0-5][0-9]\.[0-9]+))$"
    )]
    private static partial Regex Stopwatch();
}
