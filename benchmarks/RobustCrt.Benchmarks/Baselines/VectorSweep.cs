using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RobustCrt.Benchmarks.Baselines;

/// <summary>
/// The loop that anyone can write: tries every fold of the shortest period, rounds the other readings to it, and keeps the
/// least sum of squares. It checks nothing and takes no mean. Without 512-bit hardware, each vector is two halves.
/// </summary>
internal sealed class VectorSweep(double[] periods, double min, double max)
{
    private readonly int[] _order = [.. Enumerable.Range(0, periods.Length).OrderBy(i => periods[i])];

    /// <summary>The columns are in turns, and there are two to five.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(float[][] columns, float[] values)
    {
        int count = columns.Length;
        float period = (float)periods[_order[0]];
        float[] Column(int i) => columns[_order[i % count]];
        Vector512<float> Ratio(int i) => Vector512.Create((float)(period / periods[_order[i % count]]));

        (Vector512<float> s1, Vector512<float> s2, Vector512<float> s3, Vector512<float> s4) = (Ratio(1), Ratio(2), Ratio(3), Ratio(4));
        int first = (int)Math.Floor(min / period);
        int folds = (int)Math.Ceiling(max / period) - first;
        for (int at = 0; at < values.Length; at += Vector512<float>.Count)
        {
            Vector512<float> Load(int i, int row) => Vector512.LoadUnsafe(ref Column(i)[row]);

            (Vector512<float> p1, Vector512<float> p2, Vector512<float> p3, Vector512<float> p4) = (
                Load(1, at),
                Load(2, at),
                Load(3, at),
                Load(4, at)
            );
            Vector512<float> turns = Load(0, at) + Vector512.Create((float)first);
            Vector512<float> best = turns;
            Vector512<float> least = Vector512.Create(float.MaxValue);
            for (int fold = 0; fold < folds; fold++)
            {
                Vector512<float> cost = AddMiss(Vector512<float>.Zero, turns, s1, p1);
                cost = count > 2 ? AddMiss(cost, turns, s2, p2) : cost;
                cost = count > 3 ? AddMiss(cost, turns, s3, p3) : cost;
                cost = count > 4 ? AddMiss(cost, turns, s4, p4) : cost;
                best = Vector512.ConditionalSelect(Vector512.LessThan(cost, least), turns, best);
                least = Vector512.MinNative(least, cost);
                turns += Vector512<float>.One;
            }

            (best * period).StoreUnsafe(ref values[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> AddMiss(Vector512<float> cost, Vector512<float> turns, Vector512<float> ratio, Vector512<float> phase)
    {
        Vector512<float> miss = Vector512.MultiplyAddEstimate(turns, ratio, -phase);
        miss -= Vector512.Round(miss);
        return Vector512.MultiplyAddEstimate(miss, miss, cost);
    }
}
