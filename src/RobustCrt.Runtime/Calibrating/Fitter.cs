using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>Fits a device in several ways, keeps the simplest that the rows bear out, and refuses a log that supports none.</summary>
internal sealed class Fitter
{
    /// <summary>With the foldings given, each step takes most of what is left.</summary>
    private const int Steps = 3;

    /// <summary>The fall in score, about 2% of the misfit, that more terms must bring.</summary>
    private const double WorthTerms = 0.02;

    /// <summary>The fall, about a tenth of the misfit, that is worth leaving the declaration for.</summary>
    private const double WorthChange = 0.1;

    /// <summary>An estimate stays in the running while it has no more than this many times the least share of wrong rows, and a few more.</summary>
    private const double AboutAsWrong = 1.5;

    private const double FewWrong = 0.001;

    /// <summary>Fewer known values say little of the ripple, and only fix the zero.</summary>
    private const int ManyKnown = 100;

    /// <summary>Known values that err by more than this share of half the shortest period only tell folds apart.</summary>
    private const double RoughKnown = 0.2;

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
        bool withRipple = _log.AllowsRipple && Coverage.ShowsRipple(_matcher, _log.Fitted, [.. _log.Fitted.Select(_ => 1.0)]);
        var starts = new Starts(_matcher, _log, withRipple);
        ErrorModel[] guided = [.. new[] { starts.FromKnown(), starts.FromPath() }.OfType<ErrorModel>()];
        ErrorModel[] blind = withRipple ? [starts.FromGamma(), starts.FromAnchors()] : [];
        Estimate found = FirstGood([.. new[] { starts.FromDeclaration() }.Concat(guided).Concat(blind).Select(Pinned)], WorthChange);

        // Rows of pure noise cover everything, so only those that fit count.
        double[] weights = Refinement.Weights([.. _matcher.Match(found.ErrorModel, _log.Fitted).Select(match => match.Cost)]);
        withRipple = withRipple && Coverage.ShowsRipple(_matcher, _log.Fitted, weights);
        bool assumesDirections = !withRipple && guided.Length == 0;
        if (assumesDirections)
        {
            found = Pinned(
                starts.FromKnown(mayAssume: true)
                    ?? throw new CalibrationException(
                        "The log covers too little of the range to show which way each reading runs. Move through more of it, or give a known value, and check the full scales."
                    )
            );
        }

