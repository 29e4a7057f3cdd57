using System.Numerics;
using System.Text.RegularExpressions;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Types, literals and comments as C spells them, whatever the size of its int.</summary>
internal static class CSpelling
{
    public static int Bits(Width width) => width == Width.Int ? 32 : 64;

    public static string Signed(Width width) => width == Width.Int ? "int32_t" : "int64_t";

    public static string Unsigned(Width width) => "u" + Signed(width);

    /// <summary>It takes the first signed type that holds it. The most negative number of a type has no magnitude in that type.</summary>
    public static Code Integer(BigInteger value) =>
        value == int.MinValue || value == long.MinValue ? $"({Literals.Digits(value + 1)} - 1)" : Literals.Digits(value);

    /// <summary>It may have as few as 16 bits, so it must meet an operand of the full width before anything can wrap.</summary>
    public static Code Natural(BigInteger value) => Literals.Digits(value) + "u";

    /// <summary>Starts a declaration.</summary>
    public static void Explain(this SourceWriter writer, string text)
    {
        writer.BlankLine();
        writer.Comment(text);
    }

    /// <summary>A paragraph, in lines of up to 110 letters.</summary>
    public static void Comment(this SourceWriter writer, string text)
    {
        foreach (Match line in Regex.Matches(text, @"\S.{0,109}(?= |\z)|\S+").Cast<Match>())
        {
            writer.Line("// " + Plain(line.Value));
        }
    }

    /// <summary>
    /// Text that stays on one line of a comment. Besides what is not printable ASCII, it spells out what could join the next
    /// line to it (a last backslash, or a trigraph) and what could open or close a comment around it.
    /// </summary>
    public static string Plain(string text) =>
        Regex.Replace(text, @"[^ -~]|\\(?= *\z)|(?<=\?)\?|(?<=/)\*|\*(?=/)", match =>
            FormattableString.Invariant($"<U+{(int)match.Value[0]:X4}>")
        );
}
