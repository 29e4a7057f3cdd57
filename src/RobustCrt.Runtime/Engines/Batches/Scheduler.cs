#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

// The generator prints this file into each project too, since .NET 8 and 9 get a runtime library with no spans.
// So it is written in C# 7.3, and uses nothing of ours but ReconstructionStatus.
namespace RobustCrt.Engines;

/// <summary>One declaration's ways of decoding the rows in a queue, whose columns are Batching.QueueRows apart.</summary>
internal interface IPasses<TReading, TValue>
{
    /// <summary>The number of vector loops. A row belongs to the first that settles it.</summary>
    int Count { get; }

    /// <summary>A bit for each pass that may lead: run on every row in place of pass 0.</summary>
    int Leaders { get; }

    /// <summary>Sets a bit of marks for each row that the pass leaves, and returns those of them that only scalar code may decode.</summary>
    ulong Run(
        int pass,
        ReadOnlySpan<TReading> queue,
        Span<TValue> values,
        Span<ReconstructionStatus> statuses,
        int count,
        Span<ulong> marks
    );

    /// <summary>Decodes the queue's first row by scalar code.</summary>
    TValue Decode(ReadOnlySpan<TReading> queue, out ReconstructionStatus status);
}

/// <summary>The sizes that a batch works in.</summary>
internal static class Batching
{
    /// <summary>A pass runs on this many rows at a time, so that those which it leaves are still in the first-level cache.</summary>
    public const int BlockRows = 1024;

    /// <summary>As many as one word has marks, and four full vectors or more.</summary>
    public const int QueueRows = 64;

    /// <summary>The lanes of the widest vector.</summary>
    public const int WholeVector = 16;

    public const int MarkWords = BlockRows / 64;

    /// <summary>The readings to convert at a time from another type, which keeps them on the stack and in the first-level cache.</summary>
    public const int ConvertedReadings = 3072;

    /// <summary>The memory for a scheduler: marks, and for each row of the queue a word each for its place, status, value and readings.</summary>
    public static int Words(int readings) => MarkWords + 1 + (3 + readings) * QueueRows;
}

