using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>What a fit was able to do.</summary>
/// <param name="WithRipple">Whether the log moved far enough for ripple.</param>
/// <param name="RippleRepeats">Whether any ripple held on the stretches that it was not fitted on.</param>
/// <param name="WithRunout">Whether runout was asked for.</param>
/// <param name="AssumesDirections">Whether the log left some reading's direction open.</param>
internal readonly record struct FitScope(bool WithRipple, bool RippleRepeats, bool WithRunout, bool AssumesDirections);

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
    private readonly ErrorModel _errors;
    private readonly double _noise;
    private readonly double _bound;

    public Diagnosis(Matcher matcher, FitLog log, ErrorModel errors, FitScope scope)
    {
        _matcher = matcher;
        _log = log;
        _errors = errors;
        _bound = matcher.Model.Sigma;
        int count = matcher.Channels.Length;

        Agreement[] matches = matcher.Match(errors, log.HeldOut);
        _noise = Math.Max(NoiseEstimate.Sigma(matches, count), LeastOfBound * _bound);
        Sigma = Vectors.Length([_noise, Size(term => term >= Terms.Backlash)]);
        var seen = new SeenRange(matcher.Model, [.. matcher.Match(errors, log.All).Select(match => match.Value)]);
        Faults = [.. MotionFaults(), .. Nonius.Is(matcher.Model.Scheme) ? Runout(scope, seen) : []];

        List<string> notes = [.. Faults, seen.Describe()];
        if (KnownScale.Note(matcher, errors, log.Known) is { } wrongScale)
        {
            notes.Add(wrongScale);
        }

        if (scope.AssumesDirections)
        {
            notes.Add(
                "Only offsets were fitted. The log does not show which way each reading runs, so the directions are taken as declared."
            );
        }
        else if (!scope.WithRipple)
        {
            string need = log.AllowsRipple
                ? "a longer move, in which the readings pass through every combination of phases"
                : Invariant($"{FitLog.FewestForRipple} rows or more, spread over the range");
            notes.Add($"Only offsets and directions were fitted. Ripple needs {need}.");
        }
        else if (!scope.RippleRepeats)
        {
            notes.Add(
                "Only offsets and directions were fitted, because no ripple that was fitted on one part of the range held on the other parts."
            );
        }

        if (count == 2)
        {
            notes.Add("With two readings, the fit cannot tell which one is noisier, so it gives both the same noise.");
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
            bool IsUsed(int h) => _matcher.Channels.Where((_, j) => _errors.Of(j, first + 2 * h) != 0).Any();
            return
            [
                .. Enumerable
                    .Range(0, most)
                    .Reverse()
                    .SkipWhile(h => !IsUsed(h))
                    .Reverse()
                    .Select(h => _errors.Of(i, first + 2 * h + part)),
            ];
        }

        return new()
        {
            Period = channel.Period,
            FullScale = channel.FullScale,
            DeclaredOffset = channel.Offset,
            Direction = _errors.Directions[i],
            Offset = RealChannel.Wrap(_errors.Of(i, Terms.Offset)),
            Cosines = Series(Terms.Ripple, Limits.RippleHarmonics, part: 0),
            Sines = Series(Terms.Ripple, Limits.RippleHarmonics, part: 1),
            RunoutCosines = Series(Terms.Runout, Limits.RunoutHarmonics, part: 0),
            RunoutSines = Series(Terms.Runout, Limits.RunoutHarmonics, part: 1),
            Noise = channel.Noise * noiseFactor,
        };
    }

    /// <summary>The Sigma that would leave as much misfit as some terms do.</summary>
    private double Size(Func<int, bool> isTerm, ErrorModel? errors = null)
    {
        ErrorModel part = (errors ?? _errors).Only(isTerm);
        ErrorModel none = part.Only(_ => false);
        double Cost(FitRow row) =>
            _matcher.MatchNear(i => part.Turns(row, i, _matcher.Channels[i]) - none.Turns(row, i, _matcher.Channels[i]), value: 0).Cost;
        return Math.Sqrt(_log.HeldOut.Average(Cost) / (_matcher.Channels.Length - 1));
    }

    private bool IsWorthNaming(double size, double noise) => size * size > NamedShare * noise * noise && size > NamedOfBound * _bound;

    /// <summary>How far one unit of a term pulls two readings apart: in the value's unit, and as a share of their two bounds.</summary>
    private (double Apart, double OfBound) Worst(Func<int, double> turns)
    {
        double Shift(int i) => _errors.Directions[i] * turns(i) * _matcher.Channels[i].Period;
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
        const string Left = "That cannot be corrected, so the offsets are centred within it, and Sigma counts it as noise.";
        double speed = _log.Motion.RmsSpeed * _matcher.Channels[_log.Finest].Period;
        double[] directions = [.. _log.HeldOut.Select(row => (double)row.Place.Direction)];
        double[] speeds = [.. _log.HeldOut.Select(row => row.Place.Speed)];
        if (Vectors.Dot(directions, speeds) > Alike * Vectors.Length(directions) * Vectors.Length(speeds))
        {
            (double apart, double ofBound) = Worst(i => _errors.Of(i, Terms.Backlash) + _errors.Of(i, Terms.Delay));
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
            (double apart, double ofBound) = Worst(i => _errors.Of(i, Terms.Backlash));
            yield return Invariant(
                $"The misfit follows the direction of motion: backlash of {2 * apart:G2} takes {100 * ofBound:0}% of the bound. {Left}"
            );
        }

        if (IsWorthNaming(Size(term => term == Terms.Delay), _noise))
        {
            (double apart, double ofBound) = Worst(i => _errors.Of(i, Terms.Delay));
            yield return Invariant(
                $"The misfit follows the speed: a delay of {apart / speed:G2} rows between the readings takes {100 * ofBound:0}% of the bound at the RMS speed. {Left}"
            );
        }
    }

    /// <summary>Over a part of the disc's turn, runout makes the readings drift apart steadily, and so does a wrong ratio.</summary>
    private IEnumerable<string> Runout(FitScope scope, SeenRange seen)
    {
        ErrorModel with = scope.WithRunout
            ? _errors
            : new Refinement(_matcher).Run(_errors, new Shape { HasRunout = true }, _log.Fitted, RunoutSteps);
        double left = NoiseEstimate.Sigma(_matcher.Match(with, _log.HeldOut), _matcher.Channels.Length);
        if (!_log.AllowsRipple || !IsWorthNaming(Size(term => term is >= Terms.Runout and < Terms.Backlash, with), left))
        {
            yield break;
        }

        if (seen.Length < Links.NearlyAll * _matcher.Model.Scheme.Period.GetValueOrDefault().ToDouble())
        {
            yield return "The readings drift apart over the part that was seen. A wrong ratio of the periods and runout look alike there, "
                + "so check the periods, or log the whole range.";
        }
        else if (!scope.WithRunout)
        {
            yield return Invariant(
                $"The misfit repeats with each turn of the disc, as runout does. Fitting that too, with --runout or FitWithRunout, takes Sigma from {_noise:G2} to {left:G2}."
            );
        }
    }
}
