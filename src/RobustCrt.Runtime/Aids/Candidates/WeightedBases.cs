using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Aids;

/// <summary>The reduced bases of one model. Each basis weighs the value four times as much as the one below, and is made when first needed.</summary>
internal sealed class WeightedBases
{
    /// <summary>Enough to get from the longest range to the least noise.</summary>
    private const int MostBases = 64;

    private readonly Model _model;
    private readonly FoldSpace _space;
    private readonly Rational _level;
    private readonly ReducedBasis _lowest;
    private readonly WeightedBasis?[] _bases = new WeightedBasis?[MostBases];

    public WeightedBases(Model model)
    {
        _model = model;
        _level = ErrorLimit.Of(model.Scheme, CancellationToken.None).Level;
        _space = new FoldSpace(model.Scheme with { Length = model.Scheme.Length ?? model.Scheme.Period });
        _lowest = new ReducedBasis(_space, _space.Basis(), _level, CancellationToken.None);
        Lowest = new WeightedBasis(model, _space, _lowest);
    }

    /// <summary>The basis at which lying at an end of the range counts like an error at the limit.</summary>
    public WeightedBasis Lowest { get; }

    /// <summary>The heaviest basis that adds no more than some weight to the lowest.</summary>
    public WeightedBasis Below(double extraWeight)
    {
        // Past the weight of the readings themselves, Q hardly changes. A basis's own weight is rounded, by under 1%.
        double most = (Lowest.Weight + Math.Min(extraWeight, _model.TotalWeight)) / 1.01;
        int height = 0;
        for (double weight = 4 * Lowest.Weight; weight <= most && height < MostBases - 1; weight *= 4)
        {
            height++;
        }

        return height == 0 ? Lowest : _bases[height] ??= Reduce(height);
    }

    private WeightedBasis Reduce(int height) =>
        new(_model, _space, new ReducedBasis(_space, _lowest.Vectors, _level * Integers.PowerOfTwo(height), CancellationToken.None));
}
