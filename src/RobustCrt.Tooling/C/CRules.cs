using System.Text.RegularExpressions;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>
/// Spells the runtime library's own Sample.Portable.cs and Tracking.Portable.cs as C, so that each rule is stated once. Those files keep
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

    public static string Sample() => Translate(Members("Sample.Portable.cs"), "crt_inner_sample", inherited: "");

    public static string Tracking() => Translate(Members("Tracking.Portable.cs"), "crt_tracker", inherited: Members("Sample.Portable.cs"));

    /// <summary>The members of the one class in a file, without their indentation.</summary>
    private static string Members(string file)
    {
        string text = EmbeddedSource.Read(file);
        int start = text.IndexOf("\n{\n", StringComparison.Ordinal) + "\n{\n".Length;
        return Regex.Replace(text.Substring(start, text.LastIndexOf('}') - start), "^    ", "", RegexOptions.Multiline).Trim();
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
