using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;

namespace RobustCrt.Aids;

/// <summary>Finds the share of each pixel's window whose values are within half the shortest period of its own.</summary>
internal static unsafe class Support
{
    public static void Count<TValue>(Picture<TValue> picture, int window, float* support)
        where TValue : unmanaged
    {
        (int width, int half) = (picture.Width, window / 2);
        int[] counts = Buffers<int>.SupportCounts(2 * width);
        fixed (int* agreeing = counts)
        {
            int* present = agreeing + width;
            for (int y = 0; y < picture.Height; y++)
            {
                Array.Clear(counts, 0, 2 * width);
                for (int other = Math.Max(0, y - half); other <= Math.Min(picture.Height - 1, y + half); other++)
                {
                    for (int shift = -half; shift <= half; shift++)
                    {
                        int first = Math.Max(0, -shift);
                        TValue* own = picture.Values + y * width + first;
                        Compare(
                            picture,
                            own,
                            own + (other - y) * width + shift,
                            width - Math.Abs(shift),
                            agreeing + first,
                            present + first
                        );
                    }
                }

                for (int x = 0; x < width; x++)
                {
                    support[y * width + x] = (float)agreeing[x] / Math.Max(1, present[x]);
                }
            }
        }
    }

    [MethodImpl(Pack.HotLoop)]
    private static void Compare<TValue>(Picture<TValue> picture, TValue* own, TValue* others, int count, int* agreeing, int* present)
        where TValue : unmanaged
    {
        // On a circle, values at its two ends are near too.
        double near = picture.Model.ShortestPeriod / 2;
        double far = picture.Model.IsCircle ? picture.Model.Length - near : double.PositiveInfinity;
        int x = 0;
        bool fillsVectors = Vector.IsHardwareAccelerated && typeof(TValue) == typeof(float);
        for (; fillsVectors && x <= count - Vector<float>.Count; x += Vector<float>.Count)
        {
            // A comparison gives −1 where it holds.
            Vector<float> apart = Vector.Abs(*(Vector<float>*)(others + x) - *(Vector<float>*)(own + x));
            *(Vector<int>*)(agreeing + x) -= Vector.LessThan(apart, new((float)near)) | Vector.GreaterThan(apart, new((float)far));
            *(Vector<int>*)(present + x) -= Vector.Equals(apart, apart);
        }

        for (; x < count; x++)
        {
            double apart = Math.Abs(Scalars.ToDouble(others[x]) - Scalars.ToDouble(own[x]));
            agreeing[x] += apart < near | apart > far ? 1 : 0;
            present[x] += double.IsNaN(apart) ? 0 : 1;
        }
    }
}