        Array.ForEach(_log.All, row => row.SetDiscAngle(found.ErrorModel.Directions));
        _refinement = new Refinement(_matcher, KnownWeight(found.ErrorModel, withRipple));
        bool[] rippled = withRipple ? new RepeatingRipple(_matcher, _refinement, _log, found.ErrorModel, _withRunout).Readings() : [];
        ErrorModel best = Choose(found.ErrorModel, rippled);
        var diagnosis = new Diagnosis(
            _matcher,
            _log,
            best,
            new FitScope(withRipple, rippled.Contains(true), _withRunout, assumesDirections)
        );
        _checks.Require(best, found.ErrorModel, diagnosis);
        return diagnosis.Corrections;
    }

    /// <summary>Fits each shape to the foldings that an estimate gives, and takes the simplest that is about as good as the best.</summary>
    private ErrorModel Choose(ErrorModel found, bool[] rippled)
    {
        double[] values = [.. _matcher.Match(found, _log.Fitted).Select(match => match.Value)];
        var shape = new Shape { HasRunout = _withRunout };
        Estimate Fit(ErrorModel start, (int First, int Last) ripple) =>
            Pinned(
                _refinement.Run(
                    start,
                    shape with
                    {
                        Fundamental = ripple.First,
                        Harmonics = ripple.Last,
                        IsShared = true,
                    },
                    _log.Fitted,
                    Steps,
                    values
                )
            );

        Estimate unchanged = Pinned(_refinement.Run(_declared.ErrorModel, new Shape { HasOffsets = false }, _log.Fitted, Steps));
        Estimate offsets = Fit(found.Only(term => term is Terms.Offset or >= Terms.Backlash), ripple: (1, 0));
        List<Estimate> ladder = [unchanged, offsets];
        if (rippled.Contains(true))
        {
            // One projector gives all readings one ripple, and that settles what the misfits alone cannot tell apart.
            Estimate shared = FirstGood(
                [offsets, .. Terms.UsualRipples.Where(_ => !rippled.Contains(false)).Select(ripple => Fit(offsets.ErrorModel, ripple))],
                WorthTerms
            );
            ladder.Add(
                Pinned(new RippleChoice(_matcher, _refinement, _log, found, _checks.Rounding).From(shared.ErrorModel, shape, rippled))
            );
        }

        Estimate[] sound =
        [
            .. ladder.Where(each => each.WrongRows.IsNoWorseThan(_declared.WrongRows) && (each == unchanged || Helps(each, unchanged))),
        ];
        return FirstGood(sound.Length > 0 ? sound : [_declared], slack: 0).ErrorModel;
    }

    private Estimate Pinned(ErrorModel errors) => Weigh(Pinning.Pin(errors, _matcher, _log.Known));

    private Estimate Weigh(ErrorModel errors) =>
        new(errors, WrongRows.Of(errors, _matcher, _log), _refinement.Costs(_log.HeldOut, _matcher.Match(errors, _log.HeldOut)));

    /// <summary>The first that is near the best, by its wrong rows and then by a score in which wild rows count little.</summary>
    private Estimate FirstGood(Estimate[] estimates, double slack)
    {
        double leastWrong = estimates.Min(each => each.WrongRows.Share);
        Estimate[] rivals = [.. estimates.Where(each => each.WrongRows.Share <= AboutAsWrong * leastWrong + FewWrong)];
        double scale = Math.Max(_checks.Rounding, rivals.Min(each => Matcher.Median(each.Costs)));
        double[] scores = [.. rivals.Select(each => each.Costs.Average(cost => Math.Log(1 + cost / scale)))];
        return rivals[Array.FindIndex(scores, score => score <= scores.Min() + slack)];
    }

    /// <summary>Terms can tighten the usual misfit by squeezing the noise, and pay for it in the tails, where folds go wrong. The mean shows that.</summary>
    private static bool Helps(Estimate estimate, Estimate unchanged)
    {
        return RippleChoice.IsCertain([.. unchanged.Costs.Zip(estimate.Costs, (before, after) => before - after)])
            || AboutAsWrong * estimate.WrongRows.Share + FewWrong < unchanged.WrongRows.Share;
    }

    /// <summary>A known value counts like a reading, or less where it is the noisier.</summary>
    private double KnownWeight(ErrorModel found, bool withRipple)
    {
        double ErrorOf(Agreement[] matches) =>
            Matcher.Median(matches.Select((match, k) => Math.Abs(_matcher.Model.Apart(_log.Known[k].Known, match.Value))));

        Agreement[] before = _matcher.Match(found, _log.Known);
        if (_log.Known.Length < ManyKnown || ErrorOf(before) > RoughKnown * _matcher.Reach)
        {
            return 0;
        }

        // Their own noise is what is left once the readings' errors have been fitted to them.
        var fullest = new Shape(withRipple ? Limits.RippleHarmonics : 0);
        ErrorModel fitted = new Refinement(_matcher, knownWeight: 1).Run(
            found,
            fullest,
            _log.Known,
            Steps,
            [.. before.Select(match => match.Value)]
        );
        Agreement[] after = _matcher.Match(fitted, _log.Known);
        double ratio = Matcher.Median(after.Select(match => match.Cost)) / Math.Pow(ErrorOf(after) / _matcher.ValueLevel, 2);
        return ratio < 1 ? ratio : 1;
    }

    /// <summary>Some errors, with what speaks against them and the cost of each held-out row.</summary>
    private sealed record Estimate(ErrorModel ErrorModel, WrongRows WrongRows, double[] Costs);
}
