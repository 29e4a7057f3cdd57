using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>Recovers the fractions that users meant from the doubles that the compiler gives us.</summary>
internal static class SimpleFractions
{
    // Four units in the last place: the rounding of a ratio of two quotients of constants.
    private static readonly Rational Slack = Rational.Power(2, -50);

    // An arbitrary double needs numerator × denominator near 2^50 to be matched that closely.
    private static readonly BigInteger LargestProduct = Integers.PowerOfTwo(42);

    /// <summary>The simple fraction that rounds to the value, or else the value itself.</summary>
    public static Rational Read(double value)
    {
        Rational exact = Rational.Exactly(value);
        return Match(exact.Abs()) is { } match && match.ToDouble() == Math.Abs(value) ? match * exact.Sign : exact;
    }

    /// <summary>Reads positive values, making the ratios between them simple wherever rounding allows.</summary>
    /// <param name="values">The values as declared.</param>
    /// <param name="commensurate">Whether simple ratios link all of them.</param>
    public static Rational[] ReadTogether(IReadOnlyList<double> values, out bool commensurate)
    {
        var result = new Rational[values.Count];
        commensurate = true;
        for (int i = 0; i < values.Count; i++)
        {
            Rational exact = Rational.Exactly(values[i]);
            Rational? linked = Enumerable
                .Range(0, i)
                .Select(j => result[j] * Match(exact / Rational.Exactly(values[j])))
                .FirstOrDefault(match => match is not null);
            commensurate &= i == 0 || linked is not null;
            result[i] = linked ?? Read(values[i]);
        }

        return result;
    }

    /// <summary>The first convergent of the continued fraction that is close enough, if it is simple.</summary>
    private static Rational? Match(Rational value)
    {
        (BigInteger p, BigInteger q, BigInteger previousP, BigInteger previousQ) = (1, 0, 0, 1);
        (BigInteger top, BigInteger bottom) = (value.Numerator, value.Denominator);
        while (true)
        {
            BigInteger term = BigInteger.DivRem(top, bottom, out BigInteger rest);
            (top, bottom) = (bottom, rest);
            (p, q, previousP, previousQ) = (term * p + previousP, term * q + previousQ, p, q);
            if (p * q > LargestProduct)
            {
                return null;
            }

            if ((new Rational(p, q) - value).Abs() <= value * Slack)
            {
                return new Rational(p, q);
            }
        }
    }
}
