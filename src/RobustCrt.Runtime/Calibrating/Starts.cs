using System.Numerics;
using RobustCrt.Aids;
using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>First estimates of a device's errors, each from another kind of evidence. The value's zero may still be anywhere in them.</summary>
internal sealed class Starts
{
    /// <summary>Even with half of the rows wild, one of this many is sound and quiet.</summary>
    private const int Anchors = 12;

    /// <summary>Enough for a median that tells a fit from noise.</summary>
    private const int TrialRows = 60;

    /// <summary>Each step takes most of what is left.</summary>
    private const int Steps = 3;

    /// <summary>A direction is settled once the other one leaves this many times the variance.</summary>
    private const double Decisive = 4;

    /// <summary>A variance of phase, in square radians, that exact readings would not leave: that of a hundredth of a turn.</summary>
    private const double LeastVariance = 0.004;

    /// <summary>A gamma of 2.2 gives three phase steps a third harmonic of about this many turns.</summary>
    private const double GammaRipple = 0.035;

    private readonly Matcher _declared;
    private readonly Matcher _wide;
    private readonly Model _range;
    private readonly FitLog _log;
    private readonly bool _withRipple;

    public Starts(Matcher declared, FitLog log, bool withRipple)
    {
        _declared = declared;
        _range = declared.Model;
        _wide = _range.IsCircle ? declared : declared.Over(-_range.Length, 2 * _range.Length);
        _log = log;
        _withRipple = withRipple;
    }

    private ErrorModel NoErrors => ErrorModel.None(_range.Count);

    /// <summary>From the declaration as it stands.</summary>
    public ErrorModel FromDeclaration() => Fit(_declared, NoErrors, _log.Fitted, values: null);

    /// <summary>From the declaration with a projector's ripple, which can be too large to find from none.</summary>
    public ErrorModel FromGamma()
    {
        const int ThirdCosine = Terms.Ripple + 4;
        ErrorModel Rippled(int eighth) =>
            NoErrors.With(
                (_, term) =>
                    term switch
                    {
                        ThirdCosine => GammaRipple * Math.Cos(eighth * Math.PI / 4),
                        ThirdCosine + 1 => GammaRipple * Math.Sin(eighth * Math.PI / 4),
                        _ => 0,
                    }
            );

        return Fit(_declared, Likeliest(_declared, Enumerable.Range(0, 8).Select(Rippled)), _log.Fitted, values: null);
    }

    /// <summary>From the known values. It is null if there are none, or if they leave a direction open and that may not be assumed.</summary>
    public ErrorModel? FromKnown(bool mayAssume = false) => FromValues(_log.Known, [.. _log.Known.Select(row => row.Known)], mayAssume);

    /// <summary>From the stretch of the log that goes furthest. Null unless it settles every direction.</summary>
    public ErrorModel? FromPath()
    {
        FitRow[] run = _log.Runs.OrderBy(rows => rows.Max(row => row.Place.Turns) - rows.Min(row => row.Place.Turns)).LastOrDefault() ?? [];
        double[] values = [.. run.Select(row => (row.Place.Turns - run[0].Place.Turns) * _range.Periods[_log.Finest])];
        return FromValues(run, values) is { } errors
            ? Placed(
                errors.Directions.Sum() < 0 || (errors.Directions.Sum() == 0 && errors.Directions[0] < 0)
                    ? errors.Mirrored(_range.Channels)
                    : errors
            )
            : null;
    }

    /// <summary>
    /// From nothing. Calling some row's value zero fixes the offsets, up to that row's noise, and the other rows then decode
    /// to their distances from it. That needs no common period.
    /// </summary>
    public ErrorModel FromAnchors()
    {
        // Reversing every reading only mirrors the value, so of each such pair the one with fewer reversals is tried.
        IEnumerable<ErrorModel> Anchored(int pattern)
        {
            int[] directions = [.. Enumerable.Range(0, _range.Count).Select(i => ((pattern << 1) >> i) % 2 == 0 ? 1 : -1)];
            ErrorModel bare = NoErrors with
            {
                Directions = directions.Sum() >= 0 ? directions : [.. directions.Select(direction => -direction)],
            };
            return _log
                .Fitted.Take(Anchors)
                .Select(anchor => bare.WithOffsets(i => bare.Directions[i] * bare.Turns(anchor, i, _range.Channels[i])));
        }

        ErrorModel start = Likeliest(_wide, Enumerable.Range(0, 1 << (_range.Count - 1)).SelectMany(Anchored));
        return Placed(Fit(_wide, start, _log.Fitted, values: null));
    }

