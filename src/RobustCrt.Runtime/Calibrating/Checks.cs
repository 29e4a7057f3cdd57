using RobustCrt.Aids;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>What the best fit has to pass before anyone may use it. Each refusal names its own cause.</summary>
internal sealed class Checks
{
    /// <summary>Misfits alone vouch for a fit that leaves less than this share of the median cost of pure noise.</summary>
    private const double BetterThanChance = 0.4;

    /// <summary>The share of the rows that may be wrong because they are wild, besides twice the share that the noise spoils.</summary>
    private const double WildShare = 0.05;

    /// <summary>Real edges that happen to look smooth give measured scans a jump share of up to 7%.</summary>
    private const double EdgeShare = 0.1;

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
    /// <param name="free">The fullest fit, which tells readings that agree on nothing from those that contradict the known values.</param>
    /// <param name="diagnosis">What the fit leaves.</param>
    /// <exception cref="CalibrationException">It fails.</exception>
    public void Require(ErrorModel best, ErrorModel free, Diagnosis diagnosis)
    {
        CalibrationException Refusal(string cause) => new(string.Join(" ", [cause, .. diagnosis.Faults]));
        double CostOf(ErrorModel errors) => Matcher.Median(_matcher.Match(errors, _log.HeldOut).Select(match => match.Cost)) / _chance;

        double jumpShare = _log.Jumps.ShareUnder(diagnosis.Corrections, _matcher);
        bool agrees = jumpShare < Links.WarningShare || CostOf(best) < BetterThanChance;
        double explained = WildShare + 2 * NoiseSpoils(diagnosis.Sigma);
        int known = _log.AllKnown.Length;
        int missed = Missed(diagnosis.Corrections);

        // A jump that the known values make too is a real one.
        bool areJumpsReal = _log.IsAllKnown && missed <= known * explained;
        if (!areJumpsReal && jumpShare > Math.Max(EdgeShare, agrees ? explained : 0))
        {
            throw Refusal(
                Invariant($"Even under the best fit, {100 * jumpShare:0}% of the values jump where the readings move smoothly. ")
                    + "Check the periods and the range, and that the readings belong to the same moment."
            );
        }

        if (missed > known * explained && (agrees || CostOf(free) < BetterThanChance))
        {
            throw Refusal(
                Invariant($"The readings fit each other, but the best fit that was found misses {missed} of the {known} known values. ")
                    + "If those are right, in their unit and within the range, give more of them or log a slower move. "
                    + "The periods may also all be off by one factor, as they are if a ring gear's teeth are miscounted."
            );
        }

        if (!agrees)
        {
            throw Refusal(
                "No offsets or directions make these readings agree much better than noise would. "
                    + "Check the periods, the full scales and the order of the columns, and leave out rows that have no signal."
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
