using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>The noise of a frame, from the misfits of some of its pixels.</summary>
internal sealed class FrameNoise
{
    /// <summary>Each round takes the estimate most of the way, as misfits are nearly in proportion to the noise.</summary>
    private const int Rounds = 2;

    /// <summary>In bounds. Below the first, Sigma changes no choice; past the second, misfits no longer grow with it.</summary>
    private const double LeastSigma = 0.01,
        MostSigma = 2;

    /// <summary>The shares of the variance that may follow the amplitude. The rest is alike everywhere, as ripple is.</summary>
    private static readonly double[] Shares = [0, 0.1, 0.3, 0.6, 1];

    private readonly float[]? _amplitudes;
    private readonly float _usual;
    private readonly float _share;

    public FrameNoise(Device device, ImageStack stack, int[] pixels)
    {
        SampledRow[] rows = [.. pixels.Select(pixel => new SampledRow(pixel, [.. stack.Readings(pixel).Select(reading => reading.Real)]))];
        Survey.Result[] results = new Survey(device, rows).Results;
        if (stack.Amplitudes is { } amplitudes && pixels.Length > 0)
        {
            // What the misfits cost, if they fall off exponentially at the scale that fits them best.
            double Cost(double share) =>
                Math.Log(results.Average(each => each.Residual / Factor(share, _usual / amplitudes[each.Row.Index])))
                + pixels.Average(pixel => Math.Log(Factor(share, _usual / amplitudes[pixel])));

            _amplitudes = amplitudes;
            _usual = pixels.Select(pixel => amplitudes[pixel]).Order().ElementAt(pixels.Length / 2);
            _share = (float)Shares.MinBy(Cost);
        }

        Plan plan = device.Plan;
        double bound = plan.ErrorBound.ToDouble();
        double scatter = Survey.ScatterOf(results.Select(each => each.Residual / At((int)each.Row.Index)));
        Sigma = plan.Declaration.Sigma ?? bound / 4;
        for (int round = 0; round < Rounds && plan.Declaration.Sigma is null; round++)
        {
            double ratio = scatter / Math.Max(double.Epsilon, Survey.OfSigma(plan, Sigma).Scatter);
            Sigma = Math.Clamp(Sigma * ratio, LeastSigma * bound, MostSigma * bound);
        }

        IsLeast = Sigma <= LeastSigma * bound;
    }

    /// <summary>As declared, or else as estimated, at a pixel of the usual amplitude.</summary>
    public double Sigma { get; }

    public bool IsLeast { get; }

    public bool FollowsAmplitude => _share > 0;

    /// <summary>What Sigma is multiplied by at a pixel.</summary>
    public float At(int pixel) => _amplitudes is not null && FollowsAmplitude ? (float)Factor(_share, _usual / _amplitudes[pixel]) : 1;

    private static double Factor(double share, double dimness) => Math.Sqrt(1 - share + share * dimness * dimness);
}
