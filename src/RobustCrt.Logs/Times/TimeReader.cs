using System.Globalization;
using System.Text.RegularExpressions;

namespace RobustCrt.Logs;

/// <summary>Reads one cell as a number, a time of day, a duration or a date.</summary>
internal sealed partial class TimeReader
{
    private const double Minute = 60,
        Hour = 60 * Minute,
        Day = 24 * Hour;

    private const DateTimeStyles Styles =
        DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;

    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy", MonthDayPattern = "dd MMMM" };
    private static readonly DateTimeFormatInfo YearFirst = new() { ShortDatePattern = "yy/MM/dd" };

    private readonly string? _format;
    private readonly double _cycleOfFormat;

    /// <param name="format">One of .NET's custom formats for a date and a time, or null to recognise the usual forms.</param>
    /// <exception cref="FormatException">The format is not one, or shows no time.</exception>
    public TimeReader(string? format)
    {
        _format = format;
        _cycleOfFormat = format is null ? double.PositiveInfinity : CycleOf(format);
    }

    /// <summary>The time in the log's current row, or null if the cell is empty or is no time.</summary>
    public LogTime? Read(CsvLog log, int column)
    {
        string cell = log.Text(column);
        string text = Wrapping().Replace(cell, "");
        if (_format is not null)
        {
            return InFormat(cell, _format) ?? InFormat(text, _format);
        }

        text = Compact().Replace(text, "$1-$2-$3T$4:$5:$6");

        // The dots and commas of a date must not be taken for the log's decimal mark.
        if (!LooksLikeTime().IsMatch(text))
        {
            return OfNumber(text == cell ? log.Number(column) : Numerals.Read(text, log.DecimalMark).Real);
        }

        text = BeforeFraction().Replace(text, ".");
        return Stopwatch().Match(text) is { Success: true } match ? OfStopwatch(match.Groups) : OfDate(text);
    }

    /// <summary>A whole number may be a counter, signed or not, of the first of these sizes that holds it.</summary>
    private static LogTime? OfNumber(double number)
    {
        double cycle = number switch
        {
            _ when !double.IsInteger(number) => double.PositiveInfinity,
            >= short.MinValue and <= ushort.MaxValue => 1 << 16,
            >= int.MinValue and <= uint.MaxValue => 1L << 32,
            _ => double.PositiveInfinity,
        };
        return double.IsFinite(number) ? LogTime.Of(number, cycle) : null;
    }

    private static LogTime OfStopwatch(GroupCollection parts)
    {
        double Part(string name) => parts[name].Success ? double.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        double seconds = Part("days") * Day + Part("hours") * Hour + Part("minutes") * Minute + Part("seconds");
        return LogTime.Of(seconds, cycle: parts["hours"].Success || seconds >= Hour ? Day : Hour);
    }

    private static LogTime? OfDate(string text)
    {
        DateTime? In(DateTimeFormatInfo order) => DateTime.TryParse(text, order, Styles, out DateTime date) ? date : null;

        (DateTime? monthFirst, DateTime? dayFirst, DateTime? yearFirst) = (
            In(DateTimeFormatInfo.InvariantInfo),
            In(DayFirst),
            In(YearFirst)
        );
        return (monthFirst ?? dayFirst ?? yearFirst) is { } any
            ? new(Seconds(monthFirst), Seconds(dayFirst), Seconds(yearFirst), Cycle: HasNoDate(any) ? Day : double.PositiveInfinity)
            : null;
    }

    /// <summary>A format repeats after the first of these times that leaves its text as it was.</summary>
    private static double CycleOf(string format)
    {
        string After(double seconds) => DateTime.UnixEpoch.AddSeconds(seconds).ToString(format, CultureInfo.InvariantCulture);

        // Each field of a date and a time differs after this long.
        const double ChangesEveryField = 400 * Day + 13 * Hour + Minute + 1.5;
        if (format.Length == 0 || After(ChangesEveryField) == After(0))
        {
            throw new FormatException();
        }

        double[] cycles = [Minute, Hour, Day / 2, Day];
        bool Repeats(double cycle) => After(cycle) == After(0) && After(ChangesEveryField) == After(ChangesEveryField % cycle);
        return cycles.FirstOrDefault(Repeats, double.PositiveInfinity);
    }

    private static bool HasNoDate(DateTime time) => time.Year == 1;

    /// <summary>Dates count from 1970, which leaves a double the digits for microseconds.</summary>
    private static double Seconds(DateTime? time) =>
        time is { } known ? (known - (HasNoDate(known) ? DateTime.MinValue : DateTime.UnixEpoch)).TotalSeconds : double.NaN;

    private LogTime? InFormat(string text, string format) =>
        DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, Styles | DateTimeStyles.AllowWhiteSpaces, out DateTime time)
            ? LogTime.Of(Seconds(time), _cycleOfFormat)
            : null;

    /// <summary>The brackets around a time, and a UTC after it.</summary>
    [GeneratedRegex(@"^[\[(<]\s*|(?<!\s)(?:\s*UTC)?\s*[\])>](?:\s*UTC)?$|(?<!\s)\s*UTC$", RegexOptions.IgnoreCase)]
    private static partial Regex Wrapping();

    /// <summary>ISO 8601 without its dashes and colons.</summary>
    [GeneratedRegex("^([0-9]{4})([0-9]{2})([0-9]{2})T([0-9]{2})([0-9]{2})([0-9]{2})(?![0-9])")]
    private static partial Regex Compact();

    /// <summary>A colon, three groups of digits of which the middle one is short, or a month's name between two numbers or before them.</summary>
    [GeneratedRegex(@"[0-9]:[0-9]|[0-9][-/.][0-9]{1,2}[-/.][0-9]|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)")]
    private static partial Regex LooksLikeTime();

    /// <summary>Some loggers put a comma or a colon before the fraction of a second.</summary>
    [GeneratedRegex("(?<=:[0-9]{2}),(?=[0-9])|(?<=:[0-9]{2}:[0-9]{2}):(?=[0-9]{3})")]
    private static partial Regex BeforeFraction();

    /// <summary>Hours that may pass 24 or follow the days of a TimeSpan, or only minutes and seconds with a fraction, as spreadsheets show them.</summary>
    [GeneratedRegex(
        @"^(?:(?:(?<days>[0-9]{1,8})\.)?(?<hours>[0-9]{1,9}):(?<minutes>[0-5]?[0-9]):(?<seconds>[0-5]?[0-9](?:\.[0-9]+)?)|(?<minutes>[0-9]{1,9}):(?<seconds>[0-5][0-9]\.[0-9]+))$"
    )]
    private static partial Regex Stopwatch();
}
