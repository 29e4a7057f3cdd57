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
    private readonly (Subset Subset, RowEngines<TReading, TValue> Rows)[] _parts;

    public Recovery(Plan plan, Kernel kernel, int callsToCompile)
    {
        _spares = plan.Declaration.Spares;
        TValue nothing = plan.Scheme.IsReal ? Scalars.FromDouble<TValue>(double.NaN) : Scalars.FromExact<TValue>(plan.Scheme.Min);
        _invalid = new(nothing, ReconstructionStatus.InvalidInput, double.NaN);
        _parts = [.. plan.Parts.Select((part, k) => (part.Subset, new RowEngines<TReading, TValue>(kernel.Parts[k], callsToCompile)))];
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

#if NET
        RowBuffer<TReading> buffer = default;
#endif
        Reconstruction<TValue> bestEffort = _invalid;
        foreach ((Subset subset, RowEngines<TReading, TValue> rows) in _parts)
        {
            if (!subset.Serves(missing, gaps, _spares))
            {
                continue;
            }

#if NET
            Span<TReading> row = buffer[..subset.Kept.Length];
#else
            Span<TReading> row = new TReading[subset.Kept.Length];
#endif
            Reconstruction<TValue> found = rows.Decode(Gather(readings, subset, row)) with { Ignored = subset.Ignored };
            if (found.Status == ReconstructionStatus.Ok)
            {
                return subset.Dropped == 0 ? found : found with { Status = ReconstructionStatus.Recovered };
            }

            bestEffort = subset.Ignored == missing ? found : bestEffort;
        }

        return bestEffort;
    }

    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds)
    {
        Reconstruction<TValue> result = Decode(readings);
        (Subset subset, RowEngines<TReading, TValue> rows) = Array.Find(_parts, part => part.Subset.Ignored == result.Ignored);
        var found = new TValue[subset.Kept.Length];
        rows.FindFolds(Gather(readings, subset, new TReading[found.Length]), found);
        for (int i = 0; i < folds.Length; i++)
        {
            int place = result.Status == ReconstructionStatus.InvalidInput ? -1 : Array.IndexOf(subset.Kept, i);
            folds[i] = place < 0 ? default : found[place];
        }

        return result.Status;
    }

    private static ReadOnlySpan<TReading> Gather(ReadOnlySpan<TReading> readings, Subset subset, Span<TReading> row)
    {
        for (int k = 0; k < subset.Kept.Length; k++)
        {
            row[k] = readings[subset.Kept[k]];
        }

        return row;
    }
}
