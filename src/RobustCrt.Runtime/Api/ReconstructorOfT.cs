using RobustCrt.Calibrating;
using RobustCrt.Calibrations;
using RobustCrt.Decoders;
using RobustCrt.Engines;
using RobustCrt.Kernels;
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

    private readonly IRows<TReading, TValue> _rows;
    private readonly Batches<TReading, TValue> _batches;
    private readonly Corrector? _corrector;

    /// <param name="plan">What to decode.</param>
    /// <param name="callsToCompile">The rows that each method interprets before it is compiled; the greatest int for all of them.</param>
    /// <param name="calibration">The corrections for raw readings, in the plan's units.</param>
    internal Reconstructor(Plan plan, int callsToCompile = UsualCallsToCompile, Calibration? calibration = null)
        : base(plan)
    {
        Kernel kernel = Decoder.Build(plan);
        _rows =
            plan.Parts.Count > 0
                ? new Recovery<TReading, TValue>(plan, kernel, callsToCompile)
                : new RowEngines<TReading, TValue>(kernel, callsToCompile);
        _batches = new Batches<TReading, TValue>(plan, kernel, _rows, callsToCompile);
        _corrector = calibration is null ? null : new Corrector(calibration, isWhole: !plan.Scheme.IsReal);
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

    /// <summary>The decoder for one device. Every member takes its raw readings, and it has the fitted Sigma and Noise.</summary>
    /// <param name="calibration">It replaces any calibration that this decoder has.</param>
    /// <exception cref="CalibrationException">It is damaged, or for another declaration.</exception>
    public Reconstructor<TReading, TValue> WithCalibration(Calibration calibration)
    {
        Calibration own = Adapted(calibration);
        Plan plan = Planner.TryPlan(own.WithNoise(Plan.Declaration), CancellationToken.None)
            ?? throw new CalibrationException("This declaration cannot take the calibration's Sigma and Noise.");
        return new(plan, calibration: own);
    }

    /// <summary>The same as WithCalibration, except that the decoder keeps its own Sigma and Noise in place of the fitted ones.</summary>
    /// <inheritdoc cref="WithCalibration"/>
    public Reconstructor<TReading, TValue> WithCorrections(Calibration calibration) => new(Plan, calibration: Adapted(calibration));

    /// <summary>The best estimate, always in range; NaN where a reading is not finite.</summary>
    /// <param name="readings">One reading for each modulus. Any number is read modulo its period.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public TValue Reconstruct(params TReading[] readings) => Value(Row(readings));

    /// <summary>Finds the best estimate, and says whether some value in range explains the readings.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="value">The same value as Reconstruct gives, whatever the status.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public bool TryReconstruct(TReading[] readings, out TValue value) => Try(Row(readings), out value);

    /// <summary>The best estimate, with its status and residual.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <exception cref="ArgumentException">The number of readings is wrong.</exception>
    public Reconstruction<TValue> Decode(params TReading[] readings) => Result(Row(readings));

    /// <summary>The same for readings of which some may be missing. Reals can pass NaN to any member instead.</summary>
    /// <param name="readings">One for each modulus, and null where it is missing.</param>
    /// <exception cref="InvalidOperationException">The options had no Spares.</exception>
    public Reconstruction<TValue> DecodeWithGaps(params TReading?[] readings) => Result(Spared(readings, out long missing), missing);

    /// <summary>Finds the folding numbers: fold × period + reading, reduced to one period, is that reading's estimate of the value.</summary>
    /// <param name="readings">One reading for each modulus.</param>
    /// <param name="folds">Receives one folding number for each reading; zeros where a reading is not finite.</param>
    /// <exception cref="ArgumentException">The number of readings or of folds is wrong.</exception>
    public ReconstructionStatus FindFolds(TReading[] readings, TValue[] folds) => Folds(Row(readings), Required(folds));

    /// <summary>Finds the folding numbers of readings of which some may be missing. A reading that is not used gets 0.</summary>
    /// <param name="readings">One reading for each modulus, and null where it is missing.</param>
    /// <param name="folds">Receives one folding number for each reading.</param>
    /// <exception cref="InvalidOperationException">The options had no Spares.</exception>
    public ReconstructionStatus FindFoldsWithGaps(TReading?[] readings, TValue[] folds) =>
        Folds(Spared(readings, out long missing), Required(folds), missing);

    /// <summary>Finds how far each reading, after any calibration, is from the reading that a value would give.</summary>
    /// <param name="readings">One reading for each modulus, and null where it is missing.</param>
    /// <param name="value">The value, which may come from a tracker or a frame.</param>
    /// <param name="misfits">Receives the signed distances, each in its reading's own unit. A missing reading gets NaN.</param>
    /// <exception cref="ArgumentException">The number of readings or of misfits is wrong.</exception>
    public void FindMisfits(TReading?[] readings, TValue value, double[] misfits)
    {
        RequireLength(misfits?.Length, Count, nameof(misfits));
        ReadOnlySpan<TReading> corrected = Corrected(Present(readings, out long missing), missing);
        for (int i = 0; i < Count; i++)
        {
            misfits![i] = (missing >> i & 1) == 0 ? Misfits.Of(i, corrected[i], value) : double.NaN;
        }
    }

    internal override Calibration? Calibration => _corrector?.Calibration;

    internal override Reconstruction<double> DecodeCorrected(double[] readings)
    {
        Span<TReading> row = Buffers<TReading>.Sample(Count);
        long missing = 0;
        for (int i = 0; i < Count; i++)
        {
            bool isMissing = !Plan.Scheme.IsReal && double.IsNaN(readings[i]);
            missing |= isMissing ? 1L << i : 0;
            row[i] = isMissing ? default : Scalars.FromDouble<TReading>(Plan.Scheme.IsReal ? readings[i] : Math.Round(readings[i]));
        }

        Reconstruction<TValue> result =
            missing == 0 || Plan.Parts.Count > 0
                ? _rows.Decode(row.Slice(0, Count), missing)
                : new(default, ReconstructionStatus.InvalidInput, double.NaN);
        return new(
            result.Status == ReconstructionStatus.InvalidInput ? double.NaN : Scalars.ToDouble(result.Value),
            result.Status,
            result.Residual
        );
    }

    internal override Reconstructor For(Plan plan, Calibration? calibration = null) =>
        !plan.Scheme.IsReal && plan.ValueWidth == Numbers.Width.Wide
            ? new Reconstructor<long, System.Numerics.BigInteger>(plan, calibration: calibration)
            : new Reconstructor<TReading, TValue>(plan, calibration: calibration);

    internal TValue Value(ReadOnlySpan<TReading> readings) => _rows.Value(Corrected(readings));

    internal Reconstruction<TValue> Result(ReadOnlySpan<TReading> readings, long missing = 0) =>
        _rows.Decode(Corrected(readings, missing), missing);

    private static void RequireLength(int? length, int expected, string parameter)
    {
        if (length != expected)
        {
            ThrowWrongLength(length, expected, parameter);
        }
    }

    /// <summary>A separate throw helper lets the JIT inline the caller.</summary>
    private static void ThrowWrongLength(int? length, int expected, string parameter) =>
        throw (
            length is null
                ? new ArgumentNullException(parameter)
                : new ArgumentException(FormattableString.Invariant($"Expected {expected} items, but there are {length}."), parameter)
        );

    private Misfits Misfits => field ??= new Misfits(Plan.Scheme);

    private Calibration Adapted(Calibration calibration) =>
        Inspection.Adapt(calibration ?? throw new ArgumentNullException(nameof(calibration)), Plan.Scheme);

    private ReadOnlySpan<TReading> Corrected(ReadOnlySpan<TReading> readings, long missing = 0) =>
        _corrector is null ? readings : _corrector.Correct(readings, missing);

    /// <summary>The readings, with a zero in place of each missing one. They are this thread's until its next call.</summary>
    private ReadOnlySpan<TReading> Present(TReading?[] readings, out long missing)
    {
        RequireLength(readings?.Length, Count, nameof(readings));
        Span<TReading> row = Buffers<TReading>.Sample(Count);
        missing = 0;
        for (int i = 0; i < Count; i++)
        {
            row[i] = readings![i].GetValueOrDefault();
            missing |= readings[i] is null ? 1L << i : 0;
        }

        return row.Slice(0, Count);
    }

    private ReadOnlySpan<TReading> Spared(TReading?[] readings, out long missing) =>
        Plan.Parts.Count > 0
            ? Present(readings, out missing)
            : throw new InvalidOperationException("Missing readings need Spares in the options.");

    private ReadOnlySpan<TReading> Row(TReading[] readings)
    {
        RequireLength(readings?.Length, Count, nameof(readings));
        return readings;
    }

    internal ReconstructionStatus Folds(ReadOnlySpan<TReading> readings, Span<TValue> folds, long missing = 0)
    {
        RequireLength(folds.Length, Count, nameof(folds));
        return _rows.FindFolds(Corrected(readings, missing), folds, missing);
    }

    internal bool Try(ReadOnlySpan<TReading> readings, out TValue value)
    {
        value = _rows.WithStatus(Corrected(readings), out ReconstructionStatus status);
        return status is ReconstructionStatus.Ok or ReconstructionStatus.Recovered;
    }
}
