using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>Where a row lies on the path that a log follows. The default is on none.</summary>
/// <param name="Run">Numbers the stretches of rows that follow each other closely, from 1.</param>
/// <param name="Turns">The finest reading, unwrapped along its run.</param>
/// <param name="Direction">1 or −1 for the way that it last moved; 0 before it has, and in a log that never turns back.</param>
/// <param name="Speed">Its change for each row, over the log's RMS speed; 0 in a log that never turns back.</param>
internal readonly record struct Place(int Run, double Turns, int Direction, double Speed);

/// <summary>Follows the readings from row to row. Most logs are a motion or a scan, and then this gives the folds without decoding.</summary>
internal sealed class Motion
{
    /// <summary>Two steps of this many turns are still under one, so a wild row cannot make the path slip.</summary>
    private const double LongestStep = 0.24;

    /// <summary>A step of this many of the shortest period is nearer to a whole one than to any that a path takes.</summary>
    private const double Slip = (1 + LongestStep) / 2;

    /// <summary>A path is picked up again after this many rows that do not follow it.</summary>
    private const int MostSkipped = 2;

    /// <summary>The share of rows that follow the one before, in a log that has an order. In no order, two readings get a quarter.</summary>
    private const double OrderedShare = 0.6;

    /// <summary>Going back this many turns is a reversal, and no noise or ripple.</summary>
    private const double Reversal = 0.1;

    /// <summary>With less of its rows in one direction, a log cannot tell backlash from an offset.</summary>
    private const double LeastShareEachWay = 0.03;

    private readonly int[] _runs;
    private readonly double[] _turns;
    private readonly sbyte[] _directions;
    private readonly bool _turnsBack;

    /// <param name="columns">Each reading in turns, with NaN where it is missing.</param>
    /// <param name="periods">Their periods.</param>
    /// <param name="finest">The reading with the shortest.</param>
    public Motion(double[][] columns, double[] periods, int finest)
    {
        int length = columns[0].Length;
        _runs = new int[length];
        _turns = new double[length];
        _directions = new sbyte[length];
        IsOrdered = Unwrap(columns, periods, finest) > OrderedShare;
        FindDirections();

        int forwards = _directions.Count(direction => direction > 0);
        int backwards = _directions.Count(direction => direction < 0);
        _turnsBack = IsOrdered && Math.Min(forwards, backwards) > LeastShareEachWay * (forwards + backwards);
        RmsSpeed = Math.Sqrt(Enumerable.Range(0, length).Select(Step).Select(step => step * step).DefaultIfEmpty().Average());
    }

    public bool IsOrdered { get; }

    /// <summary>In turns of the finest reading for each row.</summary>
    public double RmsSpeed { get; }

    public Place this[int row] =>
        IsOrdered ? new(_runs[row], _turns[row], _turnsBack ? _directions[row] : 0, _turnsBack ? Step(row) / RmsSpeed : 0) : default;

    /// <summary>From the rows on both sides, so that it has none of this row's own noise.</summary>
    private double Step(int row) =>
        row > 0 && row + 1 < _runs.Length && _runs[row - 1] == _runs[row + 1] ? (_turns[row + 1] - _turns[row - 1]) / 2 : 0;

    /// <summary>Returns the share of the whole rows that follow the one before.</summary>
    private double Unwrap(double[][] columns, double[] periods, int finest)
    {
        (int last, int run, int whole, int following) = (-1, 0, 0, 0);
        for (int row = 0; row < _runs.Length; row++)
        {
            double longest = 0;
            for (int i = 0; i < columns.Length; i++)
            {
                // A short step of a coarse reading may still be a whole fold of the finest, as where a scan starts its next line.
                double step = Math.Abs(RealChannel.Wrap(columns[i][row] - columns[i][last < 0 ? row : last]));
                longest = Math.Max(longest, step * periods[i] > Slip * periods[finest] ? 1 : step);
            }

            whole += double.IsNaN(longest) ? 0 : 1;
            bool isRecent = last >= 0 && row - last <= 1 + MostSkipped;
            if (double.IsNaN(longest) || (isRecent && longest > LongestStep))
            {
                continue;
            }

            following += isRecent && last == row - 1 ? 1 : 0;
            _runs[row] = isRecent ? run : ++run;
            _turns[row] = isRecent ? _turns[last] + RealChannel.Wrap(columns[finest][row] - columns[finest][last]) : columns[finest][row];
            last = row;
        }

        return (double)following / Math.Max(1, whole);
    }

    /// <summary>The direction changes at the furthest point, once the path has come far enough back from it. At rest it stays.</summary>
    private void FindDirections()
    {
        (int run, int furthest, int direction) = (0, 0, 0);
        for (int row = 0; row < _runs.Length; row++)
        {
            if (_runs[row] == 0)
            {
                continue;
            }

            (run, furthest, direction) = _runs[row] == run ? (run, furthest, direction) : (_runs[row], row, 0);
            double beyond = _turns[row] - _turns[furthest];
            if (Math.Abs(beyond) > Reversal && direction != Math.Sign(beyond))
            {
                direction = Math.Sign(beyond);

                // A rest before this belongs to the old direction, and is where the path was still near its furthest point.
                for (int back = row; back > furthest && Math.Abs(_turns[back] - _turns[furthest]) > Reversal / 4; back--)
                {
                    _directions[back] = (sbyte)direction;
                }
            }

            furthest = direction * beyond > 0 ? row : furthest;
            _directions[row] = (sbyte)direction;
        }
    }
}
