using BenchmarkDotNet.Attributes;

namespace RobustCrt.Benchmarks;

/// <summary>All 1,313,400 sets of three out of 200.</summary>
public class DesignerBenchmarks
{
    private readonly long[] _allowed = [.. Designer.Between(40, 239)];

    [Benchmark]
    public DesignResult ThreeModuli() => Designer.ForModuli(3, _allowed, 0, 99_999);
}
