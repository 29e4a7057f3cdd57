#if NET
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using RobustCrt;

/// <summary>The members of a <see cref="Reconstructor"/> that take spans and other types of column. They allocate nothing.</summary>
[SuppressMessage("Design", "CA1050", Justification = "Like members, these have to be found with no using directive.")]
public static class RobustCrtExtensions
{
    /// <summary>The best estimate, always in range; NaN where a reading is not finite.</summary>
    public static TValue Reconstruct<TReading, TValue>(this Reconstructor<TReading, TValue> decoder, ReadOnlySpan<TReading> readings)
        where TReading : struct
        where TValue : struct => decoder.Value(decoder.Row(readings));

    /// <summary>Finds the best estimate, and says whether some value in range explains the readings.</summary>
    public static bool TryReconstruct<TReading, TValue>(
        this Reconstructor<TReading, TValue> decoder,
        ReadOnlySpan<TReading> readings,
        out TValue value
    )
        where TReading : struct
        where TValue : struct => decoder.Try(decoder.Row(readings), out value);

    /// <summary>The best estimate, with its status and residual.</summary>
    public static Reconstruction<TValue> Decode<TReading, TValue>(
        this Reconstructor<TReading, TValue> decoder,
        ReadOnlySpan<TReading> readings
    )
        where TReading : struct
        where TValue : struct => decoder.Result(decoder.Row(readings));

    /// <summary>Finds the folding numbers, one for each reading.</summary>
    public static ReconstructionStatus FindFolds<TReading, TValue>(
        this Reconstructor<TReading, TValue> decoder,
        ReadOnlySpan<TReading> readings,
        Span<TValue> folds
    )
        where TReading : struct
        where TValue : struct => decoder.Folds(decoder.Row(readings), folds);

    /// <summary>Decodes columns of the type that a sensor delivers.</summary>
    /// <typeparam name="TColumn"><see cref="byte"/>, <see cref="ushort"/>, <see cref="short"/>, <see cref="int"/> or the readings' own type; for reals also <see cref="float"/>.</typeparam>
    /// <typeparam name="TResult">The values' own type; or <see cref="int"/> where that holds the range; or <see cref="float"/> for reals that are not doubles.</typeparam>
    /// <param name="decoder">The declaration.</param>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="values">Receives the values. It may be the very same memory as a column.</param>
    /// <param name="statuses">Receives the statuses, if it is given.</param>
    /// <exception cref="ArgumentException">A type or the number of columns is wrong, the lengths differ, or the results overlap a part of a column. Nothing has been written.</exception>
    public static void ReconstructMany<TColumn, TResult>(
        this Reconstructor decoder,
        IReadOnlyList<TColumn[]> columns,
        TResult[] values,
        ReconstructionStatus[]? statuses = null
    )
        where TColumn : struct
        where TResult : struct => decoder.Many(columns, values, statuses);

    /// <inheritdoc cref="ReconstructMany{TColumn, TResult}(Reconstructor, IReadOnlyList{TColumn[]}, TResult[], ReconstructionStatus[])"/>
    [OverloadResolutionPriority(-1)]
    public static void ReconstructMany<TColumn, TResult>(
        this Reconstructor decoder,
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses = default
    )
        where TColumn : struct
        where TResult : struct => decoder.Many(columns, values, statuses);
}
#endif
