using System.Runtime.CompilerServices;

namespace RobustCrt.Engines;

/// <summary>The functions on vectors that frames, guesses, corrections and phase steps need.</summary>
internal static unsafe partial class Pack
{
    /// <summary>A vector that lies across two lines of the cache is slower to load.</summary>
    public const int CacheLine = 64;

    /// <summary>The floats in the widest vector of any machine.</summary>
    public const int MostLanes = 16;

    /// <summary>Asks for a loop to be optimized from its first call. netstandard2.0 has no such option.</summary>
    public const MethodImplOptions HotLoop =
#if NET
    MethodImplOptions.AggressiveOptimization;
#else
        0;
#endif

    public static T* Aligned<T>(T* memory)
        where T : unmanaged => (T*)(((nint)memory + CacheLine - 1) & -CacheLine);

    /// <summary>One number in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Splat<T>(double number)
        where T : unmanaged => Create(typeof(T) == typeof(float) ? (T)(object)(float)number : (T)(object)number);

    /// <summary>Adds up the lanes. It is slow, and so belongs after a loop.</summary>
    public static float Sum<T>(Pack<T> numbers)
        where T : unmanaged
    {
        T* lanes = stackalloc T[MostLanes];
        numbers.Store(lanes);
        double sum = 0;
        for (int lane = 0; lane < Pack<T>.Count; lane++)
        {
            sum += Scalars.ToDouble(lanes[lane]);
        }

        return (float)sum;
    }

    /// <summary>What is left of some turns after the nearest whole number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pack<T> Wrap<T>(Pack<T> turns)
        where T : unmanaged => turns - Round(turns);
}
