#if NET
using System.Buffers;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Numbers;

namespace RobustCrt;

// What is behind the members that take spans and other types of column, which programs reach through RobustCrtExtensions.
public sealed partial class Reconstructor<TReading, TValue>
{
    private readonly Batches<TReading, TValue> _batches;
    private readonly Calibration? _calibration;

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
        if (_calibration is null)
        {
            _batches.Run(columns, values, statuses);
        }
        else if (typeof(TResult) == typeof(float))
        {
            ManyRaw<TColumn, float, TResult>(columns, values, statuses);
        }
        else
        {
            ManyRaw<TColumn, TReading, TResult>(columns, values, statuses);
        }
    }

    /// <summary>Corrects the readings a block at a time, and decodes those.</summary>
    private void ManyRaw<TColumn, TCorrected, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses
    )
        where TColumn : struct
        where TCorrected : struct
        where TResult : struct
    {
        const int BlockRows = Batching.BlockRows;
        TCorrected[] block = ArrayPool<TCorrected>.Shared.Rent(Count * BlockRows);
        RowBuffer<ReadOnlyMemory<TCorrected>> corrected = default;
        for (int start = 0, count; start < values.Length; start += count)
        {
            count = Math.Min(BlockRows, values.Length - start);
            for (int i = 0; i < Count; i++)
            {
                corrected[i] = block.AsMemory(i * BlockRows, count);
            }

            Correct(columns, start, count, block);
            _batches.Run<TCorrected, TResult>(
                corrected[..Count],
                values.Slice(start, count),
                statuses.IsEmpty ? [] : statuses.Slice(start, count)
            );
        }

        ArrayPool<TCorrected>.Shared.Return(block);
    }

    /// <summary>Corrects some rows into the columns of a block.</summary>
    private void Correct<TColumn, TCorrected>(ReadOnlySpan<ReadOnlyMemory<TColumn>> columns, int start, int count, TCorrected[] target)
        where TColumn : struct
        where TCorrected : struct
    {
        bool isCorrected = target is float[] && !_calibration!.HasRunout;
        for (int i = 0; i < Count && isCorrected; i++)
        {
            Span<float> column = ((float[])(object)target).AsSpan(i * Batching.BlockRows, count);
            isCorrected = Conversions.TryCopy(columns[i].Span[start..], column);
            _calibration!.Correct(i, column, column);
        }

        if (isCorrected)
        {
            return;
        }

        RowBuffer<TReading> raw = default;
        for (int k = 0; k < count; k++)
        {
            for (int i = 0; i < Count; i++)
            {
                raw[i] = Scalars.Convert<TColumn, TReading>(columns[i].Span[start + k]);
            }

            ReadOnlySpan<TReading> row = Corrected(raw[..Count]);
            for (int i = 0; i < Count; i++)
            {
                target[i * Batching.BlockRows + k] = Scalars.Convert<TReading, TCorrected>(row[i]);
            }
        }
    }
}
#endif
