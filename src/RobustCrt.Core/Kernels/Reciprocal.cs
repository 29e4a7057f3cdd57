using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>
/// Division by a constant as x × Factor / 2^Shift. Knowing how large x can be allows a much shorter factor than the JIT has to use.
/// </summary>
internal sealed record Reciprocal(BigInteger Factor, int Shift)
{
    /// <summary>The shortest exact one, if its product with the dividend fits some unsigned bits.</summary>
    public static Reciprocal? For(Node division, int bits) =>
        Enumerable
            .Range(1, bits - 1)
            .Select(shift => At(division, shift))
            .FirstOrDefault(reciprocal =>
                reciprocal is not null && reciprocal.Factor * division.Operands[0].High < Integers.PowerOfTwo(bits)
            );

    /// <summary>
    /// The one with a given shift, if it is exact: the factor's excess, times any dividend, has to stay under one step of
    /// 1 / divisor. Then the product's high part is the quotient, and its low part times the divisor gives the remainder.
    /// </summary>
    public static Reciprocal? At(Node division, int shift)
    {
        (BigInteger one, BigInteger divisor) = (Integers.PowerOfTwo(shift), division.Constant.Numerator);
        BigInteger factor = one / divisor + 1;
        return (factor * divisor - one) * division.Operands[0].High < one ? new Reciprocal(factor, shift) : null;
    }

    /// <summary>For integers of any length: with 2^shift at least the dividend's bound times the divisor, the rounded-up reciprocal is exact.</summary>
    public static Reciprocal OfWide(Node division)
    {
        int shift = division.Operands[0].Bits + Integers.BitLength(division.Constant.Numerator);
        return new((Integers.PowerOfTwo(shift) / division.Constant).Ceiling(), shift);
    }
}
