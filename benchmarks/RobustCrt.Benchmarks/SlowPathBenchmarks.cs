using BenchmarkDotNet.Attributes;

namespace RobustCrt.Benchmarks;

/// <summary>Each call that has no fast path, beside its nearest twin that has one. The scene is a slope with small errors.</summary>
public partial class SlowPathBenchmarks
{
    private const int Width = 256;
    private const int Pixels = Width * 128;

    private static readonly double[] Periods = [1009, 1201, 1423, 1709, 1901];

    private readonly float[][] _columns = [.. Periods.Select(period => Column(period, extraPeriods: 0))];
    private readonly float[] _unreduced = Column(Periods[0], extraPeriods: 10);
    private readonly float[] _values = new float[Pixels];
    private readonly float[] _support = new float[Pixels];

    [Benchmark(Baseline = true, OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Scalar")]
    public void SoundReadings() => Scalars(first => first);

    [Benchmark(OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Scalar")]
    public void OneMissing() => Scalars(_ => double.NaN);

    [Benchmark(OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Scalar")]
    public void OneWild() => Scalars(first => first + Periods[0] / 2);

    [Benchmark(Baseline = true, OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Frame")]
    public void Frame() => Plain.ReconstructFrame(_columns[0], _columns[1], _columns[2], _columns[3], _columns[4], Width, _values);

    [Benchmark(OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Frame")]
    public void FrameWithSupport() =>
        Plain.ReconstructFrame(_columns[0], _columns[1], _columns[2], _columns[3], _columns[4], Width, _values, _support);

    [Benchmark(OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Frame")]
    public void FrameWithSpares() =>
        Spared.ReconstructFrame(_columns[0], _columns[1], _columns[2], _columns[3], _columns[4], Width, _values);

    [Benchmark(Baseline = true, OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Batch")]
    public void Batch() => Plain.ReconstructMany(_columns[0], _columns[1], _columns[2], _columns[3], _columns[4], _values);

    [Benchmark(OperationsPerInvoke = Pixels)]
    [BenchmarkCategory("Batch")]
    public void BatchNotReduced() => Plain.ReconstructMany(_unreduced, _columns[1], _columns[2], _columns[3], _columns[4], _values);

    private static float[] Column(double period, int extraPeriods) =>
        [
            .. Enumerable
                .Range(0, Pixels)
                .Select(k => (float)((100 + 70.0 * (k % Width) + 4 * Math.Sin(k * period)) % period + extraPeriods * period)),
        ];

    private void Scalars(Func<double, double> fault)
    {
        for (int k = 0; k < Pixels; k++)
        {
            _values[k] = (float)Spared.Reconstruct(fault(_columns[0][k]), _columns[1][k], _columns[2][k], _columns[3][k], _columns[4][k]);
        }
    }

    [Periods(1009, 1201, 1423, 1709, 1901, Max = 20000, Sigma = 3)]
    private static partial class Plain;

    [Periods(1009, 1201, 1423, 1709, 1901, Max = 20000, Sigma = 3, Spares = 2)]
    private static partial class Spared;
}
