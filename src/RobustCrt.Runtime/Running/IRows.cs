namespace RobustCrt.Running;

/// <summary>The scalar methods of a run-time decoder. Lengths have been checked.</summary>
internal interface IRows<TReading, TValue>
{
    TValue Value(ReadOnlySpan<TReading> readings);

    TValue WithStatus(ReadOnlySpan<TReading> readings, out ReconstructionStatus status);

    Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings);

    ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds);
}
