#if NET
using System.Runtime.CompilerServices;
using RobustCrt.Declarations;
using RobustCrt.Decoders;

namespace RobustCrt.Engines;

internal sealed unsafe partial class Batches<TReading, TValue> : IRowDecoder
{
    private readonly Lazy<VectorBatch?>?[] _compiled = new Lazy<VectorBatch?>?[2];
    private long _rows;

    public TResult Decode<TNumber, TResult>(ReadOnlySpan<TNumber> readings, int stride, out ReconstructionStatus status)
        where TNumber : struct
        where TResult : struct
    {
        RowBuffer<TReading> row = default;
        for (int i = 0; i < _count; i++)
        {
            row[i] = Scalars.Convert<TNumber, TReading>(readings[i * stride]);
        }

        return As<TResult>(Scalar.WithStatus(row[.._count], out status));
    }

    partial void RunVectors<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses, ref int start)
        where TResult : struct
    {
        // Floats round differently in vectors, so they are compiled from the start and never change their answers.
        bool single = typeof(TResult) == typeof(float);
        _rows += values.Length - start;
        if (_rows > RowsToCompile || (single && RowsToCompile < int.MaxValue))
        {
            start = (_compiled[single ? 1 : 0] ??= Compiling(single)).Value?.Run(columns, values, statuses, start) ?? start;
        }
    }

    private Lazy<VectorBatch?> Compiling(bool single) => new(() => Compile(single));

    private VectorBatch? Compile(bool single) =>
        RuntimeFeature.IsDynamicCodeCompiled
            ? VectorBatch.Compile(single ? BatchKernel.OfSingles(Plan, Kernel) : BatchKernel.Of(Plan, Kernel), Plan.Scheme, this)
            : null;
}

/// <summary>Room on the stack for one of something for each reading.</summary>
[InlineArray(Limits.Moduli)]
internal struct RowBuffer<T>
{
    private T _first;
}
#endif
