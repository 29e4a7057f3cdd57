using System.Text.RegularExpressions;

namespace RobustCrt.Logs;

/// <summary>Numbers as spreadsheets write them.</summary>
internal static partial class Numerals
{
    /// <summary>A cell as invariant text, or null where it is no number with this decimal mark.</summary>
    public static string? Read(string cell, char decimalMark)
    {
        Match match = (decimalMark == '.' ? WithPoint() : WithComma()).Match(cell.Replace('\u2212', '-'));
        return !match.Success ? null
            : match.Groups["thousands"].Captures.Count == 0 ? match.Value.Replace(',', '.')
            : match.Value.Replace(match.Groups["thousands"].Value, "", StringComparison.Ordinal).Replace(',', '.');
    }

    public static bool IsNumber(string cell) => Read(cell, '.') is not null || Read(cell, ',') is not null;

    /// <summary>The decimal mark that a cell has to be read with; null where it is no number, or a number with either.</summary>
    public static char? Mark(string cell) =>
        (Read(cell, '.'), Read(cell, ',')) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    /// <summary>Whether a cell, such as 1,234, is a different number with each mark.</summary>
    public static bool IsAmbiguous(string cell) => Read(cell, '.') is { } point && Read(cell, ',') is { } comma && point != comma;

    [GeneratedRegex(
        @"^[+-]?(([0-9]+|[1-9][0-9]{0,2}((?<thousands>[,' \u00A0\u202F\u2019])[0-9]{3})+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"^[+-]?(([0-9]+|[1-9][0-9]{0,2}((?<thousands>[.' \u00A0\u202F\u2019])[0-9]{3})+)(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]+)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex WithComma();
}
