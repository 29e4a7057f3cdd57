using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>What the lanes of a vector hold.</summary>
internal enum Element
{
    Single,
    Double,
    Int32,
    Int64,
    UInt32,
    UInt64,
}

/// <summary>One loop of a batch. The rows on which its routine escapes are left to what comes next.</summary>
/// <param name="Kernel">The kernel that it is a slice of.</param>
/// <param name="Routine">The slice, with the value and the status.</param>
/// <param name="Lane">The type that it computes in.</param>
internal sealed record Pass(Kernel Kernel, Routine Routine, Element Lane)
{
    /// <summary>With spares, the readings that it tries. It then leaves the rows on which they do not agree too.</summary>
    public Subset? Set { get; init; }

    /// <summary>The narrowest lanes for a plan's own types.</summary>
    public static Element OwnLane(Plan plan) => plan.Scheme.IsReal ? Element.Double : Element.Int32;

    /// <summary>The pass in some lanes, or in wider ones where its integers need them. Null where those outgrow 64 bits.</summary>
    public static Pass? Of(Plan plan, Kernel kernel, Routine routine, Element lane)
    {
        if (plan.Scheme.IsReal)
        {
            return new Pass(kernel, routine, lane);
        }

        Width Needed(Node node) => node.Op == Op.Outside ? Widths.Of(0, node.Constant.Numerator) : node.Width;

        Width widest = routine.Nodes.Select(Needed).Aggregate(plan.ValueWidth, Widths.Wider);
        return widest == Width.Wide ? null : new Pass(kernel, routine, widest == Width.Int ? lane : Element.Int64);
    }
}
