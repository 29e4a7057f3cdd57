using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>One row of a sample.</summary>
/// <param name="Index">Its place among the rows of data, from 1.</param>
/// <param name="Readings">As they are in the log.</param>
/// <param name="Value">The value that it was given, by a tracker or its neighbours too.</param>
/// <param name="Known">Its true value, or NaN.</param>
internal sealed record SampledRow(long Index, double[] Readings, double Value = double.NaN, double Known = double.NaN);

/// <summary>A fair sample of a log's decoded rows, in bounded memory. Rows with known values are sampled apart, as they may be few.</summary>
/// <param name="name">What the log is called.</param>
/// <param name="names">What its readings are called.</param>
/// <param name="isForFit">Whether to keep enough for a fit to follow the rows in their order.</param>
internal sealed class LogSample(string name, IReadOnlyList<string> names, bool isForFit = false)
{
    /// <summary>These give a share to within a point.</summary>
    public const int Size = 8000;

    /// <summary>These take about 100 MB.</summary>
    private const int SizeForFit = 1 << 20;

    private readonly Reservoir _few = new(Size);
    private readonly Reservoir _many = new(isForFit ? SizeForFit : 0);
    private readonly Reservoir _known = new(SizeForFit);
    private long _index;

    public string Name => name;

    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<SampledRow> Rows => _few.Rows;

    public bool HasKnown => _known.Rows.Count > 0;

    public void Add(DecodedRow row, double known = double.NaN)
    {
        _index++;
        if (!row.IsValid || row.IsPartial)
        {
            return;
        }

        _few.Offer(_index, row, double.NaN);
        (double.IsFinite(known) ? _known : _many).Offer(_index, row, known);
    }

    /// <exception cref="CalibrationException">The sample cannot support a fit.</exception>
    public Calibration Fit(Plan plan, bool withRunout = false)
    {
        SampledRow[] rows = [.. (isForFit ? _known.Rows.Concat(_many.Rows) : Rows).OrderBy(row => row.Index)];
        double[][] columns = [.. names.Select((_, i) => rows.Select(row => row.Readings[i]).ToArray())];
        double[] known = [.. rows.Select(row => row.Known)];
        Reconstructor decoder = plan.Scheme.IsReal ? Reconstructor.OfReals(plan) : Reconstructor.OfIntegers(plan);
        return withRunout ? Calibration.FitWithRunout(decoder, columns, known) : Calibration.Fit(decoder, columns, known);
    }

    private sealed class Reservoir(int size)
    {
        private readonly Random _random = new(1);
        private long _offered;

        public List<SampledRow> Rows { get; } = [];

        public void Offer(long index, DecodedRow row, double known)
        {
            SampledRow Sampled() => new(index, [.. row.Readings], row.Value.Real, known);

            _offered++;
            if (Rows.Count < size)
            {
                Rows.Add(Sampled());
            }
            else if (size > 0 && _random.NextDouble() * _offered is var place && place < size)
            {
                Rows[(int)place] = Sampled();
            }
        }
    }
}
