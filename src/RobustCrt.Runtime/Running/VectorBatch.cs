#if NET
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustCrt.BackEnds.Compiled;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Decoders;

namespace RobustCrt.Running;

/// <summary>Decodes one row by scalar code, into a batch's results.</summary>
internal interface IRowDecoder
{
    /// <summary>Decodes the readings that lie a stride apart from the start of some numbers.</summary>
    TResult Decode<TNumber, TResult>(ReadOnlySpan<TNumber> readings, int stride, out ReconstructionStatus status)
        where TNumber : struct
        where TResult : struct;
}

/// <summary>The compiled passes of a batch, and the driver that takes columns through them a block at a time.</summary>
internal abstract class VectorBatch
{
    /// <summary>Null where there are no vectors to fill.</summary>
    [RequiresDynamicCode("It compiles code.")]
    public static VectorBatch? Compile(BatchKernel passes, int readings, bool singleResult, IRowDecoder scalar)
    {
        if (passes.Usual is null || !System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated)
        {
            return null;
        }

        CompiledLoop usual = LoopCompiler.Compile(passes.Usual, readings, singleResult);
        CompiledLoop? search = passes.Search is null ? null : LoopCompiler.Compile(passes.Search, readings, singleResult);
        return (passes.Usual.Lane, (passes.Search ?? passes.Usual).Lane) switch
        {
            (Element.Single, Element.Single) => new Driver<float, float>(readings, usual, search, scalar),
            (Element.Single, _) => new Driver<float, double>(readings, usual, search, scalar),
            (Element.Double, _) => new Driver<double, double>(readings, usual, search, scalar),
            (Element.Int32, Element.Int32) => new Driver<int, int>(readings, usual, search, scalar),
            (Element.Int32, _) => new Driver<int, long>(readings, usual, search, scalar),
            _ => new Driver<long, long>(readings, usual, search, scalar),
        };
    }

    /// <summary>Decodes rows from a start, and returns where it stopped: at the end, or at a block whose readings the lanes cannot hold.</summary>
    public abstract int Run<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses,
        int start
    )
        where TColumn : struct
        where TResult : struct;

    [SkipLocalsInit]
    private sealed class Driver<TLane, TSearch>(int readings, CompiledLoop usual, CompiledLoop? search, IRowDecoder scalar) : VectorBatch
        where TLane : unmanaged
        where TSearch : unmanaged
    {
        private const int Rows = LoopCompiler.BlockRows;

        /// <summary>The lanes of the widest vector.</summary>
        private const int WholeVector = 16;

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
            Span<ulong> marks = stackalloc ulong[Rows / 64];
            Span<int> rows = stackalloc int[Rows];
            int waiting = 0;
            for (int count; start < values.Length; start += count)
            {
                count = Math.Min(Rows, values.Length - start);
                if (!TryFill(columns, start, count, block))
                {
                    break;
                }

                Loop(usual, block, count, !statuses.IsEmpty, marks);
                Conversions.TryCopy<TLane, TResult>(block[(readings * Rows)..], values.Slice(start, count));
                CopyStatuses(block[((readings + 1) * Rows)..], statuses.IsEmpty ? [] : statuses.Slice(start, count));
                for (int word = 0; word < marks.Length; word++)
                {
                    for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
                    {
                        int k = 64 * word + BitOperations.TrailingZeroCount(bits);
                        for (int at = 0; at < readings * Rows; at += Rows)
                        {
                            queue[at + waiting] = Scalars.Convert<TLane, TSearch>(block[at + k]);
                        }

                        // Padding may be marked too.
                        rows[waiting] = start + k;
                        waiting += k < count ? 1 : 0;
                        if (waiting == Rows)
                        {
                            Settle(queue, rows, values, statuses);
                            waiting = 0;
                        }
                    }
                }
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

        private unsafe void Loop<T>(CompiledLoop loop, Span<T> block, int count, bool wantsStatuses, Span<ulong> marks)
            where T : unmanaged
        {
            for (int i = 0; i < readings && count % WholeVector != 0; i++)
            {
                block.Slice(i * Rows + count, WholeVector - count % WholeVector).Clear();
            }

            marks.Clear();
            fixed (T* start = block)
            fixed (ulong* firstMark = marks)
            {
                T* values = start + readings * Rows;
                loop((nint)start, (nint)values, wantsStatuses ? (nint)(values + Rows) : 0, (nint)firstMark, count);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Settle<TResult>(Span<TSearch> queue, ReadOnlySpan<int> rows, Span<TResult> values, Span<ReconstructionStatus> statuses)
            where TResult : struct
        {
            Span<ulong> marks = stackalloc ulong[Rows / 64];
            marks.Fill(ulong.MaxValue);
            if (search is not null && !rows.IsEmpty)
            {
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
        }
    }
}
#endif
