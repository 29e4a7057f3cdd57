using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Setups;

/// <summary>Seeks the cause of a bad log, from the plainest to the one that explains nearly anything, and puts it into words.</summary>
internal sealed class Inquiry
{
    /// <summary>Nobody reads a longer list.</summary>
    private const int MostCures = 5;

    private readonly Reconstructor _decoder;
    private readonly LogRow[] _rows;
    private readonly ColumnFaults _columns;
    private readonly Health _health;
    private readonly Suspects _suspects;
    private bool? _isOnlyRippled;

    public Inquiry(Reconstructor decoder, LogRow[] rows, IReadOnlyList<string>? names = null)
    {
        _decoder = decoder;
        _rows = rows;
        Func<int, string> name = i => names is null ? Names.Indexed("Reading ", i + 1) : $"'{names[i]}'";
        _columns = new ColumnFaults(decoder.Plan.Scheme, rows, [.. Enumerable.Range(0, decoder.Count).Select(name)]);
        _health = new Health(decoder, rows, takesValues: true);
        _suspects = new Suspects(decoder, rows, _columns, _health);
    }

    /// <summary>What the images of a scan show of their order, if anything.</summary>
    public Func<SetupFinding?> ImageOrder { get; init; } = () => null;

    /// <summary>The misfit of the declared ratios in turns, if the values jump and the ratios fail their trial whichever way the readings run.</summary>
    private double? Drift
    {
        get
        {
            Scheme scheme = _decoder.Plan.Scheme;
            Trial trial = _suspects.Trial;
            Setup? turned = new Slips(new(_decoder.Plan.Declaration, scheme), trial, _columns).Backwards().First();
            return _health.Jumps && trial.CourseOf(scheme).IsSeen && turned is not null && !trial.HasRatios(turned.Scheme) && !IsOnlyRippled
                ? trial.Misfit(turned.Scheme)
                : null;
        }
    }

    /// <summary>Strong ripple can hide an edge of one fold, which then looks like a wrong count. So the declared sizes stand if a fit mends such a log.</summary>
    private bool IsOnlyRippled =>
        _isOnlyRippled ??=
            _suspects.Trial.CourseOf(_decoder.Plan.Scheme) is { IsSeen: true } course
            && !IsWellWithinBound(course.Misfit(course.Line), _decoder)
            && _decoder.Calibration is null
            && Convincing(_decoder) is not null;

    public SetupFinding[] Findings()
    {
        SetupFinding[] faults = [.. _columns.Stuck(_health.IsSound), .. _columns.Placeholders()];
        if (faults.Length > 0)
        {
            return faults;
        }

        if ((ImageOrder() ?? Slip() ?? WrongScale() ?? (Drift > Links.StrongRipple ? null : Offsets()) ?? WrongRatio()) is { } cause)
        {
            return [cause];
        }

        // Sigma comes last, since any other cause spoils the misfits from which it is estimated.
        SetupFinding? Of(SetupFindingKind kind, string? message) => message is null ? null : new(kind, message, []);
        return
        [
            .. new[]
            {
                Of(SetupFindingKind.Unexplained, _health.Symptom),
                Of(SetupFindingKind.Sigma, _health.SigmaFault()),
            }.OfType<SetupFinding>(),
        ];
    }

    /// <summary>A cause that a calibration would hide and not mend. A fit finds the directions by itself.</summary>
    public SetupFinding? AgainstFit() =>
        _columns.Stuck(isSound: false).FirstOrDefault()
        ?? ImageOrder()
        ?? (Slip() is { Kind: not SetupFindingKind.Backwards } slip ? slip : null)
        ?? (Drift > Links.StrongRipple ? WrongRatio() : null);

    /// <summary>Gives the measured ratios where no slip explains them. A log cannot show their scale, so they are no cure.</summary>
    public SetupFinding? WrongRatio()
    {
        Scheme scheme = _decoder.Plan.Scheme;
        Course course = _suspects.Trial.CourseOf(scheme);
        if (Drift is null)
        {
            return null;
        }

        if (!IsWellWithinBound(course.Misfit(course.Line), _decoder))
        {
            return Finding(
                SetupFindingKind.Ratio,
                [],
                "The readings drift apart, and not in any steady ratio. A sensor or a coupling may have slipped."
            );
        }

        string Ratio(int i)
        {
            double ratio = Math.Abs(course.Line[0] / course.Line[i]);
            double error = ratio * (course.Misfit(course.Line) + Trial.Slack) / Math.Min(course.Sweep(0), course.Sweep(i));
            Rational? simplest =
                error < ratio ? SimpleFractions.Between(Rational.Exactly(ratio - error), Rational.Exactly(ratio + error)) : null;
            return simplest is not { } fraction ? Setup.Text(ratio)
                : fraction.IsWhole ? $"{fraction}"
                : Invariant($"{fraction.Numerator}/{fraction.Denominator}");
        }

        string ratios = string.Join(" : ", Enumerable.Range(0, scheme.Count).Select(Ratio));
        return Finding(
            SetupFindingKind.Ratio,
            [],
            $"The declared periods are in the wrong ratio, and no single slip explains that. They measure about {ratios}."
        );
    }

