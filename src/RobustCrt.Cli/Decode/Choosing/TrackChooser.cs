using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Follows the value of each series from row to row.</summary>
internal sealed class TrackChooser(AidSettings settings, double step, CsvLog header) : IChooser
{
    /// <summary>More than this means that the wrong column was named, and each one takes memory.</summary>
    private const int MostSeries = 100_000;

    private readonly int? _guess = settings.Guess is { } name ? header.Resolve(name) : null;
    private readonly LogClock? _clock = settings.Time is { } name ? new(header.Resolve(name)) : null;
    private readonly int? _series = settings.Series is { } name ? header.Resolve(name) : null;
    private readonly Dictionary<string, Track> _tracks = [];

    public Column[] Columns => [Column.Margin];

    public IEnumerable<string> Findings => _clock?.Ambiguity is { } warning ? [warning] : [];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        Track track = TrackOf(_series is { } series ? log.Text(series) : "", decoder);
        if (_clock is not null && !track.TryElapse(log, _clock))
        {
            decoder.RejectTime(_clock.Column);
            return;
        }

        track.Tracker.Update(_guess is { } guess ? log.Number(guess) : double.NaN, settings.Spread);
    }

    private Track TrackOf(string series, RowDecoder decoder)
    {
        if (_tracks.TryGetValue(series, out Track? track))
        {
            return track;
        }

        return _tracks.Count < MostSeries
            ? _tracks[series] = new Track(decoder.CreateTrack(step))
            : throw new InvalidDataException($"The column '{settings.Series}' has more than {MostSeries:N0} series.");
    }

    private sealed record Track(ITrack Tracker)
    {
        private LogTime? _last;

        /// <summary>Tells the tracker the time since the last row that had one, and says whether this row has one.</summary>
        public bool TryElapse(CsvLog log, LogClock clock)
        {
            if (clock.Read(log) is not { } now || clock.Between(_last ?? now, now, log) is var elapsed && !double.IsFinite(elapsed))
            {
                return false;
            }

            if (elapsed < 0)
            {
                throw new InvalidDataException(
                    $"The time runs backwards on line {log.Line}. Sort the log, or tell its parts apart with --series."
                );
            }

            Tracker.Elapse(elapsed);
            _last = now;
            return true;
        }
    }
}
