#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustCrt.BackEnds.Compiled;
using RobustCrt.BackEnds.Interpreted;

namespace RobustCrt.Running;

/// <summary>Takes columns through a batch's compiled passes, a block at a time.</summary>
[SkipLocalsInit]
internal sealed class Driver<TLane, TSearch>(int readings, CompiledLoop usual, SpareRows? spares, CompiledLoop? search, IRowDecoder scalar)
    : VectorBatch
    where TLane : unmanaged
    where TSearch : unmanaged
{
    private const int Rows = LoopCompiler.BlockRows;

    /// <summary>After its readings, a block has a column of values and one of statuses.</summary>
    private int BlockSize => (readings + 2) * Rows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Run<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses,
        int start
    )
    {
        Span<TLane> block = stackalloc TLane[BlockSize];
        Span<TSearch> queue = stackalloc TSearch[BlockSize];
        Span<ulong> marks = stackalloc ulong[RowBits.Words];
        Span<int> rows = stackalloc int[Rows];
        int waiting = 0;
        int lead = SpareRows.NoLead;
        int best = lead;
        for (int count; start < values.Length; start += count)
        {
            count = Math.Min(Rows, values.Length - start);
            if (!TryFill(columns, start, count, block))
            {
                break;
            }

            First(lead, block, values.Slice(start, count), statuses.IsEmpty ? [] : statuses.Slice(start, count), marks);

            // Padding may be marked too.
            var real = RowBits.First(count);
            int left = 0;
            for (int word = 0; word < marks.Length; word++)
            {
                for (ulong bits = marks[word] & real[word]; bits != 0; bits &= bits - 1, left++)
                {
                    int k = 64 * word + BitOperations.TrailingZeroCount(bits);
                    for (int at = 0; at < readings * Rows; at += Rows)
                    {
                        queue[at + waiting] = Scalars.Convert<TLane, TSearch>(block[at + k]);
                    }

                    rows[waiting++] = start + k;
                    if (waiting == Rows)
                    {
                        best = Settle(queue, rows, values, statuses);
                        waiting = 0;
                    }
                }
            }

            // A pass that leaves most of a block gives way to the set that has lately done best.
            lead = 2 * left > count ? best : lead;
        }

        Settle(queue, rows[..waiting], values, statuses);
        return start;
    }

    /// <summary>A status is the low byte of its lane.</summary>
    private static ReconstructionStatus StatusOf<T>(T lane)
        where T : unmanaged =>
        (ReconstructionStatus)(Unsafe.SizeOf<T>() == 4 ? Unsafe.BitCast<T, int>(lane) : Unsafe.BitCast<T, long>(lane));

    private static void CopyStatuses(ReadOnlySpan<TLane> lanes, Span<ReconstructionStatus> statuses)
    {
        int k = 0;
        for (; Unsafe.SizeOf<TLane>() == 4 && k <= statuses.Length - Vector<sbyte>.Count; k += Vector<sbyte>.Count)
        {
            ReadOnlySpan<Vector<int>> codes = MemoryMarshal.Cast<TLane, Vector<int>>(lanes[k..]);
            Vector<sbyte> bytes = Vector.Narrow(Vector.Narrow(codes[0], codes[1]), Vector.Narrow(codes[2], codes[3]));
            bytes.CopyTo(MemoryMarshal.AsBytes(statuses[k..]));
        }

        for (; k < statuses.Length; k++)
        {
            statuses[k] = StatusOf(lanes[k]);
        }
    }

    private bool TryFill<TColumn>(ReadOnlySpan<ReadOnlyMemory<TColumn>> columns, int start, int count, Span<TLane> block)
        where TColumn : struct
    {
        bool exact = true;
        for (int i = 0; i < readings; i++)
        {
            exact &= Conversions.TryCopy(columns[i].Span[start..], block.Slice(i * Rows, count));
        }

        return exact;
    }

    /// <summary>Runs the pass that every row of a block meets, and marks the rows that it leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void First<TResult>(int lead, Span<TLane> block, Span<TResult> values, Span<ReconstructionStatus> statuses, Span<ulong> marks)
        where TResult : struct
    {
        Pad(block, values.Length);
        if (spares is not null && lead != SpareRows.NoLead)
        {
            spares.Lead(lead, block, values, statuses, marks);
            return;
        }

        Loop(usual, block, values.Length, !statuses.IsEmpty, marks);
        Conversions.TryCopy<TLane, TResult>(block[(readings * Rows)..], values);
        CopyStatuses(block[((readings + 1) * Rows)..], statuses);
    }

    private void Pad<T>(Span<T> block, int count)
    {
        int padding = InWholeVectors(count) - count;
        for (int i = 0; i < readings && padding != 0; i++)
        {
            block.Slice(i * Rows + count, padding).Clear();
        }
    }

    private unsafe void Loop<T>(CompiledLoop loop, Span<T> block, int count, bool wantsStatuses, Span<ulong> marks)
        where T : unmanaged
    {
        marks.Clear();
        fixed (T* start = block)
        fixed (ulong* firstMark = marks)
        {
            T* values = start + readings * Rows;
            loop((nint)start, (nint)values, wantsStatuses ? (nint)(values + Rows) : 0, (nint)firstMark, count);
        }
    }

    /// <summary>Decodes the rows that are waiting, and returns the attempt that would best have led them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Settle<TResult>(Span<TSearch> queue, Span<int> rows, Span<TResult> values, Span<ReconstructionStatus> statuses)
        where TResult : struct
    {
        int best = SpareRows.NoLead;
        if (spares is not null)
        {
            Pad(queue, rows.Length);
            rows = rows[..spares.TrySets(queue, rows, values, statuses, out best)];
        }

        Span<ulong> marks = stackalloc ulong[RowBits.Words];
        marks.Fill(ulong.MaxValue);
        if (search is not null && !rows.IsEmpty)
        {
            Pad(queue, rows.Length);
            Loop(search, queue, rows.Length, !statuses.IsEmpty, marks);
        }

        for (int k = 0; k < rows.Length; k++)
        {
            ReconstructionStatus status = StatusOf(queue[(readings + 1) * Rows + k]);
            bool isLeft = (marks[k / 64] >> k & 1) != 0;
            values[rows[k]] = isLeft
                ? scalar.Decode<TSearch, TResult>(queue[k..], Rows, out status)
                : Scalars.Convert<TSearch, TResult>(queue[readings * Rows + k]);
            if (!statuses.IsEmpty)
            {
                statuses[rows[k]] = status;
            }
        }

        return best;
    }
}
#endif
