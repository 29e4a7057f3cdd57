using System.Globalization;
using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>Numbers as C#, the same in every culture.</summary>
internal static class Literals
{
    public static string Digits(BigInteger value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>An int or a long.</summary>
    public static string Integer(BigInteger value, Width width) => Digits(value) + (width == Width.Int ? "" : "L");

    public static string Unsigned(BigInteger value, Width width) => Digits(value) + (width == Width.Int ? "u" : "UL");

    public static string Big(BigInteger value) =>
        Widths.Of(value, value) == Width.Wide
            ? $"{ApiTypes.BigInteger}.Parse(\"{Digits(value)}\", global::System.Globalization.CultureInfo.InvariantCulture)"
            : Digits(value);

    public static string Double(double value) =>
        value switch
        {
            double.NaN => "double.NaN",
            double.PositiveInfinity => "double.PositiveInfinity",
            _ => Decimals.RoundTrip(value) is var text && text.IndexOfAny(['.', 'e']) < 0 ? text + ".0" : text,
        };

    /// <summary>Nine digits always give back the same float.</summary>
    public static string Single(double value) => Decimals.Format(Rational.Exactly((float)value), 9) + "f";

    /// <summary>What an int or a long keeps of a number.</summary>
    public static BigInteger Wrap(BigInteger value, Width width) =>
        width == Width.Int ? unchecked((int)Integers.Truncate(value)) : Integers.Truncate(value);
}
