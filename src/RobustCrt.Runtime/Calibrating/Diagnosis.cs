using RobustCrt.Declarations;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>What a fit corrects, and in words what it leaves.</summary>
internal sealed class Diagnosis
{
    /// <summary>An error is named if it adds this share to the noise's variance, and a twentieth of the bound to the misfit.</summary>
    private const double NamedShare = 0.5;

    private const double NamedOfBound = 0.05;

    /// <summary>Where the speed and the direction are this alike, as at a constant speed, their errors cannot be told apart.</summary>
    private const double Alike = 0.97;

    /// <summary>Noise below this share of the bound is rounding.</summary>
    private const double LeastOfBound = 1e-4;

    private const int RunoutSteps = 3;

    private readonly Matcher _matcher;
    private readonly FitLog _log;
    private readonly ErrorModel _flaws;
    private readonly double _noise;
    private readonly double _bound;

    public Diagnosis(Matcher matcher, FitLog log, ErrorModel errors, bool withRipple, bool suggestsRunout)
    {
        _matcher = matcher;
        _log = log;
        _flaws = errors;
        _bound = matcher.Model.Sigma;
        int count = matcher.Channels.Length;

        Agreement[] matches = matcher.Match(errors, log.HeldOut);
        _noise = Math.Max(NoiseEstimate.Sigma(matches, count), LeastOfBound * _bound);
        Sigma = Vectors.Length([_noise, Size(term => term >= Terms.Backlash)]);
        Faults = [.. MotionFaults(), .. suggestsRunout && withRipple && Nonius.Is(matcher.Model.Scheme) ? Runout() : []];

        List<string> notes = [.. Faults];
        if (!withRipple)
        {
            notes.Add("Only offsets and directions were fitted. Ripple needs 200 rows or more, over a whole turn of every reading.");
        }

        if (count == 2)
        {
            notes.Add("Two readings have one misfit between them, so they share one figure of noise.");
        }

        double[] factors = count == 2 ? [1, 1] : NoiseEstimate.Factors(matches, matcher, _noise);
        Corrections = new Calibration
        {
            Version = Calibration.CurrentVersion,
            Min = matcher.Model.Scheme.Min.ToDouble(),
            Max = matcher.Model.Scheme.Max.ToDouble(),
            Sigma = Sigma,
            IsZeroKnown = errors.IsZeroKnown,
            IsDirectionKnown = errors.IsDirectionKnown,
            Readings = [.. matcher.Channels.Select((channel, i) => Reading(channel, i, factors[i]))],
            Notes = notes,
        };
    }

    /// <summary>The size of all that a correction leaves, in levels.</summary>
    public double Sigma { get; }

    /// <summary>The errors that it cannot correct.</summary>
    public string[] Faults { get; }

    public Calibration Corrections { get; }

    private ReadingCalibration Reading(RealChannel channel, int i, double noiseFactor)
    {
        // A cosine and a sine for each harmonic, up to the last that any reading has.
        double[] Series(int first, int most, int part)
        {
            bool IsUsed(int h) => _matcher.Channels.Where((_, j) => _flaws.Of(j, first + 2 * h) != 0).Any();
            return
            [
                .. Enumerable.Range(0, most).Reverse().SkipWhile(h => !IsUsed(h)).Reverse().Select(h => _flaws.Of(i, first + 2 * h + part)),
            ];
        }

        return new()
        {
            Period = channel.Period,
            FullScale = channel.FullScale,
            DeclaredOffset = channel.Offset,
            Direction = _flaws.Directions[i],
            Offset = RealChannel.Wrap(_flaws.Of(i, Terms.Offset)),
            Cosines = Series(Terms.Ripple, Terms.MostHarmonics, part: 0),
            Sines = Series(Terms.Ripple, Terms.MostHarmonics, part: 1),
            RunoutCosines = Series(Terms.Runout, Terms.RunoutHarmonics, part: 0),
            RunoutSines = Series(Terms.Runout, Terms.RunoutHarmonics, part: 1),
            Noise = channel.Noise * noiseFactor,
        };
    }

