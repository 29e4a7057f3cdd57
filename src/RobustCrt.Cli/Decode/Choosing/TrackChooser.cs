using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Follows the value of each series from row to row.</summary>
internal sealed class TrackChooser(AidSettings settings, double step, CsvLog header) : IChooser
{
    /// <summary>More than this means that the wrong column was named, and each one takes memory.</summary>
    private const int MostSeries = 100_000;

    private readonly int? _guess = settings.Guess is { } name ? header.Resolve(name) : null;
    private readonly LogClock? _clock = settings.Time is { } name ? new(header.Resolve(name), settings.TimeFormat) : null;
    private readonly int? _series = settings.Series is { } name ? header.Resolve(name) : null;
    private readonly Dictionary<string, Track> _tracks = [];
    private int? _firstBackwardLine;
    private long _backwardRows;

    public Column[] Columns => [Column.Margin];

    public IEnumerable<string> Findings => new[] { _clock?.Ambiguity, Disorder }.OfType<string>();

    private string? Disorder =>
        _firstBackwardLine is { } line
            ? $"The time is out of order on line {line}{(_backwardRows > 1 ? $" and on {_backwardRows - 1} more" : "")}, so the tracker went by the times around it. If the log mixes several devices, tell them apart with --series."
            : null;

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        Track track = TrackOf(_series is { } series ? log.Text(series) : "", decoder);
        if (log.HasSingleReadings && !track.HasStarted)
        {
            decoder.Decode(track.Gather(log.Readings));
        }

        if (track.Times is { } times && _clock is not null)
        {
            if (times.Advance(log) is not { } elapsed)
            {
                decoder.RejectTime(_clock.Column);
                return;
            }

            track.Tracker.Elapse(elapsed);
            _firstBackwardLine ??= times.BackwardLine;
            _backwardRows += times.BackwardLine is null ? 0 : 1;
        }

        track.Tracker.Update(_guess is { } guess ? log.Number(guess) : double.NaN, settings.Spread);
        track.HasStarted |= decoder.Row.IsValid;
    }

    private Track TrackOf(string series, RowDecoder decoder)
    {
        if (_tracks.TryGetValue(series, out Track? track))
        {
            return track;
        }

        return _tracks.Count < MostSeries
            ? _tracks[series] = new Track(decoder.CreateTrack(step), _clock is null ? null : new Timeline(_clock))
            : throw new InvalidDataException($"The column '{settings.Series}' has more than {MostSeries:N0} series.");
    }

    private sealed record Track(ITrack Tracker, Timeline? Times)
    {
        private Numeral[]? _latest;

        public bool HasStarted { get; set; }

        /// <summary>The latest of each reading. Single readings cannot start a tracker, so these make up its first sample.</summary>
        public Numeral[] Gather(ReadOnlySpan<Numeral> readings)
        {
            _latest ??= readings.ToArray();
            for (int i = 0; i < readings.Length; i++)
            {
                _latest[i] = readings[i].Fault == Fault.Empty ? _latest[i] : readings[i];
            }

            return _latest;
        }
    }
}
