using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>One row of a sample.</summary>
/// <param name="Index">Its place among the rows of data, from 1.</param>
/// <param name="Readings">As they are in the log.</param>
/// <param name="Known">Its true value, or NaN.</param>
internal sealed record SampledRow(long Index, double[] Readings, double Known = double.NaN);

/// <summary>A fair sample of a log's decoded rows, in constant memory. Rows with known values are sampled apart, as they may be few.</summary>
internal sealed class LogSample(IReadOnlyList<string> names)
{
    private readonly Reservoir _all = new();
    private readonly Reservoir _known = new();
    private long _index;

    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<SampledRow> Rows => _all.Rows;

    public bool HasKnown => _known.Rows.Count > 0;

    public void Add(DecodedRow row, double known = double.NaN)
    {
        _index++;
        double[] readings = row.Readings;
        if (!row.IsValid)
        {
            return;
        }

        _all.Offer(_index, readings, double.NaN);
        if (double.IsFinite(known))
        {
            _known.Offer(_index, readings, known);
        }
    }

    /// <exception cref="CalibrationException">The sample cannot support a fit.</exception>
    public Calibration Fit(Plan plan)
    {
        SampledRow[] rows = [.. _known.Rows.Concat(Rows).DistinctBy(row => row.Index)];
        double[][] columns = [.. names.Select((_, i) => rows.Select(row => row.Readings[i]).ToArray())];
        Reconstructor decoder = plan.Scheme.IsReal ? Reconstructor.OfReals(plan) : Reconstructor.OfIntegers(plan);
        return Calibration.Fit(decoder, columns, [.. rows.Select(row => row.Known)]);
    }

    private sealed class Reservoir
    {
        /// <summary>As many as a fit uses.</summary>
        private const int Size = 8000;

        private readonly Random _random = new(1);
        private long _offered;

        public List<SampledRow> Rows { get; } = [];

        public void Offer(long index, double[] readings, double known)
        {
            _offered++;
            if (Rows.Count < Size)
            {
                Rows.Add(new(index, [.. readings], known));
            }
            else if (_random.NextDouble() * _offered is var place and < Size)
            {
                Rows[(int)place] = new(index, [.. readings], known);
            }
        }
    }
}
