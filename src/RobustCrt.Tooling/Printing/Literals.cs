using System.Globalization;
using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Tooling.Printing;

/// <summary>Numbers as both C# and C write them, the same in every culture.</summary>
internal static class Literals
{
    /// <summary>This many digits always give back the same float.</summary>
    private const int SingleDigits = 9;

    public static string Digits(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A finite double.</summary>
    public static string Double(double value) => WithPoint(Decimals.RoundTrip(value));

    public static string Single(double value) => WithPoint(Decimals.Format(Rational.Exactly((float)value), SingleDigits)) + "f";

    /// <summary>What 32 or 64 bits keep of a number.</summary>
    public static BigInteger Wrap(BigInteger value, Width width) =>
        width == Width.Int ? unchecked((int)Integers.Truncate(value)) : Integers.Truncate(value);

    private static string WithPoint(string digits) => digits.IndexOfAny(['.', 'e']) < 0 ? digits + ".0" : digits;
}
