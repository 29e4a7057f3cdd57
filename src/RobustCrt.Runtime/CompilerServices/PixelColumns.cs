using System.ComponentModel;
using RobustCrt.Estimating;
using RobustCrt.Frames;
using static System.FormattableString;

namespace RobustCrt.CompilerServices;

/// <summary>One call of ReconstructFrame: fill the readings, decode each pixel alone, and then let the paths mend those values.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct PixelColumns<T>
    where T : unmanaged
{
    private const int MostCandidates = 8;

    /// <summary>The last vector of a row may reach this far beyond it.</summary>
    private const int PastTheEnd = 16;

    private readonly NoiseModel _model;
    private readonly FrameOptions _options;
    private readonly int _length;
    private readonly int _width;

    /// <param name="model">The declaration.</param>
    /// <param name="length">The number of pixels.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="options">How to decode them.</param>
    /// <exception cref="ArgumentException">The width does not divide the length, or an option is out of range.</exception>
    public PixelColumns(NoiseModel model, int length, int width, FrameOptions options)
    {
        if (width < 1 || length % width != 0)
        {
            throw new ArgumentException(
                Invariant($"The width must be positive and divide the length, {length}; it is {width}."),
                nameof(width)
            );
        }

        bool isValid =
            options.Window is >= 1 and <= FrameOptions.WidestWindow
            && options.Window % 2 == 1
            && options.Candidates is >= 1 and <= MostCandidates
            && options.Rounds is >= 1 and <= FrameOptions.MostRounds
            && options.Threads >= 1;
        if (!isValid)
        {
            throw new ArgumentException(
                Invariant(
                    $"The window must be odd and at most {FrameOptions.WidestWindow}, the candidates from 1 to {MostCandidates}, the rounds from 1 to {FrameOptions.MostRounds}, and the threads 1 or more."
                ),
                nameof(options)
            );
        }

        if ((long)length * model.Count > int.MaxValue / 2)
        {
            throw new ArgumentException("The frame is too large. Decode it in bands.", nameof(length));
        }

        _model = model;
        _options = options;
        _length = length;
        _width = width;
        Readings = Scratch<T, PixelColumns<T>>.Get(model.Count * length + PastTheEnd);
    }

    /// <summary>The columns, one after another. It may be longer than they are, and is this thread's until its next frame.</summary>
    public T[] Readings { get; }

    /// <summary>Throws unless each pixel's noise is positive or NaN.</summary>
    /// <param name="noise">The first of as many numbers as there are pixels.</param>
    public unsafe void CheckNoise(ref float noise)
    {
        fixed (float* first = &noise)
        {
            for (int pixel = 0; pixel < _length; pixel++)
            {
                if (first[pixel] <= 0)
                {
                    throw new ArgumentException(
                        Invariant($"The noise must be positive, and at pixel {pixel} it is {first[pixel]}."),
                        nameof(noise)
                    );
                }
            }
        }
    }

    /// <summary>Replaces the values that the neighbours overrule. Each reference is the first of as many numbers as there are pixels.</summary>
    /// <param name="values">Each pixel's own value.</param>
    /// <param name="hasNoise">Whether to read the noise.</param>
    /// <param name="noise">What Sigma is multiplied by at each pixel.</param>
    public unsafe void Mend<TValue>(ref TValue values, bool hasNoise, ref float noise)
        where TValue : unmanaged
    {
        fixed (TValue* firstValue = &values)
        fixed (float* firstNoise = &noise)
        fixed (T* readings = Readings)
        {
            if (_options is { Window: > 1, Candidates: > 1 })
            {
                Follow(readings, firstValue, hasNoise ? firstNoise : null);
            }
        }
    }

    /// <summary>Finds the share of each pixel's window that agrees with it.</summary>
    /// <param name="values">The first value.</param>
    /// <param name="support">Receives as many shares.</param>
    public unsafe void CountSupport<TValue>(ref TValue values, ref float support)
        where TValue : unmanaged
    {
        fixed (TValue* firstValue = &values)
        fixed (float* firstShare = &support)
        {
            Support.Count(Picture<T, TValue>(null, firstValue, null), _options.Window, firstShare);
        }
    }

    private unsafe Picture<TLane, TValue> Picture<TLane, TValue>(TLane* readings, TValue* values, float* noise)
        where TLane : unmanaged
        where TValue : unmanaged => new(_model, readings, values, noise, _width, _length / _width);

    private unsafe void Follow<TValue>(T* readings, TValue* values, float* noise)
        where TValue : unmanaged
    {
#if NET
        // A band of rows has to fit one array.
        const int Widest = 1 << 20;
        bool fillsVectors = System.Numerics.Vector.IsHardwareAccelerated && _model.Spares == 0 && _width <= Widest;
        if (fillsVectors && typeof(T) == typeof(float))
        {
            VectorPaths<float, TValue>.Run(Picture((float*)readings, values, noise), _options.Threads);
            return;
        }

        if (fillsVectors && typeof(T) == typeof(double))
        {
            VectorPaths<double, TValue>.Run(Picture((double*)readings, values, noise), _options.Threads);
            return;
        }
#endif
        ScalarPaths<T, TValue>.Run(Picture(readings, values, noise));
    }
}
