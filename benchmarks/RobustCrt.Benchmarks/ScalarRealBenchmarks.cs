using BenchmarkDotNet.Attributes;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks;

/// <summary>Scalar Reconstruct on doubles, against what people write by hand. Times are for one value.</summary>
public class ScalarRealBenchmarks
{
    private readonly double[][] _fringes = Frames.Phases<double>([70, 64, 59], Fringes.Crt.ErrorBound);
    private readonly double[][] _turret = Frames.Phases<double>([200.0 / 19, 200.0 / 21], Turret.Crt.ErrorBound, min: -0.5, max: 0.5);
    private readonly double[] _values = new double[Frames.Pixels];

    [GlobalSetup]
    public void Check()
    {
        // The cascade tolerates less error, so it is wrong on part of this frame.
        Heterodyne();
        Frames.RequireAgreement(
            nameof(Heterodyne),
            i => Math.Abs(_values[i] - Fringes.Reconstruct(_fringes[0][i], _fringes[1][i], _fringes[2][i])) < 0.002,
            share: 0.9
        );
        TryEachTurn();
        Frames.RequireAgreement(nameof(TryEachTurn), i => Math.Abs(_values[i] - Turret.Reconstruct(_turret[0][i], _turret[1][i])) < 0.002);
    }

    [BenchmarkCategory("Fringes")]
    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void Heterodyne()
    {
        Span<double> a = Frames.Whole(_fringes[0]),
            b = Frames.Whole(_fringes[1]),
            c = Frames.Whole(_fringes[2]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = HandWritten.Heterodyne(a[i], b[i], c[i]);
        }
    }

    [BenchmarkCategory("Fringes")]
    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FringesScalar()
    {
        Span<double> a = Frames.Whole(_fringes[0]),
            b = Frames.Whole(_fringes[1]),
            c = Frames.Whole(_fringes[2]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = Fringes.Reconstruct(a[i], b[i], c[i]);
        }
    }

    [BenchmarkCategory("Turret")]
    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void TryEachTurn()
    {
        Span<double> a = Frames.Whole(_turret[0]),
            b = Frames.Whole(_turret[1]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = HandWritten.TryEachTurn(a[i], b[i]);
        }
    }

    [BenchmarkCategory("Turret")]
    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void TurretScalar()
    {
        Span<double> a = Frames.Whole(_turret[0]),
            b = Frames.Whole(_turret[1]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = Turret.Reconstruct(a[i], b[i]);
        }
    }
}
