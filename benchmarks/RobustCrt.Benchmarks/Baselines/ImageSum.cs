using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RobustCrt.Benchmarks.Baselines;

/// <summary>The least that decoding a scan can take: a vector loop that reads every image and writes one image of floats.</summary>
internal static class ImageSum
{
    /// <summary>The length is a multiple of 64.</summary>
    public static void Run(byte[][] images, float[] sums)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            RunWide(images, MemoryMarshal.Cast<float, Vector512<float>>(sums.AsSpan()));
            return;
        }

        Span<Vector<float>> results = MemoryMarshal.Cast<float, Vector<float>>(sums.AsSpan());
        for (int k = 0; k < results.Length; k += 4)
        {
            Vector<byte> sum = Vector<byte>.Zero;
            foreach (byte[] image in images)
            {
                sum += Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(image), (nuint)(k * Vector<float>.Count));
            }

            Vector.Widen(sum, out Vector<ushort> low, out Vector<ushort> high);
            results[k] = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(low)));
            results[k + 1] = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(low)));
            results[k + 2] = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenLower(high)));
            results[k + 3] = Vector.ConvertToSingle(Vector.AsVectorInt32(Vector.WidenUpper(high)));
        }
    }

    private static void RunWide(byte[][] images, Span<Vector512<float>> results)
    {
        for (int k = 0; k < results.Length; k += 4)
        {
            Vector512<byte> sum = Vector512<byte>.Zero;
            foreach (byte[] image in images)
            {
                sum += Vector512.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(image), (nuint)(k * Vector512<float>.Count));
            }

            (Vector512<ushort> low, Vector512<ushort> high) = Vector512.Widen(sum);
            results[k] = Vector512.ConvertToSingle(Vector512.WidenLower(low).AsInt32());
            results[k + 1] = Vector512.ConvertToSingle(Vector512.WidenUpper(low).AsInt32());
            results[k + 2] = Vector512.ConvertToSingle(Vector512.WidenLower(high).AsInt32());
            results[k + 3] = Vector512.ConvertToSingle(Vector512.WidenUpper(high).AsInt32());
        }
    }
}
