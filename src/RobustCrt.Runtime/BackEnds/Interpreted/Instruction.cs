using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>How a number is held while it is interpreted, from the narrowest. Flags are 0 and 1.</summary>
internal enum Storage
{
    Long,
    Big,
    Double,
}

/// <summary>A kernel's node with its constants converted, ready to be evaluated many times.</summary>
internal sealed class Instruction
{
    /// <summary>Reads a named node from its register.</summary>
    public Instruction(Node node, int slot)
    {
        Node = node;
        Op = Op.Stored;
        Slot = slot;
        Storage = StorageOf(node);
        Arithmetic = Storage;
    }

    /// <summary>Computes a node's formula.</summary>
    public Instruction(Node node, Instruction[] operands)
    {
        Node = node;
        Op = node.Op;
        Operands = operands;
        Storage = StorageOf(node);
        bool needsWholeOperands = node.Kind == Kind.Flag || Op is Op.Quotient or Op.Remainder or Op.Min or Op.Max;
        Arithmetic = needsWholeOperands ? operands.Select(operand => operand.Storage).Append(Storage).Max() : Storage;

        Rational[] constants = [.. node.Factors, node.Constant];
        Longs = Arithmetic == Storage.Long ? [.. constants.Select(constant => Integers.Truncate(constant.Numerator))] : [];
        Bigs = Arithmetic == Storage.Big ? [.. constants.Select(constant => constant.Numerator)] : [];
        Doubles = Arithmetic == Storage.Double ? [.. constants.Select(constant => constant.ToDouble())] : [];
        Terms = Op == Op.Sum && Storage == Storage.Double ? [.. RealTerm.Of(node)] : [];

        bool isShift = Op is Op.Quotient or Op.Remainder && node.Constant.Numerator.IsPowerOfTwo;
        Shift = isShift ? Integers.BitLength(node.Constant.Numerator) - 1 : -1;
    }

    public Node Node { get; }

    public Op Op { get; }

    public Instruction[] Operands { get; } = [];

    /// <summary>The register that a stored node is read from.</summary>
    public int Slot { get; }

    /// <summary>Where the result lives.</summary>
    public Storage Storage { get; }

    /// <summary>What the operation has to work in, which a narrow result of wide operands can exceed.</summary>
    public Storage Arithmetic { get; }

    /// <summary>The factors and then the constant, in the type that <see cref="Arithmetic"/> names.</summary>
    public long[] Longs { get; } = [];

    public BigInteger[] Bigs { get; } = [];

    public double[] Doubles { get; } = [];

    /// <summary>The steps of a sum of reals.</summary>
    public RealTerm[] Terms { get; } = [];

    /// <summary>The exponent of a divisor that is a power of two, or −1.</summary>
    public int Shift { get; }

    private static Storage StorageOf(Node node) =>
        node switch
        {
            { Kind: Kind.Real } => Storage.Double,
            { Width: Width.Wide } => Storage.Big,
            _ => Storage.Long,
        };
}
