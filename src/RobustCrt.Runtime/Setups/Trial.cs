using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Setups;

/// <summary>The one test of a set-up: the log's course must run in its ratios, fit its range and keep step with the known values.</summary>
internal sealed class Trial(LogRow[] rows)
{
    /// <summary>A misfit passes up to <see cref="Margin"/> times that of a free fit, plus this many turns for logs with hardly any noise.</summary>
    public const double Slack = 0.002;

    private const double Margin = 1.5;

    /// <summary>Two known values leave a free fit no misfit at all, so this many turns are allowed for their ripple and backlash.</summary>
    private const double KnownSlack = 0.05;

    private readonly Dictionary<EquatableArray<double>, Course> _courses = [];

    /// <summary>The turns of each reading in one unit of the value.</summary>
    public static double[] Direction(Scheme scheme) =>
        [.. RealChannel.Of(scheme).Select(channel => Math.Sign(channel.FullScale) / channel.Period)];

    public Course CourseOf(Scheme scheme)
    {
        double[] fullScales = [.. RealChannel.Of(scheme).Select(channel => Math.Abs(channel.FullScale))];
        var key = new EquatableArray<double>(fullScales);
        return _courses.TryGetValue(key, out Course? course) ? course : _courses[key] = new Course(rows, fullScales);
    }

    public bool Passes(Scheme scheme) => HasRatios(scheme) && FitsRange(scheme) && FollowsKnown(scheme);

    public double Misfit(Scheme scheme) => CourseOf(scheme).Misfit(Direction(scheme));

    public bool HasRatios(Scheme scheme)
    {
        Course course = CourseOf(scheme);
        if (!course.IsSeen)
        {
            return false;
        }

        double unseenRipple = Links.StrongRipple * Math.Max(0, 1 - Enumerable.Range(0, scheme.Count).Min(course.Sweep));
        return Misfit(scheme) <= Margin * course.Misfit(course.Line) + Slack + unseenRipple;
    }

    /// <summary>A value that is past an end by less than half the shortest period still counts as right.</summary>
    public bool FitsRange(Scheme scheme) =>
        scheme.IsCircle || Travel(scheme) <= scheme.Extent.ToDouble() + scheme.ShortestPeriod.ToDouble() / 2;

    /// <summary>The longest way that the value covers in one run.</summary>
    public double Travel(Scheme scheme)
    {
        Func<Waypoint, double> place = Place(scheme);
        return CourseOf(scheme).Runs.Select(run => run.Max(place) - run.Min(place)).DefaultIfEmpty().Max();
    }

    private static Func<Waypoint, double> Place(Scheme scheme)
    {
        double[] direction = Direction(scheme);
        return point => Vectors.Dot(point.Turns, direction) / Vectors.SquaredLength(direction);
    }

    /// <summary>Compares the misses of the known values with those that are left once their scale is free too.</summary>
    private bool FollowsKnown(Scheme scheme)
    {
        (double Place, double Miss)[] all = [.. CourseOf(scheme).Runs.SelectMany(run => CentredMisses(run, scheme))];
        double spread = all.Sum(each => each.Place * each.Place);
        if (spread == 0)
        {
            return true;
        }

        double slope = all.Sum(each => each.Place * each.Miss) / spread;
        double Left(double tilt) => Math.Sqrt(all.Average(each => Math.Pow(each.Miss - tilt * each.Place, 2)));
        return Left(0) <= Margin * Left(slope) + KnownSlack * scheme.ShortestPeriod.ToDouble();
    }

    private static IEnumerable<(double Place, double Miss)> CentredMisses(Waypoint[] run, Scheme scheme)
    {
        Func<Waypoint, double> place = Place(scheme);
        (double Place, double Miss)[] rows =
        [
            .. run.Where(point => !double.IsNaN(point.Known)).Select(point => (place(point), point.Known - place(point))),
        ];

        // Known values wrap round a circle, and the course does not.
        double circle = scheme.Extent.ToDouble();
        for (int k = 1; scheme.IsCircle && k < rows.Length; k++)
        {
            rows[k].Miss = rows[k - 1].Miss + circle * RealChannel.Wrap((rows[k].Miss - rows[k - 1].Miss) / circle);
        }

        (double meanPlace, double meanMiss) = rows.Length == 0 ? default : (rows.Average(row => row.Place), rows.Average(row => row.Miss));
        return rows.Select(row => (row.Place - meanPlace, row.Miss - meanMiss));
    }
}
