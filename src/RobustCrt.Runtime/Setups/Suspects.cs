using RobustCrt.Declarations;

namespace RobustCrt.Setups;

/// <summary>Decides whether a declaration is in doubt, and if so puts each slip's set-ups on trial.</summary>
/// <param name="decoder">The declaration, with no calibration.</param>
/// <param name="rows">The log.</param>
/// <param name="columns">What each column shows alone.</param>
/// <param name="health">How the declaration does on the log.</param>
internal sealed class Suspects(Reconstructor decoder, LogRow[] rows, ColumnFaults columns, Health health)
{
    /// <summary>Random offsets leave a mean misfit below this share of the bound in about one device of fifty.</summary>
    private const double Unbiased = 0.02;

    private readonly Setup _declared = new(decoder.Plan.Declaration, decoder.Plan.Scheme);

    public Trial Trial { get; } = new(rows);

    /// <summary>The full scales on which the log can plainly be followed better, whether or not the ratios are then right.</summary>
    public IEnumerable<Setup> Rescaled =>
        SlipsOf(_declared)
            .FullScale()
            .OfType<Setup>()
            .Where(setup =>
                Trial.CourseOf(setup.Scheme) is { IsSeen: true } own && (!Course.IsSeen || own.Breaks < Health.Clearly * Course.Breaks)
            );

    private Course Course => Trial.CourseOf(_declared.Scheme);

    /// <summary>The set-ups that pass, with the one first that keeps most of the user's own numbers and range.</summary>
    public Setup[] Passing()
    {
        Setup[][] found = [.. Rounds().Select(round => round.Where(Passes).ToArray()).Where(round => round.Length > 0).Take(1)];
        return
        [
            .. found
                .SelectMany(round => round)
                .OrderBy(setup => setup.Changes)
                .ThenBy(setup => setup.Kind != SetupFindingKind.Size && setup.Scheme.Extent != _declared.Scheme.Extent)
                .ThenBy(setup => setup.Kind)
                .ThenBy(setup => Trial.CourseOf(setup.Scheme).IsSeen ? Trial.Misfit(setup.Scheme) : 0)
                .GroupBy(setup => setup.Key, (_, same) => same.First()),
        ];
    }

    private Slips SlipsOf(Setup setup) => new(setup, Trial, columns);

    /// <summary>Each round is tried only if those before it gave nothing.</summary>
    private IEnumerable<IEnumerable<Setup>> Rounds()
    {
        Slips slips = SlipsOf(_declared);
        if (health.IsSound || Trial.Passes(_declared.Scheme))
        {
            // One wrong factor on every full scale leaves the ratios right, and the readings agree.
            yield return slips.FullScale().OfType<Setup>().Where(FollowsBetter);
            yield return BeyondRange(slips);
            yield return Rescaled.SelectMany(setup => SlipsOf(setup).All);
            yield break;
        }

        yield return BeyondRange(slips).Concat(slips.All);

        // Nobody knows which way a new sensor counts, so that slip often comes with another.
        Slips[] turned =
        [
            .. slips
                .Backwards()
                .OfType<Setup>()
                .Where(setup => Course.IsSeen && setup.Changes > 0 && setup.Changes < setup.Scheme.Count)
                .Select(SlipsOf),
        ];
        yield return turned.Concat(Rescaled.Select(SlipsOf)).SelectMany(each => each.All);
        yield return turned.Prepend(slips).SelectMany(each => each.FinerSizes);
    }

    /// <summary>A log in no order can only be judged by how it decodes, offsets and all.</summary>
    private bool Passes(Setup setup) =>
        !setup.Key.Equals(_declared.Key)
        && KeepsWraps(setup)
        && (
            Trial.CourseOf(setup.Scheme).IsSeen
                ? Trial.Passes(setup.Scheme)
                : !Course.IsSeen
                    && Trial.CourseOf(setup.Scheme).IsScattered
                    && HealthOf(setup) is { IsSound: true } own
                    && (Course.IsStill || own.MedianResidual < Health.Clearly * health.MedianResidual)
        );

    /// <summary>A reading that is seen to wrap at its declared full scale must keep that.</summary>
    private bool KeepsWraps(Setup setup) =>
        _declared
            .FullScales.Select((scale, i) => columns.OwnScale(i) != Math.Abs(scale) || Math.Abs(setup.FullScales[i]) == Math.Abs(scale))
            .All(keeps => keeps);

    /// <summary>Wraps that are whole turns break no run. A range shows those by the travel, and on a circle they are all the evidence there is.</summary>
    private bool FollowsBetter(Setup setup) =>
        Trial.CourseOf(setup.Scheme) is { IsSeen: true } course
            ? !Course.IsSeen || course.Breaks < Course.Breaks || (course.Breaks == Course.Breaks && setup.Scheme.IsCircle)
            : Course.IsStill;

    private Health? HealthOf(Setup setup) => setup.Decoder(decoder) is { } own ? new Health(own, rows) : null;

    /// <summary>Decodes on the whole circle. If the readings then agree with no bias, the range is the cause and not the offsets.</summary>
    private IEnumerable<Setup> BeyondRange(Slips slips)
    {
        Scheme scheme = _declared.Scheme;
        if (health.IsSound || scheme is not { IsCircle: false, Period: { } period, SuitsDoubles: true })
        {
            return [];
        }

        double start = ((scheme.Min + scheme.Max - period) / 2).ToDouble();
        Declaration whole = _declared.Declaration with
        {
            Min = _declared.NumberOf(scheme.IsReal ? start : Math.Floor(start)),
            Max = null,
            Spares = 0,
        };
        if (
            _declared.Undo(SetupFindingKind.Range, whole, "", changes: 0)?.Decoder(decoder) is not { } circle
            || new Health(circle, rows) is not { IsSound: true } own
        )
        {
            return [];
        }

        double Bias(RealChannel channel, int i) =>
            rows.Select((row, k) => channel.Misfit(row.Readings[i], own.Values[k])).Where(RealChannel.IsFinite).DefaultIfEmpty().Average()
            / circle.ErrorBounds[i];
        double[] values = [.. own.Values.Where(RealChannel.IsFinite).OrderBy(value => value).DefaultIfEmpty()];
        double middle = values[values.Length / 2];
        bool isMostlyInside = middle >= scheme.Min.ToDouble() && middle <= scheme.Max.ToDouble();
        bool isVouchedFor =
            rows.Any(row => !double.IsNaN(row.Known))
            || (isMostlyInside && RealChannel.Of(scheme).Select(Bias).All(bias => Math.Abs(bias) < Unbiased));
        return isVouchedFor && slips.Widened(values[0], values[values.Length - 1]) is { } wider ? [wider] : [];
    }
}
