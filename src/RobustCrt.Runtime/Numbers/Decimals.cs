using System.Globalization;
using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>
/// Decimal text from exact arithmetic. The compiler may run on .NET Framework, Mono or .NET, which
/// print doubles differently, and generated code has to be the same bytes on all of them.
/// </summary>
internal static class Decimals
{
    /// <summary>Text that reads back as the same double.</summary>
    public static string RoundTrip(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return value.ToString(CultureInfo.InvariantCulture);
        }

        Rational exact = Rational.Exactly(value);
        int digits = 15;
        while (digits < 17 && Round(exact, digits).ToDouble() != value)
        {
            digits++;
        }

        return Format(exact, digits);
    }

    /// <summary>The value to some significant digits, without trailing zeros. Digits before the point all count.</summary>
    public static string Format(Rational value, int digits)
    {
        if (value.Sign == 0)
        {
            return "0";
        }

        int exponent = Exponent(value);
        int scale = exponent - Math.Max(digits, exponent < 15 ? exponent + 2 : 0) + 1;
        string text = (value.Abs() / Rational.Power(10, scale)).Round().ToString(CultureInfo.InvariantCulture);
        int point = text.Length + scale;
        text = text.TrimEnd('0');
        string sign = value.Sign < 0 ? "-" : "";
        if (point is < -5 or > 15)
        {
            return sign + text.Insert(1, text.Length > 1 ? "." : "") + "e" + (point - 1).ToString(CultureInfo.InvariantCulture);
        }

        return sign
            + (
                point <= 0 ? "0." + new string('0', -point) + text
                : point >= text.Length ? text.PadRight(point, '0')
                : text.Insert(point, ".")
            );
    }

    /// <summary>The place value of the last of some significant digits.</summary>
    public static Rational LastPlace(Rational value, int digits) => Rational.Power(10, Exponent(value) - digits + 1);

    private static Rational Round(Rational value, int digits)
    {
        Rational place = value.Sign == 0 ? 1 : LastPlace(value, digits);
        return place * (value.Abs() / place).Round() * value.Sign;
    }

    private static int Exponent(Rational value)
    {
        int estimate = Digits(value.Numerator) - Digits(value.Denominator);
        return value.Abs() < Rational.Power(10, estimate) ? estimate - 1 : estimate;
    }

    private static int Digits(BigInteger value) => BigInteger.Abs(value).ToString(CultureInfo.InvariantCulture).Length;
}
