using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Plans;
using static System.FormattableString;
#if NET
using System.Text.Json.Serialization;
#endif

namespace RobustCrt;

/// <summary>
/// Notices a wrong set-up, such as a wrong tooth count, from rows that follow each other in time or along a line of an image.
/// Where the readings move smoothly, the values should too. It needs no true values, takes constant memory, and is for one thread at a time.
/// </summary>
#if NET
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
#endif
public sealed class JumpCheck
{
    /// <summary>Noise and ripple do not make the readings disagree on a step by this many times their usual RMS.</summary>
    private const double EdgeSteps = 5;

    /// <summary>With fewer links, a share is left to chance.</summary>
    private const int FewestLinks = 50;

    /// <summary>Runout on a part of a disc's turn can look like a ratio that is off by up to 2 bounds over the range.</summary>
    private const double WrongRatioBounds = 3;

    /// <summary>Over nearly the whole range, runout no longer looks like a slope, and any difference that matters is a wrong ratio.</summary>
    private const double WrongRatioBoundsOverAll = 0.5;

    private readonly Plan _plan;
    private readonly Reading[] _readings;
    private readonly FoldTally _tally;
    private readonly int _finest;
    private long _rows;
    private long _links;
    private long _inRun;
    private long _measuredRows;
    private double _firstTurns;
    private double _widestTurns;
    private double _squaredDisagreement;

    /// <param name="decoder">The declaration, with its calibration if the readings are raw ones.</param>
    public JumpCheck(Reconstructor decoder)
        : this((decoder ?? throw new ArgumentNullException(nameof(decoder))).Plan, decoder.Calibration) { }

    internal JumpCheck(Plan plan, Calibration? calibration)
    {
        RealChannel[] channels = RealChannel.Of(plan.Scheme);
        _plan = plan;
        _tally = new FoldTally(plan.Scheme);
        _finest = Enumerable.Range(0, channels.Length).OrderBy(i => channels[i].Period).First();
        _readings =
        [
            .. channels.Select(
                (channel, i) =>
                    new Reading(channel, calibration?.Readings[i], plan.ReadingBounds.ElementAt(i).ToDouble(), channels[_finest].Period)
            ),
        ];
    }

    /// <summary>The share of the rows whose values jump where their readings move smoothly. It is NaN if too few rows follow each other closely.</summary>
    public double JumpShare => IsOrdered ? (double)_tally.Jumped / _rows : double.NaN;

    /// <summary>Whether the measured ratio of the periods is so far from the declared one that no calibration can help.</summary>
    public bool IsRatioWrong => Ratios?.Misfit > (CoversRange ? WrongRatioBoundsOverAll : WrongRatioBounds);

    /// <summary>Says what it has measured to be wrong, or is null if nothing is. <see cref="SetupCheck"/> finds the cause and its cures.</summary>
    public string? Warning
    {
        get
        {
            string?[] sentences = [JumpShare >= Links.WarningShare ? Describe(JumpShare) : null, IsRatioWrong ? Ratios?.Describe() : null];
            return string.Join(" ", sentences.OfType<string>()) is { Length: > 0 } text ? text : null;
        }
    }

    /// <summary>Null unless some run has gone far enough to measure them.</summary>
    internal MeasuredRatios? Ratios
    {
        get
        {
            // The run that is still open counts too, without being ended.
            bool isKept = HasGoneFar;
            long rows = _measuredRows + (isKept ? _inRun : 0);
            MeasuredSlope Measure(Reading reading)
            {
                Slope slope = reading.Slope;
                slope.EndRun(_inRun, isKept);
                return new(Math.Abs(reading.DeclaredSlope + slope.Excess), slope.Error(rows), slope.Spread(rows));
            }

            return IsOrdered && rows >= FewestLinks ? new MeasuredRatios(_plan, _finest, [.. _readings.Select(Measure)]) : null;
        }
    }

    private double TurnsOfRun => _readings[_finest].Highest - _readings[_finest].Lowest;

    private bool CoversRange =>
        Math.Max(_widestTurns, TurnsOfRun) * _readings[_finest].Period >= Links.NearlyAll * _plan.Scheme.Extent.ToDouble();

    private bool IsOrdered => _links >= FewestLinks && _links >= Links.OrderedShare * _rows;

    private bool HasGoneFar =>
        _inRun > 1 && Array.Exists(_readings, static reading => reading.Highest - reading.Lowest >= Links.LeastTurns);

