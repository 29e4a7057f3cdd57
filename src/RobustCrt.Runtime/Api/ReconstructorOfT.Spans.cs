#if NET
using System.Buffers;
using System.Numerics;
using RobustCrt.Engines;

namespace RobustCrt;

// Programs reach the members that take spans and other types of column through RobustCrtExtensions.
public sealed unsafe partial class Reconstructor<TReading, TValue>
{
    internal ReadOnlySpan<TReading> Row(ReadOnlySpan<TReading> readings)
    {
        RequireLength(readings.Length, Count, nameof(readings));
        return readings;
    }

    internal override void Many<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses
    )
    {
        RequireLength(columns.Length, Count, nameof(columns));
        RequireLength(statuses.IsEmpty ? values.Length : statuses.Length, values.Length, nameof(statuses));
        RequireTypes<TColumn, TResult>();

        // A BigInteger holds a reference, so no span of numbers can share its memory.
        Span<TResult> plainValues = typeof(TResult) == typeof(BigInteger) ? [] : values;
        foreach (ReadOnlyMemory<TColumn> column in columns)
        {
            RequireLength(column.Length, values.Length, nameof(columns));
            Aliasing.RequireSameOrApart(column.Span, plainValues);
            Aliasing.RequireApart(column.Span, statuses);
        }

        Aliasing.RequireApart<TResult>(plainValues, statuses);
        RowBuffer<MemoryHandle> pins = default;
        Column* pinned = stackalloc Column[Count];
        try
        {
            for (int i = 0; i < Count; i++)
            {
                pins[i] = columns[i].Pin();
                pinned[i] = Column.Of((TColumn*)pins[i].Pointer);
            }

            Many(pinned, values, statuses);
        }
        finally
        {
            foreach (MemoryHandle pin in pins[..Count])
            {
                pin.Dispose();
            }
        }
    }
}
#endif
