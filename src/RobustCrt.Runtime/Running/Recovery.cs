using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Running;

/// <summary>Decodes with spares: the answer is that of the largest set of readings that agree.</summary>
internal sealed class Recovery<TReading, TValue> : IRows<TReading, TValue>
    where TReading : struct
    where TValue : struct
{
    private readonly int _spares;
    private readonly Reconstruction<TValue> _invalid;
    private readonly Set[] _sets;

    public Recovery(Plan plan, Kernel kernel, int callsToCompile)
    {
        _spares = plan.Declaration.Spares;
        TValue nothing = plan.Scheme.IsReal ? Scalars.FromDouble<TValue>(double.NaN) : Scalars.FromExact<TValue>(plan.Scheme.Min);
        _invalid = new(nothing, ReconstructionStatus.InvalidInput, double.NaN);
        Set SetOf(Part part, Kernel own)
        {
            var whole = new RowEngines<TReading, TValue>(own, callsToCompile);
            return new(part.Subset, whole, own.Quick is { } quick ? new(quick, callsToCompile) : whole);
        }

        _sets = [.. plan.Parts.Zip(kernel.Parts, SetOf)];
    }

    public TValue Value(ReadOnlySpan<TReading> readings) => Decode(readings).Value;

    public TValue WithStatus(ReadOnlySpan<TReading> readings, out ReconstructionStatus status)
    {
        (TValue value, status, _) = Decode(readings);
        return value;
    }

    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings) => Decode(readings, missing: 0);

    /// <param name="readings">Those that are not finite are missing too.</param>
    /// <param name="missing">A bit for each reading that is not there.</param>
    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, long missing)
    {
        int gaps = 0;
        for (int i = 0; i < readings.Length; i++)
        {
            missing |= Math.Abs(Scalars.ToDouble(readings[i])) < double.PositiveInfinity ? 0 : 1L << i;
            gaps += (int)(missing >> i & 1);
        }

        foreach (Set set in _sets)
        {
            bool isRival = set.Subset.HasRivals(_spares) && set.Subset.Serves(missing, gaps, _spares);
            if (
                isRival
                && Decode(readings, set.Subset, set.Quick) is { Status: ReconstructionStatus.Ok or ReconstructionStatus.Recovered } agreed
            )
            {
                return agreed;
            }
        }

        // What is left is the set of all the readings that are there, whether or not they agree.
        return Without(missing) is { } present ? Decode(readings, present.Subset, present.Whole) : _invalid;
    }

    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds)
    {
        Reconstruction<TValue> result = Decode(readings);
        for (int i = 0; i < folds.Length; i++)
        {
            folds[i] = default;
        }

        if (result.Status == ReconstructionStatus.InvalidInput || Without(result.Ignored) is not { } used)
        {
            return result.Status;
        }

        int[] kept = used.Subset.Kept;
#if NET
        RowBuffer<TReading> buffer = default;
        Span<TReading> row = buffer[..kept.Length];
#else
        Span<TReading> row = new TReading[kept.Length];
#endif
        used.Whole.FindFolds(Gather(readings, used.Subset, row), folds);

        // The folds came out side by side. None moves to an earlier place, so going backwards overwrites none.
        for (int k = kept.Length - 1; k >= 0; k--)
        {
            TValue fold = folds[k];
            folds[k] = default;
            folds[kept[k]] = fold;
        }

        return result.Status;
    }

    private static Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, Subset subset, RowEngines<TReading, TValue> rows)
    {
#if NET
        RowBuffer<TReading> buffer = default;
        Span<TReading> row = buffer[..subset.Kept.Length];
#else
        Span<TReading> row = new TReading[subset.Kept.Length];
#endif
        Reconstruction<TValue> found = rows.Decode(Gather(readings, subset, row));
        bool isRecovered = found.Status == ReconstructionStatus.Ok && subset.Dropped > 0;
        return found with { Status = isRecovered ? ReconstructionStatus.Recovered : found.Status, Ignored = subset.Ignored };
    }

    private static ReadOnlySpan<TReading> Gather(ReadOnlySpan<TReading> readings, Subset subset, Span<TReading> row)
    {
        for (int k = 0; k < subset.Kept.Length; k++)
        {
            row[k] = readings[subset.Kept[k]];
        }

        return row;
    }

    private Set? Without(long ignored)
    {
        foreach (Set set in _sets)
        {
            if (set.Subset.Ignored == ignored)
            {
                return set;
            }
        }

        return null;
    }

    /// <summary>Some readings, with their decoder and the one that is quicker where they do not agree.</summary>
    private sealed record Set(Subset Subset, RowEngines<TReading, TValue> Whole, RowEngines<TReading, TValue> Quick);
}
