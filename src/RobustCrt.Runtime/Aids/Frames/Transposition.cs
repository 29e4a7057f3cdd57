using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>Turns rows into columns, so that paths along the rows fill vectors too.</summary>
internal static unsafe partial class Transposition
{
    public const int Side = Pack.MostLanes;

    /// <summary>Turns one square.</summary>
    [MethodImpl(Pack.HotLoop)]
    public static void Run<T>(T* from, nint fromStride, T* to, nint toStride)
        where T : unmanaged
    {
        bool isDone = false;
        Shuffle(from, fromStride, to, toStride, ref isDone);
        for (nint column = 0; column < Side && !isDone; column++, from++, to += toStride)
        {
            T* source = from;
            for (T* target = to; target < to + Side; target += 4, source += 4 * fromStride)
            {
                target[0] = source[0];
                target[1] = source[fromStride];
                target[2] = source[2 * fromStride];
                target[3] = source[3 * fromStride];
            }
        }
    }

    /// <summary>Turns the square with the processor's shuffles, if it has them. Only the build for .NET 10 can reach those.</summary>
    static partial void Shuffle<T>(T* from, nint fromStride, T* to, nint toStride, ref bool isDone)
        where T : unmanaged;
}
