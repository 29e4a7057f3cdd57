using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Some rows, each decoded alone.</summary>
internal sealed class Survey
{
    /// <summary>Enough to know a share to two points.</summary>
    private const int NoiseRows = 2000;

    public Survey(Device device, IEnumerable<SampledRow> rows)
    {
        RowDecoder decoder = RowDecoder.For(device);
        Result Decode(SampledRow row)
        {
            decoder.Decode([.. row.Readings.Select(NumeralOf)]);
            DecodedRow result = decoder.Row;
            return new(row, result.Value.Real, result.Status, result.Residual, [.. result.Misfits]);
        }

        Results = [.. rows.Select(Decode)];
        Shares = Shares.Of(status => Results.Count(result => result.Status == status));
        MedianResidual = Results.Select(result => result.Residual).Order().ElementAtOrDefault(Results.Length / 2);
    }

    public Result[] Results { get; }

    public Shares Shares { get; }

    /// <summary>The usual misfit, as a share of the bound.</summary>
    public double MedianResidual { get; }

    /// <summary>What readings that have nothing to do with each other would get.</summary>
    public static Survey OfNoise(Plan plan)
    {
        var random = new Random(1);
        RealChannel[] channels = RealChannel.Of(plan.Scheme);
        SampledRow Draw(int index) => new(index, [.. channels.Select(channel => channel.FullScale * random.NextDouble())]);
        return new Survey(new Device(plan), Enumerable.Range(0, NoiseRows).Select(Draw));
    }

    public object ToJson() =>
        new
        {
            OkShare = Shares.Ok,
            RecoveredShare = Shares.Recovered,
            MedianResidual,
        };

    public static Numeral NumeralOf(double reading) =>
        !double.IsFinite(reading) ? Numeral.Failed(Fault.Empty) : new(reading, (Int128)Math.Round(reading));

    internal sealed record Result(SampledRow Row, double Value, ReconstructionStatus Status, double Residual, double[] Misfits);
}
