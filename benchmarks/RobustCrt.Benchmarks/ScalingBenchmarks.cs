using System.Numerics;
using BenchmarkDotNet.Attributes;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks;

/// <summary>Batches for other counts, ranges and frame sizes, each against the streaming sum of its own columns. Times are for one frame.</summary>
public class ScalingBenchmarks
{
    private const int Large = 10 * Frames.Pixels;

    private static readonly Dictionary<string, Func<(Action Sum, Action Batch)>> Subjects = new()
    {
        ["2 moduli, 1e3"] = () =>
            Pair(Frames.Integers<int>([100, 220], TwoModuli.Crt.Max, TwoModuli.Crt.ErrorBound), (int[][] c, int[] v) =>
                TwoModuli.ReconstructMany(c[0], c[1], v)
            ),
        ["3 moduli, 1e5"] = () =>
            Pair(Frames.Integers<int>([1888, 2065, 2240], ThreeModuli.Crt.Max, ThreeModuli.Crt.ErrorBound), (int[][] c, int[] v) =>
                ThreeModuli.ReconstructMany(c[0], c[1], c[2], v)
            ),
        ["6 moduli, 1e6"] = () =>
            Pair(
                Frames.Integers<int>([1009, 1201, 1423, 1709, 1901, 2111], SixModuli.Crt.Max, SixModuli.Crt.ErrorBound),
                (int[][] c, int[] v) => SixModuli.ReconstructMany(c[0], c[1], c[2], c[3], c[4], c[5], v)
            ),
        ["8 moduli, 1e7"] = () =>
            Pair(
                Frames.Integers<int>([1009, 1201, 1423, 1709, 1901, 2111, 2333, 2591], EightModuli.Crt.Max, EightModuli.Crt.ErrorBound),
                (int[][] c, int[] v) => EightModuli.ReconstructMany(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], v)
            ),
        ["2 moduli, 2e9"] = () =>
            Pair(Frames.Integers<int>([207220, 207260], Range9.Crt.Max, Range9.Crt.ErrorBound), (int[][] c, int[] v) =>
                Range9.ReconstructMany(c[0], c[1], v)
            ),
        ["2 moduli, 1e14"] = () =>
            Pair(Frames.Integers<int>([100_000_300, 100_003_300], Range14.Crt.Max, Range14.Crt.ErrorBound), (int[][] c, long[] v) =>
                Range14.ReconstructMany(c[0], c[1], v)
            ),
        ["3 moduli, 1e18"] = () =>
            Pair(
                Frames.Integers<int>([21_544_300, 21_544_400, 21_544_500], Range18.Crt.Max, Range18.Crt.ErrorBound),
                (int[][] c, long[] v) => Range18.ReconstructMany(c[0], c[1], c[2], v)
            ),
        ["10 frames, int"] = () =>
            Pair(Frames.Integers<int>([180, 220, 486, 513], Rangefinder.Crt.Max, Rangefinder.Crt.ErrorBound, Large), (int[][] c, int[] v) =>
                Rangefinder.ReconstructMany(c[0], c[1], c[2], c[3], v)
            ),
        ["10 frames, float"] = () =>
            Pair(Frames.Phases<float>([70, 64, 59], Fringes.Crt.ErrorBound, Large), (float[][] c, float[] v) =>
                Fringes.ReconstructMany(c[0], c[1], c[2], v)
            ),
    };

    private (Action Sum, Action Batch) _run;

    public static IEnumerable<string> Names => Subjects.Keys;

    [ParamsSource(nameof(Names))]
    public string Subject { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => _run = Subjects[Subject]();

    [Benchmark(Baseline = true)]
    public void Sum() => _run.Sum();

    [Benchmark]
    public void Batch() => _run.Batch();

    private static (Action, Action) Pair<T, TValue>(T[][] columns, Action<T[][], TValue[]> batch)
        where T : struct, INumber<T>
    {
        (var sums, var values) = (new T[columns[0].Length], new TValue[columns[0].Length]);
        return (() => StreamingSum.Run(columns, sums), () => batch(columns, values));
    }
}
