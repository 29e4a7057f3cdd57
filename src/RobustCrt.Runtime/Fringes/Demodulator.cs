using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>Finds one reading's phases from its steps, in one pass over the images.</summary>
/// <param name="steps">The number of images.</param>
/// <param name="factors">The numbers from <see cref="FindFactors"/>.</param>
/// <param name="scale">What a whole turn becomes.</param>
/// <param name="minContrast">The amplitude over the mean brightness below which a pixel has a low contrast.</param>
/// <param name="saturation">The brightness from which a pixel is saturated.</param>
internal readonly unsafe struct Demodulator(int steps, float* factors, float scale, float minContrast, float saturation)
{
    /// <summary>The sums of this many pixels are kept on the stack.</summary>
    private const int Block = 512;

    /// <summary>
    /// With these factors, two sums are the amplitude times the phase's cosine and sine. As each kind of factor adds up to nothing,
    /// the first image can be taken from the others, so that a bright background costs no digits.
    /// </summary>
    public static void FindFactors(int steps, Span<float> factors)
    {
        for (int k = 0; k < steps; k++)
        {
            factors[2 * k] = (float)(2.0 / steps * Math.Cos(2 * Math.PI * k / steps));
            factors[2 * k + 1] = (float)(-2.0 / steps * Math.Sin(2 * Math.PI * k / steps));
        }
    }

    /// <param name="images">The images, all of bytes, all of ushorts or all of floats.</param>
    /// <param name="start">The first pixel.</param>
    /// <param name="count">The pixels to do.</param>
    /// <param name="length">The pixels in an image, past which nothing is read.</param>
    /// <param name="phases">Receives a phase for each of the pixels.</param>
    /// <param name="exposure">Is updated for each of them.</param>
    public void Run(Column* images, int start, int count, int length, float* phases, Exposure exposure)
    {
        switch (images[0].Type)
        {
            case TypeCode.Byte:
                Run<byte>(images, start, count, length, phases, exposure);
                break;
            case TypeCode.UInt16:
                Run<ushort>(images, start, count, length, phases, exposure);
                break;
            default:
                Run<float>(images, start, count, length, phases, exposure);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack<float> Load<T>(Column* image, nint pixel)
        where T : unmanaged =>
        typeof(T) == typeof(float) ? Pack.Load((float*)image->First + pixel) : Pack.LoadCounts((T*)image->First + pixel);

    /// <summary>The angle of a point. In the first octant it is formula 4.4.47 of Abramowitz and Stegun, which errs by 0.000002 turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pack<float> Turns(Pack<float> x, Pack<float> y)
    {
        const float PerRadian = (float)(0.5 / Math.PI);
        const float NearlyZero = 1e-37f;
        Pack<float> across = Pack.Abs(x);
        Pack<float> up = Pack.Abs(y);
        Pack<float> slope = Pack.MinNative(across, up) / Pack.MaxNative(Pack.MaxNative(across, up), Pack.Create(NearlyZero));
        Pack<float> square = slope * slope;
        Pack<float> series = Pack.MultiplyAddEstimate(square, Pack.Create(0.0208351f * PerRadian), Pack.Create(-0.0851330f * PerRadian));
        series = Pack.MultiplyAddEstimate(square, series, Pack.Create(0.1801410f * PerRadian));
        series = Pack.MultiplyAddEstimate(square, series, Pack.Create(-0.3302995f * PerRadian));
        series = Pack.MultiplyAddEstimate(square, series, Pack.Create(0.9998660f * PerRadian));

        // The octant gives a start and a sign. They do not wait for the series, which keeps the chain of dependent steps short.
        Pack<float> isSteep = Pack.LessThan(across, up);
        Pack<float> isLeft = Pack.LessThan(x, Pack<float>.Zero);
        Pack<float> isBelow = Pack.LessThan(y, Pack<float>.Zero);
        Pack<float> start = Pack.ConditionalSelect(isSteep, Pack.Create(0.25f), Pack.Create(0.5f) & isLeft);
        start = Pack.ConditionalSelect(isBelow, Pack.Create(1f) - start, start);
        Pack<float> sign = (isSteep ^ isLeft ^ isBelow) & Pack.Create(-0f);

        // Zero times a sum that is not finite is NaN.
        Pack<float> turns = Pack.MultiplyAddEstimate(slope ^ sign, series, Pack.MultiplyAddEstimate(across + up, Pack<float>.Zero, start));
        return Pack.AndNot(turns, Pack.AreEqual(turns, Pack.Create(1f)));
    }

    [MethodImpl(Pack.HotLoop)]
    private static void FindPhases(float* xs, float* ys, nint count, float scale, float* phases)
    {
        Pack<float> fullScale = Pack.Create(scale);
        for (nint at = 0; at < count; at += Pack<float>.Count)
        {
            (Turns(Pack.Load(xs + at), Pack.Load(ys + at)) * fullScale).Store(phases + at);
        }
    }

    [SkipLocalsInit]
    private void Run<T>(Column* images, int start, int count, int length, float* phases, Exposure exposure)
        where T : unmanaged
    {
        // A vector of counts is loaded whole, though only a part of it is used.
        int reach = Math.Max(Vector<T>.Count, Pack<float>.Count);
        int inVectors = Vector.IsHardwareAccelerated ? Math.Max(0, Math.Min(count, length - start - reach + Pack<float>.Count)) : 0;
        inVectors -= inVectors % Pack<float>.Count;

        // Two short loops run faster than one long one, as the processor can then overlap more of their rounds.
        float* room = stackalloc float[2 * Block + Pack.MostLanes];
        float* xs = Pack.Aligned(room);
        for (int done = 0; done < inVectors; done += Block)
        {
            int rows = Math.Min(Block, inVectors - done);
            FindSums<T>(images, start + done, rows, xs, xs + Block, exposure.LeastSquares + done, exposure.Faults + done);
            FindPhases(xs, xs + Block, rows, scale, phases + done);
        }

        for (int k = inVectors; k < count; k++)
        {
            RunPixel<T>(images, start + k, phases + k, exposure.LeastSquares + k, exposure.Faults + k);
        }
    }

    [MethodImpl(Pack.HotLoop)]
    private void FindSums<T>(Column* images, nint start, nint count, float* xs, float* ys, float* leastSquares, float* faults)
        where T : unmanaged
    {
        Column* end = images + steps;
        float* allFactors = factors;
        Pack<float> contrastOfSum = Pack.Create(minContrast / steps);
        Pack<float> ceiling = Pack.Create(saturation);
        for (nint at = 0; at < count; at += Pack<float>.Count)
        {
            Pack<float> first = Load<T>(images, start + at);
            Pack<float> x = Pack<float>.Zero;
            Pack<float> y = Pack<float>.Zero;
            Pack<float> sum = first;
            Pack<float> peak = first;
            float* factor = allFactors + 2;
            for (Column* image = images + 1; image < end; image++, factor += 2)
            {
                Pack<float> light = Load<T>(image, start + at);
                sum += light;
                peak = Pack.MaxNative(peak, light);
                light -= first;
                x = Pack.MultiplyAddEstimate(light, Pack.Create(factor[0]), x);
                y = Pack.MultiplyAddEstimate(light, Pack.Create(factor[1]), y);
            }

            x.Store(xs + at);
            y.Store(ys + at);
            Pack<float> square = Pack.MultiplyAddEstimate(x, x, y * y);
            Pack.MinNative(Pack.Load(leastSquares + at), square).Store(leastSquares + at);
            Pack<float> needed = sum * contrastOfSum;
            Pack<float> lowContrast = Pack.AndNot(Pack.Create(Exposure.LowContrast), Pack.LessThanOrEqual(needed * needed, square));
            Pack<float> saturated = Pack.Create(Exposure.Saturated) & Pack.LessThanOrEqual(ceiling, peak);
            (Pack.Load(faults + at) | lowContrast | saturated).Store(faults + at);
        }
    }

    private void RunPixel<T>(Column* images, int pixel, float* phase, float* leastSquare, float* fault)
        where T : unmanaged
    {
        double first = Scalars.ToDouble(((T*)images[0].First)[pixel]);
        (double x, double y, double sum, double peak) = (0, 0, first, first);
        for (int k = 1; k < steps; k++)
        {
            double light = Scalars.ToDouble(((T*)images[k].First)[pixel]);
            sum += light;
            peak = Math.Max(peak, light);
            x += (light - first) * factors[2 * k];
            y += (light - first) * factors[2 * k + 1];
        }

        double turns = Math.Abs(x + y) < double.PositiveInfinity ? Math.Atan2(y, x) / (2 * Math.PI) : double.NaN;
        *phase = (float)(turns < 0 ? turns + 1 : turns) % 1 * scale;
        double square = x * x + y * y;
        *leastSquare = (float)Math.Min(*leastSquare, square);
        float lowContrast = square >= Math.Pow(sum * minContrast / steps, 2) ? 0 : Exposure.LowContrast;
        float saturated = peak >= saturation ? Exposure.Saturated : 0;
        *(int*)fault |= *(int*)&lowContrast | *(int*)&saturated;
    }
}
