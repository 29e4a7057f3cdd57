using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>What the best fit has to pass before anyone may use it. Each refusal names its own cause.</summary>
internal sealed class Checks
{
    /// <summary>Misfits alone vouch for a fit that leaves less than this share of the median cost of pure noise.</summary>
    private const double BetterThanChance = 0.4;

    /// <summary>With this little, they vouch for it even against the order of the rows, which a fast motion can fake.</summary>
    private const double FarBetterThanChance = 0.1;

    /// <summary>Values follow the log's path while no more than this share of them jump off it.</summary>
    private const double Continuous = 0.2;

    /// <summary>The share of known values that wild rows may spoil, besides twice those that the noise does.</summary>
    private const double WildShare = 0.05;

    /// <summary>Costs below this share of that of pure noise are rounding.</summary>
    private const double Perfect = 1e-8;

    /// <summary>Enough for a median within a tenth.</summary>
    private const int MadeUpRows = 1000;

    private readonly Matcher _matcher;
    private readonly FitLog _log;
    private readonly Random _random = new(1);
    private readonly double _chance;

    public Checks(Matcher matcher, FitLog log)
    {
        _matcher = matcher;
        _log = log;
        _chance = Matcher.Median(Enumerable.Range(0, MadeUpRows).Select(_ => matcher.Match(_ => _random.NextDouble()).Cost));
    }

    /// <summary>A cost that is as good as none.</summary>
    public double Rounding => Perfect * _chance;

    /// <param name="best">The fit.</param>
    /// <param name="evidence">What speaks against it.</param>
    /// <param name="free">The fullest fit, which tells readings that agree on nothing from those that contradict the known values.</param>
    /// <param name="diagnosis">What the fit leaves.</param>
    /// <exception cref="CalibrationException">It fails.</exception>
    public void Require(ErrorModel best, Evidence evidence, ErrorModel free, Diagnosis diagnosis)
    {
        CalibrationException Refusal(string cause) => new(string.Join(" ", [cause, .. diagnosis.Faults]));
        double CostOf(ErrorModel errors) => Matcher.Median(_matcher.Match(errors, _log.HeldOut).Select(match => match.Cost)) / _chance;

        bool followsPath = _log.Motion.IsOrdered && evidence.Strays <= Continuous;
        double cost = CostOf(best);
        bool agrees = followsPath || cost < BetterThanChance;
        int known = _log.AllKnown.Length;
        int missed = Missed(diagnosis.Corrections);
        if (missed > known * (WildShare + 2 * NoiseSpoils(diagnosis.Sigma)) && (agrees || CostOf(free) < BetterThanChance))
        {
            throw Refusal(
                Invariant(
                    $"The readings fit each other, but not the known values: the best fit misses {missed} of {known}. Check those, their unit and the range."
                )
            );
        }

        if (!agrees)
        {
            throw Refusal(
                "No offsets or directions make these readings agree much better than noise would. "
                    + "Check the periods, the full scales and the order of the columns, and leave out rows that have no signal."
            );
        }

        if (_log.Motion.IsOrdered && !followsPath && cost > FarBetterThanChance)
        {
            throw Refusal(
                Invariant(
                    $"The readings move smoothly, but under the best fit {100 * evidence.Strays:0}% of the values jump. Check the periods and the range."
                )
            );
        }

        if (missed > 0 && missed > Missed(null))
        {
            throw Refusal(Invariant($"The best fit misses {missed} of {known} known values, which is more than no correction does."));
        }
    }

    /// <summary>How many of all the known values are decoded wrongly, with some corrections or with none.</summary>
    private int Missed(Calibration? calibration)
    {
        double[] sample = new double[_matcher.Channels.Length];
        double Turns(int i) => _matcher.Channels[i].Turns(sample[i]);
        Func<int, double> turns = Turns;

        bool IsMissed(int row)
        {
            for (int i = 0; i < sample.Length; i++)
            {
                sample[i] = _log.Turns(i, row) * _matcher.Channels[i].FullScale;
            }

            calibration?.CorrectInPlace(sample);
            double truth = _log.KnownAt(row);
            return !_matcher.SurelyGives(turns, truth) && _matcher.IsWrong(_matcher.Match(turns).Value, truth);
        }

        return _log.AllKnown.Count(IsMissed);
    }

    /// <summary>The share of rows that Gaussian noise puts on a wrong fold.</summary>
    private double NoiseSpoils(double sigma)
    {
        double Error() => sigma * Draws.Gaussian(_random);
        bool IsSpoiled(int _)
        {
            double value = _matcher.Model.Min + _matcher.Model.Length * _random.NextDouble();
            return _matcher.IsWrong(
                _matcher.Match(i => (value + Error() * _matcher.Spreads[i]) / _matcher.Channels[i].Period).Value,
                value
            );
        }

        return (double)Enumerable.Range(0, MadeUpRows).Count(IsSpoiled) / MadeUpRows;
    }
}
