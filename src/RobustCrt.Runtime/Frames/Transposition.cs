#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace RobustCrt.Frames;

/// <summary>Turns rows into columns, so that paths along the rows fill vectors too.</summary>
internal static unsafe class Transposition
{
    /// <summary>Both counts are multiples of 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run<T>(T* from, T* to, nint rows, nint columns)
        where T : unmanaged
    {
        for (nint column = 0; column < columns; column += 4)
        {
            for (nint row = 0; row < rows; row += 4)
            {
                Tile(from + row * columns + column, columns, to + column * rows + row, rows);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile<T>(T* from, nint fromStride, T* to, nint toStride)
        where T : unmanaged
    {
        if (typeof(T) != typeof(float) || !(Sse.IsSupported || AdvSimd.Arm64.IsSupported))
        {
            for (nint k = 0; k < 4; k++, from += fromStride)
            {
                (to[k], to[toStride + k], to[2 * toStride + k], to[3 * toStride + k]) = (from[0], from[1], from[2], from[3]);
            }

            return;
        }

        (Vector128<float> a, Vector128<float> b) = Zip(Vector128.Load((float*)from), Vector128.Load((float*)(from + 2 * fromStride)));
        (Vector128<float> c, Vector128<float> d) = Zip(
            Vector128.Load((float*)(from + fromStride)),
            Vector128.Load((float*)(from + 3 * fromStride))
        );
        (*(Vector128<float>*)to, *(Vector128<float>*)(to + toStride)) = Zip(a, c);
        (*(Vector128<float>*)(to + 2 * toStride), *(Vector128<float>*)(to + 3 * toStride)) = Zip(b, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<float> Low, Vector128<float> High) Zip(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? (Sse.UnpackLow(a, b), Sse.UnpackHigh(a, b)) : (AdvSimd.Arm64.ZipLow(a, b), AdvSimd.Arm64.ZipHigh(a, b));
}
#endif
