using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Hands each row of a log to the library's checks, with each series apart.</summary>
/// <param name="decoder">The declaration.</param>
/// <param name="log">The log.</param>
/// <param name="reference">The column with true values, if any.</param>
/// <param name="series">The column that tells devices apart, if any.</param>
internal sealed class LogCheck(Reconstructor decoder, CsvLog log, int? reference, int? series)
{
    /// <summary>Further series are left out, so that memory stays constant.</summary>
    private const int MostSeries = 1000;

    private readonly SetupCheck _setup = new(decoder, log.ReadingNames);
    private readonly Dictionary<string, Series> _all = [];
    private Series? _current;

    /// <summary>The share over all the series, or NaN if none has an order.</summary>
    public double JumpShare
    {
        get
        {
            Series[] ordered = [.. _all.Values.Where(each => !double.IsNaN(each.Jumps.JumpShare))];
            return ordered is [var only]
                ? only.Jumps.JumpShare
                : ordered.Sum(each => each.Jumps.JumpShare * each.Rows) / ordered.Sum(each => each.Rows);
        }
    }

    public void Add(DecodedRow row)
    {
        _current = series is { } column ? SeriesOf(log.Text(column)) : _current ?? SeriesOf("");
        if (_current is null)
        {
            return;
        }

        _current.Rows++;
        _current.Jumps.Add(row.Readings, row.Value.Real);
        if (row.IsValid && !row.IsPartial)
        {
            _setup.Add(row.Readings, row.Value.Real, reference is { } known ? log.Number(known) : double.NaN, _current.Number, row.Noise);
        }
    }

    public Cures Finish() => new(_setup.Finish());

    private Series? SeriesOf(string name) =>
        _all.TryGetValue(name, out Series? found) || _all.Count >= MostSeries
            ? found
            : _all[name] = new(_all.Count, new JumpCheck(decoder));

    private sealed record Series(int Number, JumpCheck Jumps)
    {
        public long Rows { get; set; }
    }
}
