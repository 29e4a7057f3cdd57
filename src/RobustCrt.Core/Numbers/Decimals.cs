using System.Globalization;
using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>
/// Decimal text from exact arithmetic. The compiler may run on .NET Framework, Mono or .NET, which
/// print doubles differently, and generated code has to be the same bytes on all of them.
/// </summary>
internal static class Decimals
{
    /// <summary>A double keeps any decimal of this many digits.</summary>
    private const int DigitsKept = 15;

    /// <summary>This many digits tell any two doubles apart.</summary>
    private const int DigitsToRoundTrip = 17;

    /// <summary>With more zeros than this after the point, an exponent is easier to read.</summary>
    private const int MostLeadingZeros = 5;

    /// <summary>Text that reads back as the same double.</summary>
    public static string RoundTrip(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return value.ToString(CultureInfo.InvariantCulture);
        }

        Rational exact = Rational.Exactly(value);
        int digits = DigitsKept;
        while (digits < DigitsToRoundTrip && Round(exact, digits).ToDouble() != value)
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
        int throughFirstDecimal = exponent < DigitsKept ? exponent + 2 : 0;
        int lastPlace = exponent - Math.Max(digits, throughFirstDecimal) + 1;
        BigInteger rounded = (value.Abs() / Rational.Power(10, lastPlace)).Round();
        string figures = rounded.ToString(CultureInfo.InvariantCulture);
        string sign = value.Sign < 0 ? "-" : "";
        return sign + PlacePoint(figures.TrimEnd('0'), point: figures.Length + lastPlace);
    }

    /// <summary>The place value of the last of some significant digits.</summary>
    public static Rational LastPlace(Rational value, int digits) => Rational.Power(10, Exponent(value) - digits + 1);

    /// <summary>Puts the point after that many of the figures, with zeros or an exponent where it falls outside them.</summary>
    private static string PlacePoint(string figures, int point)
    {
        if (point is < -MostLeadingZeros or > DigitsKept)
        {
            string mantissa = figures.Length > 1 ? figures.Insert(1, ".") : figures;
            return mantissa + "e" + (point - 1).ToString(CultureInfo.InvariantCulture);
        }

        if (point <= 0)
        {
            return "0." + new string('0', -point) + figures;
        }

        return point >= figures.Length ? figures.PadRight(point, '0') : figures.Insert(point, ".");
    }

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