    /// <summary>Whether three times an RMS misfit, in turns, is within every reading's bound.</summary>
    private static bool IsWellWithinBound(double misfit, Reconstructor decoder) =>
        RealChannel
            .Of(decoder.Plan.Scheme)
            .Zip(decoder.ErrorBounds, (channel, bound) => bound / Math.Abs(channel.FullScale))
            .All(bound => 3 * misfit < bound);

    private static string Cause(SetupFindingKind kind) =>
        kind switch
        {
            SetupFindingKind.FullScale => "The readings wrap at another full scale than the declared one.",
            SetupFindingKind.Backwards => "A reading runs against its declared direction.",
            SetupFindingKind.Range => "The device travels beyond the declared range.",
            _ => "The readings do not move as their declared periods say.",
        };

    private SetupFinding Finding(SetupFindingKind kind, SetupCure[] cures, params string?[] sentences) =>
        new(kind, string.Join(" ", sentences.Prepend(_health.Symptom).OfType<string>()), cures);

    /// <summary>A calibration belongs to one declaration, so no other is tried under it.</summary>
    private SetupFinding? Slip()
    {
        Setup[] passing = _decoder.Calibration is null ? _suspects.Passing() : [];
        SetupCure[] cures = [.. passing.Take(MostCures).Select(Cure).OfType<SetupCure>()];
        if (cures.Length == 0 || (cures[0].Kind == SetupFindingKind.Size && IsOnlyRippled))
        {
            return null;
        }

        // Among cures of one kind that change as much, one that needs no offsets is the likelier.
        cures =
            cures[0].Kind == SetupFindingKind.Backwards
                ? [.. cures.OrderBy(cure => cure.Kind != cures[0].Kind).ThenBy(cure => cure.NeedsCalibration)]
                : cures;
        string settle = _rows.Any(row => !double.IsNaN(row.Known)) ? "A log over more of the range" : "Two known values that are far apart";
        return Finding(
            cures[0].Kind,
            cures,
            Cause(cures[0].Kind),
            cures[0].Description,
            cures.Length > 1
                ? Invariant(
                    $"That is the likeliest of {cures.Length} set-ups that fit this log. {settle}, or the device's own data, would settle it."
                )
                : null,
            cures[0].NeedsCalibration ? "The readings then still disagree, so fit a calibration too." : null
        );
    }

    /// <summary>Where the course alone uses up much of the bound, it takes more than offsets to mend the log, so a fit has to show that it can.</summary>
    private SetupCure? Cure(Setup setup)
    {
        if (setup.Decoder(_decoder) is not { } own)
        {
            return null;
        }

        bool isSound = new Health(own, _rows).IsSound;
        bool works =
            isSound
            || IsWellWithinBound(_suspects.Trial.Misfit(setup.Scheme), own)
            || (Convincing(own) is { } fitted && new Health(fitted, _rows).IsSound);
        return works ? new(setup.Kind, setup.Description, own, needsCalibration: !isSound) : null;
    }

    /// <summary>The decoder with a fit, unless its only ripple is on tracks that turn once. Such a ripple can take any shape, and proves nothing.</summary>
    private Reconstructor? Convincing(Reconstructor decoder)
    {
        Course course = _suspects.Trial.CourseOf(decoder.Plan.Scheme);
        if (Fitted(decoder) is not { Calibration: { } fit } fitted)
        {
            return null;
        }

        int[] rippled = [.. Enumerable.Range(0, decoder.Count).Where(i => fit.Readings[i].Cosines.Any(size => size != 0))];
        return rippled.Length == 0 || rippled.Any(i => course.Sweep(i) >= Links.LeastTurns) ? fitted : null;
    }

    /// <summary>A wrong full scale can make any readings agree, so it is named even if no cure has passed.</summary>
    private SetupFinding? WrongScale() =>
        _suspects.Rescaled.FirstOrDefault() is { } setup
            ? Finding(
                SetupFindingKind.FullScale,
                [],
                $"The readings wrap at {Setup.List(setup.FullScales.Select(Math.Abs))}, which are not their declared full scales. Changing only those does not make the log fit."
            )
            : _columns.WholeTurns().FirstOrDefault();

    private SetupFinding? Offsets()
    {
        if (
            _health.IsSound
            || _decoder.Calibration is not null
            || Fitted(_decoder) is not { } fitted
            || !new Health(fitted, _rows).IsClearlyBetterThan(_health)
        )
        {
            return null;
        }

        var cure = new SetupCure(SetupFindingKind.Calibration, "Fit a calibration.", fitted, needsCalibration: true);
        return Finding(
            SetupFindingKind.Calibration,
            [cure],
            "Offsets, a reversed reading or ripple would explain this log.",
            cure.Description
        );
    }

    /// <summary>Null if the fit is refused.</summary>
    private Reconstructor? Fitted(Reconstructor decoder)
    {
        try
        {
            return decoder.For(decoder.Plan, Calibration.FitRows(decoder, _rows));
        }
        catch (CalibrationException)
        {
            return null;
        }
    }
}
