using RobustCrt.BackEnds.Interpreted;
#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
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
        double[] factors = Frames.Scratch<double, T[]>.Get(2 * steps);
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

        return images.Count;
    }

#if NET
    /// <summary>Returns how many pixels it has done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int InVectors<T>(IReadOnlyList<T[]> images, double[] factors, float[] phases, float[] amplitudes)
        where T : unmanaged
    {
        // The sums for this many vectors stay in the first-level cache.
        const int Block = 64;
        int lanes = Vector<float>.Count;
        Span<Vector<float>> xs = stackalloc Vector<float>[Block];
        Span<Vector<float>> ys = stackalloc Vector<float>[Block];

        // A whole vector of the images' own type is loaded for each part of it that is used.
        int end = Math.Max(0, phases.Length - Vector<T>.Count + lanes) / lanes * lanes;
        ref T first = ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(images[0]);
        for (int start = 0; start < end; start += Block * lanes)
        {
            int count = Math.Min(Block, (end - start) / lanes);
            for (int k = 1; k < images.Count; k++)
            {
                ref T image = ref images[k][0];
                var cosine = new Vector<float>((float)factors[2 * k]);
                var sine = new Vector<float>((float)factors[2 * k + 1]);
                Vector<float> isLater = k > 1 ? Vector<float>.AllBitsSet : default;
                for (int v = 0, at = start; v < count; v++, at += lanes)
                {
                    Vector<float> light = Load(ref image, at) - Load(ref first, at);
                    xs[v] = Vector.MultiplyAddEstimate(light, cosine, xs[v] & isLater);
                    ys[v] = Vector.MultiplyAddEstimate(light, sine, ys[v] & isLater);
                }
            }

            for (int v = 0, at = start; v < count; v++, at += lanes)
            {
                Turns(xs[v], ys[v]).StoreUnsafe(ref phases[at]);
                Vector.SquareRoot(Vector.MultiplyAddEstimate(xs[v], xs[v], ys[v] * ys[v])).StoreUnsafe(ref amplitudes[at]);
            }
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Load<T>(ref T image, int at)
    {
        Vector<T> own = Vector.LoadUnsafe(ref image, (nuint)at);
        if (typeof(T) == typeof(float))
        {
            return own.As<T, float>();
        }

        Vector<ushort> counts = typeof(T) == typeof(byte) ? Vector.WidenLower(own.As<T, byte>()) : own.As<T, ushort>();
        return Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(counts)));
    }

    /// <summary>The angle of a point. In the first octant it is formula 4.4.47 of Abramowitz and Stegun, which errs by 0.000002 turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Turns(Vector<float> x, Vector<float> y)
    {
        const float PerRadian = 1 / MathF.Tau;
        (Vector<float> across, Vector<float> up) = (Vector.Abs(x), Vector.Abs(y));
        Vector<float> slope = Vector.MinNative(across, up) / Vector.MaxNative(Vector.MaxNative(across, up), Vector.Create(1e-37f));
        Vector<float> square = slope * slope;
        Vector<float> series = Vector.MultiplyAddEstimate(
            square,
            Vector.Create(0.0208351f * PerRadian),
            Vector.Create(-0.0851330f * PerRadian)
        );
        series = Vector.MultiplyAddEstimate(square, series, Vector.Create(0.1801410f * PerRadian));
        series = Vector.MultiplyAddEstimate(square, series, Vector.Create(-0.3302995f * PerRadian));
        series = Vector.MultiplyAddEstimate(square, series, Vector.Create(0.9998660f * PerRadian));

        // Zero times a sum that is not finite is NaN.
        Vector<float> turns = Vector.MultiplyAddEstimate(slope, series, (across + up) * Vector<float>.Zero);
        turns = Vector.ConditionalSelect(Vector.GreaterThan(up, across), Vector.Create(0.25f) - turns, turns);
        turns = Vector.ConditionalSelect(Vector.LessThan(x, Vector<float>.Zero), Vector.Create(0.5f) - turns, turns);
        turns = Vector.ConditionalSelect(Vector.LessThan(y, Vector<float>.Zero), Vector<float>.One - turns, turns);
        return Vector.AndNot(turns, Vector.AsVectorSingle(Vector.Equals(turns, Vector<float>.One)));
    }
#endif
}