    private ErrorModel Likeliest(Matcher matcher, IEnumerable<ErrorModel> starts)
    {
        FitRow[] trial = [.. _log.HeldOut.Take(TrialRows)];
        return starts.OrderBy(start => Matcher.Median(matcher.Match(start, trial).Select(match => match.Cost))).First();
    }

    /// <summary>Each reading's error against the values is nearly constant in its right direction, and turns with the value in the other.</summary>
    private ErrorModel? FromValues(FitRow[] rows, double[] values, bool mayAssume = false)
    {
        int[] directions = new int[_range.Count];
        double[] offsets = new double[_range.Count];
        for (int i = 0; i < _range.Count && rows.Length > 0; i++)
        {
            RealChannel channel = _range.Channels[i];
            Complex MeanError(int direction) =>
                rows.Select(
                        (row, k) =>
                            Complex.FromPolarCoordinates(
                                1,
                                2 * Math.PI * (row.Turns[i] - direction * channel.ReadingAt(values[k]) / channel.FullScale)
                            )
                    )
                    .Aggregate(Complex.Add) / rows.Length;

            (Complex forwards, Complex backwards) = (MeanError(1), MeanError(-1));
            double ratio = Variance(backwards) / Variance(forwards);
            directions[i] = Math.Max(ratio, 1 / ratio) < Decisive ? (mayAssume ? 1 : 0) : Math.Sign(ratio - 1);
            offsets[i] = (directions[i] > 0 ? forwards : backwards).Phase / (2 * Math.PI);
        }

        return directions.Contains(0)
            ? null
            : Fit(_declared, (NoErrors with { Directions = directions }).WithOffsets(i => offsets[i]), rows, values);
    }

    /// <summary>That of a wrapped normal distribution with some mean.</summary>
    private static double Variance(Complex mean) => LeastVariance - 2 * Math.Log(Math.Max(double.Epsilon, mean.Magnitude));

    /// <summary>From the simplest shape to the fullest, since each finds the foldings that the next needs.</summary>
    private ErrorModel Fit(Matcher matcher, ErrorModel errors, FitRow[] rows, double[]? values)
    {
        bool withRipple = _withRipple && rows.Length >= TrialRows;
        Shape[] shapes = withRipple ? [new(), new(Limits.RippleHarmonics, IsShared: true), new(Limits.RippleHarmonics)] : [new()];
        return shapes.Aggregate(errors, (sofar, shape) => new Refinement(matcher).Run(sofar, shape, rows, Steps, values));
    }

    /// <summary>Of the shifts that put the log in range, takes the one that leaves the least offsets.</summary>
    private ErrorModel Placed(ErrorModel errors)
    {
        Matcher shifts = _declared;
        if (!_range.IsCircle)
        {
            (double low, double high) = Extent([.. _wide.Match(errors, _log.Fitted).Select(match => match.Value).OrderBy(value => value)]);
            double room = Math.Max(_range.Length - (high - low), _range.Length / _log.Fitted.Length);
            shifts = _declared.Over(_range.Min - low, room);
        }

        double shift = shifts.Match(i => errors.Directions[i] * errors.Of(i, Terms.Offset)).Value;
        Model allowed = shifts.Model;
        return errors.Shifted(allowed.IsCircle ? shift : Math.Max(allowed.Min, Math.Min(allowed.Max, shift)), _range.Channels);
    }

    /// <summary>The ends of the most values that fit in the range's length. Wild rows lie outside them.</summary>
    private (double Low, double High) Extent(double[] sorted)
    {
        double[] values = _wide.Model.IsCircle ? [.. sorted, .. sorted.Select(value => value + _wide.Model.Length)] : sorted;
        (int First, int Last) best = (0, 0);
        int last = 0;
        for (int first = 0; first < sorted.Length; first++)
        {
            while (last + 1 < values.Length && values[last + 1] - values[first] <= _range.Length)
            {
                last++;
            }

            best = last - first > best.Last - best.First ? (first, last) : best;
        }

        return (values[best.First], values[best.Last]);
    }
}
