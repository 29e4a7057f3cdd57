using System.Numerics;
using System.Runtime.CompilerServices;

namespace RobustCrt.Benchmarks;

/// <summary>Made-up frames: independent random values, each reading with a uniform error of up to 90% of its bound.</summary>
internal static class Frames
{
    public const int Pixels = 512 * 424;

    public const double ErrorShare = 0.9;

    public static T[][] Integers<T>(long[] moduli, long max, double bound, int length = Pixels, bool halfNoise = false)
        where T : INumber<T>
    {
        long largest = (long)(ErrorShare * bound);
        return Columns(
            moduli.Length,
            length,
            halfNoise,
            random => random.NextInt64(max),
            (random, value, i, noise) =>
                T.CreateChecked(
                    noise ? random.NextInt64(moduli[i]) : (value + moduli[i] + random.NextInt64(-largest, largest + 1)) % moduli[i]
                )
        );
    }

    /// <summary>Phases in turns, of values between min and max.</summary>
    public static T[][] Phases<T>(
        double[] frequencies,
        double bound,
        int length = Pixels,
        bool halfNoise = false,
        double min = 0,
        double max = 1
    )
        where T : INumber<T> =>
        Columns(
            frequencies.Length,
            length,
            halfNoise,
            random => min + (max - min) * random.NextDouble(),
            (random, value, i, noise) =>
            {
                double phase = noise ? random.NextDouble() : value * frequencies[i] + ErrorShare * bound * (2 * random.NextDouble() - 1);
                return T.CreateChecked(phase - Math.Floor(phase));
            }
        );

    /// <summary>A column whose length the JIT knows, so that a scalar loop over it has no bounds checks to time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Whole<T>(T[] column) => column.AsSpan(0, Pixels);

    /// <summary>Stops a run in which a baseline and the generated code do not solve the same problem.</summary>
    public static void RequireAgreement(string name, Func<int, bool> agrees, double share = 1)
    {
        if (Enumerable.Range(0, Pixels).Count(agrees) < share * Pixels)
        {
            throw new InvalidOperationException($"{name} disagrees with the generated code.");
        }
    }

    private static T[][] Columns<TValue, T>(
        int count,
        int length,
        bool halfNoise,
        Func<Random, TValue> truth,
        Func<Random, TValue, int, bool, T> read
    )
    {
        var random = new Random(1);
        T[][] columns = [.. Enumerable.Range(0, count).Select(_ => new T[length])];
        for (int pixel = 0; pixel < length; pixel++)
        {
            (TValue value, bool noise) = (truth(random), halfNoise && random.Next(2) == 0);
            for (int i = 0; i < count; i++)
            {
                columns[i][pixel] = read(random, value, i, noise);
            }
        }

        return columns;
    }
}
