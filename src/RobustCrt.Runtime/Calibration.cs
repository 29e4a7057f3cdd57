using RobustCrt.Calibrating;
using RobustCrt.Declarations;

namespace RobustCrt;

/// <summary>
/// One unit's corrections: for each reading a direction, an offset and a ripple. Corrected readings go to the declaration that it
/// was fitted under. It is plain data, which System.Text.Json reads and writes; call <see cref="Check"/> on one that was read.
/// </summary>
public sealed partial class Calibration
{
    /// <summary>The version that this library writes, and the newest that it reads.</summary>
    public const int CurrentVersion = 1;

    /// <summary>The version of the format.</summary>
    public int Version { get; init; }

    /// <summary>The least value of the declaration.</summary>
    public double Min { get; init; }

    /// <summary>Its greatest value.</summary>
    public double Max { get; init; }

    /// <summary>The standard deviation of a corrected reading's error, in its own unit, times its noise.</summary>
    public double Sigma { get; init; }

    /// <summary>Whether a known value fixed the zero. Otherwise every value may be off by one constant.</summary>
    public bool IsZeroKnown { get; init; }

    /// <summary>Whether known values fixed the direction. Otherwise the value may run backwards.</summary>
    public bool IsDirectionKnown { get; init; }

    /// <summary>The corrections, in the order of the readings.</summary>
    public IReadOnlyList<ReadingCalibration> Readings { get; init; } = [];

    /// <summary>Finds a unit's corrections from its own readings, which should cover most of the range.</summary>
    /// <param name="decoder">The declaration, of up to 8 readings.</param>
    /// <param name="columns">One column for each reading. A row with a NaN is left out.</param>
    /// <param name="known">The true value of each row, and NaN where it is not known. Two are enough.</param>
    /// <exception cref="CalibrationException">The log cannot support a fit.</exception>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static Calibration Fit(Reconstructor decoder, IReadOnlyList<double[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading);

    /// <inheritdoc cref="Fit(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static Calibration Fit(Reconstructor decoder, IReadOnlyList<float[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading);

    /// <inheritdoc cref="Fit(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static Calibration Fit(Reconstructor decoder, IReadOnlyList<long[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading);

    /// <summary>Throws unless this is whole, of a version that is known, and fitted under the same periods, scales, offsets and range.</summary>
    /// <exception cref="CalibrationException">It is not.</exception>
    public void Check(Reconstructor decoder) => Inspection.Require(this, SchemeOf(decoder));

    /// <summary>Corrects one reading. The result is from 0 up to the full scale, and NaN stays NaN.</summary>
    /// <param name="index">Which of the readings it is.</param>
    /// <param name="reading">As the instrument gave it.</param>
    public double Correct(int index, double reading) => Readings[index].Correct(reading);

    /// <summary>Corrects one reading, to the nearest whole count.</summary>
    /// <inheritdoc cref="Correct(int, double)"/>
    /// <exception cref="InvalidOperationException">The full scale is not whole.</exception>
    public long Correct(int index, long reading)
    {
        double fullScale = Math.Abs(Readings[index].FullScale);
        long counts =
            fullScale == Math.Floor(fullScale)
                ? (long)fullScale
                : throw new InvalidOperationException("This reading does not count in whole numbers. Pass it as a double.");
        return (long)Math.Round(Readings[index].Correct(reading % counts)) % counts;
    }

    /// <inheritdoc cref="Correct(int, long)"/>
    public int Correct(int index, int reading) => checked((int)Correct(index, (long)reading));

    private static Scheme SchemeOf(Reconstructor decoder) => (decoder ?? throw new ArgumentNullException(nameof(decoder))).Plan.Scheme;

    private static Calibration Fit<T>(Reconstructor decoder, IReadOnlyList<T[]> columns, double[]? known, Func<T, double> real)
    {
        Scheme scheme = SchemeOf(decoder);
        if (columns?.Count != scheme.Count || columns.Any(column => column is null))
        {
            throw new ArgumentException("Give one column for each reading.", nameof(columns));
        }

        int length = known?.Length ?? columns[0].Length;
        if (columns.Any(column => column.Length != length))
        {
            throw new ArgumentException("The columns and the known values must have the same length.", nameof(columns));
        }

        var log = new FitLog(RealChannel.Of(scheme), length, (i, row) => real(columns[i][row]), known);
        return new Fitter(scheme, decoder.ErrorBound, log).Run();
    }
}
