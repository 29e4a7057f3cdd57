using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Decoders;

/// <summary>
/// What every method finds: each reading with its whole periods restored. Unfolded reading i is
/// <see cref="Anchor"/> + Offsets[i]. The offsets are small, and the anchor keeps its whole part apart
/// so that wrapping it costs a real no precision.
/// </summary>
internal sealed record Unfolding(Sum Fold, Rational Period, Sum Rest, IReadOnlyList<Sum> Offsets)
{
    public Sum Anchor => Fold * Period + Rest;

    /// <summary>The lattice coordinates that the offsets are sums of, where they are kept that way.</summary>
    public IReadOnlyList<Sum> Coordinates { get; init; } = [];

    /// <summary>The flag that no value is within the plan's bounds, where the method has had to find that out.</summary>
    public Node? Misfit { get; init; }
}
