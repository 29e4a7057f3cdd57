#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RobustCrt.Calibrating;

/// <summary>Corrects floats in vectors. A ripple is P(cos θ) + sin θ Q(cos θ), for two polynomials P and Q.</summary>
internal static class VectorCorrection
{
    private const int Terms = Unit.MostHarmonics + 1;

    /// <summary>Corrects as many readings as fill whole vectors, and returns how many.</summary>
    public static int Run(ReadingCalibration calibration, ReadOnlySpan<float> readings, Span<float> corrected)
    {
        if (!Vector.IsHardwareAccelerated || calibration.Cosines.Count > Unit.MostHarmonics)
        {
            return 0;
        }

        Span<float> p = stackalloc float[Terms];
        Span<float> q = stackalloc float[Terms];
        Expand(calibration, p, q);

        var perTurn = new Vector<float>((float)(1 / calibration.FullScale));
        var sign = new Vector<float>(Math.Sign(calibration.FullScale) * calibration.Direction);
        var size = new Vector<float>((float)Math.Abs(calibration.FullScale));
        ReadOnlySpan<Vector<float>> source = MemoryMarshal.Cast<float, Vector<float>>(readings);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(corrected);
        for (int k = 0; k < source.Length; k++)
        {
            Vector<float> turns = source[k] * perTurn;
            turns -= Vector.Round(turns);

            (Vector<float> sine, Vector<float> cosine) = SinCos(turns);
            Vector<float> even = Step(new(p[6]), cosine, p[5]);
            even = Step(Step(Step(even, cosine, p[4]), cosine, p[3]), cosine, p[2]);
            even = Step(Step(even, cosine, p[1]), cosine, p[0]);
            Vector<float> odd = Step(Step(new(q[5]), cosine, q[4]), cosine, q[3]);
            odd = Step(Step(Step(odd, cosine, q[2]), cosine, q[1]), cosine, q[0]);
            Vector<float> result = sign * (turns - Vector.MultiplyAddEstimate(sine, odd, even));
            target[k] = (result - Vector.Floor(result)) * size;
        }

        return source.Length * Vector<float>.Count;
    }

    /// <summary>From the Taylor series of sin πx and cos πx, which five terms give to 3e-5 for half a turn, and the double angle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Sine, Vector<float> Cosine) SinCos(Vector<float> turns)
    {
        Vector<float> square = turns * turns;
        Vector<float> sine = Step(Step(new(0.08214589f), square, -0.5992645f), square, 2.550164f);
        sine = turns * Step(Step(sine, square, -5.167713f), square, MathF.PI);
        Vector<float> cosine = Step(Step(new(0.2353306f), square, -1.335263f), square, 4.058712f);
        cosine = Step(Step(cosine, square, -4.934802f), square, 1);
        Vector<float> twice = sine + sine;
        return (twice * cosine, Vector<float>.One - twice * sine);
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Step(Vector<float> sum, Vector<float> x, float term) =>
        Vector.MultiplyAddEstimate(sum, x, new Vector<float>(term));

    /// <summary>By Chebyshev's polynomials: cos hθ = T(h) and sin hθ = sin θ U(h − 1), where each is 2 cos θ times the last less the one before.</summary>
    private static void Expand(ReadingCalibration calibration, Span<float> p, Span<float> q)
    {
        Span<int> t = stackalloc int[Terms * Terms];
        Span<int> u = stackalloc int[Terms * Terms];
        t[0] = t[Terms + 1] = u[Terms] = 1;
        for (int at = 2 * Terms; at < t.Length; at++)
        {
            bool isConstant = at % Terms == 0;
            t[at] = (isConstant ? 0 : 2 * t[at - Terms - 1]) - t[at - 2 * Terms];
            u[at] = (isConstant ? 0 : 2 * u[at - Terms - 1]) - u[at - 2 * Terms];
        }

        p[0] = (float)calibration.Offset;
        for (int h = 1; h <= calibration.Cosines.Count; h++)
        {
            for (int power = 0; power < Terms; power++)
            {
                p[power] += (float)(calibration.Cosines[h - 1] * t[h * Terms + power]);
                q[power] += (float)(calibration.Sines[h - 1] * u[h * Terms + power]);
            }
        }
    }
}
#endif