    /// <summary>The Sigma that would leave as much misfit as some terms do.</summary>
    private double Size(Func<int, bool> isTerm, ErrorModel? errors = null)
    {
        ErrorModel part = (errors ?? _flaws).Only(isTerm);
        ErrorModel none = part.Only(_ => false);
        double Cost(FitRow row) =>
            _matcher.MatchNear(i => part.Turns(row, i, _matcher.Channels[i]) - none.Turns(row, i, _matcher.Channels[i]), value: 0).Cost;
        return Math.Sqrt(_log.HeldOut.Average(Cost) / (_matcher.Channels.Length - 1));
    }

    private bool IsWorthNaming(double size, double noise) => size * size > NamedShare * noise * noise && size > NamedOfBound * _bound;

    /// <summary>How far one unit of a term pulls two readings apart: in the value's unit, and as a share of their two bounds.</summary>
    private (double Apart, double OfBound) Worst(Func<int, double> turns)
    {
        double Shift(int i) => _flaws.Directions[i] * turns(i) * _matcher.Channels[i].Period;
        IEnumerable<int> readings = Enumerable.Range(0, _matcher.Channels.Length);
        return readings
            .SelectMany(i =>
                readings.Select(j =>
                    (Apart: Shift(i) - Shift(j), OfBound: (Shift(i) - Shift(j)) / (_bound * (_matcher.Spreads[i] + _matcher.Spreads[j])))
                )
            )
            .OrderBy(pair => pair.OfBound)
            .Last();
    }

    private IEnumerable<string> MotionFaults()
    {
        const string Left = "It cannot be corrected: the offsets are centred in it, and Sigma counts it.";
        double speed = _log.Motion.RmsSpeed * _matcher.Channels[_log.Finest].Period;
        double[] directions = [.. _log.HeldOut.Select(row => (double)row.Place.Direction)];
        double[] speeds = [.. _log.HeldOut.Select(row => row.Place.Speed)];
        if (Vectors.Dot(directions, speeds) > Alike * Vectors.Length(directions) * Vectors.Length(speeds))
        {
            (double apart, double ofBound) = Worst(i => _flaws.Of(i, Terms.Backlash) + _flaws.Of(i, Terms.Delay));
            if (IsWorthNaming(Size(term => term >= Terms.Backlash), _noise))
            {
                yield return Invariant(
                    $"The misfit follows the direction of motion, and takes {100 * ofBound:0}% of the bound: backlash of {2 * apart:G2}, or a delay of {apart / speed:G2} rows between the readings. A log at several speeds would tell which. {Left}"
                );
            }

            yield break;
        }

        if (IsWorthNaming(Size(term => term == Terms.Backlash), _noise))
        {
            (double apart, double ofBound) = Worst(i => _flaws.Of(i, Terms.Backlash));
            yield return Invariant(
                $"The misfit follows the direction of motion: backlash of {2 * apart:G2} takes {100 * ofBound:0}% of the bound. {Left}"
            );
        }

        if (IsWorthNaming(Size(term => term == Terms.Delay), _noise))
        {
            (double apart, double ofBound) = Worst(i => _flaws.Of(i, Terms.Delay));
            yield return Invariant(
                $"The misfit follows the speed: a delay of {apart / speed:G2} rows between the readings takes {100 * ofBound:0}% of the bound at the RMS speed. {Left}"
            );
        }
    }

    private IEnumerable<string> Runout()
    {
        ErrorModel with = new Refinement(_matcher).Run(_flaws, new Shape { HasRunout = true }, _log.Fitted, RunoutSteps);
        double left = NoiseEstimate.Sigma(_matcher.Match(with, _log.HeldOut), _matcher.Channels.Length);
        if (IsWorthNaming(Size(term => term is >= Terms.Runout and < Terms.Backlash, with), left))
        {
            yield return Invariant(
                $"The misfit repeats with each turn of the disc, as runout does. Fitting that too, with --runout or FitWithRunout, takes Sigma from {_noise:G2} to {left:G2}."
            );
        }
    }
}
