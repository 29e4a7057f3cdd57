using System.ComponentModel;
using RobustCrt.Estimating;

namespace RobustCrt.CompilerServices;

/// <summary>Decodes under a guess: by rounding to it wherever that is sure to be best, and otherwise by a search. Threads can share it.</summary>
/// <param name="model">The declaration.</param>
/// <param name="plan">Plans the search, which a program whose guesses are close never needs.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Guesser(NoiseModel model, Func<Estimator> plan)
{
    /// <summary>The search.</summary>
    public Estimator Estimator => field ??= plan();

    internal NoiseModel Model => model;

    /// <summary>The value of the folding of least cost for <see cref="Estimator.Readings"/>.</summary>
    /// <param name="guess">NaN for none.</param>
    /// <param name="spread">The guess's standard deviation.</param>
    public double Near(double guess, double spread)
    {
        Sample sample = model.Sample;
        double[] readings = Estimator.Readings;
        for (int i = 0; i < model.Count; i++)
        {
            sample.Set(i, readings[i]);
        }

        double close = sample.TryNear(guess, spread);
        return double.IsNaN(close) ? Estimator.Near(guess, spread) : close;
    }
}
