using RobustCrt.Declarations;

namespace RobustCrt.Setups;

/// <summary>
/// Keeps stretches of a log in bounded memory, and only the rows that the device has moved to reach, so that a rest dilutes nothing.
/// The declared full scales may be wrong, so a move is also measured against the span of the numbers themselves.
/// </summary>
internal sealed class MovingRows(Scheme scheme)
{
    /// <summary>Fewer rows can look like anything. The first this many are kept even at rest.</summary>
    public const int FewestRows = 50;

    /// <summary>A row is kept once a reading has moved by this share of a turn, which is ten rows to a cycle of the sixth harmonic.</summary>
    public const double Stride = 1.0 / 64;

    /// <summary>A stretch covers at least 64 turns, and all of them together take a few megabytes.</summary>
    private const int StretchRows = 4096,
        MostStretches = 8;

    /// <summary>Noise hops back and forth, so a row has moved only if it is away from this many of the last that were kept.</summary>
    private const int Recent = 4;

    /// <summary>A stretch that held a long rest says little of how many rows the next one will take.</summary>
    private const long LongestPass = 16 * StretchRows;

    /// <summary>Each series has a stretch open. Further series are left out, since they share the declaration.</summary>
    private const int MostSeries = 16;

    private readonly double[] _fullScales = [.. RealChannel.Of(scheme).Select(channel => Math.Abs(channel.FullScale))];
    private readonly double[] _lowest = [.. scheme.Channels.Select(_ => double.PositiveInfinity)];
    private readonly double[] _highest = [.. scheme.Channels.Select(_ => double.NegativeInfinity)];
    private readonly Dictionary<int, Stretch> _open = [];
    private readonly List<Stretch> _closed = [];
    private readonly Random _random = new(1);
    private Stretch? _current;
    private int _kept;

    public void Add(double[] readings, double value, double known, double noise, int series)
    {
        if (StretchOf(series) is not { } stretch)
        {
            return;
        }

        if (++stretch.Offered <= 0)
        {
            return;
        }

        LogRow? last = stretch.Last;
        bool isNew = IsWanted(last, _kept, known);
        for (int i = 0; i < readings.Length; i++)
        {
            double reading = readings[i];
            if (RealChannel.IsFinite(reading))
            {
                _lowest[i] = reading < _lowest[i] ? reading : _lowest[i];
                _highest[i] = reading > _highest[i] ? reading : _highest[i];
                isNew = isNew || !(Math.Abs(reading - last!.Readings[i]) <= Stride * Turn(i));
            }
        }

        if (isNew)
        {
            Keep(stretch, new([.. readings], value, RealChannel.IsFinite(known) ? known : double.NaN, noise, Follows: last is not null));
        }
    }

    public void Break(int series) => StretchOf(series)?.Last = null;

    /// <summary>The rows of each series in their order.</summary>
    public LogRow[] ToArray()
    {
        Stretch[] all = [.. _closed.Concat(_open.Values).OrderBy(each => each.Series).ThenBy(each => each.Number)];
        bool GoesOn(int k) => k > 0 && (all[k - 1].Series, all[k - 1].Number + 1) == (all[k].Series, all[k].Number);
        return
        [
            .. Thinned(
                all.SelectMany((each, k) => each.Rows.Select((row, at) => at > 0 || GoesOn(k) ? row : row with { Follows = false }))
            ),
        ];
    }

    private static bool IsWanted(LogRow? last, int kept, double known) =>
        last is null || kept < FewestRows || (double.IsNaN(last.Known) && RealChannel.IsFinite(known));

    /// <summary>A log that starts at rest shows its spans only later, so the rows are thinned once more. Jitter across a wrap is no move either.</summary>
    private List<LogRow> Thinned(IEnumerable<LogRow> rows)
    {
        bool IsFar(double reading, double other, int i) =>
            RealChannel.IsFinite(reading)
            && Math.Abs(reading - other) is var step
            && !(Math.Min(step, _highest[i] - _lowest[i] - step) <= Stride * Turn(i));

        List<LogRow> kept = [];
        foreach (LogRow row in rows)
        {
            bool HasLeft(LogRow earlier) => row.Readings.Where((reading, i) => IsFar(reading, earlier.Readings[i], i)).Any();
            if (
                !row.Follows
                || IsWanted(kept.LastOrDefault(), kept.Count, row.Known)
                || kept.GetRange(kept.Count - Recent, Recent).TrueForAll(HasLeft)
            )
            {
                kept.Add(row);
            }
        }

        return kept;
    }

    /// <summary>What counts as one turn of a reading.</summary>
    private double Turn(int i) => _highest[i] - _lowest[i] is var span && span < _fullScales[i] ? span : _fullScales[i];

    private Stretch? StretchOf(int series)
    {
        if (_current?.Series != series && !_open.TryGetValue(series, out _current) && _open.Count < MostSeries)
        {
            _current = _open[series] = new(series, number: 0, _random.NextDouble());
        }

        return _current;
    }

    private void Keep(Stretch stretch, LogRow row)
    {
        _kept = Math.Min(FewestRows, _kept + 1);
        stretch.Add(row);
        if (stretch.Rows.Count < StretchRows)
        {
            return;
        }

        _closed.Add(stretch);
        if (_closed.Count > MostStretches)
        {
            _closed.Remove(_closed.OrderBy(Worth).First());
        }

        // A stretch whose lot cannot win is passed over unread, which keeps a long log fast.
        double needed = _closed.Count < MostStretches ? 0 : _closed.Min(Worth);
        (double lot, long passed) = (_random.NextDouble(), 0);
        for (; 1 + lot < needed; passed++)
        {
            lot = _random.NextDouble();
        }

        _current = _open[stretch.Series] = new(stretch.Series, stretch.Number + 1 + passed, lot)
        {
            Last = passed == 0 ? row : null,
            Offered = -passed * Math.Min(stretch.Offered, LongestPass),
        };
    }

    /// <summary>Stretches that move alike are drawn by lot, and one that only jitters loses to any that moves.</summary>
    private double Worth(Stretch stretch)
    {
        double Moved(int i) => stretch.Span(i) / Turn(i) is var turns and > 0 ? Math.Min(1, turns) : 0;
        return (1 + stretch.Lot) * Enumerable.Range(0, _fullScales.Length).Max(Moved);
    }

    private sealed class Stretch(int series, long number, double lot)
    {
        private double[]? _spans;

        public int Series => series;

        public long Number => number;

        public double Lot => lot;

        public List<LogRow> Rows { get; } = [];

        /// <summary>The row that the next one follows, if any.</summary>
        public LogRow? Last { get; set; }

        /// <summary>The rows that it has been offered. It is negative while rows are still to be passed over.</summary>
        public long Offered { get; set; }

        public void Add(LogRow row) => Rows.Add(Last = row);

        /// <summary>How far a reading ranges, once the stretch is full.</summary>
        public double Span(int reading)
        {
            double Of(int i)
            {
                double[] column = [.. Rows.Select(row => row.Readings[i]).Where(RealChannel.IsFinite).DefaultIfEmpty()];
                return column.Max() - column.Min();
            }

            return (_spans ??= [.. Rows[0].Readings.Select((_, i) => Of(i))])[reading];
        }
    }
}
