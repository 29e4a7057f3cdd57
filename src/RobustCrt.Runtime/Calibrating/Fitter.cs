using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>Fits a device in several ways, keeps the simplest that the evidence supports, and refuses a log that supports none.</summary>
internal sealed class Fitter
{
    /// <summary>With the foldings given, each step takes most of what is left.</summary>
    private const int Steps = 3;

    /// <summary>The fall in score, about 2% of the misfit, that more terms must bring.</summary>
    private const double WorthTerms = 0.02;

    /// <summary>
    /// Where the periods hide a ripple, and a shared one has brought this fall, each reading's own must bring it again.
    /// A smaller gain may cost accuracy.
    /// </summary>
    private const double WorthOwnRipples = 0.3;

    /// <summary>The shapes that come before the shared ripples: the declaration, and offsets alone.</summary>
    private const int WithoutRipple = 2;

    /// <summary>The fall, about a tenth of the misfit, that is worth leaving the declaration for.</summary>
    private const double WorthChange = 0.1;

    /// <summary>An estimate stays in the running while it has no more than this many times the least share of wrong rows, and a few more.</summary>
    private const double AboutAsWrong = 1.5;

    private const double FewWrong = 0.001;

    /// <summary>A log must tell apart this share of the terms that a sweep of the whole range would, for its ripple to be fitted.</summary>
    private const double Coverage = 0.9;

    /// <summary>A gain of this many standard errors is no accident, even as the best of several fits.</summary>
    private const double Certain = 4;

    /// <summary>Fewer known values say little of the ripple, and only fix the zero.</summary>
    private const int ManyKnown = 100;

    /// <summary>Known values that err by more than this share of half the shortest period only tell folds apart.</summary>
    private const double RoughKnown = 0.2;

    /// <summary>A magnet off centre, one that is tilted too, and three, four or six phase steps.</summary>
    private static readonly int[] Harmonics = [1, 2, 3, 4, Terms.MostHarmonics];

    private readonly FitLog _log;
    private readonly Matcher _matcher;
    private readonly Checks _checks;
    private readonly bool _withRunout;
    private readonly Estimate _declared;
    private Refinement _refinement;

    public Fitter(Matcher matcher, FitLog log, bool withRunout)
    {
        _log = log;
        _matcher = matcher;
        _withRunout = withRunout;
        _refinement = new Refinement(matcher);
        _checks = new Checks(matcher, log);
        _declared = Weigh(ErrorModel.None(matcher.Channels.Length));
    }

    /// <summary>The corrections, with notes on what they leave.</summary>
    /// <exception cref="CalibrationException">The log supports no fit.</exception>
    public Calibration Run()
    {
        bool withRipple = _log.AllowsRipple && Covers([.. _log.Fitted.Select(_ => 1.0)]);
        var starts = new Starts(_matcher, _log, withRipple);
        ErrorModel[] guided = [.. new[] { starts.FromKnown(), starts.FromPath() }.OfType<ErrorModel>()];
        ErrorModel[] blind = withRipple ? [starts.FromGamma(), starts.FromAnchors()] : [];
        Estimate found = FirstGood([.. new[] { starts.FromDeclaration() }.Concat(guided).Concat(blind).Select(Pinned)], WorthChange);

        // Rows of pure noise cover everything, so only those that fit count.
        withRipple =
            withRipple && Covers(Refinement.Weights([.. _matcher.Match(found.ErrorModel, _log.Fitted).Select(match => match.Cost)]));
        if (!withRipple && guided.Length == 0)
        {
            throw new CalibrationException(
                "The log covers too little of the range to show which way each reading runs. Move through more of it, or give more known values, and check the full scales."
            );
        }

        _refinement = new Refinement(_matcher, KnownWeight(found));
        Array.ForEach(_log.All, row => row.SetDiscAngle(found.ErrorModel.Directions));
        Estimate[] ladder = [.. SimplestFirst(found.ErrorModel, withRipple).Select(Pinned)];
        Estimate[] sound =
        [
            .. ladder.Where((each, k) => each.Evidence.IsNoWorseThan(_declared.Evidence) && (k == 0 || Helps(each, ladder[0]))),
        ];
        Estimate best = FirstGood(sound.Length > 0 ? sound : [_declared], WorthTerms);
        Estimate[] simpler = [.. sound.Intersect(ladder.Take(WithoutRipple + Harmonics.Length))];
        if (
            HidesRipple()
            && simpler.Length > 0
            && FirstGood(simpler, WorthOwnRipples) is var good
            && Array.IndexOf(ladder, good) >= WithoutRipple
        )
        {
            best = FirstGood([FirstGood(simpler, WorthTerms), best], WorthOwnRipples);
        }

        var diagnosis = new Diagnosis(_matcher, _log, best.ErrorModel, withRipple, suggestsRunout: !_withRunout);
        _checks.Require(best.ErrorModel, best.Evidence, found.ErrorModel, diagnosis);
        return diagnosis.Corrections;
    }

