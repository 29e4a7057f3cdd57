using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Engines;

/// <summary>Decodes columns for a run-time decoder: by compiled vectors where they can be had, and otherwise row by row.</summary>
internal sealed unsafe partial class Batches<TReading, TValue>(Plan plan, Kernel kernel, IRows<TReading, TValue> scalar, int rowsToCompile)
    where TReading : struct
    where TValue : struct
{
    /// <summary>After rows that vectors cannot take, scalar code does this many before they are tried again.</summary>
    private const int ScalarRows = 1024;

    private readonly (double Low, double High) _singleEnds = plan.Scheme.IsReal ? RealEnds.Of(kernel[Output.Value], single: true) : default;
    private readonly int _count = plan.Scheme.Count;

    public Plan Plan => plan;

    public Kernel Kernel => kernel;

    public IRows<TReading, TValue> Scalar => scalar;

    public int RowsToCompile => rowsToCompile;

    /// <param name="columns">One column for each reading.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="statuses">Receives the statuses, unless it is empty.</param>
    public void Run<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses)
        where TResult : struct
    {
        int start = 0;
        while (start < values.Length)
        {
            RunVectors(columns, values, statuses, ref start);
            int count = Math.Min(ScalarRows, values.Length - start);
            RunScalars(columns, start, values.Slice(start, count), statuses.IsEmpty ? statuses : statuses.Slice(start, count));
            start += count;
        }
    }

    /// <summary>Decodes rows from a start, and moves that on. Only the build for .NET 10 has it.</summary>
    partial void RunVectors<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses, ref int start)
        where TResult : struct;

    private void RunScalars<TResult>(Column* columns, int start, Span<TResult> values, Span<ReconstructionStatus> statuses)
        where TResult : struct
    {
        long* room = stackalloc long[_count];
        var readings = (TReading*)room;
        var row = new ReadOnlySpan<TReading>(room, _count);
        for (int k = 0; k < values.Length; k++)
        {
            for (int i = 0; i < _count; i++)
            {
                readings[i] = columns[i].At<TReading>(start + k);
            }

            values[k] = As<TResult>(statuses.IsEmpty ? scalar.Value(row) : scalar.WithStatus(row, out statuses[k]));
        }
    }

    private TResult As<TResult>(TValue value)
        where TResult : struct
    {
        if (typeof(TResult) != typeof(float))
        {
            return Scalars.Convert<TValue, TResult>(value);
        }

        // The nearest float may lie outside the range.
        double real = Scalars.ToDouble(value);
        return Scalars.FromDouble<TResult>(
            real < _singleEnds.Low ? _singleEnds.Low
            : real > _singleEnds.High ? _singleEnds.High
            : real
        );
    }
}
