using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>Fits a unit in several ways, keeps the simplest that the held-out rows support, and refuses a log that supports none.</summary>
internal sealed class Fitter
{
    /// <summary>Heavy ripple starts with a tenth of the foldings wrong, and settles within this many steps.</summary>
    private const int RippleSteps = 8;

    /// <summary>After terms are dropped, the rest hardly move.</summary>
    private const int SettlingSteps = 2;

    /// <summary>The fall in score, about 2% of the misfit, that more terms must bring.</summary>
    private const double WorthTerms = 0.02;

    /// <summary>The fall, about a tenth of the misfit, that is worth leaving the declaration for.</summary>
    private const double WorthChange = 0.1;

    /// <summary>A fit must leave less than this share of the median cost of pure noise.</summary>
    private const double BetterThanChance = 0.4;

    /// <summary>A log must tell apart this share of the terms that a sweep of the whole range would.</summary>
    private const double Coverage = 0.9;

    /// <summary>A gain of this many standard errors is no accident, even as the best of several fits.</summary>
    private const double Certain = 4;

    /// <summary>Costs below this share of that of pure noise are rounding.</summary>
    private const double Perfect = 1e-8;

    /// <summary>Made-up rows, enough for a median within a tenth.</summary>
    private const int MadeUpRows = 1000;

    private readonly Scheme _scheme;
    private readonly FitLog _log;
    private readonly Judge _judge;
    private readonly Refinement _refinement;
    private readonly Unit _flawless;
    private readonly Random _random = new(1);
    private readonly double _chance;

    public Fitter(Scheme scheme, double bound, FitLog log)
    {
        if (scheme.Count > Limits.LatticeModuli || scheme.Count < 2)
        {
            throw new CalibrationException(Invariant($"A fit takes 2 to {Limits.LatticeModuli} readings; found {scheme.Count}."));
        }

        if (!scheme.SuitsDoubles)
        {
            throw new CalibrationException("A fit takes moduli and values of up to 2^44. Narrow the range with Min and Max.");
        }

        _scheme = scheme;
        _log = log;
        _judge = new Judge(scheme, bound);
        _refinement = new Refinement(_judge);
        _flawless = Unit.Flawless(scheme.Count);
        _chance = Judge.Median(Enumerable.Range(0, MadeUpRows).Select(_ => _judge.Match(_ => _random.NextDouble()).Cost));
    }

    public Calibration Run()
    {
        RequireCoverage([.. _log.Fitted.Select(_ => 1.0)]);
        Unit warm = _refinement.Run(_flawless.WithHarmonics(Unit.MostHarmonics), _log.Fitted, RippleSteps);
        Unit cold = _refinement.Run(new ColdStart(_judge, _log.Fitted).Run(RippleSteps), _log.Fitted, SettlingSteps);
        Unit free = FirstGood([warm, cold], WorthChange);
        RequireSignal(free);
        RequireCoverage(Refinement.Weights(_judge.Match(free, _log.Fitted)));

        Unit[] fitted = [Simplest(warm), Simplest(cold)];
        IEnumerable<Unit> sound = fitted.Where(SurelyHelps).Prepend(_flawless);
        Unit[] pinned = [.. sound.Select(unit => Pinning.Pin(unit, _judge, _log.Known)).OfType<Unit>()];
        Unit? best = pinned.Length == 0 ? null : FirstGood(pinned, WorthChange);
        if (best is null || MedianCost(best) > BetterThanChance * _chance)
        {
            throw new CalibrationException(
                "The readings fit each other, but not the known values. Check those, their unit and the range, and give two that are far apart."
            );
        }

        return Describe(best);
    }

    private Unit Simplest(Unit unit)
    {
        Unit Truncated(int harmonics) => _refinement.Run(unit.WithHarmonics(harmonics), _log.Fitted, SettlingSteps);
        return FirstGood([.. Enumerable.Range(0, Unit.MostHarmonics).Select(Truncated), unit], WorthTerms);
    }

