using BenchmarkDotNet.Attributes;
using RobustCrt.Benchmarks.Baselines;

namespace RobustCrt.Benchmarks;

/// <summary>Frames of float phases at three frequencies. Times are for one value.</summary>
public class FloatBenchmarks
{
    private readonly float[][] _fringes = Frames.Phases<float>([70, 64, 59], Fringes.Crt.ErrorBound);
    private readonly float[][] _fringesHalfNoise = Frames.Phases<float>([70, 64, 59], Fringes.Crt.ErrorBound, halfNoise: true);
    private readonly float[][] _flight = Frames.Phases<float>([10, 2, 15], TimeOfFlight.Crt.ErrorBound);
    private readonly float[][] _flightHalfNoise = Frames.Phases<float>([10, 2, 15], TimeOfFlight.Crt.ErrorBound, halfNoise: true);
    private readonly float[] _values = new float[Frames.Pixels];
    private readonly ReconstructionStatus[] _statuses = new ReconstructionStatus[Frames.Pixels];

    [Benchmark(Baseline = true, OperationsPerInvoke = Frames.Pixels)]
    public void Sum() => StreamingSum.Run(_fringes, _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void Heterodyne()
    {
        Span<float> a = Frames.Whole(_fringes[0]),
            b = Frames.Whole(_fringes[1]),
            c = Frames.Whole(_fringes[2]),
            values = Frames.Whole(_values);
        for (int i = 0; i < Frames.Pixels; i++)
        {
            values[i] = HandWritten.Heterodyne(a[i], b[i], c[i]);
        }
    }

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FringesBatch() => Fringes.ReconstructMany(_fringes[0], _fringes[1], _fringes[2], _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FringesWithStatuses() => Fringes.ReconstructMany(_fringes[0], _fringes[1], _fringes[2], _values, _statuses);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FringesHalfNoise() => Fringes.ReconstructMany(_fringesHalfNoise[0], _fringesHalfNoise[1], _fringesHalfNoise[2], _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FlightBatch() => TimeOfFlight.ReconstructMany(_flight[0], _flight[1], _flight[2], _values);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FlightWithStatuses() => TimeOfFlight.ReconstructMany(_flight[0], _flight[1], _flight[2], _values, _statuses);

    [Benchmark(OperationsPerInvoke = Frames.Pixels)]
    public void FlightHalfNoise() => TimeOfFlight.ReconstructMany(_flightHalfNoise[0], _flightHalfNoise[1], _flightHalfNoise[2], _values);
}
