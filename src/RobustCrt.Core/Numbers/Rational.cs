using System.Globalization;
using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>An exact fraction in lowest terms. The default is zero.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // The layout of an IEEE 754 double.
    private const int FractionBits = 52;
    private const int ExponentMask = 0x7FF;
    private const int ExponentBias = 1023;

    /// <summary>A quotient of this many bits, or one more, is longer than a double's 53 and still fits a long.</summary>
    private const int QuotientBits = 61;

    /// <summary>Two to this power, or to its negative, is a normal double.</summary>
    private const int LargestShift = 1000;

    /// <summary>Enough to recognise a number in a message.</summary>
    private const int MessageDigits = 6;

    // Less one, so that the default is 0/1.
    private readonly BigInteger _denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (!denominator.IsOne)
        {
            BigInteger common = Integers.Gcd(numerator, denominator) * denominator.Sign;
            numerator /= common;
            _denominatorLessOne = denominator / common - 1;
        }

        Numerator = numerator;
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator => _denominatorLessOne + 1;

    public int Sign => Numerator.Sign;

    public bool IsWhole => _denominatorLessOne.IsZero;

    public static implicit operator Rational(long value) => new(value, BigInteger.One);

    public static implicit operator Rational(BigInteger value) => new(value, BigInteger.One);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        a.IsWhole && b.IsWhole
            ? a.Numerator + b.Numerator
            : new Rational(a.Numerator * b.Denominator + b.Numerator * a.Denominator, a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    public static Rational Min(Rational a, Rational b) => a <= b ? a : b;

    public static Rational Max(Rational a, Rational b) => a >= b ? a : b;

    /// <summary>The largest fraction of which both are whole multiples.</summary>
    public static Rational Gcd(Rational a, Rational b) =>
        new(Integers.Gcd(a.Numerator, b.Numerator), Integers.Lcm(a.Denominator, b.Denominator));

    public static Rational Lcm(Rational a, Rational b) =>
        new(Integers.Lcm(a.Numerator, b.Numerator), Integers.Gcd(a.Denominator, b.Denominator));

    public static Rational Power(int radix, int exponent) =>
        exponent >= 0 ? BigInteger.Pow(radix, exponent) : new Rational(1, BigInteger.Pow(radix, -exponent));

    /// <summary>The exact value of a finite double.</summary>
    public static Rational Exactly(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        int biasedExponent = (int)((bits >> FractionBits) & ExponentMask);
        long fraction = bits & ((1L << FractionBits) - 1);

        // A subnormal has no leading 1, and has the exponent of the least normal number.
        long mantissa = biasedExponent == 0 ? fraction : fraction | (1L << FractionBits);
        if (mantissa == 0)
        {
            return default;
        }

        int exponent = Math.Max(biasedExponent, 1) - ExponentBias - FractionBits;
        return Power(2, exponent) * (bits < 0 ? -mantissa : mantissa);
    }

    /// <summary>The double nearest to a quotient, computed the same way on every runtime.</summary>
    public static double Quotient(BigInteger numerator, BigInteger positiveDenominator)
    {
        if (numerator.IsZero)
        {
            return 0;
        }

        int shift = QuotientBits - Integers.BitLength(numerator) + Integers.BitLength(positiveDenominator);
        BigInteger dividend = BigInteger.Abs(numerator) << Math.Max(shift, 0);
        BigInteger divisor = positiveDenominator << Math.Max(-shift, 0);
        long scaled = (long)BigInteger.DivRem(dividend, divisor, out BigInteger rest);

        // A last bit that stands for any remainder leaves the conversion from long to do the only rounding.
        long sticky = rest.IsZero ? 0 : 1;
        double result = numerator.Sign * (scaled | sticky);
        return TimesPowerOfTwo(result, -shift);
    }

    public Rational Abs() => Sign < 0 ? -this : this;

    public BigInteger Floor() => Integers.FloorDivide(Numerator, Denominator);

    public BigInteger Ceiling() => -Integers.FloorDivide(-Numerator, Denominator);

    public BigInteger Round() => Integers.RoundDivide(Numerator, Denominator);

    public Rational Mod(Rational modulus) => this - modulus * (this / modulus).Floor();

    public double ToDouble()
    {
        bool isInt = IsWhole && Numerator >= int.MinValue && Numerator <= int.MaxValue;
        return isInt ? (int)Numerator : Quotient(Numerator, Denominator);
    }

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) => Numerator == other.Numerator && _denominatorLessOne == other._denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => unchecked(Numerator.GetHashCode() * 31 + _denominatorLessOne.GetHashCode());

    /// <summary>The number as messages show it: whole numbers in full, others to six digits.</summary>
    public override string ToString() => IsWhole ? Numerator.ToString(CultureInfo.InvariantCulture) : Decimals.Format(this, MessageDigits);

    private static double TimesPowerOfTwo(double value, int exponent)
    {
        while (exponent != 0)
        {
            int step = Math.Max(-LargestShift, Math.Min(LargestShift, exponent));
            value *= BitConverter.Int64BitsToDouble((long)(ExponentBias + step) << FractionBits);
            exponent -= step;
        }

        return value;
    }
}