    /// <summary>The first unit whose score is near the best. The score grows with the logarithm of a cost, so wild rows count little.</summary>
    private Unit FirstGood(Unit[] units, double slack)
    {
        double[][] costs = [.. units.Select(unit => _judge.Match(unit, _log.HeldOut).Select(match => match.Cost).ToArray())];
        double scale = Math.Max(Perfect * _chance, costs.Min(Judge.Median));
        double[] scores = [.. costs.Select(each => each.Average(cost => Math.Log(1 + cost / scale)))];
        return units[Array.FindIndex(scores, score => score <= scores.Min() + slack)];
    }

    /// <summary>Terms can tighten the usual misfit by squeezing the noise, and pay for it in the tails, where folds go wrong. The mean shows that.</summary>
    private bool SurelyHelps(Unit unit)
    {
        double[] gains =
        [
            .. _judge.Match(_flawless, _log.HeldOut).Zip(_judge.Match(unit, _log.HeldOut), (before, after) => before.Cost - after.Cost),
        ];
        double mean = gains.Average();
        double standardError = Math.Sqrt(gains.Average(gain => (gain - mean) * (gain - mean)) / gains.Length);
        return mean > Certain * standardError;
    }

    private double MedianCost(Unit unit) => Judge.Median(_judge.Match(unit, _log.HeldOut).Select(match => match.Cost));

    private void RequireSignal(Unit unit)
    {
        if (MedianCost(unit) > BetterThanChance * _chance)
        {
            throw new CalibrationException(
                "No offsets or directions make these readings agree much better than noise would. "
                    + "Check the periods, the full scales and the order of the columns, and leave out rows that have no signal."
            );
        }
    }

    private void RequireCoverage(double[] weights)
    {
        FitRow Swept(FitRow _)
        {
            double value = _judge.Model.Min + _judge.Model.Length * _random.NextDouble();
            return new FitRow([.. _judge.Channels.Select(channel => value / channel.Period)]);
        }

        int possible = _refinement.Rank(_flawless, [.. _log.Fitted.Select(Swept)], [.. weights.Select(_ => 1.0)]);
        int reached = _refinement.Rank(_flawless, _log.Fitted, weights);
        if (reached < Coverage * possible)
        {
            throw new CalibrationException(
                Invariant(
                    $"The log covers too little of the range: it fixes {reached} of {possible} terms. Move through all of it, and check the full scales."
                )
            );
        }
    }

    private Calibration Describe(Unit unit)
    {
        Agreement[] matches = _judge.Match(unit, _log.HeldOut);
        double sigma = Math.Max(NoiseEstimate.Sigma(matches, _scheme.Count), Math.Sqrt(Perfect * _chance));
        double[] factors = NoiseEstimate.Factors(matches, _judge, sigma);
        double[] Harmonics(int i, int first) =>
            [.. Enumerable.Range(0, unit.Harmonics).Select(h => unit.Errors[i * Unit.Terms + first + 2 * h])];
        ReadingCalibration Reading(RealChannel channel, int i) =>
            new()
            {
                Period = channel.Period,
                FullScale = channel.FullScale,
                DeclaredOffset = channel.Offset,
                Direction = unit.Directions[i],
                Offset = RealChannel.Wrap(unit.Errors[i * Unit.Terms]),
                Cosines = Harmonics(i, first: 1),
                Sines = Harmonics(i, first: 2),
                Noise = channel.Noise * factors[i],
            };

        return new Calibration
        {
            Version = Calibration.CurrentVersion,
            Min = _scheme.Min.ToDouble(),
            Max = _scheme.Max.ToDouble(),
            Sigma = sigma,
            IsZeroKnown = unit.IsZeroKnown,
            IsDirectionKnown = unit.IsDirectionKnown,
            Readings = [.. _judge.Channels.Select(Reading)],
        };
    }
}
