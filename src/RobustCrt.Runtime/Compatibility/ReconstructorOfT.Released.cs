#if NET && !REFERENCE_ASSEMBLY
using System.Runtime.CompilerServices;

namespace RobustCrt;

public sealed partial class Reconstructor<TReading, TValue>
{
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
}
#endif
