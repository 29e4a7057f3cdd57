namespace RobustCrt.Logs;

/// <summary>The times of one series of rows. It forgives a single time that is out of order, but not a clock that stays behind.</summary>
/// <param name="clock">Reads the times.</param>
public sealed class Timeline(LogClock clock)
{
    private LogTime? _last;
    private LogTime? _beforeLast;
    private double _lastStep;

    /// <summary>The line of the last row if its time ran backwards, and otherwise null.</summary>
    public int? BackwardLine { get; private set; }

    /// <summary>The time from the last row that had one to the current row, or null if this row has none.</summary>
    /// <exception cref="InvalidDataException">The time is behind on two rows in succession.</exception>
    public double? Advance(CsvLog log)
    {
        if (clock.Read(log) is not { } now || clock.Between(_last ?? now, now, log) is var step && !double.IsFinite(step))
        {
            return null;
        }

        if (step >= 0)
        {
            (_beforeLast, _last, _lastStep, BackwardLine) = (_last, now, step, null);
            return step;
        }

        if (BackwardLine is { } line)
        {
            const string Cure =
                "If the clock was restarted, tell the parts of the log apart with --series. If the rows are out of order, sort them.";
            throw new InvalidDataException(
                FormattableString.Invariant($"The time runs backwards on line {line}, and is still behind on line {log.Line}. {Cure}")
            );
        }

        // If this time follows the one before the last, then the last was too late. Otherwise this one is too early, and is ignored.
        BackwardLine = log.Line;
        double fromEarlier = clock.Between(_beforeLast ?? now, now, log);
        if (fromEarlier >= 0)
        {
            (_last, _lastStep) = (now, fromEarlier);
        }

        return _lastStep;
    }
}
