using System.Text.RegularExpressions;

namespace RobustCrt.BackEnds.C;

/// <summary>The name that starts every identifier of a header. Code is printed with <c>crt_</c> and <c>CRT_</c>, and renamed last.</summary>
internal sealed class CName
{
    private const string Keywords =
        "auto bool break case char const continue default do double else enum extern false float for goto if inline int long "
        + "register restrict return short signed sizeof static struct switch true typedef union unsigned void volatile while";

    /// <summary>With _MIN or _MAX, these are macros of the standard headers.</summary>
    private const string StandardLimits =
        "^(U?INT(_LEAST|_FAST)?[0-9]*|U?INT(PTR|MAX)|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC|[SU]?CHAR|U?SHRT|U?L?LONG|FLT|L?DBL|RAND)$";

    /// <exception cref="UnprintableException">C cannot use it.</exception>
    public CName(string text)
    {
        Text = text;
        if (Objection(text) is { } cause)
        {
            throw new UnprintableException($"The name '{CSpelling.Plain(text)}' {cause}");
        }
    }

    public string Text { get; }

    /// <summary>The C spelling of a type's name: TurretAxis gives turret_axis.</summary>
    public static string SnakeCase(string typeName) =>
        Regex.Replace(typeName, "(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_").ToLowerInvariant();

    public string Rename(string code) =>
        Regex.Replace(code, @"\b(crt|CRT)_", match => (match.Value == "crt_" ? Text : Text.ToUpperInvariant()) + "_");

    private static string? Objection(string text)
    {
        if (!Regex.IsMatch(text, @"\A[A-Za-z_][A-Za-z0-9_]*\z"))
        {
            return "is not a C identifier: use ASCII letters, digits and underscores, and start with a letter";
        }

        if (Keywords.Split(' ').Contains(text))
        {
            return "is a keyword of C, not an identifier";
        }

        if (Regex.IsMatch(text, "^_|__|_$"))
        {
            return "would make identifiers that C or C++ reserves: keep underscores single, and away from its ends";
        }

        string upper = text.ToUpperInvariant();
        return Regex.IsMatch(upper, StandardLimits) ? $"would redefine the standard macro {upper}_MAX" : null;
    }
}
