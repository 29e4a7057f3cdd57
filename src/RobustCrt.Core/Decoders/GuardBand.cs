using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Lets float arithmetic keep the guarantee where its rounding is too coarse to be ignored. What fits the narrowed bounds
/// and range surely fits, and what misses the widened ones surely does not. Anything between escapes to double.
/// </summary>
/// <param name="Share">The share of a bound by which a test between readings may be wrong.</param>
/// <param name="End">How far a test against an end of the range may be wrong. It is larger, but few rows are near an end.</param>
internal readonly record struct GuardBand(double Share, double End)
{
    public static GuardBand None => default;

    public bool IsNone => Share == 0;

    /// <summary>The flag that is clear only where an unfolding surely fits.</summary>
    public Node MayMiss(
        KernelBuilder code,
        Scheme scheme,
        Unfolding unfolding,
        IReadOnlyList<ReadingBound> bounds,
        bool isTolerance = false
    ) => Consistency.Misfit(code, Resized(scheme, -1), unfolding, Narrowed(bounds), isTolerance);

    /// <summary>The flag that is set only where it surely does not.</summary>
    public Node SurelyMisses(
        KernelBuilder code,
        Scheme scheme,
        Unfolding unfolding,
        IReadOnlyList<ReadingBound> bounds,
        bool isTolerance = false
    ) => Consistency.Misfit(code, Resized(scheme, 1), unfolding, Resized(bounds, 1), isTolerance);

    /// <summary>A cheaper flag that is set wherever <see cref="MayMiss"/> is, and otherwise only near the ends of the range.</summary>
    public Node Screen(KernelBuilder code, Scheme scheme, Unfolding unfolding, IReadOnlyList<ReadingBound> bounds) =>
        Consistency.MisfitOrNearEnd(code, Resized(scheme, -1), unfolding, Narrowed(bounds));

    public IReadOnlyList<ReadingBound> Narrowed(IReadOnlyList<ReadingBound> bounds) => Resized(bounds, -1);

    private Scheme Resized(Scheme scheme, int direction)
    {
        Rational outwards = Rational.Exactly(direction * End);
        return IsNone || scheme.IsCircle ? scheme : scheme with { Min = scheme.Min - outwards, Length = scheme.Length + 2 * outwards };
    }

    private IReadOnlyList<ReadingBound> Resized(IReadOnlyList<ReadingBound> bounds, int direction)
    {
        Rational factor = Rational.Exactly(1 + direction * Share);
        return IsNone ? bounds : [.. bounds.Select(bound => bound with { Size = bound.Size * factor })];
    }
}
