using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt.Setups;

/// <summary>What one reading's own numbers show, with no trial of a set-up.</summary>
internal sealed class ColumnFaults(Scheme scheme, LogRow[] rows, IReadOnlyList<string> names)
{
    /// <summary>Noise alone does not spread a reading over this share of its period.</summary>
    private const double Moving = 0.1;

    /// <summary>A reading is stuck if this share of its numbers are the same. The rest may be glitches.</summary>
    private const double StuckShare = 0.95;

    /// <summary>A reading that wraps fills at least this share of its full scale, even if its steps are long.</summary>
    private const double Filled = 0.85;

    /// <summary>Noise may carry a reading that was not reduced this far past its full scale.</summary>
    private const double Overfilled = 1.03;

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

    /// <summary>Turns, radians, degrees and converters of up to 32 bits.</summary>
    private static readonly double[] UsualScales = [2 * Math.PI, 360, .. Enumerable.Range(0, 33).Select(bits => Math.Pow(2, bits))];

    private readonly RealChannel[] _channels = RealChannel.Of(scheme);
    private readonly double[][] _columns =
    [
        .. scheme.Channels.Select((_, i) => rows.Select(row => row.Readings[i]).Where(RealChannel.IsFinite).ToArray()),
    ];

    private double?[]? _ownScales;

    /// <param name="isSound">Whether the readings agree. If so, a coarse reading may rightly stand still while a fine one moves.</param>
    public IEnumerable<SetupFinding> Stuck(bool isSound)
    {
        double travel = _channels.Select((channel, i) => Movement(i) is var turns and > Moving ? turns * channel.Period : 0).Max();
        return Find(SetupFindingKind.StuckReading, (column, channel) =>
        {
            double middle = Calibrating.Matcher.Median(column);
            bool shouldMove = travel > Moving * channel.Period || (travel > 0 && !isSound);
            return shouldMove && column.Count(reading => reading == middle) > StuckShare * column.Length
                ? Invariant($"is stuck at {middle} while another reading moves.")
                : null;
        });
    }

    public IEnumerable<SetupFinding> Placeholders() => Find(SetupFindingKind.Placeholder, Placeholder);

    /// <summary>Counts that are declared as turns all decode to zero, and agree perfectly.</summary>
    public IEnumerable<SetupFinding> WholeTurns() =>
        Find(SetupFindingKind.FullScale, (column, channel) =>
            column.All(reading => reading % channel.FullScale == 0) && column.Distinct().Count() > 2
                ? Invariant(
                    $"has only multiples of its full scale, {channel.FullScale:G6}, which are all one phase. Check that full scale."
                )
                : null
        );

    /// <summary>The full scale at which a reading's numbers wrap. It is null if they never do, since the reading may be counting on.</summary>
    public double? OwnScale(int reading) => (_ownScales ??= [.. _channels.Select((_, i) => FindScale(i))])[reading];

    private double? FindScale(int reading)
    {
        double[] column = [.. _columns[reading].Where(number => !Sentinels.Contains(number)).DefaultIfEmpty()];
        double span = column.Max() - column.Min();
        bool wraps = column.Zip(column.Skip(1), (one, next) => Math.Abs(next - one)).Any(step => step > span / 2);
        IEnumerable<double> scales = UsualScales.Prepend(Math.Abs(_channels[reading].FullScale));
        return scales.Cast<double?>().FirstOrDefault(scale => wraps && span >= Filled * scale && span <= Overfilled * scale);
    }

    private static string? Placeholder(double[] column, RealChannel channel)
    {
        double[] usual = [.. column.Where(reading => !Sentinels.Contains(reading)).DefaultIfEmpty()];
        double low = Math.Min(0, usual.Min());
        double high = Math.Max(Math.Abs(channel.FullScale), usual.Max());

        // A signed reading at rest may touch −1 by noise, and a converter may reach its own greatest count.
        bool isAtRest = usual.Max() - usual.Min() < Moving * Math.Abs(channel.FullScale) && usual.Min() <= 1;
        bool IsPlaceholder(double reading) => (reading < low && !(isAtRest && reading == -1)) || reading > Overfilled * high;
        string[] found = [.. column.Where(IsPlaceholder).Distinct().OrderBy(number => number).Select(number => Invariant($"{number}"))];
        return found.Length == 0
            ? null
            : $"is {string.Join(" or ", found)} on some rows, which may mean no reading. Mark those readings as missing.";
    }

    private IEnumerable<SetupFinding> Find(SetupFindingKind kind, Func<double[], RealChannel, string?> fault) =>
        _columns
            .Select(
                (column, i) =>
                    column.Length >= MovingRows.FewestRows && fault(column, _channels[i]) is { } text
                        ? new SetupFinding(kind, $"{names[i]} {text}", [])
                        : null
            )
            .OfType<SetupFinding>();

    /// <summary>The share of its period that a reading covers, which is all but its widest gap.</summary>
    private double Movement(int reading)
    {
        double[] turns =
        [
            .. _columns[reading]
                .DefaultIfEmpty()
                .Select(number => RealChannel.Wrap(_channels[reading].Turns(number)))
                .OrderBy(each => each),
        ];
        return 1 - turns.Zip(turns.Skip(1).Append(turns[0] + 1), (one, next) => next - one).Max();
    }
}
