using System.Numerics;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Lanes;

/// <summary>Vectors have no division, so it becomes a shift, a multiplication that stays within a lane, or an estimate in floating point.</summary>
internal sealed class LaneDivision(Element type, bool hasNet9Math, Func<string, Lane, LaneLocal> declare)
{
    /// <summary>The roundings of an estimate err by under 3/8 while the quotient has this many bits fewer than the mantissa.</summary>
    private const int SpareBits = 3;

    private readonly int _mantissaBits = type.Bits() == 32 ? 24 : 53;

    /// <summary>Adding 1.5 × 2^(mantissa bits − 1) rounds a real to a whole number, and leaves that number in the low bits.</summary>
    public Lane Rounder => type.Real().Splat(3L << (_mantissaBits - 2));

    public static Lane Scaled(Lane value, BigInteger factor)
    {
        if (factor.IsOne)
        {
            return value;
        }

        bool isShift = factor.IsPowerOfTwo && factor < Integers.PowerOfTwo(value.Type.Bits());
        return isShift ? Shift("ShiftLeft", value, Integers.BitLength(factor) - 1) : value * value.Type.SplatWhole(factor);
    }

    public Lane Divide(Node node, Lane dividend)
    {
        BigInteger divisor = node.Constant.Numerator;
        bool wantsQuotient = node.Op == Op.Quotient;
        int signBit = type.Bits() - 1;
        if (divisor.IsPowerOfTwo)
        {
            int bits = Math.Min(signBit, Integers.BitLength(divisor) - 1);
            return wantsQuotient ? Shift("ShiftRightArithmetic", dividend, bits) : dividend & type.SplatWhole(divisor - 1);
        }

        dividend = Once("dividend", dividend);
        if (Reciprocal.For(node, type.Bits()) is { } reciprocal)
        {
            Lane quotient = Shift("ShiftRightLogical", Scaled(dividend, reciprocal.Factor), reciprocal.Shift);
            return wantsQuotient ? quotient : dividend - Scaled(quotient, divisor);
        }

        // The nearest multiple may be one too many, and then the rest is negative.
        (Lane times, Lane left) = NearestMultiple(dividend, node.Operands[0].High, divisor);
        Lane rest = Once("rest", left);
        Lane overshot = Shift("ShiftRightArithmetic", rest, signBit);
        return wantsQuotient ? times + overshot : rest + (type.SplatWhole(divisor) & overshot);
    }

    /// <summary>A congruent number that is smaller in magnitude than the modulus.</summary>
    public Lane Reduce(Node node, Lane value)
    {
        BigInteger most = Integers.PowerOfTwo(node.Operands[0].Width == Width.Int ? 31 : 63);
        return NearestMultiple(value, most, node.Constant.Numerator).Left;
    }

    private static Operation Shift(string method, Lane value, int bits) => new(method, value) { Bits = bits };

    private Lane Once(string name, Lane value) => value is LaneLocal ? value : declare(name, value);

    /// <summary>A quotient that leaves less than one divisor either way. One that is too long for the mantissa is taken in two bites.</summary>
    private (Lane Times, Lane Left) NearestMultiple(Lane dividend, BigInteger most, BigInteger divisor)
    {
        int excess = Integers.BitLength(most / divisor) - (_mantissaBits - SpareBits);
        if (excess <= 0)
        {
            return Estimate(dividend, divisor);
        }

        (Lane coarse, Lane left) = Estimate(dividend, divisor << excess);
        (Lane fine, Lane rest) = Estimate(Once("rest", left), divisor);
        return (Shift("ShiftLeft", coarse, excess) + fine, rest);
    }

    private (Lane Times, Lane Left) Estimate(Lane dividend, BigInteger divisor)
    {
        Element real = type.Real();
        Lane converted = new Operation(real, $"ConvertTo{real}", dividend);
        Lane inverse = real.Splat(Rational.Quotient(1, divisor));
        Lane rounded = hasNet9Math ? new Operation("MultiplyAddEstimate", converted, inverse, Rounder) : converted * inverse + Rounder;
        Lane times = declare("times", rounded.As(type) - Rounder.As(type));
        return (times, dividend - Scaled(times, divisor));
    }
}
