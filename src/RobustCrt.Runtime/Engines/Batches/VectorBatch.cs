#if NET
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustCrt.Declarations;
using RobustCrt.Decoders;

namespace RobustCrt.Engines;

/// <summary>Decodes one row by scalar code, into a batch's results.</summary>
internal interface IRowDecoder
{
    /// <summary>Decodes the readings that lie a stride apart from the start of some numbers.</summary>
    TResult Decode<TNumber, TResult>(ReadOnlySpan<TNumber> readings, int stride, out ReconstructionStatus status)
        where TNumber : struct
        where TResult : struct;
}

/// <summary>The compiled passes of a batch, whatever their types.</summary>
internal abstract unsafe class VectorBatch
{
    /// <summary>Null where there are no vectors to fill.</summary>
    [RequiresDynamicCode("It compiles code.")]
    public static VectorBatch? Compile(BatchKernel kernel, Scheme scheme, IRowDecoder scalar) =>
        (kernel.Reading, kernel.Value) switch
        {
            _ when kernel.Passes.Count == 0 || !System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated => null,
            (Element.Single, _) => new VectorBatch<float, float>(kernel, scheme, scalar),
            (Element.Double, _) => new VectorBatch<double, double>(kernel, scheme, scalar),
            (Element.Int32, Element.Int32) => new VectorBatch<int, int>(kernel, scheme, scalar),
            (Element.Int32, _) => new VectorBatch<int, long>(kernel, scheme, scalar),
            (_, Element.Int32) => new VectorBatch<long, int>(kernel, scheme, scalar),
            _ => new VectorBatch<long, long>(kernel, scheme, scalar),
        };

    /// <summary>Decodes rows from a start, and returns where it stopped: at the end, or before readings that its type cannot hold.</summary>
    public abstract int Run<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses, int start)
        where TResult : struct;
}

/// <summary>Runs compiled passes on columns of their own types, and converts any others.</summary>
internal sealed unsafe class VectorBatch<TReading, TValue> : VectorBatch
    where TReading : unmanaged
    where TValue : unmanaged
{
    private readonly Passes _passes;
    private readonly int _readings;
    private readonly (double Longest, double FullScale)[] _shortened;

    [RequiresDynamicCode("It compiles code.")]
    public VectorBatch(BatchKernel kernel, Scheme scheme, IRowDecoder scalar)
    {
        // Each is compiled when a row first reaches it.
        _passes = new(
            [.. kernel.Passes.Select(pass => new Lazy<CompiledLoop>(() => LoopCompiler.Compile(kernel, pass, scheme.Count)))],
            kernel.Leaders,
            scalar
        );
        _readings = scheme.Count;
        _shortened = kernel.Shortens
            ? [.. scheme.Channels.Select(each => (Readings.Longest(each).ToDouble(), each.FullScale.Abs().ToDouble()))]
            : [];
    }

    public override int Run<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses, int start)
    {
        bool areOwnTypes = typeof(TResult) == typeof(TValue);
        nint* starts = stackalloc nint[_readings];
        for (int i = 0; i < _readings; i++)
        {
            areOwnTypes &= columns[i].Type == Column.Of<TReading>(null).Type;
            starts[i] = (nint)columns[i].First;
        }

        if (!areOwnTypes)
        {
            return RunConverted(columns, values, statuses, start);
        }

        Run(starts, MemoryMarshal.Cast<TResult, TValue>(values), statuses);
        return values.Length;
    }

    [SkipLocalsInit]
    private int RunConverted<TResult>(Column* columns, Span<TResult> values, Span<ReconstructionStatus> statuses, int start)
        where TResult : struct
    {
        int rows = Batching.ConvertedReadings / _readings / Batching.WholeVector * Batching.WholeVector;
        TReading* converted = stackalloc TReading[Batching.ConvertedReadings];
        TValue* found = stackalloc TValue[rows];
        nint* starts = stackalloc nint[_readings];
        for (int count; start < values.Length; start += count)
        {
            count = Math.Min(rows, values.Length - start);
            for (int i = 0; i < _readings; i++)
            {
                starts[i] = (nint)(converted + i * rows);
                if (!columns[i].Skip(start).TryCopyTo(new Span<TReading>(converted + i * rows, count)))
                {
                    return start;
                }
            }

            Run(starts, new Span<TValue>(found, count), statuses.IsEmpty ? [] : statuses.Slice(start, count));
            Conversions.TryCopy<TValue, TResult>(found, values.Slice(start, count));
        }

        return start;
    }

    private void Run(nint* columns, Span<TValue> values, Span<ReconstructionStatus> statuses)
    {
        var batch = new Scheduler<TReading, TValue, Passes>(
            _passes,
            _readings,
            values,
            statuses,
            stackalloc ulong[Batching.Words(_readings)]
        );
        while (batch.NextBlock())
        {
            _passes.Call(batch.Leader, columns, values, statuses, batch.Start, batch.Count, batch.Marks, leads: 1);
            while (batch.NextRows())
            {
                for (int i = 0; i < _readings; i++)
                {
                    batch.Gather(i, new ReadOnlySpan<TReading>((void*)columns[i], values.Length));
                }

                for (int i = 0; i < _shortened.Length; i++)
                {
                    batch.Shorten(i, _shortened[i].Longest, _shortened[i].FullScale);
                }
            }
        }
    }

    private readonly record struct Passes(Lazy<CompiledLoop>[] Loops, int Leaders, IRowDecoder Scalar) : IPasses<TReading, TValue>
    {
        public int Count => Loops.Length;

        public ulong Run(
            int pass,
            ReadOnlySpan<TReading> queue,
            Span<TValue> values,
            Span<ReconstructionStatus> statuses,
            int count,
            Span<ulong> marks
        )
        {
            RowBuffer<nint> columns = default;
            fixed (TReading* first = queue)
            {
                for (int i = 0; i * Batching.QueueRows < queue.Length; i++)
                {
                    columns[i] = (nint)(first + i * Batching.QueueRows);
                }

                return Call(pass, (nint*)&columns, values, statuses, start: 0, count, marks, leads: 0);
            }
        }

        public TValue Decode(ReadOnlySpan<TReading> queue, out ReconstructionStatus status) =>
            Scalar.Decode<TReading, TValue>(queue, Batching.QueueRows, out status);

        public ulong Call(
            int pass,
            nint* columns,
            Span<TValue> values,
            Span<ReconstructionStatus> statuses,
            int start,
            int count,
            Span<ulong> marks,
            int leads
        )
        {
            fixed (TValue* firstValue = values)
            fixed (ReconstructionStatus* firstStatus = statuses)
            fixed (ulong* firstMark = marks)
            {
                return count == 0
                    ? 0
                    : Loops[pass].Value((nint)columns, (nint)firstValue, (nint)firstStatus, start, count, (nint)firstMark, leads);
            }
        }
    }
}
#endif
