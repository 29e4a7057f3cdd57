using RobustCrt.Aids;
using RobustCrt.Engines;
#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
#endif

namespace RobustCrt;

/// <summary>
/// Phases from phase-shifted images. Step k of N has the brightness A + B cos 2π(phase + k / N), where B is the amplitude.
/// Other conventions differ by an offset or a direction, which a declaration or a calibration holds.
/// </summary>
public static class PhaseSteps
{
    private const int FewestSteps = 3;

    /// <summary>Finds each pixel's phase, to within 0.00001 turn, and its amplitude. It allocates nothing.</summary>
    /// <param name="images">Three or more, in the order of their steps.</param>
    /// <param name="phases">Receives turns from 0 up to 1; NaN where a brightness is not finite.</param>
    /// <param name="amplitudes">Receives the amplitudes, in the images' unit.</param>
    /// <exception cref="ArgumentException">There are too few images, or the lengths differ. Nothing has been written.</exception>
    public static void Demodulate(IReadOnlyList<byte[]> images, float[] phases, float[] amplitudes) => Run(images, phases, amplitudes);

    /// <inheritdoc cref="Demodulate(IReadOnlyList{byte[]}, float[], float[])"/>
    [CLSCompliant(false)]
    public static void Demodulate(IReadOnlyList<ushort[]> images, float[] phases, float[] amplitudes) => Run(images, phases, amplitudes);

    /// <inheritdoc cref="Demodulate(IReadOnlyList{byte[]}, float[], float[])"/>
    public static void Demodulate(IReadOnlyList<float[]> images, float[] phases, float[] amplitudes) => Run(images, phases, amplitudes);

    private static void Run<T>(IReadOnlyList<T[]> images, float[] phases, float[] amplitudes)
        where T : unmanaged
    {
        int steps = RequireSameLengths(images, phases, amplitudes);

        // With these factors, the sums are the amplitude times the phase's cosine and sine. As each kind adds up to nothing,
        // the first image can be taken from the others, so that a bright background costs no digits.
        double[] factors = Buffers<double>.StepFactors(2 * steps);
        for (int k = 1; k < steps; k++)
        {
            factors[2 * k] = 2.0 / steps * Math.Cos(2 * Math.PI * k / steps);
            factors[2 * k + 1] = -2.0 / steps * Math.Sin(2 * Math.PI * k / steps);
        }

        int done = 0;
#if NET
        done = Vector.IsHardwareAccelerated ? InVectors(images, factors, phases, amplitudes) : 0;
#endif
        for (int pixel = done; pixel < phases.Length; pixel++)
        {
            (double x, double y) = (0, 0);
            for (int k = 1; k < steps; k++)
            {
                double light = Scalars.ToDouble(images[k][pixel]) - Scalars.ToDouble(images[0][pixel]);
                x += light * factors[2 * k];
                y += light * factors[2 * k + 1];
            }

            double turns = Math.Abs(x + y) < double.PositiveInfinity ? Math.Atan2(y, x) / (2 * Math.PI) : double.NaN;
            phases[pixel] = (float)(turns < 0 ? turns + 1 : turns) % 1;
            amplitudes[pixel] = (float)Math.Sqrt(x * x + y * y);
        }
    }

