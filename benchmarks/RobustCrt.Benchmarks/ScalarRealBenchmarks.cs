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
        Frames.RequireAgreement(nameof(Heterodyne), i => Math.Abs(_values[i] - Fringes.Reconstruct(_fringes[0][i], _fringes[1][i], _fringes[2][i])) < 0.002, share: 0.9);
        TryEachTurn();
        Frames.RequireAgreement(nameof(TryEachTurn), i => Math.Abs(_values[i] - Turret.Reconstruct(_turret[0][i], _turret[1][i])) < 0.002);
    }

    [BenchmarkCategory("Fringes")]
    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void Heterodyne()
    {
        (double[] a, double[] b, double[] c, double[] values) = (_fringes[0], _fringes[1], _fringes[2], _values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = HandWritten.Heterodyne(a[i], b[i], c[i]);
        }
    }

    [BenchmarkCategory("Fringes")]
    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FringesScalar()
    {
        (double[] a, double[] b, double[] c, double[] values) = (_fringes[0], _fringes[1], _fringes[2], _values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Fringes.Reconstruct(a[i], b[i], c[i]);
        }
    }

    [BenchmarkCategory("Turret")]
    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void TryEachTurn()
    {
        (double[] a, double[] b, double[] values) = (_turret[0], _turret[1], _values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = HandWritten.TryEachTurn(a[i], b[i]);
        }
    }

    [BenchmarkCategory("Turret")]
    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void TurretScalar()
    {
        (double[] a, double[] b, double[] values) = (_turret[0], _turret[1], _values);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Turret.Reconstruct(a[i], b[i]);
        }
    }
}