/// <summary>
/// Takes a batch through its passes. The caller runs the leading pass on each block of its own columns. The rows that this
/// leaves are gathered in a queue, so that the other passes run on full vectors too, and scalar code takes the last few.
/// </summary>
internal ref struct Scheduler<TReading, TValue, TPasses>
    where TReading : struct
    where TValue : struct
    where TPasses : struct, IPasses<TReading, TValue>
{
    private const int QueueRows = Batching.QueueRows;

    private readonly Span<TValue> _values;
    private readonly Span<ReconstructionStatus> _statuses;
    private readonly Span<ulong> _queueMarks;
    private readonly Span<int> _rows;
    private readonly Span<ReconstructionStatus> _foundStatuses;
    private readonly Span<TValue> _found;
    private readonly Span<TReading> _queue;
    private readonly TPasses _passes;
    private int _end;
    private int _word;
    private int _leftInBlock;
    private int _gathered;
    private int _waiting;
    private int _bestLeader;

    /// <summary>The statuses may be empty. The memory has Batching.Words words.</summary>
    public Scheduler(TPasses passes, int readings, Span<TValue> values, Span<ReconstructionStatus> statuses, Span<ulong> memory)
    {
        this = default;
        _passes = passes;
        _values = values;
        _statuses = statuses;
        Marks = memory.Slice(0, Batching.MarkWords);
        _queueMarks = memory.Slice(Batching.MarkWords, 1);
        Span<ulong> queue = memory.Slice(Batching.MarkWords + 1);
        _rows = Columns<int>(queue, 0, 1);
        _foundStatuses = Columns<ReconstructionStatus>(queue, 1, statuses.IsEmpty ? 0 : 1);
        _found = Columns<TValue>(queue, 2, 1);
        _queue = Columns<TReading>(queue, 3, readings);
    }

    /// <summary>The pass to run on the block.</summary>
    public int Leader { get; private set; }

    /// <summary>The block's first row.</summary>
    public int Start { get; private set; }

    /// <summary>Its rows, in whole vectors.</summary>
    public int Count { get; private set; }

    /// <summary>Receives a bit for each of them that the pass leaves.</summary>
    public Span<ulong> Marks { get; }

    /// <summary>Moves to the next block. After the last, it settles the rows that still wait and returns false.</summary>
    public bool NextBlock()
    {
        // A leader that leaves most of a block gives way to the pass that has lately done best.
        Leader = 2 * _leftInBlock > Count ? _bestLeader : Leader;
        if (_end == _values.Length)
        {
            Settle();
            return false;
        }

        // The first block is just long enough to fill the queue, so that a short batch finds its leader too.
        int length = Math.Min(_end == 0 && _passes.Leaders != 0 ? 2 * QueueRows : Batching.BlockRows, _values.Length - _end);
        Start = _end;
        Count = length - length % Batching.WholeVector;
        _end += length;
        _word = 0;
        _leftInBlock = 0;

        // The rows past the last whole vector go through the queue, so that no result depends on its place.
        Marks.Clear();
        Marks[Count / 64 % Marks.Length] = ((1UL << (length - Count)) - 1) << Count;
        return true;
    }

    /// <summary>Puts more of the block's marked rows in the queue, whose readings the caller has to gather. False when there are no more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool NextRows()
    {
        if (_waiting == QueueRows)
        {
            Settle();
        }

        Span<ulong> marks = Marks;
        Span<int> rows = _rows;
        int waiting = _waiting;
        int word = _word;
        while (word < marks.Length && waiting < rows.Length)
        {
            ulong bits = marks[word];
            for (int first = Start + 64 * word; bits != 0 && waiting < rows.Length; bits &= bits - 1)
            {
                rows[waiting++] = first + BitOperations.TrailingZeroCount(bits);
            }

            marks[word] = bits;
            word += bits == 0 ? 1 : 0;
        }

        _word = word;
        _gathered = _waiting;
        _waiting = waiting;
        _leftInBlock += _waiting - _gathered;
        return _waiting > _gathered;
    }

    /// <summary>Copies one reading of the new rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int reading, ReadOnlySpan<TReading> column)
    {
        Span<int> rows = _rows.Slice(_gathered, _waiting - _gathered);
        Span<TReading> target = _queue.Slice(reading * QueueRows + _gathered, rows.Length);
        for (int k = 0; k < rows.Length; k++)
        {
            target[k] = column[rows[k]];
        }
    }

    /// <summary>Reduces the new rows' real readings that are longer than some size, as scalar code with spares does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shorten(int reading, double longest, double fullScale)
    {
        Span<TReading> reals = _queue.Slice(reading * QueueRows + _gathered, _waiting - _gathered);
        for (int k = 0; k < reals.Length; k++)
        {
            ref TReading real = ref reals[k];
            double number = real is float single ? single : (double)(object)real;
            if (Math.Abs(number) > longest)
            {
                real = real is float ? (TReading)(object)(float)(number % fullScale) : (TReading)(object)(number % fullScale);
            }
        }
    }

    private static Span<T> Columns<T>(Span<ulong> queue, int first, int count)
        where T : struct => MemoryMarshal.Cast<ulong, T>(queue.Slice(first * QueueRows)).Slice(0, count * QueueRows);

    /// <summary>Decodes the rows in the queue, and empties it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle()
    {
        // Every row has to meet pass 0, which those behind another leader and those past the last vector have not.
        bool skippedFirst = _passes.Leaders != 0 || _end != Start + Count;
        ulong open = LowBits(_waiting);
        int most = 0;
        for (int pass = skippedFirst ? 0 : 1; pass < _passes.Count && open != 0; pass++)
        {
            open = pass == _passes.Count - 1 ? MoveToFront(open) : open;
            _queueMarks[0] = 0;
            ulong unsure = open & _passes.Run(pass, _queue, _found, _foundStatuses, _waiting, _queueMarks);
            ulong settled = open & ~_queueMarks[0];
            Scatter(settled);
            DecodeByScalars(unsure);
            open &= ~(settled | unsure);
            if (BitOperations.PopCount(settled) > most)
            {
                most = BitOperations.PopCount(settled);
                _bestLeader = (_passes.Leaders >> pass & 1) != 0 ? pass : 0;
            }
        }

        DecodeByScalars(open);
        _waiting = 0;
    }

    private static ulong LowBits(int count) => count == 0 ? 0 : ulong.MaxValue >> (64 - count);

    /// <summary>Drops the settled rows, since the last pass is a search and costs far more than moving the others.</summary>
    private ulong MoveToFront(ulong open)
    {
        if (open == LowBits(_waiting))
        {
            return open;
        }

        for (_waiting = 0; open != 0; open &= open - 1, _waiting++)
        {
            int k = BitOperations.TrailingZeroCount(open);
            _rows[_waiting] = _rows[k];
            for (int column = 0; column < _queue.Length; column += QueueRows)
            {
                _queue[column + _waiting] = _queue[column + k];
            }
        }

        return LowBits(_waiting);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(ulong settled)
    {
        Span<int> rows = _rows;
        Span<TValue> found = _found;
        Span<TValue> values = _values;
        for (ulong bits = settled; bits != 0; bits &= bits - 1)
        {
            int k = BitOperations.TrailingZeroCount(bits);
            values[rows[k]] = found[k];
        }

        for (ulong bits = _statuses.IsEmpty ? 0 : settled; bits != 0; bits &= bits - 1)
        {
            int k = BitOperations.TrailingZeroCount(bits);
            _statuses[rows[k]] = _foundStatuses[k];
        }
    }

    private void DecodeByScalars(ulong rows)
    {
        for (; rows != 0; rows &= rows - 1)
        {
            int k = BitOperations.TrailingZeroCount(rows);
            _values[_rows[k]] = _passes.Decode(_queue.Slice(k), out ReconstructionStatus status);
            if (!_statuses.IsEmpty)
            {
                _statuses[_rows[k]] = status;
            }
        }
    }
}
#endif
