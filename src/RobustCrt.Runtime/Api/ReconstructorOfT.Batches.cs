using System.Runtime.InteropServices;
using RobustCrt.Calibrating;
using RobustCrt.Engines;
using RobustCrt.Numbers;

namespace RobustCrt;

// Every member that takes columns checks them, pins them, and then reads them through this part.
public sealed unsafe partial class Reconstructor<TReading, TValue>
{
    private double[] FullScales => field ??= [.. Plan.Scheme.Channels.Select(channel => channel.FullScale.ToDouble())];

    /// <summary>Decodes columns of readings.</summary>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="values">Receives the values. It may be one of the columns.</param>
    /// <param name="statuses">Receives the statuses, if it is given.</param>
    /// <exception cref="ArgumentException">The number of columns is wrong, or the lengths differ. Nothing has been written.</exception>
    public void ReconstructMany(IReadOnlyList<TReading[]> columns, TValue[] values, ReconstructionStatus[]? statuses = null) =>
        Many(columns, values, statuses);

    internal override void Many<TColumn, TResult>(IReadOnlyList<TColumn[]> columns, TResult[] values, ReconstructionStatus[]? statuses)
    {
        RequireColumns(columns, values, statuses?.Length);
        RequireTypes<TColumn, TResult>();
        Column* pinned = stackalloc Column[Count];
        using var pins = PinnedArrays.Of(columns, stackalloc GCHandle[Count], pinned);
        Many<TResult>(pinned, values, statuses);
    }

    /// <summary>Copies some rows into columns of floats or doubles that lie a stride apart, and corrects them if there is a calibration.</summary>
    internal void Load<TLane>(Column* columns, int start, int count, TLane* target, nint stride)
        where TLane : unmanaged
    {
        for (int done = 0; done < count; done += Corrector.BlockRows)
        {
            int rows = Math.Min(Corrector.BlockRows, count - done);
            for (int i = 0; i < Count; i++)
            {
                columns[i].Skip(start + done).CopyReduced(target + i * stride + done, rows, FullScales[i]);
            }

            Correct(target + done, stride, rows);
        }
    }

    /// <summary>Corrects columns that lie a stride apart where they are, if there is a calibration.</summary>
    internal void Correct<TLane>(TLane* columns, nint stride, int count)
        where TLane : unmanaged => _corrector?.Correct(columns, stride, count);

    /// <summary>Decodes columns that need no more correction.</summary>
    internal void ManyCorrected<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses)
        where TResult : struct => _batches.Run(columns, values, statuses);

    private void Many<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses)
        where TResult : struct
    {
        if (_corrector is null)
        {
            ManyCorrected(columns, values, statuses);
        }
        else if (typeof(TResult) == typeof(float))
        {
            ManyRaw<float, TResult>(columns, values, statuses);
        }
        else
        {
            ManyRaw<double, TResult>(columns, values, statuses);
        }
    }

    /// <summary>Corrects the readings a block at a time, and decodes each block while it is in the cache.</summary>
    private void ManyRaw<TLane, TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses)
        where TLane : unmanaged
        where TResult : struct
    {
        const int BlockRows = Corrector.BlockRows;
        Column* corrected = stackalloc Column[Count];
        fixed (TLane* block = Buffers<TLane>.CorrectedBlock(Count * BlockRows))
        {
            Column.InBlock(block, BlockRows, new Span<Column>(corrected, Count));
            for (int start = 0, count; start < values.Length; start += count)
            {
                count = Math.Min(BlockRows, values.Length - start);
                Load(columns, start, count, block, BlockRows);
                ManyCorrected(corrected, values.Slice(start, count), statuses.IsEmpty ? statuses : statuses.Slice(start, count));
            }
        }
    }

    private void RequireColumns<TColumn, TResult>(IReadOnlyList<TColumn[]> columns, TResult[] values, int? otherLength)
    {
        RequireLength(columns?.Count, Count, nameof(columns));
        int length = values?.Length ?? throw new ArgumentNullException(nameof(values));
        RequireLength(otherLength ?? length, length, nameof(values));
        for (int i = 0; i < Count; i++)
        {
            RequireLength(columns![i]?.Length, length, nameof(columns));
        }
    }

    private void RequireTypes<TColumn, TResult>()
    {
        bool isReal = Scalars.IsReal<TValue>();
        bool isCount =
            typeof(TColumn) == typeof(byte)
            || typeof(TColumn) == typeof(ushort)
            || typeof(TColumn) == typeof(short)
            || typeof(TColumn) == typeof(int);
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
