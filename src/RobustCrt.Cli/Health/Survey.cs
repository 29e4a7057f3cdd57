using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Some rows, each decoded alone.</summary>
internal sealed class Survey
{
    /// <summary>Enough to know a share to two points.</summary>
    private const int NoiseRows = 2000;

    /// <summary>The share of the rows, from the best fitting, that the size of the noise is taken from. The rest may be wild.</summary>
    private const double Tame = 0.9;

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

    public double Scatter => ScatterOf(Results.Select(result => result.Residual / result.Row.Noise));

    /// <summary>A figure that grows in proportion to the noise, and unlike a median has no steps for integers.</summary>
    public static double ScatterOf(IEnumerable<double> residuals)
    {
        double[] squares = [.. residuals.Select(residual => residual * residual).Order()];
        return Math.Sqrt(squares.Take((int)(Tame * squares.Length)).DefaultIfEmpty().Average());
    }

    /// <summary>What readings that have nothing to do with each other would get.</summary>
    public static Survey OfNoise(Plan plan) => Simulated(plan, (channel, _, random) => channel.FullScale * random.NextDouble());

    /// <summary>What readings with Gaussian errors would get.</summary>
    public static Survey OfSigma(Plan plan, double sigma) =>
        Simulated(plan, (channel, value, random) =>
            channel.Offset + value / channel.Period % 1 * channel.FullScale + sigma * channel.Noise * Draws.Gaussian(random)
        );

    public object ToJson() =>
        new
        {
            OkShare = Shares.Ok,
            RecoveredShare = Shares.Recovered,
            MedianResidual,
        };

    private static Survey Simulated(Plan plan, Func<RealChannel, double, Random, double> reading)
    {
        var random = new Random(1);
        RealChannel[] channels = RealChannel.Of(plan.Scheme);
        SampledRow Draw(int index)
        {
            double value = double.Lerp(plan.Scheme.Min.ToDouble(), plan.Scheme.Max.ToDouble(), (double)index / NoiseRows);
            return new(index, [.. channels.Select(channel => reading(channel, value, random))]);
        }

        return new Survey(new Device(plan), Enumerable.Range(0, NoiseRows).Select(Draw));
    }

    public static Numeral NumeralOf(double reading) =>
        !double.IsFinite(reading) ? Numeral.Failed(Fault.Empty) : new(reading, (Int128)Math.Round(reading));

    internal sealed record Result(SampledRow Row, double Value, ReconstructionStatus Status, double Residual, double[] Misfits);
}
