using System.Numerics;
using System.Runtime.CompilerServices;

namespace RobustCrt.Benchmarks.Baselines;

/// <summary>The decoders that people write by hand, with their constants baked in. They check nothing.</summary>
internal static class HandWritten
{
    /// <summary>The heterodyne cascade for 70, 64 and 59 fringes: beats of 6 and 5, their beat of 1, and back up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Heterodyne<T>(T phase70, T phase64, T phase59)
        where T : IFloatingPoint<T>
    {
        T beat6 = phase70 - phase64;
        T beat1 = beat6 - (phase64 - phase59);
        beat1 -= T.Floor(beat1);
        T unwrapped6 = beat6 + T.Round(T.CreateTruncating(6.0) * beat1 - beat6);
        T value = (phase70 + T.Round(T.CreateTruncating(70.0 / 6) * unwrapped6 - phase70)) * T.CreateTruncating(1.0 / 70);
        return value - T.Floor(value);
    }

    /// <summary>Tries each turn of the slower encoder within ±0.5, and keeps the one that the other agrees with best.</summary>
    public static double TryEachTurn(double pinion19, double pinion21)
    {
        (double best, double leastMiss) = (0, double.MaxValue);
        for (double turns = pinion21 - 5; turns < 4.8; turns++)
        {
            double expected = turns * (21.0 / 19) - pinion19;
            double miss = Math.Abs(expected - Math.Round(expected));
            if (miss < leastMiss)
            {
                (best, leastMiss) = (turns, miss);
            }
        }

        return Math.Clamp(best * (21.0 / 200), -0.5, 0.5);
    }
}
