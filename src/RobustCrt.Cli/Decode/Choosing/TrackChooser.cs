using System.Globalization;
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
    private readonly int? _time = evidence.Time is { } name ? header.Resolve(name) : null;
    private readonly int? _series = evidence.Series is { } name ? header.Resolve(name) : null;
    private readonly Dictionary<string, Track> _tracks = [];

    public Column[] Columns => [Column.Margin];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        Track track = TrackOf(_series is { } series ? log.Text(series) : "");
        if (_time is { } time)
        {
            track.Elapse(log, time, hasReadings: decoder.Row.IsValid || decoder.Row.IsPartial);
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
        private double? _last;

        /// <summary>A row without readings, such as one of units, needs no time.</summary>
        public void Elapse(CsvLog log, int column, bool hasReadings)
        {
            double now = log.Number(column) is var number && double.IsFinite(number) ? number : Seconds(log.Text(column));
            if (!hasReadings && !double.IsFinite(now))
            {
                Tracking.Elapse(0);
                return;
            }

            double elapsed = now - (_last ?? now);
            if (!double.IsFinite(elapsed))
            {
                throw new InvalidDataException($"--time needs a finite time on every row, and line {log.Line} has '{log.Text(column)}'.");
            }

            if (elapsed < 0)
            {
                throw new InvalidDataException(
                    $"The time runs backwards on line {log.Line}. Sort the log, or tell its parts apart with --series."
                );
            }

            Tracking.Elapse(elapsed);
            _last = now;
        }

        /// <summary>Only ISO dates, as the order of day and month is open in others.</summary>
        private static double Seconds(string text) =>
            text is [_, _, _, _, '-', ..]
            && DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset date)
                ? (date - DateTimeOffset.UnixEpoch).TotalSeconds
                : double.NaN;
    }
}
