using System.Collections.Concurrent;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>What a kernel can compute. A new result gets a name here and its arithmetic in Decoders/Results.cs; no back end changes.</summary>
internal enum Output
{
    /// <summary>The estimate. A real one is NaN exactly where the input is invalid.</summary>
    Value,

    /// <summary>The flag that no value in range explains the readings.</summary>
    Inconsistent,

    /// <summary>The worst misfit as a share of its bound.</summary>
    Residual,

    /// <summary>The folding numbers, one for each reading.</summary>
    Folds,
}

/// <summary>
/// A plan's arithmetic, described once. Every back end prints, compiles or interprets the slice of it that it
/// needs, so all of them give the same answers.
/// </summary>
/// <param name="whole">Everything.</param>
/// <param name="outputs">The nodes of each output that this kernel has.</param>
/// <param name="rounding">What rounding can do to it.</param>
internal sealed class Kernel(Routine whole, IReadOnlyDictionary<Output, Node[]> outputs, RoundingLedger rounding)
{
    private readonly ConcurrentDictionary<EquatableArray<Output>, Routine> _slices = new();

    public Routine Whole => whole;

    public RoundingLedger Rounding => rounding;

    /// <summary>With spares, a kernel for each part of the plan.</summary>
    public IReadOnlyList<Kernel> Parts { get; init; } = [];

    /// <summary>The outputs that make up a value with its status.</summary>
    public Output[] ValueAndStatus { get; } = [Output.Value, Output.Inconsistent];

    public Routine ValueOnly => Slice(Output.Value);

    public Routine WithStatus => Slice(ValueAndStatus);

    /// <summary>An output that is one number or flag.</summary>
    public Node this[Output output] => outputs[output][0];

    /// <summary>An output's nodes, or none where this kernel lacks it.</summary>
    public IReadOnlyList<Node> All(Output output) => outputs.TryGetValue(output, out Node[]? nodes) ? nodes : [];

    /// <summary>Some outputs with every statement. Unlike a slice, it still has what the branches' screens need.</summary>
    public Routine Unsliced(params Output[] wanted) => whole with { Outputs = [.. wanted.SelectMany(All)] };

    /// <summary>Only the statements that some outputs need.</summary>
    public Routine Slice(params Output[] wanted) => _slices.GetOrAdd(new(wanted), key => whole.Slice([.. key.SelectMany(All)]));
}
