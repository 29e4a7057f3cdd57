using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>What the steps of every reading so far have shown of some pixels. Each array has one number for each pixel.</summary>
internal readonly unsafe struct Exposure(float* leastSquares, float* faults)
{
    /// <summary>The least square of an amplitude. It starts as infinity.</summary>
    public float* LeastSquares => leastSquares;

    /// <summary>It starts as 0, and gets the bits of <see cref="LowContrast"/> and <see cref="Saturated"/>.</summary>
    public float* Faults => faults;

    /// <summary>Only the sign bit.</summary>
    public static float LowContrast => -0f;

    /// <summary>Other bits than the sign.</summary>
    public static float Saturated => 1;

    public void Start(int count)
    {
        new Span<float>(leastSquares, count).Fill(float.PositiveInfinity);
        new Span<float>(faults, count).Clear();
    }

    [MethodImpl(Pack.HotLoop)]
    public void FindAmplitudes(float* amplitudes, int count)
    {
        int k = 0;
        for (; Vector.IsHardwareAccelerated && k <= count - Pack<float>.Count; k += Pack<float>.Count)
        {
            Pack.SquareRoot(Pack.Load(leastSquares + k)).Store(amplitudes + k);
        }

        for (; k < count; k++)
        {
            amplitudes[k] = (float)Math.Sqrt(leastSquares[k]);
        }
    }

    /// <summary>Turns the least squares into masks, which are NaN for a pixel that is too dim and otherwise 0. It returns how many pixels are saturated, and whether any is masked.</summary>
    /// <param name="amplitudes">The amplitudes.</param>
    /// <param name="minAmplitude">A pixel is masked below this.</param>
    /// <param name="masksSaturated">Whether a saturated pixel is masked too.</param>
    /// <param name="count">The number of pixels.</param>
    [MethodImpl(Pack.HotLoop)]
    public (int Saturated, bool IsAnyMasked) FindMasks(float* amplitudes, float minAmplitude, bool masksSaturated, int count)
    {
        Pack<float> nan = Pack.Create(float.NaN);
        Pack<float> mostFault = Pack.Create(masksSaturated ? 0 : Saturated);
        Pack<float> saturated = Pack<float>.Zero;
        Pack<float> masks = Pack<float>.Zero;
        int k = 0;
        for (; Vector.IsHardwareAccelerated && k <= count - Pack<float>.Count; k += Pack<float>.Count)
        {
            Pack<float> fault = Pack.Load(faults + k);
            Pack<float> isLit =
                Pack.LessThanOrEqual(Pack.Create(minAmplitude), Pack.Load(amplitudes + k)) & Pack.LessThanOrEqual(fault, mostFault);
            Pack<float> mask = Pack.AndNot(nan, Pack.AndNot(isLit, Pack.IsNegative(fault)));
            mask.Store(leastSquares + k);
            masks |= mask;
            saturated += Pack.Abs(fault);
        }

        float total = Pack.Sum(saturated);
        bool isAnyMasked = float.IsNaN(Pack.Sum(masks));
        for (; k < count; k++)
        {
            bool isLit = amplitudes[k] >= minAmplitude && ((int*)faults)[k] >= 0 && !(masksSaturated && faults[k] > 0);
            leastSquares[k] = isLit ? 0 : float.NaN;
            isAnyMasked |= !isLit;
            total += Math.Abs(faults[k]);
        }

        return ((int)total, isAnyMasked);
    }
}
