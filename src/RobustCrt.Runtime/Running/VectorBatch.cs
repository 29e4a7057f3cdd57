#if NET
using System.Diagnostics.CodeAnalysis;
using RobustCrt.BackEnds.Compiled;
using RobustCrt.Declarations;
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

/// <summary>The compiled passes of a batch, whatever their lanes.</summary>
internal abstract class VectorBatch
{
    /// <summary>The lanes of the widest vector.</summary>
    private const int WholeVector = 16;

    /// <summary>Null where there are no vectors to fill.</summary>
    [RequiresDynamicCode("It compiles code.")]
    public static VectorBatch? Compile(BatchKernel passes, Scheme scheme, bool singleResult, IRowDecoder scalar)
    {
        if (passes.Usual is null || !System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated)
        {
            return null;
        }

        int readings = scheme.Count;
        CompiledLoop usual = LoopCompiler.Compile(passes.Usual, readings, singleResult);
        CompiledLoop? search = passes.Search is null ? null : LoopCompiler.Compile(passes.Search, readings, singleResult);
        SpareRows? spares =
            passes.Attempts.Count == 0
                ? null
                : new(new Attempts(passes.Attempts, readings, singleResult), passes.WholeAttempts, scheme, scalar);
        VectorBatch Of<TLane, TSearch>()
            where TLane : unmanaged
            where TSearch : unmanaged => new Driver<TLane, TSearch>(readings, usual, spares, search, scalar);

        return (passes.Usual.Lane, (passes.Search ?? passes.Usual).Lane) switch
        {
            (Element.Single, Element.Single) => Of<float, float>(),
            (Element.Single, _) => Of<float, double>(),
            (Element.Double, _) => Of<double, double>(),
            (Element.Int32, Element.Int32) => Of<int, int>(),
            (Element.Int32, _) => Of<int, long>(),
            _ => Of<long, long>(),
        };
    }

    /// <summary>The rows that a loop reads when it is given some.</summary>
    public static int InWholeVectors(int rows) => (rows + WholeVector - 1) / WholeVector * WholeVector;

    /// <summary>Decodes rows from a start, and returns where it stopped: at the end, or at a block whose readings the lanes cannot hold.</summary>
    public abstract int Run<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses,
        int start
    )
        where TColumn : struct
        where TResult : struct;
}
#endif
