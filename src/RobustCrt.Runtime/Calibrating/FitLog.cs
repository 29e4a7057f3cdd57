using RobustCrt.Declarations;
using RobustCrt.Plans;
using RobustCrt.Setups;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>The rows that a fit uses, drawn from a log of any length.</summary>
internal sealed class FitLog
{
    /// <summary>With fewer, the half that is fitted has under four rows for each term of ripple.</summary>
    public const int FewestForRipple = 200;

    /// <summary>With fewer, noise can look like a fit, unless the values are known.</summary>
    private const int FewestUnknown = 50;

    /// <summary>Half of these fix each term to a fortieth of the noise, and more would only take longer.</summary>
    private const int MostRows = 6000;

    private const int MostKnown = 2000;

    /// <summary>The parts of a turn in which rows are counted. A device at rest fills one or two.</summary>
    private const int Bins = 64;

    /// <summary>A sweep puts no more than this many times the usual number in a bin, and a few more by chance.</summary>
    private const int Crowded = 3;

    private readonly double[][] _columns;
    private readonly double[]? _known;

    /// <param name="plan">The declaration.</param>
    /// <param name="columns">Each reading in turns, with NaN where it is missing.</param>
    /// <param name="known">The true values, with NaN where there is none.</param>
    /// <param name="moving">Those raw rows that the device has moved to reach.</param>
    public FitLog(Plan plan, double[][] columns, double[]? known, LogRow[] moving)
    {
        RealChannel[] channels = RealChannel.Of(plan.Scheme);
        _columns = columns;
        _known = known;
        Finest = Enumerable.Range(0, channels.Length).OrderBy(i => channels[i].Period).First();
        int[] usable = [.. Enumerable.Range(0, columns[0].Length).Where(IsWhole)];
        AllKnown = [.. usable.Where(row => known is not null && RealChannel.IsFinite(known[row]))];
        if (usable.Length < FewestUnknown && AllKnown.Length == 0)
        {
            throw new CalibrationException(
                Invariant($"The log has {usable.Length} usable rows. A fit needs {FewestUnknown}, or one with a known value.")
            );
        }

        IsAllKnown = AllKnown.Length == usable.Length;
        Jumps = new LogJumps(plan, moving);
        Motion = new Motion(columns, [.. channels.Select(channel => channel.Period)], Finest);
        int[] drawn = [.. Uncrowded(Shuffled(usable)).Take(MostRows)];
        FitRow[] rows = [.. drawn.Select(Row)];
        Known = [.. Uncrowded(Shuffled([.. AllKnown])).Take(MostKnown).Select(Row)];
        AllowsRipple = rows.Length >= FewestForRipple;
        Fitted = AllowsRipple ? [.. rows.Take(rows.Length / 2)] : rows;
        HeldOut = AllowsRipple ? [.. rows.Skip(rows.Length / 2)] : rows;
        Runs = [.. rows.Where(row => row.Place.Run > 0).GroupBy(row => row.Place.Run).Select(run => run.ToArray())];
        All = [.. rows, .. Known];
    }

    /// <summary>The reading with the shortest period.</summary>
    public int Finest { get; }

    public Motion Motion { get; }

    public LogJumps Jumps { get; }

    public bool AllowsRipple { get; }

    /// <summary>Whether every usable row has its true value.</summary>
    public bool IsAllKnown { get; }

    public FitRow[] Fitted { get; }

    /// <summary>Rows that only test a fit. A short log has none to spare, and these are then the fitted ones.</summary>
    public FitRow[] HeldOut { get; }

    /// <summary>Some of the rows that have their true values.</summary>
    public FitRow[] Known { get; }

    /// <summary>The numbers of all such rows.</summary>
    public int[] AllKnown { get; }

    /// <summary>The fitted and held-out rows, by the stretch of the path that they are on. None where the log has no order.</summary>
    public FitRow[][] Runs { get; }

    /// <summary>Every row that has been drawn.</summary>
    public FitRow[] All { get; }

    public double Turns(int reading, int row) => _columns[reading][row];

    public double KnownAt(int row) => _known is not null && RealChannel.IsFinite(_known[row]) ? _known[row] : double.NaN;

    /// <summary>At random, since every k-th row might beat with a period, but the same for the same log.</summary>
    private static int[] Shuffled(int[] rows)
    {
        var random = new Random(1);
        for (int k = 0; k < rows.Length; k++)
        {
            int other = random.Next(k, rows.Length);
            (rows[k], rows[other]) = (rows[other], rows[k]);
        }

        return rows;
    }

    private bool IsWhole(int row)
    {
        foreach (double[] column in _columns)
        {
            if (double.IsNaN(column[row]))
            {
                return false;
            }
        }

        return true;
    }

    private FitRow Row(int row) => new([.. _columns.Select(column => column[row])], KnownAt(row), Motion[row]);

    /// <summary>Leaves out most of the rows of a long rest.</summary>
    private IEnumerable<int> Uncrowded(int[] rows)
    {
        int BinOf(int row) => (int)((_columns[Finest][row] + 0.5) * Bins) % Bins;

        int[] counts = new int[Bins];
        Array.ForEach(rows, row => counts[BinOf(row)]++);
        double usual = Matcher.Median(counts.Where(count => count > 0).Select(count => (double)count).DefaultIfEmpty());
        int[] taken = new int[Bins];
        return rows.Where(row => taken[BinOf(row)]++ < Crowded * (usual + Crowded));
    }
}
