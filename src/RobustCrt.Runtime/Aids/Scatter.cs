using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Aids;

/// <summary>Finds the Sigma that explains some residuals, by comparing them with the residuals of simulated Gaussian errors.</summary>
/// <param name="plan">The declaration.</param>
/// <param name="residualOf">Decodes one row of readings that need no correction.</param>
internal sealed class Scatter(Plan plan, Func<double[], double> residualOf)
{
    /// <summary>Past this many bounds, residuals no longer grow with Sigma.</summary>
    public const double MostBounds = 2;

    /// <summary>Sigma is simulated at the greatest size and at its halves. Below the last, no fold goes wrong, so residuals are in proportion.</summary>
    private const int Sizes = 5;

    /// <summary>These give a scatter to about 2%.</summary>
    private const int SimulatedRows = 2000;

    /// <summary>The share of the rows, from the best fitting, that the scatter is taken from. The rest may be wild.</summary>
    private const double Tame = 0.9;

    private readonly double[] _expected = [.. Enumerable.Range(0, Sizes).Select(_ => double.NaN)];

    /// <summary>The Sigma for some residuals, which it sorts.</summary>
    public double SigmaOf(double[] residuals, int count)
    {
        double scatter = Of(residuals, count);
        (double sigmaBelow, double scatterBelow) = (0, 0);
        for (int size = 0; size < Sizes; size++)
        {
            double sigma = MostBounds * plan.ErrorBound.ToDouble() / (1 << (Sizes - 1 - size));
            double expected = _expected[size] = double.IsNaN(_expected[size]) ? Simulate(sigma) : _expected[size];
            if (scatter < expected)
            {
                return sigmaBelow + (sigma - sigmaBelow) * (scatter - scatterBelow) / (expected - scatterBelow);
            }

            (sigmaBelow, scatterBelow) = (sigma, expected);
        }

        return sigmaBelow;
    }

    /// <summary>The RMS of the tame residuals. Unlike a median, it has no steps for integers.</summary>
    private static double Of(double[] residuals, int count)
    {
        Array.Sort(residuals, 0, count);
        int tame = (int)(Tame * count);
        double squares = 0;
        for (int k = 0; k < tame; k++)
        {
            squares += residuals[k] * residuals[k];
        }

        return Math.Sqrt(squares / Math.Max(1, tame));
    }

    private double Simulate(double sigma)
    {
        var random = new Random(1);
        RealChannel[] channels = RealChannel.Of(plan.Scheme);
        (double min, double max) = (plan.Scheme.Min.ToDouble(), plan.Scheme.Max.ToDouble());
        double Residual(int row)
        {
            double value = min + (max - min) * row / SimulatedRows;
            return residualOf([
                .. channels.Select(each =>
                    each.Offset + value / each.Period % 1 * each.FullScale + sigma * each.Noise * Draws.Gaussian(random)
                ),
            ]);
        }

        return Of([.. Enumerable.Range(0, SimulatedRows).Select(Residual)], SimulatedRows);
    }
}
