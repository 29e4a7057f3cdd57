using RobustCrt.CompilerServices;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Engines;

/// <summary>Decodes with spares: the answer is that of the largest set of readings that agree.</summary>
internal sealed unsafe class Recovery<TReading, TValue> : IRows<TReading, TValue>
    where TReading : struct
    where TValue : struct
{
    private readonly int _spares;
    private readonly TValue _nothing;
    private readonly Dictionary<long, Set> _sets;

    public Recovery(Plan plan, Kernel kernel, int callsToCompile)
    {
        _spares = plan.Declaration.Spares;
        _nothing = plan.Scheme.IsReal ? Scalars.FromDouble<TValue>(double.NaN) : Scalars.FromExact<TValue>(plan.Scheme.Min);
        _sets = plan
            .Parts.Zip(kernel.Parts, (part, own) => new Set(part.Subset, new(own, callsToCompile)))
            .ToDictionary(set => set.Subset.Ignored);
    }

    public TValue Value(ReadOnlySpan<TReading> readings) => Decode(readings).Value;

    public TValue WithStatus(ReadOnlySpan<TReading> readings, out ReconstructionStatus status)
    {
        (TValue value, status, _) = Decode(readings);
        return value;
    }

    public Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, long missing = 0)
    {
        for (int i = 0; i < readings.Length; i++)
        {
            missing |= Math.Abs(Scalars.ToDouble(readings[i])) < double.PositiveInfinity ? 0 : 1L << i;
        }

        var choice = new SetChoice<TValue>(readings.Length, _spares, missing, _nothing);
        while (choice.MoveNext())
        {
            choice.Offer(Decode(readings, _sets[choice.Ignored]));
        }

        return choice.Result;
    }

    public ReconstructionStatus FindFolds(ReadOnlySpan<TReading> readings, Span<TValue> folds, long missing = 0)
    {
        Reconstruction<TValue> result = Decode(readings, missing);
        for (int i = 0; i < folds.Length; i++)
        {
            folds[i] = default;
        }

        if (result.Status == ReconstructionStatus.InvalidInput)
        {
            return result.Status;
        }

        Set used = _sets[result.Ignored];
        int[] kept = used.Subset.Kept;
        long* room = stackalloc long[kept.Length];
        var row = new Span<TReading>(room, kept.Length);
        used.Decoder.FindFolds(Gather(readings, used.Subset, row), folds);

        // The folds came out side by side. None moves to an earlier place, so going backwards overwrites none.
        for (int k = kept.Length - 1; k >= 0; k--)
        {
            TValue fold = folds[k];
            folds[k] = default;
            folds[kept[k]] = fold;
        }

        return result.Status;
    }

    private static Reconstruction<TValue> Decode(ReadOnlySpan<TReading> readings, Set set)
    {
        Subset subset = set.Subset;
        long* room = stackalloc long[subset.Kept.Length];
        var row = new Span<TReading>(room, subset.Kept.Length);
        return set.Decoder.Decode(Gather(readings, subset, row));
    }

    private static ReadOnlySpan<TReading> Gather(ReadOnlySpan<TReading> readings, Subset subset, Span<TReading> row)
    {
        for (int k = 0; k < subset.Kept.Length; k++)
        {
            row[k] = readings[subset.Kept[k]];
        }

        return row;
    }

    private sealed record Set(Subset Subset, RowEngines<TReading, TValue> Decoder);
}
