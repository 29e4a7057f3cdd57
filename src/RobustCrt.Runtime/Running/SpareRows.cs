#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.BackEnds.Compiled;
using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Declarations;
using RobustCrt.Decoders;

namespace RobustCrt.Running;

/// <summary>The part of a batch's driver that spares add: it takes gathered rows through the attempts, and lets one of those lead.</summary>
/// <param name="attempts">The loops.</param>
/// <param name="wholeAttempts">How many of them can settle a row with no gaps.</param>
/// <param name="scheme">The readings.</param>
/// <param name="scalar">Decodes the rows of which an attempt cannot tell.</param>
[SkipLocalsInit]
internal sealed class SpareRows(Attempts attempts, int wholeAttempts, Scheme scheme, IRowDecoder scalar)
{
    /// <summary>Stands for the usual pass, where an attempt could be named.</summary>
    public const int NoLead = -1;

    private const int Rows = LoopCompiler.BlockRows;

    private readonly (double Turn, double Longest)[] _sizes =
    [
        .. scheme.Channels.Select(channel => (channel.FullScale.Abs().ToDouble(), Readings.Longest(channel).ToDouble())),
    ];

    /// <summary>Decodes a block by one attempt, and marks the rows that it leaves.</summary>
    public void Lead<T, TResult>(int lead, Span<T> block, Span<TResult> values, Span<ReconstructionStatus> statuses, Span<ulong> marks)
        where T : unmanaged
        where TResult : struct
    {
        attempts.Run(lead, leads: true, block, values, out AttemptMasks masks);
        statuses.Fill(attempts[lead].Status);
        ((Span<ulong>)masks.Marks).CopyTo(marks);
    }

    /// <summary>Settles what it can of a queue, moves the other rows to its front, and returns their number.</summary>
    /// <param name="queue">The readings, and then room for a column of values.</param>
    /// <param name="rows">Where their results go.</param>
    /// <param name="values">The batch's values.</param>
    /// <param name="statuses">Its statuses, if they are wanted.</param>
    /// <param name="best">Receives the smaller set that settled the most rows, unless all the readings settled more.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int TrySets<T, TResult>(Span<T> queue, Span<int> rows, Span<TResult> values, Span<ReconstructionStatus> statuses, out int best)
        where T : unmanaged
        where TResult : struct
    {
        bool hasGaps = Scalars.IsReal<T>() && Shorten<T, TResult>(queue, rows.Length);
        Span<T> found = queue.Slice(_sizes.Length * Rows, rows.Length);
        RowBits open = RowBits.First(rows.Length);
        int most = 0;
        best = NoLead;
        for (int set = 0; set < (hasGaps ? attempts.Count : wholeAttempts) && ((Span<ulong>)open).ContainsAnyExcept(0UL); set++)
        {
            attempts.Run(set, leads: false, queue, found, out AttemptMasks masks);
            ReconstructionStatus agreed = attempts[set].Status;
            int settled = 0;
            for (int word = 0; word < RowBits.Words; word++)
            {
                for (ulong bits = open[word] & ~masks.Misses[word]; bits != 0; bits &= bits - 1, settled++)
                {
                    int k = 64 * word + BitOperations.TrailingZeroCount(bits);
                    ReconstructionStatus status = agreed;
                    bool isUnsure = (masks.Marks[word] >> k & 1) != 0;
                    values[rows[k]] = isUnsure
                        ? scalar.Decode<T, TResult>(queue[k..], Rows, out status)
                        : Scalars.Convert<T, TResult>(found[k]);
                    if (!statuses.IsEmpty)
                    {
                        statuses[rows[k]] = status;
                    }
                }

                open[word] &= masks.Misses[word];
            }

            if (settled > most)
            {
                most = settled;
                best = agreed == ReconstructionStatus.Ok ? NoLead : set;
            }
        }

        return most == 0 ? rows.Length : MoveToFront(queue, rows, open);
    }

    /// <summary>Reduces the long readings as scalar code does, and says whether any reading is missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Shorten<T, TResult>(Span<T> queue, int count)
        where T : unmanaged
        where TResult : struct
    {
        bool hasGaps = false;
        for (int i = 0; i < _sizes.Length; i++)
        {
            (double turn, double longest) = _sizes[i];
            Span<T> column = queue.Slice(i * Rows, count);
            for (int k = ShortPrefix<T>(column, longest); k < column.Length; k++)
            {
                double reading = Scalars.ToDouble(column[k]);
                if (Math.Abs(reading) > longest)
                {
                    // Generated code holds it in the type of the results.
                    reading = Scalars.ToDouble(Scalars.FromDouble<TResult>(reading % turn));
                    column[k] = Scalars.FromDouble<T>(reading);
                }

                hasGaps |= double.IsNaN(reading);
            }
        }

        return hasGaps;
    }

    /// <summary>How many readings at the start of a column are surely present and not long.</summary>
    private static int ShortPrefix<T>(ReadOnlySpan<T> column, double longest)
        where T : unmanaged
    {
        var limit = new Vector<T>(Scalars.FromDouble<T>(longest));
        int k = 0;
        while (k <= column.Length - Vector<T>.Count && Vector.LessThanAll(Vector.Abs(new Vector<T>(column[k..])), limit))
        {
            k += Vector<T>.Count;
        }

        return k;
    }

    private int MoveToFront<T>(Span<T> queue, Span<int> rows, RowBits open)
    {
        int left = 0;
        for (int word = 0; word < RowBits.Words; word++)
        {
            for (ulong bits = open[word]; bits != 0; bits &= bits - 1, left++)
            {
                int k = 64 * word + BitOperations.TrailingZeroCount(bits);
                rows[left] = rows[k];
                for (int at = 0; at < _sizes.Length * Rows; at += Rows)
                {
                    queue[at + left] = queue[at + k];
                }
            }
        }

        return left;
    }
}
#endif
