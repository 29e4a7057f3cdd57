using System.Numerics;
using RobustCrt.Aids;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt;

/// <summary>
/// The run-time twin of the generated code, for moduli that are not known at compile time. It has the
/// same planner, options and results. Make one and keep it: it is immutable and safe to share between threads.
/// </summary>
public abstract partial class Reconstructor
{
    private protected Reconstructor(Plan plan)
    {
        Plan = plan;
        Count = plan.Scheme.Count;
        ErrorBound = plan.ErrorBound.ToDouble();
        ErrorLimit = plan.Limit?.Level.ToDouble() ?? double.NaN;
        ErrorBounds = Array.AsReadOnly([.. plan.ReadingBounds.Select(bound => bound.ToDouble())]);
    }

    /// <summary>The number of readings.</summary>
    public int Count { get; }

    /// <summary>Errors below this, on every reading at once, are tolerated. In the readings' unit, times each one's noise.</summary>
    public double ErrorBound { get; }

    /// <summary>The most that any decoder could tolerate; NaN past 8 readings.</summary>
    public double ErrorLimit { get; }

    /// <summary>The bound for each reading, in its own unit.</summary>
    public IReadOnlyList<double> ErrorBounds { get; }

    /// <summary>With Sigma, the share of single samples that are expected to get the wrong folds; otherwise NaN.</summary>
    public double FailureRate => Odds.OfWrongAnswer(Plan) ?? double.NaN;

    /// <summary>The method in use, which is never <see cref="ReconstructionMethod.Auto"/>.</summary>
    public ReconstructionMethod Method => Plan.Method;

    internal Plan Plan { get; }

    /// <summary>The corrections that it applies, in its own units.</summary>
    internal abstract Calibration? Calibration { get; }

    internal Reconstructor Uncalibrated => Calibration is null ? this : For(Plan);

    internal Scatter Scatter => field ??= new Scatter(Plan, readings => DecodeCorrected(readings).Residual);

    /// <summary>A decoder for integers whose range fits a <see cref="long"/>.</summary>
    /// <param name="moduli">From 2 to 32 moduli.</param>
    /// <param name="options">The options of <see cref="ModuliAttribute"/>.</param>
    /// <exception cref="ArgumentException">The declaration has an error, or its range needs ForLargeModuli.</exception>
    public static Reconstructor<long, long> ForModuli(IReadOnlyList<long> moduli, ReconstructorOptions<long>? options = null) =>
        Create(DeclarationKind.Moduli, moduli, options, modulus => modulus, OfLongs);

    /// <summary>A decoder for integers over a range of any length.</summary>
    /// <param name="moduli">From 2 to 32 moduli.</param>
    /// <param name="options">The options of <see cref="ModuliAttribute"/>.</param>
    /// <exception cref="ArgumentException">The declaration has an error.</exception>
    public static Reconstructor<long, BigInteger> ForLargeModuli(IReadOnlyList<long> moduli, ReconstructorOptions<long>? options = null) =>
        Create(DeclarationKind.Moduli, moduli, options, modulus => modulus, OfIntegers);

    /// <summary>A decoder for a real quantity, from its periods.</summary>
    /// <param name="periods">From 2 to 32 periods.</param>
    /// <param name="options">The options of <see cref="PeriodsAttribute"/>.</param>
    /// <exception cref="ArgumentException">The declaration has an error.</exception>
    public static Reconstructor<double, double> ForPeriods(IReadOnlyList<double> periods, ReconstructorOptions<double>? options = null) =>
        Create(DeclarationKind.Periods, periods, options, period => period, OfReals);

    /// <summary>A decoder for a real quantity, from its frequencies.</summary>
    /// <param name="frequencies">From 2 to 32 frequencies.</param>
    /// <param name="options">The options of <see cref="FrequenciesAttribute"/>.</param>
    /// <exception cref="ArgumentException">The declaration has an error.</exception>
    public static Reconstructor<double, double> ForFrequencies(
        IReadOnlyList<double> frequencies,
        ReconstructorOptions<double>? options = null
    ) => Create(DeclarationKind.Frequencies, frequencies, options, frequency => frequency, OfReals);

    /// <summary>Estimates Sigma from the residuals that Decode gave for some rows. The worst tenth may be wild, and the estimate stops at twice the bound.</summary>
    /// <param name="residuals">A few hundred are enough. NaN is left out.</param>
    public double EstimateSigma(IEnumerable<double> residuals)
    {
        double[] known = [.. (residuals ?? throw new ArgumentNullException(nameof(residuals))).Where(residual => !double.IsNaN(residual))];
        return known.Length > 0 ? Scatter.SigmaOf(known, known.Length) : double.NaN;
    }

    /// <summary>The bound, the limit, the range and the plan, as RCRT100 reports them.</summary>
    public override string ToString() => PlanText.Report(Plan);

    /// <summary>Decodes readings that need no correction, and are NaN where they are missing. A decoder of integers rounds them first.</summary>
    internal abstract Reconstruction<double> DecodeCorrected(double[] readings);

    /// <summary>A decoder for another plan, of the same type unless that cannot hold the plan's values.</summary>
    internal abstract Reconstructor For(Plan plan, Calibration? calibration = null);

    // These are in the base class so that a call has to name only the types of its columns and values.
    internal abstract void Many<TColumn, TResult>(IReadOnlyList<TColumn[]> columns, TResult[] values, ReconstructionStatus[]? statuses)
        where TColumn : struct
        where TResult : struct;

#if NET
    internal abstract void Many<TColumn, TResult>(
        ReadOnlySpan<ReadOnlyMemory<TColumn>> columns,
        Span<TResult> values,
        Span<ReconstructionStatus> statuses
    )
        where TColumn : struct
        where TResult : struct;
#endif

    internal static Reconstructor<long, BigInteger> OfIntegers(Plan plan) => new(plan);

    internal static Reconstructor<long, long> OfLongs(Plan plan) =>
        plan.ValueWidth != Width.Wide
            ? new(plan)
            : throw new DeclarationException(
                FindingKind.BadRange,
                default,
                $"The range ends at {plan.Scheme.Max}, which a long cannot hold; set Max, or use ForLargeModuli"
            );

    internal static Reconstructor<double, double> OfReals(Plan plan) => new(plan);

    private static Reconstructor<T, TValue> Create<T, TValue>(
        DeclarationKind kind,
        IReadOnlyList<T> sizes,
        ReconstructorOptions<T>? options,
        Func<T, Number> number,
        Func<Plan, Reconstructor<T, TValue>> build
    )
        where T : struct
        where TValue : struct
    {
        try
        {
            IReadOnlyList<T> given = sizes ?? throw new ArgumentNullException(kind.ToString().ToLowerInvariant());
            Declaration declaration = (options ?? new()).Declare(kind, given, number);
            return build(Planner.Plan(declaration, CancellationToken.None));
        }
        catch (DeclarationException error)
        {
            throw error.ToArgumentException();
        }
    }
}
