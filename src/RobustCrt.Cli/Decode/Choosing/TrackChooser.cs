using RobustCrt.CompilerServices;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Follows the value of each series from row to row.</summary>
internal sealed class TrackChooser(Plan plan, Evidence evidence, double step, CsvLog header) : IChooser
{
    /// <summary>More than this means that the wrong column was named, and each one takes memory.</summary>
    private const int MostSeries = 100_000;

    private readonly Estimator _estimator = new(plan.Declaration, plan.Scheme);
    private readonly int? _guess = evidence.Guess is { } name ? header.Resolve(name) : null;
    private readonly int? _series = evidence.Series is { } name ? header.Resolve(name) : null;
    private readonly Dictionary<string, Histories> _tracks = [];

    public Column[] Columns => [Column.Margin];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        Histories track = TrackOf(_series is { } series ? log.Text(series) : "");
        decoder.CopyReadings(Estimator.Readings);
        track.Update(_guess is { } guess ? log.Number(guess) : double.NaN, evidence.Spread);
        decoder.Prefer(track.Value);
        decoder.Row.Margin = decoder.Row.IsValid ? track.Margin : double.NaN;
    }

    private Histories TrackOf(string series)
    {
        if (_tracks.TryGetValue(series, out Histories? track))
        {
            return track;
        }

        return _tracks.Count < MostSeries
            ? _tracks[series] = new Histories(_estimator, step)
            : throw new InvalidDataException($"The column '{evidence.Series}' has more than {MostSeries:N0} series.");
    }
}
