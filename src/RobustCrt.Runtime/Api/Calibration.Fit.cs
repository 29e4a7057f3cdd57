using RobustCrt.Calibrating;
using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt;

public sealed partial class Calibration
{
    /// <summary>Finds a device's corrections from its own readings. Keep the rows in the order in which they were taken.</summary>
    /// <param name="decoder">The declaration, of up to 8 readings.</param>
    /// <param name="columns">One column for each reading. A row with a NaN is left out.</param>
    /// <param name="known">The true value of each row, and NaN where it is not known. Two fix the zero and the direction.</param>
    /// <exception cref="CalibrationException">The log cannot support a fit.</exception>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static Calibration Fit(Reconstructor decoder, IReadOnlyList<double[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading, withRunout: false);

    /// <inheritdoc cref="Fit(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static Calibration Fit(Reconstructor decoder, IReadOnlyList<float[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading, withRunout: false);

    /// <inheritdoc cref="Fit(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static Calibration Fit(Reconstructor decoder, IReadOnlyList<long[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading, withRunout: false);

    /// <summary>The same for a nonius disc, with the error that repeats once or twice in its turn. Only WithCalibration can apply that.</summary>
    /// <inheritdoc cref="Fit(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static Calibration FitWithRunout(Reconstructor decoder, IReadOnlyList<double[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading, withRunout: true);

    /// <inheritdoc cref="FitWithRunout(Reconstructor, IReadOnlyList{double[]}, double[])"/>
    public static Calibration FitWithRunout(Reconstructor decoder, IReadOnlyList<long[]> columns, double[]? known = null) =>
        Fit(decoder, columns, known, reading => reading, withRunout: true);

    private static Calibration Fit<T>(
        Reconstructor decoder,
        IReadOnlyList<T[]> columns,
        double[]? known,
        Func<T, double> real,
        bool withRunout
    )
    {
        Scheme scheme = SchemeOf(decoder);
        if (columns?.Count != scheme.Count || columns.Any(column => column is null))
        {
            throw new ArgumentException("Give one column for each reading.", nameof(columns));
        }

        if (columns.Any(column => column.Length != (known?.Length ?? columns[0].Length)))
        {
            throw new ArgumentException("The columns and the known values must have the same length.", nameof(columns));
        }

        RequireFittable(scheme, withRunout);
        RealChannel[] channels = RealChannel.Of(scheme);
        double[][] turns =
        [
            .. channels.Select(
                (channel, i) => Array.ConvertAll(columns[i], reading => RealChannel.Wrap(real(reading) / channel.FullScale))
            ),
        ];
        var fitter = new Fitter(new Matcher(scheme, decoder.ErrorBound), new FitLog(decoder.Plan, turns, known), withRunout);
        return fitter.Run().With(CalibrationDeclaration.Of(decoder.Plan.Declaration));
    }

    private static void RequireFittable(Scheme scheme, bool withRunout)
    {
        if (scheme.Count > Limits.LatticeModuli)
        {
            throw new CalibrationException(Invariant($"A fit takes 2 to {Limits.LatticeModuli} readings; found {scheme.Count}."));
        }

        if (!scheme.SuitsDoubles)
        {
            throw new CalibrationException("A fit takes moduli and values of up to 2^44. Narrow the range with Min and Max.");
        }

        if (withRunout && !Nonius.Is(scheme))
        {
            throw new CalibrationException(
                "Runout needs a nonius: the first two readings must differ by one cycle over the common period."
            );
        }
    }
}
