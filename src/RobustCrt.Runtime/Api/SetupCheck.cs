using RobustCrt.Setups;
using static System.FormattableString;

namespace RobustCrt;

/// <summary>
/// Finds what is wrong with a set-up from its own log. It undoes each slip that people make, and keeps the set-ups that then fit.
/// Call Run on whole columns, or add rows one at a time, which takes bounded memory. It is for one thread at a time.
/// </summary>
public sealed class SetupCheck
{
    private readonly Reconstructor _decoder;
    private readonly IReadOnlyList<string>? _names;
    private readonly MovingRows _rows;

    /// <summary>Starts a check of rows that come one at a time.</summary>
    /// <param name="decoder">The declaration, with its calibration if it has one.</param>
    /// <param name="names">What messages call the readings. By default they are numbered from 1.</param>
    /// <exception cref="ArgumentException">The number of names is wrong.</exception>
    public SetupCheck(Reconstructor decoder, IReadOnlyList<string>? names = null)
    {
        _decoder = decoder ?? throw new ArgumentNullException(nameof(decoder));
        _names =
            names is null || names.Count == decoder.Count
                ? names
                : throw new ArgumentException("Give one name for each reading.", nameof(names));
        _rows = new MovingRows(decoder.Plan.Scheme);
    }

    /// <summary>Checks a log. The result is empty if the log is sound, or has fewer than 50 rows.</summary>
    /// <param name="decoder">The declaration, with its calibration if it has one.</param>
    /// <param name="columns">One column of raw readings for each reading, in the order in which they were taken. A row that is all NaN separates two devices or lines.</param>
    /// <param name="known">The true value of each row, and NaN where it is not known.</param>
    /// <exception cref="ArgumentException">The number of columns is wrong, or their lengths differ.</exception>
    public static IReadOnlyList<SetupFinding> Run(Reconstructor decoder, IReadOnlyList<double[]> columns, double[]? known = null) =>
        Of(decoder, columns, known, reading => reading).Finish();

    /// <inheritdoc cref="Run(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static IReadOnlyList<SetupFinding> Run(Reconstructor decoder, IReadOnlyList<float[]> columns, double[]? known = null) =>
        Of(decoder, columns, known, reading => reading).Finish();

    /// <inheritdoc cref="Run(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static IReadOnlyList<SetupFinding> Run(Reconstructor decoder, IReadOnlyList<long[]> columns, double[]? known = null) =>
        Of(decoder, columns, known, reading => reading).Finish();

    /// <summary>Takes the next row.</summary>
    /// <param name="readings">The raw readings, with NaN where one is missing.</param>
    /// <param name="value">The value that a tracker or the neighbours gave the row. With NaN, the row is decoded alone.</param>
    /// <param name="known">The true value, or NaN.</param>
    /// <param name="series">Any number that tells devices apart. Only the first 16 devices are checked.</param>
    /// <param name="noise">What Sigma is multiplied by on this row.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public void Add(double[] readings, double value = double.NaN, double known = double.NaN, int series = 0, double noise = 1)
    {
        if (readings?.Length != _decoder.Count)
        {
            throw new ArgumentException(Invariant($"Give {_decoder.Count} readings."), nameof(readings));
        }

        _rows.Add(readings, value, known, noise, series);
    }

    /// <summary>Says that the next row of a series does not follow the last one.</summary>
    public void Break(int series = 0) => _rows.Break(series);

    /// <summary>Judges the rows so far, which can take about as long as a fit. More rows may be added afterwards.</summary>
    public IReadOnlyList<SetupFinding> Finish() => Open()?.Findings() ?? [];

    internal LogRow[] Rows => _rows.ToArray();

    internal static SetupCheck Of<T>(Reconstructor decoder, IReadOnlyList<T[]> columns, double[]? known, Func<T, double> real)
    {
        var check = new SetupCheck(decoder);
        if (columns?.Count != decoder.Count || columns.Any(column => column is null))
        {
            throw new ArgumentException("Give one column for each reading.", nameof(columns));
        }

        if (columns.Any(column => column.Length != (known?.Length ?? columns[0].Length)))
        {
            throw new ArgumentException("The columns and the known values must have the same length.", nameof(columns));
        }

        double[] readings = new double[columns.Count];
        for (int row = 0; row < columns[0].Length; row++)
        {
            for (int i = 0; i < readings.Length; i++)
            {
                readings[i] = real(columns[i][row]);
            }

            if (Array.TrueForAll(readings, double.IsNaN))
            {
                check.Break();
            }
            else
            {
                check.Add(readings, known: known?[row] ?? double.NaN);
            }
        }

        return check;
    }

    /// <summary>Null if there are too few rows to judge.</summary>
    internal Inquiry? Open(Func<SetupFinding?>? imageOrder = null) =>
        Rows is { Length: >= MovingRows.FewestRows } rows
            ? new Inquiry(_decoder, rows, _names) { ImageOrder = imageOrder ?? (() => null) }
            : null;
}
