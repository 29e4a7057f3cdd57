#if NET
using System.Runtime.CompilerServices;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Running;

namespace RobustCrt;

// The members that take spans and other types of column. They allocate nothing, and their low priority leaves
// every call that an overload for arrays can take to that one.
public sealed partial class Reconstructor<TReading, TValue>
{
    private readonly Batches<TReading, TValue> _batches;

    /// <inheritdoc cref="Reconstruct(TReading[])"/>
    [OverloadResolutionPriority(-1)]
    public TValue Reconstruct(ReadOnlySpan<TReading> readings) => _rows.Value(Row(readings));

    /// <inheritdoc cref="TryReconstruct(TReading[], out TValue)"/>
    [OverloadResolutionPriority(-1)]
    public bool TryReconstruct(ReadOnlySpan<TReading> readings, out TValue value) => Try(Row(readings), out value);

    /// <inheritdoc cref="Decode(TReading[])"/>
    [OverloadResolutionPriority(-1)]
    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings) => _rows.Decode(Row(readings));

    /// <inheritdoc cref="FindFolds(TReading[], TValue[])"/>
    [OverloadResolutionPriority(-1)]
    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds)
    {
        RequireLength(folds.Length, Count, nameof(folds));
        return _rows.FindFolds(Row(readings), folds);
    }

    /// <summary>Decodes columns of the type that a sensor delivers.</summary>
    /// <typeparam name="TColumn"><see cref="ushort"/>, <see cref="short"/>, <see cref="int"/> or the readings' own type; for reals also <see cref="float"/>.</typeparam>
    /// <typeparam name="TResult">The values' own type; or <see cref="int"/> where that holds the range; or <see cref="float"/> for reals that are not doubles.</typeparam>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="values">Receives the values. It may be the very same memory as a column.</param>
    /// <param name="statuses">Receives the statuses, if it is given.</param>
    /// <exception cref="ArgumentException">A type or the number of columns is wrong, or the lengths differ. Nothing has been written.</exception>
    [OverloadResolutionPriority(-1)]
    public void ReconstructMany<TColumn, TResult>(
        IReadOnlyList<TColumn[]> columns,
        TResult[] values,
        ReconstructionStatus[]? statuses = null
    )
        where TColumn : struct
        where TResult : struct
    {
        RequireColumns(columns, values, statuses?.Length);
        RequireTypes<TColumn, TResult>();
        RunArrays(columns, values, statuses);
    }

    /// <inheritdoc cref="ReconstructMany{TColumn, TResult}(IReadOnlyList{TColumn[]}, TResult[], ReconstructionStatus[])"/>
    [OverloadResolutionPriority(-2)]
    public void ReconstructMany<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses = default
    )
        where TColumn : struct
        where TResult : struct
    {
        RequireLength(columns.Length, Count, nameof(columns));
        RequireLength(statuses.IsEmpty ? values.Length : statuses.Length, values.Length, nameof(statuses));
        foreach (ReadOnlyMemory<TColumn> column in columns)
        {
            RequireLength(column.Length, values.Length, nameof(columns));
        }

        RequireTypes<TColumn, TResult>();
        _batches.Run(columns, values, statuses);
    }

    private ReadOnlySpan<TReading> Row(ReadOnlySpan<TReading> readings)
    {
        RequireLength(readings.Length, Count, nameof(readings));
        return readings;
    }

    private void RequireTypes<TColumn, TResult>()
    {
        bool isReal = Scalars.IsReal<TValue>();
        bool isCount = typeof(TColumn) == typeof(ushort) || typeof(TColumn) == typeof(short) || typeof(TColumn) == typeof(int);
        bool takesColumns = isCount || typeof(TColumn) == typeof(TReading) || (isReal && typeof(TColumn) == typeof(float));
        bool givesSingles = isReal && typeof(TResult) == typeof(float) && typeof(TColumn) != typeof(double);
        bool givesInts = !isReal && typeof(TResult) == typeof(int) && Plan.ValueWidth == Width.Int;
        if (!takesColumns || !(typeof(TResult) == typeof(TValue) || givesSingles || givesInts))
        {
            throw new ArgumentException(
                $"This decoder cannot turn columns of {typeof(TColumn).Name} into values of {typeof(TResult).Name}."
            );
        }
    }

    private void RunArrays<TColumn, TResult>(IReadOnlyList<TColumn[]> columns, TResult[] values, ReconstructionStatus[]? statuses)
        where TColumn : struct
        where TResult : struct
    {
        RowBuffer<ReadOnlyMemory<TColumn>> views = default;
        for (int i = 0; i < Count; i++)
        {
            views[i] = columns[i];
        }

        _batches.Run<TColumn, TResult>(views[..Count], values, statuses);
    }
}
#endif
