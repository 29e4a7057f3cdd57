using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>How a number is held while it is interpreted. Flags are 0 and 1.</summary>
internal enum Storage
{
    Long,
    Big,
    Double,
}

/// <summary>A kernel's node with its constants converted, ready to be evaluated many times.</summary>
internal sealed class Instruction
{
    public Instruction(Node node, Instruction[] operands, int slot)
    {
        (Node, Op, Operands, Slot) = (node, slot < 0 ? node.Op : Op.Stored, operands, slot);
        Storage =
            node.Kind == Kind.Real ? Storage.Double
            : node.Width == Width.Wide ? Storage.Big
            : Storage.Long;
        Arithmetic =
            node.Kind == Kind.Flag || Op is Op.Quotient or Op.Remainder or Op.Min or Op.Max
                ? operands.Select(operand => operand.Storage).Append(Storage).Max()
                : Storage;
        if (Op == Op.Stored)
        {
            return;
        }

        Rational[] constants = [.. node.Factors, node.Constant];
        Longs = Arithmetic == Storage.Long ? [.. constants.Select(constant => Integers.Truncate(constant.Numerator))] : [];
        Bigs = Arithmetic == Storage.Big ? [.. constants.Select(constant => constant.Numerator)] : [];
        Doubles = Arithmetic == Storage.Double ? [.. constants.Select(constant => constant.ToDouble())] : [];

        Shift =
            Op is Op.Quotient or Op.Remainder && node.Constant.Numerator.IsPowerOfTwo
                ? Integers.BitLength(node.Constant.Numerator) - 1
                : -1;
    }

    public Node Node { get; }

    public Op Op { get; }

    public Instruction[] Operands { get; }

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

    /// <summary>The exponent of a divisor that is a power of two, or −1.</summary>
    public int Shift { get; }
}
