#if NET
using System.Runtime.CompilerServices;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Numbers;
using RobustCrt.Running;

namespace RobustCrt;

// What is behind the members that take spans and other types of column, which programs reach through RobustCrtExtensions.
public sealed partial class Reconstructor<TReading, TValue>
{
    private readonly Batches<TReading, TValue> _batches;

#if !REFERENCE_ASSEMBLY
    // Programs that were compiled against 0.2.0 call these. No compiler may see them: as overloads, they would take the
    // type from a method group such as decoder.Decode, and make calls with collection expressions ambiguous in C# 12.

    /// <inheritdoc cref="Reconstruct(TReading[])"/>
    [OverloadResolutionPriority(-1)]
    public TValue Reconstruct(ReadOnlySpan<TReading> readings) => RobustCrtExtensions.Reconstruct(this, readings);

    /// <inheritdoc cref="TryReconstruct(TReading[], out TValue)"/>
    [OverloadResolutionPriority(-1)]
    public bool TryReconstruct(ReadOnlySpan<TReading> readings, out TValue value) =>
        RobustCrtExtensions.TryReconstruct(this, readings, out value);

    /// <inheritdoc cref="Decode(TReading[])"/>
    [OverloadResolutionPriority(-1)]
    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings) => RobustCrtExtensions.Decode(this, readings);

    /// <inheritdoc cref="FindFolds(TReading[], TValue[])"/>
    [OverloadResolutionPriority(-1)]
    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds) =>
        RobustCrtExtensions.FindFolds(this, readings, folds);

    /// <inheritdoc cref="ReconstructMany(IReadOnlyList{TReading[]}, TValue[], ReconstructionStatus[])"/>
    [OverloadResolutionPriority(-1)]
    public void ReconstructMany<TColumn, TResult>(
        IReadOnlyList<TColumn[]> columns,
        TResult[] values,
        ReconstructionStatus[]? statuses = null
    )
        where TColumn : struct
        where TResult : struct => Many(columns, values, statuses);

    /// <inheritdoc cref="ReconstructMany(IReadOnlyList{TReading[]}, TValue[], ReconstructionStatus[])"/>
    [OverloadResolutionPriority(-2)]
    public void ReconstructMany<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses = default
    )
        where TColumn : struct
        where TResult : struct => Many(columns, values, statuses);
#endif

    internal ReadOnlySpan<TReading> Row(ReadOnlySpan<TReading> readings)
    {
        RequireLength(readings.Length, Count, nameof(readings));
        return readings;
    }

    internal override void Many<TColumn, TResult>(IReadOnlyList<TColumn[]> columns, TResult[] values, ReconstructionStatus[]? statuses)
    {
        RequireColumns(columns, values, statuses?.Length);
        RowBuffer<ReadOnlyMemory<TColumn>> views = default;
        for (int i = 0; i < Count; i++)
        {
            views[i] = columns[i];
        }

        Many<TColumn, TResult>(views[..Count], values, statuses);
    }

    internal override void Many<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses
    )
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
}
#endif
