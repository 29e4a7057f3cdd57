namespace RobustCrt.Engines;

/// <summary>The scalar methods of a run-time decoder. Lengths have been checked, and a reading is a long or a double.</summary>
internal interface IRows<TReading, TValue>
{
    TValue Value(ReadOnlySpan<TReading> readings);

    TValue WithStatus(ReadOnlySpan<TReading> readings, out ReconstructionStatus status);

    /// <param name="readings">With spares, those that are not finite are missing too.</param>
    /// <param name="missing">With spares, a bit for each reading that is not there.</param>
    Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, long missing = 0);

    ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds, long missing = 0);
}
