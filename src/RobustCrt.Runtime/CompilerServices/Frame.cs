using System.ComponentModel;
using RobustCrt.Statistics;

namespace RobustCrt.CompilerServices;

/// <summary>The buffers of one call of ReconstructFrame: fill the columns, resolve it, read the results, and dispose of it.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Frame<T> : IDisposable
    where T : struct
{
    private readonly CandidateFinder _candidates;
    private readonly FrameShape _shape;
    private readonly FrameOptions _options;

    /// <param name="estimator">The declaration.</param>
    /// <param name="length">The number of pixels.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="options">How they vote.</param>
    /// <exception cref="ArgumentException">The width does not divide the length, or an option is out of range.</exception>
    public Frame(Estimator estimator, int length, int width, FrameOptions options)
    {
        _candidates = (estimator ?? throw new ArgumentNullException(nameof(estimator))).Finder;
        _shape = FrameShape.Checked(length, width, options, _candidates.Model.Count);
        _options = options;
        Readings = Buffers<T>.Rent(_candidates.Model.Count * length + FrameShape.Spare);
        Results = Buffers<T>.Rent(2 * length + FrameShape.Spare);
    }

    /// <summary>The columns, one after another. It may be longer than they are.</summary>
    public T[] Readings { get; }

    /// <summary>The values, and after them each pixel's support. It may be longer than they are.</summary>
    public T[] Results { get; }

    /// <summary>Finds each pixel's candidates, and takes the vote.</summary>
    /// <param name="withSupport">Whether the results need the support, which takes longer.</param>
    public void Resolve(bool withSupport)
    {
#if NET
        if (VectorFrame.Suits(_candidates))
        {
            VectorFrame.Resolve(_candidates.Model, (int)_candidates.Folds, _shape, _options, Readings, Results, withSupport);
            return;
        }
#endif
        ScalarFrame.Resolve(_candidates, _shape, _options, Readings, Results);
    }

    /// <summary>Returns the buffers.</summary>
    public void Dispose()
    {
        Buffers<T>.Return(Readings);
        Buffers<T>.Return(Results);
    }
}
