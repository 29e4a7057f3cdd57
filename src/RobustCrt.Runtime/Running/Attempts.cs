#if NET
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using RobustCrt.BackEnds.Compiled;
using RobustCrt.Decoders;

namespace RobustCrt.Running;

/// <summary>Runs a batch's attempts on blocks of readings, whatever their lanes. Each is compiled when a row first reaches it.</summary>
[SkipLocalsInit]
internal sealed class Attempts
{
    private const int Rows = LoopCompiler.BlockRows;

    private readonly IReadOnlyList<Attempt> _attempts;
    private readonly Lazy<CompiledAttempt>[] _loops;
    private readonly int _readings;

    [RequiresDynamicCode("It compiles code.")]
    public Attempts(IReadOnlyList<Attempt> attempts, int readings, bool singleResult)
    {
        _attempts = attempts;
        _readings = readings;
        _loops = [.. attempts.Select(each => new Lazy<CompiledAttempt>(() => LoopCompiler.Compile(each, readings, singleResult)))];
    }

    public int Count => _loops.Length;

    public Attempt this[int index] => _attempts[index];

    /// <param name="index">Which attempt.</param>
    /// <param name="leads">Whether it goes before its turn.</param>
    /// <param name="block">The readings.</param>
    /// <param name="found">Receives a value for each row; it is as long as there are rows.</param>
    /// <param name="masks">Receives the rows that it does not settle.</param>
    public void Run<T, TResult>(int index, bool leads, Span<T> block, Span<TResult> found, out AttemptMasks masks)
        where T : unmanaged
        where TResult : struct
    {
        masks = default;
        switch (_attempts[index].Pass.Lane)
        {
            case Element.Single:
                Run<T, float, TResult>(_loops[index].Value, leads, block, found, ref masks);
                break;
            case Element.Double:
                Run<T, double, TResult>(_loops[index].Value, leads, block, found, ref masks);
                break;
            case Element.Int32:
                Run<T, int, TResult>(_loops[index].Value, leads, block, found, ref masks);
                break;
            default:
                Run<T, long, TResult>(_loops[index].Value, leads, block, found, ref masks);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Run<T, TLane, TResult>(CompiledAttempt loop, bool leads, Span<T> block, Span<TResult> found, ref AttemptMasks masks)
        where T : unmanaged
        where TLane : unmanaged
        where TResult : struct
    {
        bool converts = typeof(T) != typeof(TLane);
        TLane* values = stackalloc TLane[(converts ? 1 + _readings : 1) * Rows];
        TLane* converted = values + Rows;
        int filled = VectorBatch.InWholeVectors(found.Length);
        for (int i = 0; converts && i < _readings; i++)
        {
            Conversions.TryCopy<T, TLane>(block[(i * Rows)..], new Span<TLane>(converted + i * Rows, filled));
        }

        fixed (T* own = block)
        fixed (
            ulong* marks = &masks.Marks[0],
                misses = &masks.Misses[0]
        )
        {
            loop(converts ? (nint)converted : (nint)own, (nint)values, (nint)marks, (nint)misses, found.Length, leads ? 1 : 0);
        }

        Conversions.TryCopy(new ReadOnlySpan<TLane>(values, Rows), found);
    }
}

/// <summary>A bit for each row of a block.</summary>
[InlineArray(Words)]
internal struct RowBits
{
    public const int Words = LoopCompiler.BlockRows / 64;

    private ulong _first;

    /// <summary>The bits of the first rows.</summary>
    public static RowBits First(int count)
    {
        RowBits bits = default;
        for (int word = 0; 64 * word < count; word++)
        {
            bits[word] = ulong.MaxValue >> Math.Max(0, 64 * (word + 1) - count);
        }

        return bits;
    }
}

/// <summary>The rows that an attempt does not settle.</summary>
internal struct AttemptMasks
{
    public RowBits Marks;

    /// <summary>Those of them on which its set surely may not be tried or does not agree.</summary>
    public RowBits Misses;
}
#endif
