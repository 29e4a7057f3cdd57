using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

internal enum Kind
{
    Flag,
    Integer,
    Real,
}

internal enum Op
{
    /// <summary>A parameter, a variable or a result of a call: it has a name and no formula.</summary>
    Stored,

    /// <summary>Σ Factors[i] × Operands[i] + Constant, left to right. Integers may wrap on the way to a result that fits, and reals may fuse each product with its addition.</summary>
    Sum,
    Product,

    /// <summary>The floor of the operand over Constant. The operand is not negative, unless Constant is a power of two.</summary>
    Quotient,

    /// <summary>The remainder that goes with <see cref="Quotient"/>.</summary>
    Remainder,

    /// <summary>C#'s % by Constant. Vector code may give any congruent number of smaller magnitude than Constant.</summary>
    Reduce,

    /// <summary>To the nearest whole number, halves to even.</summary>
    Round,
    Floor,
    Abs,

    /// <summary>−1 for a negative real and otherwise 1. Vector code may count −0 as negative.</summary>
    Sign,
    Min,
    Max,

    /// <summary>Limits a real to [Factors[0], Factors[1]], each rounded inwards, and keeps NaN.</summary>
    Clamp,
    ToReal,

    /// <summary>Operands[1] where the flag Operands[0] is set, and Operands[2] otherwise.</summary>
    Select,
    Less,
    LessOrEqual,

    /// <summary>Whether an integer lies outside [0, Constant].</summary>
    Outside,

    /// <summary>A flag that is set unless Constant is 0.</summary>
    Flag,
    And,
    Or,
    Not,
}

/// <summary>
/// An expression that knows its values. An integer's range proves that nothing overflows and chooses
/// its type; a real's magnitude and rounding error decide whether float is precise enough.
/// </summary>
internal sealed class Node(Op op, Kind kind, params Node[] operands)
{
    private Node[]? _parts;

    public Op Op { get; } = op;

    public Kind Kind { get; } = kind;

    public Node[] Operands { get; } = operands;

    /// <summary>The length of the longest chain of operations that it waits for.</summary>
    public int Depth { get; init; } = operands.Length == 0 ? 0 : operands.Max(operand => operand.Depth) + 1;

    public Rational[] Factors { get; init; } = [];

    public Rational Constant { get; init; }

    /// <summary>A named node is computed once, into a local. The others are part of the expression that uses them.</summary>
    public string? Name { get; private set; }

    /// <summary>A sentence that explains its constants. Printers put it above the statement that holds its formula.</summary>
    public string? Note { get; init; }

    public BigInteger Low { get; set; }

    public BigInteger High { get; set; }

    /// <summary>The type of a parameter, which stays when its range narrows.</summary>
    public Width DeclaredWidth { get; init; }

    public double Magnitude { get; set; }

    /// <summary>A bound on a real's rounding error, in units of the type's relative precision.</summary>
    public double Error { get; set; }

    /// <summary>Whether a real is always a whole number, and so exact while it is small enough.</summary>
    public bool IsWhole { get; set; }

    public bool IsConstant => Op == Op.Sum && Operands.Length == 0;

    public Width Width => Widths.Wider(DeclaredWidth, Widths.Of(Low, High));

    public int Bits => Math.Max(Integers.BitLength(Low), Integers.BitLength(High));

    public Node Named(string name)
    {
        var copy = (Node)MemberwiseClone();
        copy.Name = name;
        return copy;
    }

    /// <summary>The nodes that are written out in its formula, down to the named ones.</summary>
    public Node[] Parts() => _parts ??= [.. Operands.SelectMany(operand => operand.AsOperand())];

    /// <summary>The nodes that appear where this one is used.</summary>
    public Node[] AsOperand() => Name is null ? [this, .. Parts()] : [this];
}
