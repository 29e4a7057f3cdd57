#if NET
using System.Runtime.CompilerServices;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Engines;

/// <summary>Decodes columns for a run-time decoder: by compiled vectors once they are worth compiling, and otherwise row by row.</summary>
internal sealed class Batches<TReading, TValue>(Plan plan, Kernel kernel, IRows<TReading, TValue> scalar, int rowsToCompile) : IRowDecoder
    where TReading : struct
    where TValue : struct
{
    private readonly (double Low, double High) _singleEnds = plan.Scheme.IsReal ? RealEnds.Of(kernel[Output.Value], single: true) : default;
    private readonly int _count = plan.Scheme.Count;
    private readonly Lazy<VectorBatch?>?[] _compiled = new Lazy<VectorBatch?>?[2];
    private long _rows;

    public void Run<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses
    )
        where TColumn : struct
        where TResult : struct
    {
        // Floats round differently in vectors, so they are compiled from the start and never change their answers.
        bool single = typeof(TResult) == typeof(float);
        _rows += values.Length;
        VectorBatch? vectors = _rows > rowsToCompile || (single && rowsToCompile < int.MaxValue) ? Vectors(single) : null;

        int start = 0;
        while (start < values.Length)
        {
            start = vectors?.Run(columns, values, statuses, start) ?? start;
            int end = start + Math.Min(Batching.BlockRows, values.Length - start);
            for (; start < end; start++)
            {
                RowBuffer<TReading> row = default;
                for (int i = 0; i < _count; i++)
                {
                    row[i] = Scalars.Convert<TColumn, TReading>(columns[i].Span[start]);
                }

                values[start] = Decode<TResult>(row[.._count], out ReconstructionStatus status);
                if (!statuses.IsEmpty)
                {
                    statuses[start] = status;
                }
            }
        }
    }

    public TResult Decode<TNumber, TResult>(ReadOnlySpan<TNumber> readings, int stride, out ReconstructionStatus status)
        where TNumber : struct
        where TResult : struct
    {
        RowBuffer<TReading> row = default;
        for (int i = 0; i < _count; i++)
        {
            row[i] = Scalars.Convert<TNumber, TReading>(readings[i * stride]);
        }

        return Decode<TResult>(row[.._count], out status);
    }

    private TResult Decode<TResult>(ReadOnlySpan<TReading> row, out ReconstructionStatus status)
        where TResult : struct
    {
        TValue value = scalar.WithStatus(row, out status);

        // The nearest float may lie outside the range.
        return typeof(TResult) == typeof(float)
            ? Scalars.FromDouble<TResult>(Math.Clamp(Scalars.ToDouble(value), _singleEnds.Low, _singleEnds.High))
            : Scalars.Convert<TValue, TResult>(value);
    }

    private VectorBatch? Vectors(bool single) => (_compiled[single ? 1 : 0] ??= Compiling(single)).Value;

    private Lazy<VectorBatch?> Compiling(bool single) => new(() => Compile(single));

    private VectorBatch? Compile(bool single) =>
        RuntimeFeature.IsDynamicCodeCompiled
            ? VectorBatch.Compile(single ? BatchKernel.OfSingles(plan, kernel) : BatchKernel.Of(plan, kernel), plan.Scheme, this)
            : null;
}

/// <summary>Room on the stack for one of something for each reading.</summary>
[InlineArray(Limits.Moduli)]
internal struct RowBuffer<T>
{
    private T _first;
}
#endif
