using RobustCrt.Calibrating;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Setups;

/// <summary>One row on a course.</summary>
/// <param name="Turns">Each reading, unwrapped along its run.</param>
/// <param name="Known">The true value, or NaN.</param>
internal readonly record struct Waypoint(double[] Turns, double Known);

/// <summary>
/// A log's readings, each unwrapped from row to row. The rows of a run lie along a line whose direction is in the ratio of the
/// frequencies. Finding that line needs only the full scales, and no offset moves it.
/// </summary>
internal sealed class Course
{
    /// <summary>A step is an edge if it leaves the line by this many times the median, which is five standard deviations.</summary>
    private const double EdgeMedians = 7.5;

    /// <summary>A run goes on after this many wild rows.</summary>
    private const int MostSkipped = 2;

    /// <summary>The line's own direction outweighs the others by far, so the power method needs few rounds.</summary>
    private const int Rounds = 20;

    private readonly int _count;
    private readonly (double[] Turns, LogRow Row)[] _rows;
    private double[][] _scatter = [];

    public Course(IEnumerable<LogRow> rows, double[] fullScales)
    {
        _count = fullScales.Length;
        _rows = [.. Moving(rows, fullScales)];
        Follow(isEdge: _ => false);
        if (IsSeen)
        {
            // The steps that were short enough give the line, and the line then shows which of them were edges.
            double[] line = Line;
            IEnumerable<double[]> steps = Runs.SelectMany(run => run.Zip(run.Skip(1), (from, to) => Step(from.Turns, to.Turns)));
            double limit = EdgeMedians * Matcher.Median(steps.Select(step => Across(step, line))) + Trial.Slack;

            // Beside a coarse reading, an edge of one whole fold leaves the line only a little.
            double ofOneFold = Math.Sqrt(1 - line.Max(part => part * part));
            Follow(isEdge: step => Across(step, line) > Math.Min(limit, ofOneFold / 2));
        }
    }

    /// <summary>The runs in which some reading goes through a whole turn.</summary>
    public Waypoint[][] Runs { get; private set; } = [];

    /// <summary>How often a row could not be reached from the one that it follows.</summary>
    public int Breaks { get; private set; }

    /// <summary>Whether enough of the rows are on such runs.</summary>
    public bool IsSeen => Runs.Sum(run => run.Length) > Aids.Links.OrderedShare * _rows.Length;

    /// <summary>Whether the rows are in no order.</summary>
    public bool IsScattered => Breaks > Aids.Links.OrderedShare * _rows.Length;

    /// <summary>Whether the readings hardly move, on these full scales.</summary>
    public bool IsStill => _rows.Count(each => each.Row.Follows) < 2;

    /// <summary>The unit vector along the line that fits best.</summary>
    public double[] Line { get; private set; } = [];

    /// <summary>The RMS distance of the rows from a line in some direction, in turns.</summary>
    public double Misfit(double[] direction)
    {
        double along = Vectors.Dot(direction, Scattered(direction)) / Vectors.SquaredLength(direction);
        return Math.Sqrt(Math.Max(0, _scatter.Select((row, i) => row[i]).Sum() - along));
    }

    /// <summary>The turns of an even sweep that spreads a reading as much as the runs do.</summary>
    public double Sweep(int reading) => Math.Sqrt(12 * _scatter[reading][reading]);

    private static double[] Step(double[] from, double[] to)
    {
        double[] step = new double[from.Length];
        for (int i = 0; i < step.Length; i++)
        {
            step[i] = RealChannel.Wrap(to[i] - from[i]);
        }

        return step;
    }

    private static double Longest(double[] step) => Math.Max(step.Max(), -step.Min());

    private static double Across(double[] step, double[] line) =>
        Math.Sqrt(Math.Max(0, Vectors.SquaredLength(step) - Math.Pow(Vectors.Dot(step, line), 2)));

    /// <summary>The whole rows that the device has moved to reach, or that bring a known value.</summary>
    private static IEnumerable<(double[], LogRow)> Moving(IEnumerable<LogRow> rows, double[] fullScales)
    {
        (double[] Turns, double Known)? last = null;
        foreach (LogRow row in rows)
        {
            last = row.Follows ? last : null;
            double[] turns = Vectors.Divide(row.Readings, fullScales);
            bool isNew =
                last is not { } before
                || Longest(Step(before.Turns, turns)) > MovingRows.Stride
                || (double.IsNaN(before.Known) && !double.IsNaN(row.Known));
            if (isNew && RealChannel.IsFinite(turns.Sum()))
            {
                yield return (turns, last is null ? row with { Follows = false } : row);
                last = (turns, row.Known);
            }
        }
    }

    private static bool HasWholeTurn(List<Waypoint> run) =>
        run[0].Turns.Where((_, i) => run.Max(point => point.Turns[i]) - run.Min(point => point.Turns[i]) >= 1).Any();

    private double[] Scattered(double[] vector) => [.. _scatter.Select(row => Vectors.Dot(row, vector))];

    private void Follow(Func<double[], bool> isEdge)
    {
        List<List<Waypoint>> runs = [];
        Breaks = 0;
        for (int k = 0; k < _rows.Length; k++)
        {
            if (runs.Count > 0 && Next(runs[runs.Count - 1], k, isEdge) is { } reached)
            {
                k = reached;
                continue;
            }

            Breaks += _rows[k].Row.Follows ? 1 : 0;
            runs.Add([new(_rows[k].Turns, _rows[k].Row.Known)]);
        }

        Runs = [.. runs.Where(HasWholeTurn).Select(run => run.ToArray())];
        FitLine();
    }

    /// <summary>Adds to a run the first row that it can reach, and gives that row's index.</summary>
    private int? Next(List<Waypoint> run, int first, Func<double[], bool> isEdge)
    {
        double[] end = run[run.Count - 1].Turns;
        for (int k = first; k <= first + MostSkipped && k < _rows.Length && _rows[k].Row.Follows; k++)
        {
            double[] step = Step(end, _rows[k].Turns);
            if (Longest(step) < Aids.Links.LongestStep && !isEdge(step))
            {
                Vectors.Subtract(step, -1, end);
                run.Add(new(step, _rows[k].Row.Known));
                return k;
            }
        }

        return null;
    }

    /// <summary>Each run has its own mean, so neither an edge nor another device's offsets tilt the line.</summary>
    private void FitLine()
    {
        _scatter = [.. Enumerable.Range(0, _count).Select(_ => new double[_count])];
        int rows = Runs.Sum(run => run.Length);
        foreach (Waypoint[] run in Runs)
        {
            double[] mean = [.. Enumerable.Range(0, _count).Select(i => run.Average(point => point.Turns[i]))];
            foreach (Waypoint point in run)
            {
                double[] apart = [.. point.Turns];
                Vectors.Subtract(apart, 1, mean);
                for (int i = 0; i < _count; i++)
                {
                    Vectors.Subtract(_scatter[i], -apart[i] / rows, apart);
                }
            }
        }

        Line = _scatter.OrderByDescending(Vectors.SquaredLength).First();
        for (int round = 0; round < Rounds; round++)
        {
            double[] longer = Scattered(Line);
            Line = [.. longer.Select(part => part / Vectors.Length(longer))];
        }
    }
}
