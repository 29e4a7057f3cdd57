using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>Recovers the fractions that users meant from the doubles that the compiler gives us.</summary>
internal static class SimpleFractions
{
    /// <summary>Every decimal of this many digits survives a float, so no two of them give the same one.</summary>
    private const int FloatDigits = 6;

    // The slack is four units in the last place: the rounding of a ratio of two quotients of constants.
    // An arbitrary number needs numerator × denominator near 1 / slack to match, and the limit stays well below that.
    private static readonly Precision OfDouble = new(Slack: Rational.Power(2, -50), LargestProduct: Integers.PowerOfTwo(42));
    private static readonly Precision OfFloat = new(Slack: Rational.Power(2, -22), LargestProduct: Integers.PowerOfTwo(17));

    /// <summary>The simple fraction that rounds to the value, or else the value itself.</summary>
    public static Rational Read(double value)
    {
        Rational size = Rational.Exactly(Math.Abs(value));
        Rational? match = FromFloat(value) ?? MatchThatRoundsTo(size);
        return (match ?? size) * Math.Sign(value);
    }

    /// <summary>Reads positive values, making the ratios between them simple wherever rounding allows.</summary>
    /// <param name="values">The values as declared.</param>
    /// <param name="commensurate">Whether simple ratios link all of them.</param>
    public static Rational[] ReadTogether(IReadOnlyList<double> values, out bool commensurate)
    {
        Rational[] alone = [.. values.Select(value => FromFloat(value) ?? Rational.Exactly(value))];
        var result = new Rational[values.Count];
        commensurate = true;
        for (int i = 0; i < values.Count; i++)
        {
            Rational? linked = null;
            for (int j = 0; j < i && linked is null; j++)
            {
                Rational ratio = alone[i] / alone[j];
                bool floats = IsRoundedFloat(alone[i]) || IsRoundedFloat(alone[j]);
                linked = result[j] * ((floats ? Match(ratio, OfFloat) : null) ?? Match(ratio, OfDouble));
            }

            commensurate &= i == 0 || linked is not null;
            result[i] = linked ?? Read(values[i]);
        }

        return result;
    }

    /// <summary>The fraction with the smallest terms in [low, high], both positive.</summary>
    public static Rational Between(Rational low, Rational high)
    {
        if (low.Ceiling() <= high)
        {
            return low.Ceiling();
        }

        Rational whole = low.Floor();
        return whole + 1 / Between(1 / (high - whole), 1 / (low - whole));
    }

    /// <summary>Whether a fraction is a float that uses nearly all of its 24 bits, as only a rounded one is likely to.</summary>
    public static bool IsRoundedFloat(Rational size)
    {
        const int LeastBits = 18;
        bool isFloat = !size.IsWhole && size.Denominator.IsPowerOfTwo && (float)size.ToDouble() == size.ToDouble();
        return isFloat && Integers.BitLength(size.Numerator) >= LeastBits;
    }

    /// <summary>
    /// The magnitude that was typed, where a double is a widened float such as 0.2f. It has to round to the same float,
    /// and take fewer bits to write than the float does, so that a binary fraction such as 1 / 1024 stays as it is.
    /// </summary>
    private static Rational? FromFloat(double value)
    {
        double size = Math.Abs(value);
        if (size == 0 || (float)size != size)
        {
            return null;
        }

        Rational exact = Rational.Exactly(size);
        BigInteger mantissa = WithoutFactor(exact.Numerator, 2);
        bool Explains(Rational typed, BigInteger length) => 2 * length < mantissa && (float)typed.ToDouble() == size;

        if (Match(exact, OfFloat) is { } fraction && Explains(fraction, fraction.Numerator * fraction.Denominator))
        {
            return fraction;
        }

        Rational place = Decimals.LastPlace(exact, FloatDigits);
        BigInteger digits = (exact / place).Round();
        return Explains(place * digits, WithoutFactor(digits, 10)) ? place * digits : null;
    }

    private static BigInteger WithoutFactor(BigInteger value, int factor)
    {
        while ((value % factor).IsZero)
        {
            value /= factor;
        }

        return value;
    }

    private static Rational? MatchThatRoundsTo(Rational size) =>
        Match(size, OfDouble) is { } match && match.ToDouble() == size.ToDouble() ? match : null;

    /// <summary>The first convergent of the continued fraction that is close enough, if it is simple.</summary>
    private static Rational? Match(Rational value, Precision precision)
    {
        (BigInteger p, BigInteger previousP) = (1, 0);
        (BigInteger q, BigInteger previousQ) = (0, 1);
        (BigInteger top, BigInteger bottom) = (value.Numerator, value.Denominator);
        while (true)
        {
            BigInteger term = BigInteger.DivRem(top, bottom, out BigInteger rest);
            (top, bottom) = (bottom, rest);
            (p, previousP) = (term * p + previousP, p);
            (q, previousQ) = (term * q + previousQ, q);
            if (p * q > precision.LargestProduct)
            {
                return null;
            }

            if ((new Rational(p, q) - value).Abs() <= value * precision.Slack)
            {
                return new Rational(p, q);
            }
        }
    }

    private sealed record Precision(Rational Slack, BigInteger LargestProduct);
}
