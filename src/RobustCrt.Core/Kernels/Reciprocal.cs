using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

/// <summary>
/// Division by a constant as x × Factor / 2^Shift. Knowing how large x can be allows a much shorter factor than the JIT has to use.
/// </summary>
internal sealed record Reciprocal(BigInteger Factor, int Shift)
{
    /// <summary>The shortest exact one, if its product with the dividend fits some unsigned bits.</summary>
    public static Reciprocal? For(Node division, int bits) => Of(division.Constant.Numerator, division.Operands[0].High, bits);

    /// <summary>The same for any dividend from 0 up to a largest one.</summary>
    public static Reciprocal? Of(BigInteger divisor, BigInteger largest, int bits) =>
        Enumerable
            .Range(1, bits - 1)
            .Select(shift => At(divisor, largest, shift))
            .FirstOrDefault(reciprocal => reciprocal is not null && reciprocal.Factor * largest < Integers.PowerOfTwo(bits));

    /// <summary>The one with a given shift, if it is exact. The product's low part times the divisor then gives the remainder.</summary>
    public static Reciprocal? At(Node division, int shift) => At(division.Constant.Numerator, division.Operands[0].High, shift);

    /// <summary>
    /// For a dividend a x + c, a sum k x + m that fits an int, and that gives the same quotient when it is shifted. The two differ
    /// linearly in x, so it is enough that at both ends of x the sum is ahead by less than one step of 1 / divisor.
    /// </summary>
    public static (Sum Scaled, int Shift)? OfMultiple(Sum dividend, BigInteger divisor)
    {
        const int IntBits = 31;
        (Node x, Rational a) = dividend.Terms[0];
        for (int shift = 1; shift < IntBits; shift++)
        {
            var step = new Rational(Integers.PowerOfTwo(shift), divisor);
            BigInteger k = (a * step).Round();
            Rational Shortfall(BigInteger end) => (a * end + dividend.Constant) * step - k * end;

            (Rational first, Rational last) = (Shortfall(x.Low), Shortfall(x.High));
            BigInteger m = Rational.Max(first, last).Ceiling();
            Sum scaled = (Sum)x * k + m;
            if (m - Rational.Min(first, last) < step && scaled.Width == Width.Int)
            {
                return (scaled, shift);
            }
        }

        return null;
    }

    /// <summary>For integers of any length: with 2^shift at least the dividend's bound times the divisor, the rounded-up reciprocal is exact.</summary>
    public static Reciprocal OfWide(Node division)
    {
        int shift = division.Operands[0].Bits + Integers.BitLength(division.Constant.Numerator);
        return new((Integers.PowerOfTwo(shift) / division.Constant).Ceiling(), shift);
    }

    /// <summary>The factor's excess, times any dividend, has to stay under one step of 1 / divisor.</summary>
    private static Reciprocal? At(BigInteger divisor, BigInteger largest, int shift)
    {
        BigInteger one = Integers.PowerOfTwo(shift);
        BigInteger factor = one / divisor + 1;
        return (factor * divisor - one) * largest < one ? new Reciprocal(factor, shift) : null;
    }
}
