using System.Globalization;
using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>An exact fraction in lowest terms. The default is zero.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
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
        int exponent = (int)((bits >> 52) & 0x7FF);
        long mantissa = (bits & ((1L << 52) - 1)) | (exponent == 0 ? 0 : 1L << 52);
        return mantissa == 0 ? default : Power(2, Math.Max(exponent, 1) - 1075) * (bits < 0 ? -mantissa : mantissa);
    }

    /// <summary>The double nearest to a quotient, computed the same way on every runtime.</summary>
    public static double Quotient(BigInteger numerator, BigInteger positiveDenominator)
    {
        if (numerator.IsZero)
        {
            return 0;
        }

        // 61 or 62 bits, the last one sticky, leave the conversion from long to do the only rounding.
        int shift = 61 - Integers.BitLength(numerator) + Integers.BitLength(positiveDenominator);
        BigInteger scaled = BigInteger.DivRem(
            BigInteger.Abs(numerator) << Math.Max(shift, 0),
            positiveDenominator << Math.Max(-shift, 0),
            out BigInteger rest
        );
        double result = numerator.Sign * ((long)scaled | (rest.IsZero ? 0L : 1L));
        for (int step; shift != 0; shift -= step)
        {
            step = Math.Max(-1000, Math.Min(1000, shift));
            result *= BitConverter.Int64BitsToDouble((long)(1023 - step) << 52);
        }

        return result;
    }

    public Rational Abs() => Sign < 0 ? -this : this;

    public BigInteger Floor() => Integers.FloorDivide(Numerator, Denominator);

    public BigInteger Ceiling() => -Integers.FloorDivide(-Numerator, Denominator);

    public BigInteger Round() => Integers.RoundDivide(Numerator, Denominator);

    public Rational Mod(Rational modulus) => this - modulus * (this / modulus).Floor();

    public double ToDouble() =>
        IsWhole && Numerator >= int.MinValue && Numerator <= int.MaxValue ? (int)Numerator : Quotient(Numerator, Denominator);

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) => Numerator == other.Numerator && _denominatorLessOne == other._denominatorLessOne;

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    public override int GetHashCode() => unchecked(Numerator.GetHashCode() * 31 + _denominatorLessOne.GetHashCode());

    /// <summary>The number as messages show it: whole numbers in full, others to six digits.</summary>
    public override string ToString() => IsWhole ? Numerator.ToString(CultureInfo.InvariantCulture) : Decimals.Format(this, 6);
}
