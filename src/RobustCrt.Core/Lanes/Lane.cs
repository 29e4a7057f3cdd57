using System.Numerics;
using RobustCrt.Decoders;
using RobustCrt.Numbers;

namespace RobustCrt.Lanes;

/// <summary>
/// An expression on vectors of any width, in the operations of System.Runtime.Intrinsics. The generator prints these,
/// and the run-time decoder compiles them. A flag is a mask: all ones in the lanes where it is set.
/// </summary>
internal abstract class Lane(Element type)
{
    public Element Type => type;

    public static Lane operator +(Lane a, Lane b) => new Operation("Add", a, b);

    public static Lane operator -(Lane a, Lane b) => new Operation("Subtract", a, b);

    public static Lane operator *(Lane a, Lane b) => new Operation("Multiply", a, b);

    public static Lane operator &(Lane a, Lane b) => new Operation("BitwiseAnd", a, b);

    public static Lane operator |(Lane a, Lane b) => new Operation("BitwiseOr", a, b);

    public static Lane operator -(Lane a) => new Operation("Negate", a);

    public static Lane operator ~(Lane a) => new Operation("OnesComplement", a);

    public static Lane Select(Lane mask, Lane whenSet, Lane otherwise) => new Operation("ConditionalSelect", mask, whenSet, otherwise);

    /// <summary>The same bits as lanes of another type.</summary>
    public Lane As(Element other) => other == Type ? this : new Operation(other, $"As{other}", this);
}

/// <summary>A named vector.</summary>
internal sealed class LaneLocal(Element type, string name) : Lane(type)
{
    public string Name => name;
}

/// <summary>One number in every lane: <see cref="Real"/> for the real types, and otherwise <see cref="Whole"/>.</summary>
internal sealed class Splat(Element type, double real, BigInteger whole) : Lane(type)
{
    public double Real => real;

    public BigInteger Whole => whole;
}

/// <summary>An int, such as a loop's counter, in every lane.</summary>
internal sealed class CounterSplat(Element type, LaneLocal counter) : Lane(type)
{
    public LaneLocal Counter => counter;
}

/// <summary>A static method of the vector class.</summary>
internal sealed class Operation(Element type, string method, params Lane[] operands) : Lane(type)
{
    public Operation(string method, params Lane[] operands)
        : this(operands[0].Type, method, operands) { }

    public string Method => method;

    public Lane[] Operands => operands;

    /// <summary>For a shift, its count.</summary>
    public int? Bits { get; init; }
}

/// <summary>What holds for the types of lanes.</summary>
internal static class Elements
{
    public static int Bits(this Element element) => element is Element.Single or Element.Int32 or Element.UInt32 ? 32 : 64;

    public static bool IsReal(this Element element) => element is Element.Single or Element.Double;

    /// <summary>The signed integers of the same size.</summary>
    public static Element Signed(this Element element) => element.Bits() == 32 ? Element.Int32 : Element.Int64;

    public static Element Unsigned(this Element element) => element.Bits() == 32 ? Element.UInt32 : Element.UInt64;

    public static Element Real(this Element element) => element.Bits() == 32 ? Element.Single : Element.Double;

    public static Lane Splat(this Element element, double real) => new Splat(element, real, 0);

    /// <summary>An integer's low bits.</summary>
    public static Lane SplatWhole(this Element element, BigInteger whole)
    {
        BigInteger range = Integers.PowerOfTwo(element.Bits());
        BigInteger least = element == element.Signed() ? -range / 2 : 0;
        return new Splat(element, 0, Integers.Mod(whole - least, range) + least);
    }
}
