using RobustCrt.Engines;
using RobustCrt.Estimating;

namespace RobustCrt.Aids;

/// <summary>
/// A frame while its paths are followed, as semi-global matching does in stereo vision. A path runs straight across the image
/// in one of eight directions, and carries a value and its confidence. Each path proposes a folding to every pixel that it crosses.
/// </summary>
/// <typeparam name="TValue">The type of the values.</typeparam>
internal readonly unsafe struct Picture<TValue>(NoiseModel model, Column* columns, TValue* values, float* noise, int width, int height)
    where TValue : unmanaged
{
    /// <summary>The most confidence that a path has, as a cost. Eight of them cannot overrule readings that are 13 deviations sure.</summary>
    public const double MostConfidence = 20;

    /// <summary>With foldings much nearer than this, a path would lose more at the wrong pixels than it gains at the right ones.</summary>
    private const double LeastDistance = 3;

    public NoiseModel Model => model;

    /// <summary>The distance between foldings, in standard deviations, by which a path gains confidence.</summary>
    public double Distance => Math.Max(LeastDistance, model.Distance);

    /// <summary>One column for each reading.</summary>
    public Column* Columns => columns;

    /// <summary>Each pixel's own value, which is NaN where it has none. The values that the paths overrule are replaced.</summary>
    public TValue* Values => values;

    /// <summary>What Sigma is multiplied by at each pixel; or null.</summary>
    public float* Noise => noise;

    public int Width => width;

    public int Height => height;

    public int Length => width * height;

    /// <summary>What the noise multiplies a pixel's costs by. A pixel whose noise is not known has no say.</summary>
    public double Weight(int pixel) =>
        noise is null ? 1
        : float.IsNaN(noise[pixel]) ? 0
        : 1 / ((double)noise[pixel] * noise[pixel]);
}
