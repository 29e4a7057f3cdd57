using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Calibrating;

/// <summary>Sines and cosines in vectors of floats or doubles, from the Taylor series of the half angle.</summary>
internal static unsafe class Sines<T>
    where T : unmanaged
{
    /// <summary>For half a turn, five terms err by 3e-5, which a ripple of a tenth of a turn makes 3e-6 turn. Eleven reach a double's last digit.</summary>
    private static int Terms => typeof(T) == typeof(float) ? 5 : 11;

    /// <summary>The series of cos πx and of sin πx, interleaved, from the highest power down.</summary>
    public static T[] Series { get; } = Expand();

    /// <param name="series">The first number of <see cref="Series"/>.</param>
    /// <param name="turns">The angle, within half a turn of zero.</param>
    /// <param name="sine">Receives its sine.</param>
    /// <param name="cosine">Receives its cosine.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Of(T* series, Pack<T> turns, out Pack<T> sine, out Pack<T> cosine)
    {
        Pack<T> square = turns * turns;
        Pack<T> halfCosine = Pack.Create(series[0]);
        Pack<T> halfSine = Pack.Create(series[1]);
        for (int k = 1; k < Terms; k++)
        {
            halfCosine = Pack.MultiplyAddEstimate(halfCosine, square, Pack.Create(series[2 * k]));
            halfSine = Pack.MultiplyAddEstimate(halfSine, square, Pack.Create(series[2 * k + 1]));
        }

        halfSine *= turns;
        Pack<T> twice = halfSine + halfSine;
        sine = twice * halfCosine;
        cosine = Pack.Splat<T>(1) - twice * halfSine;
    }

    private static T[] Expand()
    {
        var series = new T[2 * Terms];
        double term = 1;
        for (int power = 0; power < series.Length; power++)
        {
            series[2 * (Terms - 1 - power / 2) + power % 2] = Scalars.FromDouble<T>(power % 4 < 2 ? term : -term);
            term *= Math.PI / (power + 1);
        }

        return series;
    }
}