    /// <summary>Each shape, fitted to the foldings that an estimate gives. The first leaves the declaration as it is.</summary>
    private IEnumerable<ErrorModel> SimplestFirst(ErrorModel found, bool withRipple)
    {
        double[] values = [.. _matcher.Match(found, _log.Fitted).Select(match => match.Value)];
        ErrorModel Fit(ErrorModel start, Shape shape) =>
            _refinement.Run(start, shape with { HasRunout = _withRunout }, _log.Fitted, Steps, values);

        yield return _refinement.Run(_declared.ErrorModel, new Shape { HasOffsets = false }, _log.Fitted, Steps);
        ErrorModel offsets = Fit(found.Only(term => term is Terms.Offset or >= Terms.Backlash), new Shape());
        yield return offsets;

        // What the misfits cannot tell apart, each reading's own ripple keeps from the shared one.
        ErrorModel[] shared = [.. (withRipple ? Harmonics : []).Select(harmonics => Fit(offsets, new Shape(harmonics, IsShared: true)))];
        foreach (ErrorModel errors in shared.Concat(shared.Select((start, k) => Fit(start, new Shape(Harmonics[k])))))
        {
            yield return errors;
        }
    }

    /// <summary>Whether some ripple of the value is a harmonic of every reading, as with periods of 2 and 3. No misfit shows that one.</summary>
    private bool HidesRipple()
    {
        const double Rounding = 1e-6;
        static bool IsHarmonic(double cycles) => Math.Abs(RealChannel.Wrap(cycles)) < Rounding && cycles < Terms.MostHarmonics + Rounding;

        double[] periods = _matcher.Model.Periods;
        return Enumerable.Range(1, Terms.MostHarmonics).Any(harmonic => periods.All(period => IsHarmonic(harmonic * period / periods[0])));
    }

    private Estimate Pinned(ErrorModel errors) => Weigh(Pinning.Pin(errors, _matcher, _log.Known));

    private Estimate Weigh(ErrorModel errors) =>
        new(errors, Evidence.Of(errors, _matcher, _log), _refinement.Costs(_log.HeldOut, _matcher.Match(errors, _log.HeldOut)));

    /// <summary>The first that is near the best, by its wrong rows and then by a score in which wild rows count little.</summary>
    private Estimate FirstGood(Estimate[] estimates, double slack)
    {
        double leastWrong = estimates.Min(each => each.Evidence.Wrong);
        Estimate[] rivals = [.. estimates.Where(each => each.Evidence.Wrong <= AboutAsWrong * leastWrong + FewWrong)];
        double scale = Math.Max(_checks.Rounding, rivals.Min(each => Matcher.Median(each.Costs)));
        double[] scores = [.. rivals.Select(each => each.Costs.Average(cost => Math.Log(1 + cost / scale)))];
        return rivals[Array.FindIndex(scores, score => score <= scores.Min() + slack)];
    }

    /// <summary>Terms can tighten the usual misfit by squeezing the noise, and pay for it in the tails, where folds go wrong. The mean shows that.</summary>
    private static bool Helps(Estimate estimate, Estimate unchanged)
    {
        double[] gains = [.. unchanged.Costs.Zip(estimate.Costs, (before, after) => before - after)];
        double mean = gains.Average();
        double standardError = Math.Sqrt(gains.Average(gain => (gain - mean) * (gain - mean)) / gains.Length);
        return mean > Certain * standardError || AboutAsWrong * estimate.Evidence.Wrong + FewWrong < unchanged.Evidence.Wrong;
    }

    /// <summary>A known value counts like a reading, or less where it is the noisier.</summary>
    private double KnownWeight(Estimate estimate)
    {
        if (_log.Known.Length < ManyKnown)
        {
            return 0;
        }

        Agreement[] matches = _matcher.Match(estimate.ErrorModel, _log.Known);
        double error = Matcher.Median(matches.Select((match, k) => Math.Abs(_matcher.Model.Apart(_log.Known[k].Known, match.Value))));
        double ratio = Matcher.Median(matches.Select(match => match.Cost)) / Math.Pow(error / _matcher.ValueLevel, 2);
        return error > RoughKnown * _matcher.Reach ? 0
            : ratio < 1 ? ratio
            : 1;
    }

    private bool Covers(double[] weights)
    {
        var random = new Random(1);
        FitRow Swept(FitRow _)
        {
            double value = _matcher.Model.Min + _matcher.Model.Length * random.NextDouble();
            return new FitRow([.. _matcher.Channels.Select(channel => value / channel.Period)]);
        }

        var misfits = new Refinement(_matcher);
        return misfits.Rank(_log.Fitted, weights) >= Coverage * misfits.Rank([.. _log.Fitted.Select(Swept)], [.. weights.Select(_ => 1.0)]);
    }

    /// <summary>Some errors, with what speaks against them and the cost of each held-out row.</summary>
    private sealed record Estimate(ErrorModel ErrorModel, Evidence Evidence, double[] Costs);
}
