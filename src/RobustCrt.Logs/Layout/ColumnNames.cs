using System.Text;
using System.Text.RegularExpressions;

namespace RobustCrt.Logs;

/// <summary>What a column's name says about it.</summary>
internal static partial class ColumnNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>A unit in brackets, which may follow any name.</summary>
    private const string Unit = @"(?: ?[(\[].*[)\]])?$";

    public static bool Same(string a, string b) => string.Equals(Plain(a), Plain(b), StringComparison.OrdinalIgnoreCase);

    public static int IndexOf(string[] names, string name) => Array.FindIndex(names, each => Same(each, name));

    public static bool IsReading(string name) => Reading().IsMatch(name);

    /// <summary>A reading's number, as text that sorts like it.</summary>
    public static string OrderOf(string reading) => Reading().Match(reading).Groups[1].Value.PadLeft(20);

    /// <summary>Whether a column holds the time or a row's number, which is never a reading.</summary>
    public static bool IsClock(string name) => Clock().IsMatch(name);

    /// <summary>Whether a column says which signal each row is of.</summary>
    public static bool IsKey(string name) => Key().IsMatch(name);

    /// <summary>Whether part of a comment reads as a phrase rather than a name.</summary>
    public static bool IsProse(string name) => !IsReading(name) && !Word().IsMatch(name);

    private static string Plain(string name) => name.Trim().TrimStart('#', ' ').Normalize(NormalizationForm.FormC).Replace(' ', '_');

    [GeneratedRegex("^(?:phase|reading|remainder|residue|r)[ _]?([0-9]+)" + Unit, AnyCase)]
    private static partial Regex Reading();

    [GeneratedRegex(
        "^(?:(?:[a-z]+[ _])?time(?:[ _]?stamp)?|date(?:time)?|t|ts|elapsed|epoch|uptime|secs?|seconds?|millis|micros|ms|us|ticks?|clock|zeit|temps|tiempo"
            + "|index|idx|row|sample|seq|frame|id|no|nr|n)(?:[ _](?:[mun]?s|secs?|seconds|utc|no|number|index|id))?"
            + Unit,
        AnyCase
    )]
    private static partial Regex Clock();

    [GeneratedRegex("^(?:key|name|signal|topic|channel|tag|field|entry|sensor|variable)$", AnyCase)]
    private static partial Regex Key();

    [GeneratedRegex(@"^\S*" + Unit)]
    private static partial Regex Word();
}
