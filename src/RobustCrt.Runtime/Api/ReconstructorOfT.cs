using RobustCrt.Calibrating;
using RobustCrt.Decoders;
using RobustCrt.Engines;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt;

/// <summary>Recovers values of one type from readings of another. Get one from the methods of <see cref="Reconstructor"/>.</summary>
/// <typeparam name="TReading">The type of the readings.</typeparam>
/// <typeparam name="TValue">The type of the values.</typeparam>
public sealed partial class Reconstructor<TReading, TValue> : Reconstructor
    where TReading : struct
    where TValue : struct
{
    /// <summary>Compiling takes about as long as interpreting some thousands of rows, and a program that gets this far usually goes on.</summary>
    private const int UsualCallsToCompile = 200;

    private readonly IRows<TReading, TValue> _rowsAfterCorrection;

    /// <param name="plan">What to decode.</param>
    /// <param name="callsToCompile">The rows that each method interprets before it is compiled; the greatest int for all of them.</param>
    /// <param name="calibration">The corrections for raw readings, in the plan's units.</param>
    internal Reconstructor(Plan plan, int callsToCompile = UsualCallsToCompile, Calibration? calibration = null)
        : base(plan)
    {
        Kernel kernel = Decoder.Build(plan);
        _rowsAfterCorrection =
            plan.Parts.Count > 0
                ? new Recovery<TReading, TValue>(plan, kernel, callsToCompile)
                : new RowEngines<TReading, TValue>(kernel, callsToCompile);
#if NET
        _calibration = calibration;
        _batches = new Batches<TReading, TValue>(plan, kernel, _rowsAfterCorrection, callsToCompile);
#endif

        Rows = calibration is null ? _rowsAfterCorrection : new CorrectedRows<TReading, TValue>(_rowsAfterCorrection, calibration);
        Min = Scalars.FromExact<TValue>(plan.Scheme.Min);
        Max = Scalars.FromExact<TValue>(plan.Scheme.Max);
    }

    /// <summary>The least value.</summary>
    public TValue Min { get; }

    /// <summary>The greatest value; on a circle of reals, the end that is not reached.</summary>
    public TValue Max { get; }

    /// <summary>The common period, or infinity where real periods have none.</summary>
    /// <exception cref="OverflowException">It does not fit <typeparamref name="TValue"/>; a decoder from ForLargeModuli has it.</exception>
    public TValue Period =>
        Plan.Scheme.Period is { } period ? Scalars.FromExact<TValue>(period) : Scalars.FromDouble<TValue>(double.PositiveInfinity);

    internal IRows<TReading, TValue> Rows { get; }

    /// <summary>The decoder for one device. Every member takes its raw readings, and it has the fitted Sigma and Noise.</summary>
    /// <param name="calibration">It takes the place of any that this decoder has.</param>
    /// <exception cref="CalibrationException">It is damaged, or for another declaration.</exception>
    public Reconstructor<TReading, TValue> WithCalibration(Calibration calibration)
    {
        Calibration own = Inspection.Adapt(calibration ?? throw new ArgumentNullException(nameof(calibration)), Plan.Scheme);
        Plan plan = Planner.TryPlan(own.WithNoise(Plan.Declaration), CancellationToken.None)
            ?? throw new CalibrationException("This declaration cannot take the calibration's Sigma and Noise.");
        return new(plan, calibration: own);
    }

    /// <summary>The best estimate, always in range; NaN where a reading is not finite.</summary>
    /// <param name="readings">One reading for each modulus. Any number is read modulo its period.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public TValue Reconstruct(params TReading[] readings) => Rows.Value(Row(readings));

    /// <summary>Finds the best estimate, and says whether some value in range explains the readings.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="value">The same value as Reconstruct gives, whatever the status.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public bool TryReconstruct(TReading[] readings, out TValue value) => Try(Row(readings), out value);

    /// <summary>The best estimate, with its status and residual.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public Reconstruction<TValue> Decode(params TReading[] readings) => Rows.Decode(Row(readings));

    /// <summary>The same for readings of which some may be missing. Reals can pass NaN to any member instead.</summary>
    /// <param name="readings">One for each modulus, and null where it is missing.</param>
    /// <exception cref="InvalidOperationException">The options had no Spares.</exception>
    public Reconstruction<TValue> DecodeWithGaps(params TReading?[] readings) =>
        Plan.Parts.Count > 0
            ? Rows.Decode(Present(readings, out long missing), missing)
            : throw new InvalidOperationException("Missing readings need Spares in the options.");

    /// <summary>Finds the folding numbers: fold × period + reading, reduced to one period, is that reading's estimate of the value.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="folds">Receives one folding number for each reading; zeros where a reading is not finite.</param>
    /// <exception cref="ArgumentException">The number of readings or of folds is wrong.</exception>
    public ReconstructionStatus FindFolds(TReading[] readings, TValue[] folds) => Folds(Row(readings), Required(folds));

    /// <summary>Decodes columns of readings.</summary>
    /// <param name="columns">One column for each modulus.</param>
    /// <param name="values">Receives the values.</param>
    /// <param name="statuses">Receives the statuses, if it is given.</param>
    /// <exception cref="ArgumentException">The number of columns is wrong, or the lengths differ. Nothing has been written.</exception>
    public void ReconstructMany(IReadOnlyList<TReading[]> columns, TValue[] values, ReconstructionStatus[]? statuses = null)
    {
#if NET
        Many(columns, values, statuses);
#else
        RequireColumns(columns, values, statuses?.Length);
        var row = new TReading[Count];
        for (int k = 0; k < values.Length; k++)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = columns[i][k];
            }

            values[k] = statuses is null ? Rows.Value(row) : Rows.WithStatus(row, out statuses[k]);
        }
#endif
    }

    private static void RequireLength(int? length, int expected, string parameter)
    {
        if (length != expected)
        {
            ThrowWrongLength(length, expected, parameter);
        }
    }

    /// <summary>Apart, so that the check is small enough to be inlined.</summary>
    private static void ThrowWrongLength(int? length, int expected, string parameter) =>
        throw (
            length is null
                ? new ArgumentNullException(parameter)
                : new ArgumentException(FormattableString.Invariant($"Expected {expected} items, but there are {length}."), parameter)
        );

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

    private ReadOnlySpan<TReading> Corrected(ReadOnlySpan<TReading> readings, long missing = 0) =>
        Rows is CorrectedRows<TReading, TValue> rows ? rows.Correct(readings, missing) : readings;

    /// <summary>The readings with zeros for those that are missing. They are this thread's until its next call.</summary>
    private TReading[] Present(TReading?[] readings, out long missing)
    {
        RequireLength(readings?.Length, Count, nameof(readings));
        TReading[] row = Scratch<TReading, Reconstructor>.Exactly(Count);
        missing = 0;
        for (int i = 0; i < Count; i++)
        {
            row[i] = readings![i].GetValueOrDefault();
            missing |= readings[i] is null ? 1L << i : 0;
        }

        return row;
    }

    private ReadOnlySpan<TReading> Row(TReading[] readings)
    {
        RequireLength(readings?.Length, Count, nameof(readings));
        return readings;
    }

    internal ReconstructionStatus Folds(ReadOnlySpan<TReading> readings, Span<TValue> folds)
    {
        RequireLength(folds.Length, Count, nameof(folds));
        return Rows.FindFolds(readings, folds);
    }

    internal bool Try(ReadOnlySpan<TReading> readings, out TValue value)
    {
        value = Rows.WithStatus(readings, out ReconstructionStatus status);
        return status is ReconstructionStatus.Ok or ReconstructionStatus.Recovered;
    }
}