    /// <summary>Finds each reading's period as a multiple of the shortest declared one. They are NaN until the readings have moved through two periods.</summary>
    public double[] MeasurePeriods() => Ratios?.Periods ?? [.. _readings.Select(_ => double.NaN)];

    /// <summary>Takes the next row. A row that lacks a reading or a value is left out.</summary>
    /// <param name="readings">The row's readings, as the decoder takes them.</param>
    /// <param name="value">The value that the row was given, by its own readings, a tracker or its neighbours.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public void Add(double[] readings, double value)
    {
        if (readings?.Length != _readings.Length)
        {
            throw new ArgumentException(Invariant($"Give {_readings.Length} readings."), nameof(readings));
        }

        // The steps agree on one move if the intervals that their bounds allow have a point in common.
        (double low, double high, double longest, double sum) = (double.NegativeInfinity, double.PositiveInfinity, 0, value);
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int i = 0; i < readings.Length; i++)
        {
            ref Reading reading = ref _readings[i];
            reading.Next = readings[i] * reading.PerReading + reading.Zero;
            reading.Step = RealChannel.Wrap(reading.Next - reading.Last);
            double move = reading.Step * reading.Period;
            low = move - reading.Bound > low ? move - reading.Bound : low;
            high = move + reading.Bound < high ? move + reading.Bound : high;
            least = move < least ? move : least;
            most = move > most ? move : most;
            longest = Math.Abs(reading.Step) > longest ? Math.Abs(reading.Step) : longest;
            sum += reading.Next;
        }

        if (!RealChannel.IsFinite(sum))
        {
            return;
        }

        // A step that uses over half of the bound, and far more than is usual, is an edge that happens to land near another folding.
        double apart = most - least;
        bool isEdge = apart > high - low && apart * apart * _links > EdgeSteps * EdgeSteps * _squaredDisagreement && _links > 0;
        if (_inRun > 0 && longest < Links.LongestStep && low < high && !isEdge)
        {
            _squaredDisagreement += apart * apart;
            Link();
        }
        else
        {
            StartRun();
        }

        _rows++;
        _inRun++;
        _tally.Add(value, _firstTurns + _readings[_finest].Unwrapped);
    }

    /// <summary>Says that the next row does not follow the last one, as at the start of another line of an image.</summary>
    public void Break()
    {
        bool isKept = HasGoneFar;
        _widestTurns = Math.Max(_widestTurns, TurnsOfRun);
        _measuredRows += isKept ? _inRun : 0;
        for (int i = 0; i < _readings.Length; i++)
        {
            ref Reading reading = ref _readings[i];
            reading.Slope.EndRun(_inRun, isKept);
            reading.Unwrapped = reading.Lowest = reading.Highest = 0;
        }

        _tally.EndRun();
        _inRun = 0;
    }

    internal static string Describe(double jumpShare) =>
        Invariant($"{100 * jumpShare:0}% of the values jump where the readings move smoothly, so at least as many are wrong.");

    private void StartRun()
    {
        Break();
        _firstTurns = _readings[_finest].Next;
        for (int i = 0; i < _readings.Length; i++)
        {
            _readings[i].Last = _readings[i].Next;
        }
    }

    private void Link()
    {
        _links++;
        double finest = _readings[_finest].Unwrapped + _readings[_finest].Step;
        for (int i = 0; i < _readings.Length; i++)
        {
            ref Reading reading = ref _readings[i];
            reading.Last = reading.Next;
            double turns = reading.Unwrapped += reading.Step;
            reading.Lowest = turns < reading.Lowest ? turns : reading.Lowest;
            reading.Highest = turns > reading.Highest ? turns : reading.Highest;
            reading.Slope.Add(finest, turns - reading.DeclaredSlope * finest);
        }
    }

    /// <summary>One reading's constants, and where it is along the run, in turns. Ripple needs no correction, since it nearly cancels in a step.</summary>
    private struct Reading(RealChannel channel, ReadingCalibration? calibration, double bound, double shortestPeriod)
    {
        public readonly double PerReading = (calibration?.Direction ?? 1) / channel.FullScale;
        public readonly double Zero = -(calibration?.Direction * calibration?.Offset ?? 0) - channel.Offset / channel.FullScale;
        public readonly double Period = channel.Period;
        public readonly double Bound = bound * channel.Period / Math.Abs(channel.FullScale);
        public readonly double DeclaredSlope = shortestPeriod / channel.Period;
        public double Last,
            Next,
            Step,
            Unwrapped,
            Lowest,
            Highest;
        public Slope Slope;
    }
}
