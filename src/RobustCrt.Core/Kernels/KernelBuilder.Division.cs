using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Kernels;

// Division of integers by a constant, with a note on each constant that a reader could not trace.
internal sealed partial class KernelBuilder
{
    /// <summary>The floor of a quotient, after a half has been added to its dividend to round it.</summary>
    private Sum WholeQuotient(Sum value, BigInteger divisor, BigInteger half)
    {
        Sum dividend = value + half;
        if (divisor.IsOne)
        {
            return dividend;
        }

        BigInteger low = Integers.FloorDivide(dividend.Low, divisor);
        BigInteger high = Integers.FloorDivide(dividend.High, divisor);
        if (low == high)
        {
            return low;
        }

        // Unsigned division is the cheaper, and rounds the right way.
        BigInteger bias = divisor.IsPowerOfTwo || low.Sign >= 0 ? 0 : -low;
        Sum biased = new Node(Op.Quotient, Kind, ToNode(dividend + bias * divisor))
        {
            Constant = divisor,
            Low = low + bias,
            High = high + bias,
            Note = Folded(
                (half, "to round the quotient"),
                (value.Constant.Numerator, "from the constants of the terms"),
                (bias * divisor, "to keep the dividend from being negative")
            ),
        };
        return biased - bias;
    }

    /// <summary>Says what a constant is made of, or is null if it has only one part.</summary>
    private static string? Folded(params (BigInteger Amount, string Purpose)[] parts)
    {
        FormattableString[] present =
        [
            .. parts.Where(part => !part.Amount.IsZero).Select(part => (FormattableString)$"{part.Amount} {part.Purpose}"),
        ];
        BigInteger total = Integers.Sum(parts.Select(part => part.Amount));
        return present.Length < 2 || total.IsZero
            ? null
            : FormattableString.Invariant($"{total} is the sum of {Names.List(present.Select(FormattableString.Invariant))}.");
    }

    /// <summary>The floor of a quotient as one multiplication and a shift in an int, where its dividend is too long for a reciprocal.</summary>
    private Node? ShortShare(Sum dividend, BigInteger divisor)
    {
        if (dividend.Terms.Count != 1 || divisor.IsPowerOfTwo || Reciprocal.Of(divisor, dividend.High - dividend.Low, bits: 31) is not null)
        {
            return null;
        }

        return Reciprocal.OfMultiple(dividend, divisor) is ({ } scaled, int shift)
            ? new Node(Op.Quotient, Kind, ToNode(scaled))
            {
                Constant = Integers.PowerOfTwo(shift),
                Low = Integers.FloorDivide(dividend.Low, divisor),
                High = Integers.FloorDivide(dividend.High, divisor),
                Note = FormattableString.Invariant(
                    $"The product and the shift take {dividend.Terms[0].Factor}/{divisor} of the distance between the readings, and round it."
                ),
            }
            : null;
    }
}
