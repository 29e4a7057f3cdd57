using RobustCrt.Engines;

namespace RobustCrt.Calibrating;

/// <summary>Corrects raw readings by a calibration, and then decodes them.</summary>
internal sealed class CorrectedRows<TReading, TValue>(IRows<TReading, TValue> inner, Calibration calibration) : IRows<TReading, TValue>
    where TReading : struct
    where TValue : struct
{
    public TValue Value(ReadOnlySpan<TReading> readings) => inner.Value(Correct(readings));

    public TValue WithStatus(ReadOnlySpan<TReading> readings, out ReconstructionStatus status) =>
        inner.WithStatus(Correct(readings), out status);

    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, long missing = 0) =>
        inner.Decode(Correct(readings, missing), missing);

    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds) => inner.FindFolds(Correct(readings), folds);

    /// <summary>The corrected readings, which are this thread's until its next call.</summary>
    public TReading[] Correct(ReadOnlySpan<TReading> readings, long missing = 0)
    {
        bool isReal = Scalars.IsReal<TReading>();
        double[] sample = Scratch<double, Calibration>.Get(readings.Length);
        for (int i = 0; i < readings.Length; i++)
        {
            double reading = isReal ? Scalars.ToDouble(readings[i]) : Scalars.ToLong(readings[i]) % calibration.Counts(i);
            sample[i] = (missing >> i & 1) == 0 ? reading : double.NaN;
        }

        calibration.CorrectInPlace(sample);
        TReading[] row = Scratch<TReading, Calibration>.Exactly(readings.Length);
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = isReal ? Scalars.FromDouble<TReading>(sample[i]) : Scalars.FromLong<TReading>(calibration.WholeCount(i, sample[i]));
        }

        return row;
    }
}
