using BenchmarkDotNet.Attributes;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks;

/// <summary>A frame of readings modulo 180, 220, 486 and 513. Times are for one value.</summary>
public class IntegerBenchmarks
{
    private static readonly long[] Moduli = [180, 220, 486, 513];

    private readonly int[][] _clean = Frames.Integers<int>(Moduli, Rangefinder.Crt.Max, Rangefinder.Crt.ErrorBound);
    private readonly int[][] _halfNoise = Frames.Integers<int>(Moduli, Rangefinder.Crt.Max, Rangefinder.Crt.ErrorBound, halfNoise: true);
    private readonly int[] _values = new int[Frames.Pixels];
    private readonly ReconstructionStatus[] _statuses = new ReconstructionStatus[Frames.Pixels];
    private readonly Reconstructor<long, long> _reconstructor = Reconstructor.ForModuli(Moduli);

    private readonly TextbookCrt _textbook = new([180, 220], [486, 513]);

    [GlobalSetup]
    public void Check()
    {
        Textbook();
        Frames.RequireAgreement(nameof(Textbook), i =>
            _values[i] == Rangefinder.Reconstruct(_clean[0][i], _clean[1][i], _clean[2][i], _clean[3][i])
        );
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void Sum() => StreamingSum.Run(_clean, _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void Batch() => Rangefinder.ReconstructMany(_clean[0], _clean[1], _clean[2], _clean[3], _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void BatchWithStatuses() => Rangefinder.ReconstructMany(_clean[0], _clean[1], _clean[2], _clean[3], _values, _statuses);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void BatchHalfNoise() => Rangefinder.ReconstructMany(_halfNoise[0], _halfNoise[1], _halfNoise[2], _halfNoise[3], _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void Scalar()
    {
        Span<int> a = Frames.Whole(_clean[0]),
            b = Frames.Whole(_clean[1]),
            c = Frames.Whole(_clean[2]),
            d = Frames.Whole(_clean[3]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = Rangefinder.Reconstruct(a[i], b[i], c[i], d[i]);
        }
    }

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void RunTime()
    {
        Span<long> readings = stackalloc long[Moduli.Length];
        for (int i = 0; i < _values.Length; i++)
        {
            (readings[0], readings[1], readings[2], readings[3]) = (_clean[0][i], _clean[1][i], _clean[2][i], _clean[3][i]);
            _values[i] = (int)_reconstructor.Reconstruct(readings);
        }
    }

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void Textbook()
    {
        Span<int> a = Frames.Whole(_clean[0]),
            b = Frames.Whole(_clean[1]),
            c = Frames.Whole(_clean[2]),
            d = Frames.Whole(_clean[3]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = _textbook.Reconstruct([a[i], b[i], c[i], d[i]]);
        }
    }
}
