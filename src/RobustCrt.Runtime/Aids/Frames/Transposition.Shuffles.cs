#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace RobustCrt.Aids;

internal static unsafe partial class Transposition
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static partial void Shuffle<T>(T* from, nint fromStride, T* to, nint toStride, ref bool isDone)
        where T : unmanaged
    {
        isDone = typeof(T) == typeof(float) ? Sse.IsSupported || AdvSimd.Arm64.IsSupported : Avx.IsSupported;
        if (typeof(T) == typeof(float) && Vector512.IsHardwareAccelerated && Avx512F.IsSupported)
        {
            // Interleaving four rows at a time, twice over, does it for whole rows.
            for (nint k = 0; k < 4; k++)
            {
                Interleave((float*)from + k * fromStride, 4 * fromStride, (float*)to + k * toStride, 4 * toStride);
            }

            for (nint k = 0; k < Side; k += 4)
            {
                Interleave((float*)to + k * toStride, toStride, (float*)to + k * toStride, toStride);
            }

            return;
        }

        for (nint column = 0; column < Side && isDone; column += 4)
        {
            for (nint row = 0; row < Side; row += 4)
            {
                Tile(from + row * fromStride + column, fromStride, to + column * toStride + row, toStride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interleave(float* from, nint fromStride, float* to, nint toStride)
    {
        (Vector512<float> a, Vector512<float> b) = Zip(Vector512.Load(from), Vector512.Load(from + 2 * fromStride));
        (Vector512<float> c, Vector512<float> d) = Zip(Vector512.Load(from + fromStride), Vector512.Load(from + 3 * fromStride));
        (*(Vector512<float>*)to, *(Vector512<float>*)(to + toStride)) = Zip(a, c);
        (*(Vector512<float>*)(to + 2 * toStride), *(Vector512<float>*)(to + 3 * toStride)) = Zip(b, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector512<float> Low, Vector512<float> High) Zip(Vector512<float> a, Vector512<float> b) =>
        (
            Avx512F.PermuteVar16x32x2(a, Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), b),
            Avx512F.PermuteVar16x32x2(a, Vector512.Create(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), b)
        );

    /// <summary>Each vector is loaded as halves of two rows, which leaves one shuffle to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile(double* from, nint fromStride, double* to, nint toStride)
    {
        for (double* end = from + 4; from < end; from += 2, to += 2 * toStride)
        {
            Vector256<double> even = Vector256.Create(Vector128.Load(from), Vector128.Load(from + 2 * fromStride));
            Vector256<double> odd = Vector256.Create(Vector128.Load(from + fromStride), Vector128.Load(from + 3 * fromStride));
            Avx.UnpackLow(even, odd).Store(to);
            Avx.UnpackHigh(even, odd).Store(to + toStride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile<T>(T* from, nint fromStride, T* to, nint toStride)
        where T : unmanaged
    {
        if (typeof(T) == typeof(double))
        {
            Tile((double*)from, fromStride, (double*)to, toStride);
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
