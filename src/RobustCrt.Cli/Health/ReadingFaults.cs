using RobustCrt.Declarations;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>What can be seen to be wrong with a reading from its own column.</summary>
internal static class ReadingFaults
{
    /// <summary>Noise alone does not spread a reading over this share of its period.</summary>
    private const double Moving = 0.1;

    /// <summary>A converter with one bit less than declared uses half, and a little may be noise.</summary>
    private const double SmallPart = 0.55;

    /// <summary>Nothing counts to this many and then uses only the first few counts, with fractions.</summary>
    private const double ManyCounts = 60;

    /// <summary>What drivers write for no reading: −1, the ends of the integer types, and runs of nines.</summary>
    private static readonly double[] Sentinels =
    [
        -1,
        -999,
        -9999,
        short.MinValue,
        short.MaxValue,
        ushort.MaxValue,
        int.MinValue,
        int.MaxValue,
        uint.MaxValue,
    ];

    /// <param name="plan">The declaration.</param>
    /// <param name="sample">The log.</param>
    /// <param name="isHealthy">Whether the readings agree. If so, one that stays in a small part of its scale is just moving little.</param>
    public static IEnumerable<string> Of(Plan plan, LogSample sample, bool isHealthy)
    {
        if (sample.Rows.Count < Verdict.FewestRows)
        {
            return [];
        }

        RealChannel[] channels = RealChannel.Of(plan.Scheme);
        double[][] columns = [.. channels.Select((_, i) => sample.Rows.Select(row => row.Readings[i]).Where(double.IsFinite).ToArray())];
        double travel = columns
            .Zip(channels, (column, channel) =>
                column.Length > 0 && Movement(column, channel) is var turns and > Moving ? turns * channel.Period : 0
            )
            .Max();
        string? Fault(RealChannel channel, int i)
        {
            if (columns[i].Length < Verdict.FewestRows)
            {
                return null;
            }

            bool shouldMove = travel > Moving * channel.Period || (travel > 0 && !isHealthy);
            return (shouldMove ? Stuck(columns[i]) : null)
                ?? WholeTurns(columns[i], channel)
                ?? Sentinel(columns[i], channel)
                ?? SmallScale(columns[i], channel, isHealthy);
        }

        return channels.Select((channel, i) => Fault(channel, i) is { } fault ? $"'{sample.Names[i]}' {fault}" : null).OfType<string>();
    }

    /// <summary>The share of its period that a reading covers: all but its widest gap.</summary>
    private static double Movement(double[] column, RealChannel channel)
    {
        double[] turns = [.. column.Select(reading => RealChannel.Wrap(channel.Turns(reading))).Order()];
        return 1 - turns.Zip([.. turns[1..], turns[0] + 1], (one, next) => next - one).Max();
    }

    private static string? Stuck(double[] column) =>
        RealChannel.StuckAt(column) is { } value ? $"is stuck at {value} while another reading moves." : null;

    /// <summary>Counts that are declared as turns all decode to zero, and agree perfectly.</summary>
    private static string? WholeTurns(double[] column, RealChannel channel) =>
        column.All(reading => reading % channel.FullScale == 0) && column.Distinct().Count() > 2
            ? $"has only multiples of its full scale, {channel.FullScale:G6}, which are all one phase. Check --full-scale."
            : null;

    private static string? Sentinel(double[] column, RealChannel channel)
    {
        double[] usual = [.. column.Where(reading => !Sentinels.Contains(reading)).DefaultIfEmpty()];
        double low = Math.Min(0, usual.Min());
        double high = Math.Max(Math.Abs(channel.FullScale), usual.Max());
        bool IsSentinel(double reading) => reading < low || reading > high;

        // A signed reading at rest may touch −1 by noise.
        bool isAtRest = usual.Max() - usual.Min() < Moving * Math.Abs(channel.FullScale) && usual.Min() <= 1;
        double[] found = [.. column.Where(reading => IsSentinel(reading) && !(isAtRest && reading == -1))];
        string values = string.Join(" or ", found.Distinct().Order());
        return found.Length == 0
            ? null
            : $"is {values} on {(double)found.Length / column.Length:0.##%} of the rows, which may mean no reading. Empty those cells.";
    }

    private static string? SmallScale(double[] column, RealChannel channel, bool isHealthy)
    {
        double fullScale = Math.Abs(channel.FullScale);
        double low = column.Min();
        double high = column.Max();
        double extent = high - low;
        bool startsAtZero = Math.Abs(low) < Moving * extent || Math.Abs(low + high) < Moving * extent;

        // Turns or radians declared as counts all decode to about zero, and agree perfectly.
        bool isOneAngle = new[] { 1, 2 * Math.PI }.Any(turn => extent <= turn && extent > (1 - Moving) * turn);
        bool isAngle = isOneAngle && fullScale >= ManyCounts && !column.All(double.IsInteger);
        bool isSmall = startsAtZero && extent < SmallPart * fullScale && (isAngle || !isHealthy);
        return isSmall ? $"runs only from {low:G4} to {high:G4}, of a full scale of {fullScale:G6}. Check --full-scale." : null;
    }
}