    /// <summary>Returns the number of steps.</summary>
    private static int RequireSameLengths<T>(IReadOnlyList<T[]> images, float[] phases, float[] amplitudes)
    {
        if (images is not { Count: >= FewestSteps })
        {
            throw new ArgumentException("A phase needs three images or more.", nameof(images));
        }

        for (int k = 0; k < images.Count; k++)
        {
            if (phases is null || images[k]?.Length != phases.Length || amplitudes?.Length != phases.Length)
            {
                throw new ArgumentException("The images, the phases and the amplitudes must all have the same length.", nameof(images));
            }
        }

        return phases != amplitudes || phases.Length == 0
            ? images.Count
            : throw new ArgumentException("The phases and the amplitudes need an array each.", nameof(amplitudes));
    }

#if NET
    /// <summary>Returns how many pixels it has done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe int InVectors<T>(IReadOnlyList<T[]> images, double[] factors, float[] phases, float[] amplitudes)
        where T : unmanaged
    {
        // The sums for this many pixels stay in the first-level cache.
        const int Block = 1024;
        int lanes = Pack<float>.Count;
        float* xs = stackalloc float[2 * Block];
        float* ys = xs + Block;

        // A narrow vector of counts is loaded whole, though only a part of it is used.
        int end = Math.Max(0, phases.Length - Vector<T>.Count) / lanes * lanes;
        fixed (T* first = images[0])
        fixed (
            float* phase = phases,
                amplitude = amplitudes
        )
        {
            for (int start = 0, count; start < end; start += count)
            {
                count = Math.Min(Block, end - start);
                new Span<float>(xs, 2 * Block).Clear();
                for (int k = 1; k < images.Count; k++)
                {
                    (Pack<float> cosine, Pack<float> sine) = (Pack.Create((float)factors[2 * k]), Pack.Create((float)factors[2 * k + 1]));
                    fixed (T* image = images[k])
                    {
                        for (nint at = 0; at < count; at += lanes)
                        {
                            Pack<float> light = Load(image + start + at) - Load(first + start + at);
                            Pack.MultiplyAddEstimate(light, cosine, Pack.Load(xs + at)).Store(xs + at);
                            Pack.MultiplyAddEstimate(light, sine, Pack.Load(ys + at)).Store(ys + at);
                        }
                    }
                }

                for (nint at = 0; at < count; at += lanes)
                {
                    (Pack<float> x, Pack<float> y) = (Pack.Load(xs + at), Pack.Load(ys + at));
                    Turns(x, y).Store(phase + start + at);
                    Pack.SquareRoot(Pack.MultiplyAddEstimate(x, x, y * y)).Store(amplitude + start + at);
                }
            }
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Pack<float> Load<T>(T* pixels)
        where T : unmanaged
    {
        if (typeof(T) == typeof(float))
        {
            return Pack.Load((float*)pixels);
        }

        if (Vector512.IsHardwareAccelerated)
        {
            Vector256<ushort> wide =
                typeof(T) == typeof(byte)
                    ? Vector256.WidenLower(Vector128.Load((byte*)pixels).ToVector256Unsafe())
                    : Vector256.Load((ushort*)pixels);
            return new(Vector512.ConvertToSingle(Vector512.WidenLower(wide.ToVector512Unsafe()).AsInt32()));
        }

        Vector<ushort> counts = typeof(T) == typeof(byte) ? Vector.WidenLower(Vector.Load((byte*)pixels)) : Vector.Load((ushort*)pixels);
        return new(Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(counts))));
    }

    /// <summary>The angle of a point. In the first octant it is formula 4.4.47 of Abramowitz and Stegun, which errs by 0.000002 turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack<float> Turns(Pack<float> x, Pack<float> y)
    {
        const float PerRadian = 1 / MathF.Tau;
        (Pack<float> across, Pack<float> up) = (Pack.Abs(x), Pack.Abs(y));
        Pack<float> slope = Pack.MinNative(across, up) / Pack.MaxNative(Pack.MaxNative(across, up), Pack.Create(1e-37f));
        Pack<float> square = slope * slope;
        Pack<float> series = Pack.MultiplyAddEstimate(square, Pack.Create(0.0208351f * PerRadian), Pack.Create(-0.0851330f * PerRadian));
        series = Pack.MultiplyAddEstimate(square, series, Pack.Create(0.1801410f * PerRadian));
        series = Pack.MultiplyAddEstimate(square, series, Pack.Create(-0.3302995f * PerRadian));
        series = Pack.MultiplyAddEstimate(square, series, Pack.Create(0.9998660f * PerRadian));

        // Zero times a sum that is not finite is NaN.
        Pack<float> turns = Pack.MultiplyAddEstimate(slope, series, (across + up) * Pack<float>.Zero);
        turns = Pack.ConditionalSelect(Pack.LessThan(across, up), Pack.Create(0.25f) - turns, turns);
        turns = Pack.ConditionalSelect(Pack.LessThan(x, Pack<float>.Zero), Pack.Create(0.5f) - turns, turns);
        turns = Pack.ConditionalSelect(Pack.LessThan(y, Pack<float>.Zero), Pack.Create(1f) - turns, turns);
        return Pack.AndNot(turns, Pack.AreEqual(turns, Pack.Create(1f)));
    }
#endif
}
