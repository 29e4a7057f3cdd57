using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>
/// Decodes each image in a log as a frame. A second reader runs ahead to the end of the frame that is being written,
/// so frames that come one after another are held one at a time.
/// </summary>
internal sealed class FrameChooser : IChooser
{
    private readonly Dictionary<string, long> _lengths = [];
    private readonly Dictionary<string, LoggedFrame> _open = [];
    private readonly AidSettings _settings;
    private readonly CsvLog _ahead;
    private readonly RowDecoder _decoder;
    private readonly (int Row, int Column, int? Series, int? Noise) _columns;
    private LoggedFrame? _idle;
    private int _held;
    private long _pixels;
    private long _lonely;

    /// <param name="device">The declaration.</param>
    /// <param name="settings">The other columns.</param>
    /// <param name="names">The columns of the coordinates.</param>
    /// <param name="reopen">Starts another reader of the log.</param>
    public FrameChooser(Device device, AidSettings settings, (string Row, string Column) names, Func<CsvLog> reopen)
    {
        int? Optional(string? name) => name is null ? null : _ahead.Resolve(name);

        _settings = settings;
        _decoder = RowDecoder.For(device);
        _ahead = reopen();
        _columns = (_ahead.Resolve(names.Row), _ahead.Resolve(names.Column), Optional(settings.Series), Optional(settings.Noise));

        // Only the whole log can tell that a frame has no more rows.
        CsvLog? log = _columns.Series is null ? null : reopen();
        while (log is not null && NextData(log))
        {
            string series = SeriesOf(log);
            _lengths[series] = _lengths.GetValueOrDefault(series) + 1;
        }
    }

    public bool Paints { get; init; }

    /// <summary>The first frame, if it paints.</summary>
    public Painter? First { get; private set; }

    public Column[] Columns => [new("support") { Number = row => new Amount(row.Support), IsRounded = true }];

    public IEnumerable<string> Findings =>
        2 * _lonely > _pixels
            ?
            [
                $"{(double)_lonely / _pixels:0%} of the pixels have no neighbour. If the log has only every few pixels, divide the coordinates by that step.",
            ]
            : [];

    public void Choose(CsvLog log, RowDecoder decoder)
    {
        string series = SeriesOf(log);
        LoggedFrame frame = _open.GetValueOrDefault(series) is { IsDecoded: true } ready ? ready : ReadAhead(series);
        (double value, float support, float noise) = frame.Next();
        decoder.Prefer(value);
        decoder.Row.Support = decoder.Row.IsValid ? support : double.NaN;
        decoder.Row.Noise = noise;
        if (frame.IsSpent)
        {
            _held -= frame.Count;
            _open.Remove(series, out _idle);
        }
    }

    private static bool NextData(CsvLog log)
    {
        while (log.Read())
        {
            if (log.Kind == RowKind.Data)
            {
                return true;
            }
        }

        return false;
    }

    private string SeriesOf(CsvLog log) => _columns.Series is { } column ? log.Text(column) : "";

    private LoggedFrame ReadAhead(string series)
    {
        long length = _lengths.GetValueOrDefault(series, long.MaxValue);
        while ((_open.GetValueOrDefault(series)?.Count ?? 0) < length && NextData(_ahead))
        {
            if (++_held > LoggedFrame.MostPixels)
            {
                throw new InvalidDataException(
                    $"--frame holds up to {LoggedFrame.MostPixels:N0} pixels at a time, and line {_ahead.Line} is past that."
                );
            }

            _decoder.Decode(_ahead.Readings);
            FrameOf(SeriesOf(_ahead)).Add(new(_ahead.Line, Coordinate(_columns.Row), Coordinate(_columns.Column), Noise()));
        }

        LoggedFrame frame = _open.GetValueOrDefault(series) ?? throw new InvalidDataException("The log changed while it was being read.");
        (int lonely, Painter? painter) = frame.Decode(_settings.FrameOptions, Paints && First is null);
        First ??= painter;
        _lonely += lonely;
        _pixels += frame.Count;
        return frame;
    }

    private LoggedFrame FrameOf(string series)
    {
        if (!_open.TryGetValue(series, out LoggedFrame? frame))
        {
            _open[series] = frame = _idle?.Emptied() ?? new LoggedFrame(_decoder);
            _idle = null;
        }

        return frame;
    }

    private int Coordinate(int column) =>
        _ahead.Number(column) is var number && double.IsInteger(number) && Math.Abs(number) <= LoggedFrame.MostPixels
            ? (int)number
            : throw new InvalidDataException(
                $"--frame needs whole numbers of up to {LoggedFrame.MostPixels:N0}, and line {_ahead.Line} has '{_ahead.Text(column)}'."
            );

    private float Noise() =>
        _columns.Noise is not { } column ? 1
        : !_decoder.Row.IsValid ? float.NaN
        : (float)_ahead.Number(column) is > 0 and var noise ? noise
        : throw new InvalidDataException($"--noise-column needs positive numbers, and line {_ahead.Line} has '{_ahead.Text(column)}'.");
}
