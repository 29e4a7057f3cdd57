using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>
/// Gives each reading the simplest ripple that the held-out rows bear out for that reading: none, the ripple that it shares
/// with the others, or one of its own. A more complex ripple has to fit those rows better by more than chance.
/// </summary>
/// <param name="matcher">The declaration.</param>
/// <param name="refinement">Fits and weighs a ripple.</param>
/// <param name="log">The rows.</param>
/// <param name="found">An estimate that gives each row's folding.</param>
/// <param name="rounding">A cost that is as good as none.</param>
internal sealed class RippleChoice(Matcher matcher, Refinement refinement, FitLog log, ErrorModel found, double rounding)
{
    /// <summary>A gain of this many standard errors is no accident, even as the best of several fits.</summary>
    private const double Certain = 3;

    /// <summary>Where the periods hide a ripple, only sharing gets it right. A reading's own must then add this share of what the shared one gained.</summary>
    private const double WorthOwn = 0.1;

    /// <summary>With the foldings given, each step takes most of what is left.</summary>
    private const int Steps = 3;

    /// <summary>A small ripple shows only once the other readings' large ones are gone, so each reading has a second turn.</summary>
    private const int Rounds = 2;

    private readonly double[] _fitted = [.. matcher.Match(found, log.Fitted).Select(match => match.Value)];
    private readonly double[] _heldOut = [.. matcher.Match(found, log.HeldOut).Select(match => match.Value)];

    /// <summary>Whether the mean of some gains is more than chance would give.</summary>
    public static bool IsCertain(double[] gains)
    {
        double mean = gains.Average();
        return mean > Certain * Math.Sqrt(gains.Average(gain => (gain - mean) * (gain - mean)) / gains.Length);
    }

    /// <param name="shared">An estimate in which all readings have one ripple, or none.</param>
    /// <param name="shape">The terms other than ripple that may change.</param>
    /// <param name="rippled">Which readings may have a ripple.</param>
    public ErrorModel From(ErrorModel shared, Shape shape, bool[] rippled)
    {
        // The readings that show most in the misfits go first.
        int[] readings =
        [
            .. Enumerable.Range(0, matcher.Channels.Length).Where(i => rippled[i]).OrderByDescending(i => matcher.Seen(i, i)),
        ];
        return Enumerable
            .Repeat(readings, Rounds)
            .SelectMany(round => round)
            .Aggregate(shared, (errors, reading) => For(reading, errors, shared, shape));
    }

    /// <summary>Whether some ripple of the value is a harmonic of every reading, as with periods of 2 and 3. No misfit shows that ripple.</summary>
    private bool HidesRipple()
    {
        const double Rounding = 1e-6;
        static bool IsHarmonic(double cycles) =>
            Math.Abs(RealChannel.Wrap(cycles)) < Rounding && cycles < Limits.RippleHarmonics + Rounding;

        double[] periods = matcher.Model.Periods;
        return Enumerable
            .Range(1, Limits.RippleHarmonics)
            .Any(harmonic => periods.All(period => IsHarmonic(harmonic * period / periods[0])));
    }

    private ErrorModel For(int reading, ErrorModel errors, ErrorModel shared, Shape shape)
    {
        ErrorModel With(Func<int, double> ripple) =>
            errors.With((i, term) => i == reading && Terms.IsRipple(term) ? ripple(term) : errors.Of(i, term));
        ErrorModel Fit(ErrorModel start, int first = 1, int last = 0) =>
            refinement.Run(start, shape with { Fundamental = first, Harmonics = last, Reading = reading }, log.Fitted, Steps, _fitted);

        ErrorModel none = Fit(With(_ => 0));
        ErrorModel[] options =
        [
            none,
            Fit(With(term => shared.Of(reading, term))),
            .. Terms.UsualRipples.Select(ripple => Fit(none, ripple.First, ripple.Last)),
        ];
        double[][] costs = [.. options.Select(option => refinement.Costs(log.HeldOut, matcher.MatchNear(option, log.HeldOut, _heldOut)))];

        // Under a logarithm, wild rows count little.
        double scale = Math.Max(rounding, costs.Min(Matcher.Median));
        double[][] scores = [.. costs.Select(each => Array.ConvertAll(each, cost => Math.Log(1 + cost / scale)))];
        const int Shared = 1;
        double sharedGain = HidesRipple() ? Math.Max(0, scores[0].Average() - scores[Shared].Average()) : 0;
        bool IsBeaten(int k) =>
            scores
                .Skip(k + 1)
                .Any(rival =>
                    IsCertain([.. scores[k].Zip(rival, (own, other) => own - other - (k == Shared ? WorthOwn * sharedGain : 0))])
                );
        return options.Where((_, k) => !IsBeaten(k)).First();
    }
}
