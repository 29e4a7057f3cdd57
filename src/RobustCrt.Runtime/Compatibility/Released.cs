using RobustCrt.Estimating;
#if !REFERENCE_ASSEMBLY
using System.ComponentModel;
using RobustCrt.Engines;

// Only the code that 0.2.0 generated calls these, in programs that have not been compiled again.
namespace RobustCrt.CompilerServices;

/// <summary>The tracker of 0.2.0.</summary>
/// <param name="estimator">The declaration.</param>
/// <param name="step">The standard deviation of the value's change between samples.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Histories(Estimator estimator, double step)
{
    private readonly Tracking _tracking = new(estimator.Planned, step);

    /// <inheritdoc cref="Tracking.Value"/>
    public double Value => _tracking.Value;

    /// <inheritdoc cref="Tracking.Margin"/>
    public double Margin => _tracking.Margin;

    /// <inheritdoc cref="Tracking.Reset"/>
    public void Reset() => _tracking.Reset();

    /// <summary>Takes the sample in <see cref="Estimator.Readings"/>, under a guess unless that is NaN.</summary>
    public void Update(double guess, double spread)
    {
        for (int i = 0; i < estimator.Planned.Count; i++)
        {
            _tracking.Set(i, Estimator.Readings[i]);
        }

        bool isValid = estimator.Find(guess, spread, wanted: 1, out Candidate<double>[] found) > 0;
        _tracking.Update(
            found[0].Value,
            isValid ? ReconstructionStatus.Ok : ReconstructionStatus.InvalidInput,
            found[0].Value,
            guess,
            spread
        );
    }
}

/// <summary>The frame of 0.2.0.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
/// <param name="estimator">The declaration.</param>
/// <param name="length">The number of pixels.</param>
/// <param name="width">The pixels in a row.</param>
/// <param name="options">How to decode them.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Frame<T>(Estimator estimator, int length, int width, FrameOptions options) : IDisposable
    where T : struct
{
    [ThreadStatic]
    private static Buffer<T> _readings,
        _results;

    [ThreadStatic]
    private static Buffer<double> _values;

    [ThreadStatic]
    private static Buffer<float> _support;

    private readonly PixelColumns<double> _pixels = new(estimator.Planned, length, width, options);

    /// <summary>The columns, one after another.</summary>
    public T[] Readings { get; } = _readings.AtLeast(estimator.Planned.Count * length);

    /// <summary>The values, and after them each pixel's support.</summary>
    public T[] Results { get; } = _results.AtLeast(2 * length);

    /// <summary>Finds the results, with the support if it is wanted.</summary>
    public void Resolve(bool withSupport)
    {
        double[] copies = _pixels.RoomForCopies();
        double[] values = _values.AtLeast(length + 1);
        float[] support = _support.AtLeast(length + 1);
        for (int pixel = 0; pixel < length; pixel++)
        {
            for (int i = 0; i < estimator.Planned.Count; i++)
            {
                Estimator.Readings[i] = copies[i * length + pixel] = Scalars.ToDouble(Readings[i * length + pixel]);
            }

            values[pixel] = estimator.Near(double.NaN, 1);
        }

        _pixels.Mend(ref values[0], hasNoise: false, ref support[0], copies);
        if (withSupport)
        {
            _pixels.CountSupport(ref values[0], ref support[0]);
        }

        for (int pixel = 0; pixel < length; pixel++)
        {
            Results[pixel] = estimator.Planned.Finish<T>(values[pixel]);
            Results[length + pixel] = Scalars.FromDouble<T>(support[pixel]);
        }
    }

    /// <summary>Does nothing.</summary>
    public void Dispose() { }
}
#endif
