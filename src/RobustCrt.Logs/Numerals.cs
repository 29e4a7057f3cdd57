using System.Globalization;
using System.Text.RegularExpressions;

namespace RobustCrt.Logs;

/// <summary>Numbers as instruments and spreadsheets write them.</summary>
internal static partial class Numerals
{
    /// <summary>A double holds this many digits and their power of ten exactly, so one division rounds correctly.</summary>
    private const int MostExactDigits = 15;

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, MostExactDigits + 1).Select(power => Math.Pow(10, power))];
    private static readonly string[] WordsForNothing = ["", "null", "nan", "-nan", "na", "n/a", "#n/a", "none", "nil"];

    /// <summary>Reads the commonest form without allocating: a sign, digits, and the decimal mark if that is known.</summary>
    public static bool TryReadPlain(ReadOnlySpan<byte> cell, char? decimalMark, out Numeral numeral)
    {
        numeral = default;
        cell = cell.Trim((byte)' ');
        int sign = cell is [(byte)'-', ..] ? -1 : 1;
        cell = sign < 0 ? cell[1..] : cell;
        long digits = 0;
        int markAt = -1;
        for (int i = 0; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit((char)cell[i]))
            {
                digits = unchecked(10 * digits + (cell[i] - '0'));
            }
            else if (cell[i] == decimalMark && markAt < 0)
            {
                markAt = i;
            }
            else
            {
                return false;
            }
        }

        int count = cell.Length - (markAt < 0 ? 0 : 1);
        if (count == 0)
        {
            return false;
        }

        if (count > MostExactDigits)
        {
            return decimalMark == '.' && markAt >= 0 && TryReadLongFraction(cell, sign, out numeral);
        }

        double real = sign * digits / PowersOfTen[markAt < 0 ? 0 : count - markAt];
        numeral = new Numeral(real, double.IsInteger(real) ? (long)real : null);
        return true;
    }

    /// <summary>Reads any form.</summary>
    public static Numeral Read(string cell, char decimalMark)
    {
        if (Hexadecimal().Match(cell) is { Success: true } hex)
        {
            Int128 size = ulong.Parse(hex.Groups["digits"].ValueSpan, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
            Int128 whole = cell[0] == '-' ? -size : size;
            return new Numeral((double)whole, whole);
        }

        if (Invariant(cell, decimalMark) is not { } text)
        {
            return Numeral.Failed(IsNothing(cell) ? Fault.Empty : Fault.Unreadable);
        }

        // A spreadsheet may write a whole number as 12.0 or 1.2E+01. A decimal reads those exactly.
        double real = double.Parse(text, CultureInfo.InvariantCulture);
        bool isExact = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact);
        bool isWhole = isExact && decimal.IsInteger(exact) && double.IsInteger(real);
        return double.IsFinite(real) ? new Numeral(real, isWhole ? (Int128)exact : null) : Numeral.Failed(Fault.Unreadable);
    }

    public static bool IsNumber(string cell) =>
        WithPoint().IsMatch(Signed(cell)) || WithComma().IsMatch(Signed(cell)) || Hexadecimal().IsMatch(cell);

    public static bool IsNothing(string cell) => WordsForNothing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The decimal mark that a cell has to be read with; null where it is no number, or a number with either.</summary>
    public static char? Mark(string cell) =>
        (WithPoint().IsMatch(Signed(cell)), WithComma().IsMatch(Signed(cell))) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>Whether a cell, such as 1,234, is a different number with each mark.</summary>
    public static bool IsAmbiguous(string cell) => Invariant(cell, '.') is { } point && Invariant(cell, ',') is { } comma && point != comma;

    private static bool TryReadLongFraction(ReadOnlySpan<byte> cell, int sign, out Numeral numeral)
    {
        double real = sign * double.Parse(cell, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture);
        numeral = new Numeral(real, null);
        return double.IsFinite(real) && !double.IsInteger(real);
    }

    /// <summary>Typesetting programs write a minus sign of their own.</summary>
    private static string Signed(string cell) => cell.Replace('\u2212', '-');

    private static string? Invariant(string cell, char decimalMark)
    {
        Match match = (decimalMark == '.' ? WithPoint() : WithComma()).Match(Signed(cell));
        if (!match.Success)
        {
            return null;
        }

        Group thousands = match.Groups["thousands"];
        string digits = thousands.Success ? match.Value.Replace(thousands.Value, "", StringComparison.Ordinal) : match.Value;
        return digits.Replace(',', '.');
    }

    [GeneratedRegex(
        @"^[+-]?(([0-9]+|[1-9][0-9]{0,2}(?<thousands>[,' \u00A0\u202F\u2019])[0-9]{3}(\k<thousands>[0-9]{3})*)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"^[+-]?(([0-9]+|[1-9][0-9]{0,2}(?<thousands>[.' \u00A0\u202F\u2019])[0-9]{3}(\k<thousands>[0-9]{3})*)(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithComma();

    [GeneratedRegex("^[+-]?0[xX](?<digits>[0-9a-fA-F]{1,16})$")]
    private static partial Regex Hexadecimal();
}
