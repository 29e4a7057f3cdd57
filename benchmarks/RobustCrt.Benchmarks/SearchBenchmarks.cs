using BenchmarkDotNet.Attributes;

namespace RobustCrt.Benchmarks;

/// <summary>What noise costs a batch that has a limited range, and so a scalar search behind it. Times are for one value.</summary>
public class SearchBenchmarks
{
    private readonly float[][] _clean = Frames.Phases<float>([70, 64, 59], HalfRange.Crt.ErrorBound, max: HalfRange.Crt.Max);
    private readonly float[][] _halfNoise = Frames.Phases<float>(
        [70, 64, 59],
        HalfRange.Crt.ErrorBound,
        halfNoise: true,
        max: HalfRange.Crt.Max
    );
    private readonly float[] _values = new float[Frames.Pixels];

    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void Sum() => Baselines.StreamingSum.Run(_clean, _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void Clean() => HalfRange.ReconstructMany(_clean[0], _clean[1], _clean[2], _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void HalfNoise() => HalfRange.ReconstructMany(_halfNoise[0], _halfNoise[1], _halfNoise[2], _values);
}
