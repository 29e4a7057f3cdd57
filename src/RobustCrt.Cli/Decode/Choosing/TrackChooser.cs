using RobustCrt.CompilerServices;
using RobustCrt.Estimating;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Follows the value of each series from row to row.</summary>
internal sealed class TrackChooser(Plan plan, Evidence evidence, double step, CsvLog header) : IChooser
{
    /// <summary>More than this means that the wrong column was named, and each one takes memory.</summary>
    private const int MostSeries = 100_000;

    private readonly Guesser _guesser = new(NoiseModel.Of(plan), () => new Estimator(plan.Declaration, plan.Scheme));
    private readonly int? _guess = evidence.Guess is { } name ? header.Resolve(name) : null;
    private readonly LogClock? _clock = evidence.Time is { } name ? new(header.Resolve(name)) : null;
    private readonly int? _series = evidence.Series is { } name ? header.Resolve(name) : null;
    private readonly Dictionary<string, Track> _tracks = [];

    public Column[] Columns => [Column.Margin];

    public IEnumerable<string> Findings => _clock?.Ambiguity is { } warning ? [warning] : [];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        Track track = TrackOf(_series is { } series ? log.Text(series) : "");
        if (_clock is not null && !track.TryElapse(log, _clock))
        {
            decoder.RejectTime(_clock.Column);
            return;
        }

        Tracking tracking = track.Tracking;
        Update(tracking, decoder, _guess is { } guess ? log.Number(guess) : double.NaN);
        DecodedRow row = decoder.Row;
        bool hasValue = tracking.Status != ReconstructionStatus.InvalidInput;
        if (hasValue && !(row.Status == tracking.Status && decoder.IsSameFolding(tracking.Value)))
        {
            decoder.Replace(tracking.Value, tracking.Status, tracking.Unused);
        }

        row.Margin = hasValue ? tracking.Margin : double.NaN;
    }

    private void Update(Tracking tracking, RowDecoder decoder, double guess)
    {
        DecodedRow row = decoder.Row;
        for (int i = 0; i < decoder.Used.Length; i++)
        {
            tracking.Set(i, Estimator.Readings[i] = decoder.Used[i]);
        }

        if (row.IsPartial)
        {
            tracking.UpdatePart();
        }
        else
        {
            double near = double.IsFinite(guess) ? _guesser.Near(guess, evidence.Spread) : row.Value.Real;
            tracking.Update(row.Value.Real, row.Status, near, guess, evidence.Spread);
        }
    }

    private Track TrackOf(string series)
    {
        if (_tracks.TryGetValue(series, out Track? track))
        {
            return track;
        }

        return _tracks.Count < MostSeries
            ? _tracks[series] = new Track(new Tracking(_guesser.Model, step))
            : throw new InvalidDataException($"The column '{evidence.Series}' has more than {MostSeries:N0} series.");
    }

    private sealed record Track(Tracking Tracking)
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

            Tracking.Elapse(elapsed);
            _last = now;
            return true;
        }
    }
}
