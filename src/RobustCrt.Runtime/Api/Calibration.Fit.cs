using RobustCrt.Calibrating;
using RobustCrt.Declarations;
using RobustCrt.Setups;
using static System.FormattableString;

namespace RobustCrt;

public sealed partial class Calibration
{
    /// <summary>Finds a device's corrections from its own readings. Keep the rows in the order in which they were taken.</summary>
    /// <param name="decoder">The declaration, of up to 8 readings.</param>
    /// <param name="columns">One column for each reading. A row with a NaN is left out.</param>
    /// <param name="known">The true value of each row, and NaN where it is not known. Two fix the zero and the direction.</param>
    /// <exception cref="CalibrationException">The log cannot support a fit, or a slip in the set-up explains it. The exception then has that slip's cures.</exception>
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

    /// <summary>Fits the rows that a check of the set-up has kept, once it has found no simpler slip.</summary>
    internal static Calibration FitRows(Reconstructor decoder, LogRow[] rows)
    {
        RequireFittable(decoder.Plan.Scheme, withRunout: false);
        double[][] columns = [.. Enumerable.Range(0, decoder.Count).Select(i => Array.ConvertAll(rows, row => row.Readings[i]))];
        return Solve(decoder, columns, Array.ConvertAll(rows, row => row.Known), rows, withRunout: false);
    }

    /// <summary>Fits a log, unless the check finds a slip that a calibration would only hide.</summary>
    /// <param name="decoder">The declaration.</param>
    /// <param name="columns">The raw readings.</param>
    /// <param name="known">The true values.</param>
    /// <param name="withRunout">Whether to fit runout too.</param>
    /// <param name="check">A check that has been given the same log.</param>
    /// <param name="imageOrder">What a scan's images show of their order.</param>
    internal static Calibration FitChecked(
        Reconstructor decoder,
        double[][] columns,
        double[]? known,
        bool withRunout,
        SetupCheck check,
        Func<SetupFinding?>? imageOrder = null
    )
    {
        RequireFittable(decoder.Plan.Scheme, withRunout);
        Inquiry? inquiry = check.Open(imageOrder);
        if (inquiry?.AgainstFit() is { } slip)
        {
            throw new CalibrationException(slip);
        }

        try
        {
            return Solve(decoder, columns, known, check.Rows, withRunout);
        }
        catch (CalibrationException) when (inquiry?.WrongRatio() is { } ratio)
        {
            throw new CalibrationException(ratio);
        }
    }

    private static Calibration Fit<T>(
        Reconstructor decoder,
        IReadOnlyList<T[]> columns,
        double[]? known,
        Func<T, double> real,
        bool withRunout
    )
    {
        Reconstructor declared = (decoder ?? throw new ArgumentNullException(nameof(decoder))).Uncalibrated;
        var check = SetupCheck.Of(declared, columns, known, real);
        return FitChecked(
            declared,
            [.. columns.Select(column => Array.ConvertAll(column, reading => real(reading)))],
            known,
            withRunout,
            check
        );
    }

    private static Calibration Solve(Reconstructor decoder, double[][] columns, double[]? known, LogRow[] moving, bool withRunout)
    {
        Scheme scheme = decoder.Plan.Scheme;
        double[][] turns =
        [
            .. RealChannel
                .Of(scheme)
                .Select((channel, i) => Array.ConvertAll(columns[i], reading => RealChannel.Wrap(reading / channel.FullScale))),
        ];
        var fitter = new Fitter(new Matcher(scheme, decoder.ErrorBound), new FitLog(decoder.Plan, turns, known, moving), withRunout);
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
