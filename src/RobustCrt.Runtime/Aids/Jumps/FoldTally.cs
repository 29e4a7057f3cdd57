using RobustCrt.Declarations;

namespace RobustCrt.Aids;

/// <summary>
/// Counts the rows that jump. Along a run of rows, the value less the unwrapped finest reading should stay constant. The rows
/// are grouped by that difference, to the nearest shortest period, and those outside the largest group have jumped.
/// </summary>
internal sealed class FoldTally(Scheme scheme)
{
    /// <summary>A run ends at this many groups, so that a log of any length takes constant memory. By then nearly all of it has jumped.</summary>
    private const int MostGroups = 1024;

    private readonly double _period = scheme.ShortestPeriod.ToDouble();
    private readonly double _foldsInCircle = scheme.IsCircle ? (scheme.Extent / scheme.ShortestPeriod).ToDouble() : 0;
    private readonly Dictionary<double, long> _groups = [];
    private double _group = double.NaN;
    private long _inGroup;
    private long _largest;
    private long _inRun;
    private long _inEarlierRuns;

    public long Jumped => _inEarlierRuns + _inRun - Math.Max(_largest, _inGroup);

    /// <param name="value">The row's value.</param>
    /// <param name="turns">Its finest reading, as turns from the value's zero, unwrapped along the run.</param>
    public void Add(double value, double turns)
    {
        double group = Math.Round(value / _period - turns);
        if (group != _group)
        {
            Switch(_foldsInCircle > 0 ? Math.Round(group - _foldsInCircle * Math.Floor((group + 0.5) / _foldsInCircle)) : group);
        }

        _inGroup++;
        _inRun++;
    }

    public void EndRun()
    {
        _inEarlierRuns = Jumped;
        _groups.Clear();
        _group = double.NaN;
        _inGroup = _largest = _inRun = 0;
    }

    /// <summary>The current group's count is kept outside the table, since most rows stay in the group of the row before.</summary>
    private void Switch(double group)
    {
        if (_groups.Count >= MostGroups)
        {
            EndRun();
        }

        if (_inGroup > 0 && group != _group)
        {
            _groups[_group] = _inGroup;
            _largest = Math.Max(_largest, _inGroup);
            _groups.TryGetValue(group, out _inGroup);
        }

        _group = group;
    }
}
