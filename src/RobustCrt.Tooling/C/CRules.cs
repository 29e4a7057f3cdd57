using System.Text.RegularExpressions;

namespace RobustCrt.Tooling.C;

/// <summary>
/// Spells the runtime library's own Sample.cs and Tracking.cs as C, so that each rule is stated once. Their marked regions keep
/// to what the two languages share: a field becomes a member of self, a method a function, and any other capital name a macro.
/// </summary>
internal static class CRules
{
    private static readonly Dictionary<string, string> Words = new()
    {
        ["Number"] = "crt_inner_number",
        ["uint"] = "uint32_t",
        ["ReconstructionStatus"] = "crt_status",
        ["Rows"] = "crt_inner_rows",
        ["Histories"] = "CRT_HISTORIES",
    };

    public static string Sample() => Translate(Region("Sample.cs"), "crt_inner_sample", inherited: "");

    public static string Tracking() => Translate(Region("Tracking.cs"), "crt_tracker", inherited: Region("Sample.cs"));

    private static string Region(string file)
    {
        using var reader = new StreamReader(typeof(CRules).Assembly.GetManifestResourceStream(file) ?? Stream.Null);
        string text = Regex.Match(reader.ReadToEnd(), "#region Printed as C(.*)#endregion", RegexOptions.Singleline).Groups[1].Value;
        return Regex.Replace(text.Replace("\r", ""), "^    ", "", RegexOptions.Multiline).Trim();
    }

    private static string Translate(string code, string self, string inherited)
    {
        static string? Known(string word) => Words.TryGetValue(word, out string? known) ? known : null;
        static bool Defines(string text, string method) => Regex.IsMatch(text, $@"(private|internal) \w+ {method}\(");

        string Spell(Match match)
        {
            string word = match.Groups["word"].Value;
            string snake = CName.SnakeCase(word.TrimStart('_'));
            string comma = match.Groups["empty"].Success ? "" : ", ";
            return match.Groups switch
            {
                _ when word.Length == 0 => match.Value,
                var groups when groups["returns"].Success =>
                    $"static inline {Known(groups["returns"].Value) ?? groups["returns"].Value} crt_inner_{snake}({self} *self{comma}",
                var groups when groups["status"].Success => "CRT_" + snake.ToUpperInvariant(),
                var groups when groups["call"].Success && char.IsUpper(word[0]) => $"crt_inner_{snake}("
                    + (
                        Defines(code, word) ? "self" + comma
                        : Defines(inherited, word) ? "&self->sample" + comma
                        : ""
                    ),
                var groups when groups["member"].Success => "." + snake,
                _ when word[0] == '_' => (Regex.IsMatch(inherited, $@"\b{word}\b") ? "self->sample." : "self->") + snake,
                _ when Known(word) is { } known => known,
                _ => char.IsUpper(word[0]) ? "CRT_INNER_" + snake.ToUpperInvariant() : snake + match.Groups["call"],
            };
        }

        const string Token =
            @"//.*|((private|internal) (?<returns>\w+) |(?<status>ReconstructionStatus\.)|(?<member>\.))?(?<word>[A-Za-z_]\w*)((?<call>\()(?<empty>(?=\)))?)?";
        return Regex.Replace(code, Token, Spell);
    }
}
