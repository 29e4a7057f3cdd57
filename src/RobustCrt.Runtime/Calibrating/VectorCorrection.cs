#if NET
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RobustCrt.Calibrating;

/// <summary>Corrects floats in vectors. A ripple is P(cos θ) + sin θ Q(cos θ), for two polynomials P and Q.</summary>
internal static class VectorCorrection
{
    private const int Powers = Terms.MostHarmonics + 1;

    /// <summary>The last readings fill a vector too, so that no result depends on its place.</summary>
    public static void Run(ReadingCalibration calibration, ReadOnlySpan<float> readings, Span<float> corrected)
    {
        int whole = readings.Length - readings.Length % Vector512<float>.Count;
        RunVectors(calibration, readings[..whole], corrected);
        if (whole < readings.Length)
        {
            Span<float> last = stackalloc float[Vector512<float>.Count];
            readings[whole..].CopyTo(last);
            RunVectors(calibration, last, last);
            last[..(readings.Length - whole)].CopyTo(corrected[whole..]);
        }
    }

    private static void RunVectors(ReadingCalibration calibration, ReadOnlySpan<float> readings, Span<float> corrected)
    {
        Span<float> p = stackalloc float[Powers];
        Span<float> q = stackalloc float[Powers];
        Expand(calibration, p, q);

        var perTurn = Vector512.Create((float)(1 / calibration.FullScale));
        var sign = Vector512.Create<float>(Math.Sign(calibration.FullScale) * calibration.Direction);
        var size = Vector512.Create((float)Math.Abs(calibration.FullScale));
        ReadOnlySpan<Vector512<float>> source = MemoryMarshal.Cast<float, Vector512<float>>(readings);
        Span<Vector512<float>> target = MemoryMarshal.Cast<float, Vector512<float>>(corrected);
        for (int k = 0; k < source.Length; k++)
        {
            Vector512<float> turns = source[k] * perTurn;
            turns -= Vector512.Round(turns);

            (Vector512<float> sine, Vector512<float> cosine) = SinCos(turns);
            Vector512<float> even = Step(Vector512.Create(p[6]), cosine, p[5]);
            even = Step(Step(Step(even, cosine, p[4]), cosine, p[3]), cosine, p[2]);
            even = Step(Step(even, cosine, p[1]), cosine, p[0]);
            Vector512<float> odd = Step(Step(Vector512.Create(q[5]), cosine, q[4]), cosine, q[3]);
            odd = Step(Step(Step(odd, cosine, q[2]), cosine, q[1]), cosine, q[0]);
            Vector512<float> result = sign * (turns - Vector512.MultiplyAddEstimate(sine, odd, even));
            target[k] = (result - Vector512.Floor(result)) * size;
        }
    }

    /// <summary>From the Taylor series of sin πx and cos πx, which five terms give to 3e-5 for half a turn, and the double angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<float> Sine, Vector512<float> Cosine) SinCos(Vector512<float> turns)
    {
        Vector512<float> square = turns * turns;
        Vector512<float> sine = Step(Step(Vector512.Create(0.08214589f), square, -0.5992645f), square, 2.550164f);
        sine = turns * Step(Step(sine, square, -5.167713f), square, MathF.PI);
        Vector512<float> cosine = Step(Step(Vector512.Create(0.2353306f), square, -1.335263f), square, 4.058712f);
        cosine = Step(Step(cosine, square, -4.934802f), square, 1);
        Vector512<float> twice = sine + sine;
        return (twice * cosine, Vector512<float>.One - twice * sine);
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Step(Vector512<float> sum, Vector512<float> x, float term) =>
        Vector512.MultiplyAddEstimate(sum, x, Vector512.Create(term));

    /// <summary>By Chebyshev's polynomials: cos hθ = T(h) and sin hθ = sin θ U(h − 1), where each is 2 cos θ times the last less the one before.</summary>
    private static void Expand(ReadingCalibration calibration, Span<float> p, Span<float> q)
    {
        Span<int> t = stackalloc int[Powers * Powers];
        Span<int> u = stackalloc int[Powers * Powers];
        t[0] = t[Powers + 1] = u[Powers] = 1;
        for (int at = 2 * Powers; at < t.Length; at++)
        {
            bool isConstant = at % Powers == 0;
            t[at] = (isConstant ? 0 : 2 * t[at - Powers - 1]) - t[at - 2 * Powers];
            u[at] = (isConstant ? 0 : 2 * u[at - Powers - 1]) - u[at - 2 * Powers];
        }

        p[0] = (float)calibration.Offset;
        for (int h = 1; h <= calibration.Cosines.Count; h++)
        {
            for (int power = 0; power < Powers; power++)
            {
                p[power] += (float)(calibration.Cosines[h - 1] * t[h * Powers + power]);
                q[power] += (float)(calibration.Sines[h - 1] * u[h * Powers + power]);
            }
        }
    }
}
#endif
