using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>A declaration as the tool's options.</summary>
internal static class OptionsText
{
    public static string Of(Declaration declaration)
    {
        string?[] options =
        [
            Option(declaration.Kind.ToString().ToLowerInvariant(), declaration.Readings.Select(reading => (Number?)reading.Size)),
            Option("span", declaration.Span),
            Option("min", declaration.Min),
            Option("max", declaration.Max),
            Option("full-scale", [declaration.FullScale, .. declaration.Readings.Select(reading => reading.FullScale)]),
            Option("offsets", declaration.Readings.Select(reading => reading.Offset)),
            Option("tolerance", declaration.Tolerance),
            Option("sigma", declaration.Sigma),
            Option("spares", declaration.Spares == 0 ? null : (Number)declaration.Spares),
            Option("noise", declaration.Noise?.Select(size => (Number?)size) ?? []),
            declaration.Method == default ? null : $"--method {declaration.Method}",
            .. declaration.Groups.Select(Group),
        ];
        return string.Join(' ', options.OfType<string>());
    }

    /// <summary>An argument as a POSIX shell would take it.</summary>
    public static string Quoted(string argument) =>
        argument.Length > 0 && argument.All(letter => char.IsAsciiLetterOrDigit(letter) || "-+_./,=:".Contains(letter))
            ? argument
            : $"'{argument.Replace("'", "'\"'\"'", StringComparison.Ordinal)}'";

    private static string? Option(string name, params IEnumerable<Number?> values) =>
        string.Join(' ', values.OfType<Number>().Select(Text)) is { Length: > 0 } list ? $"--{name} {list}" : null;

    private static string Group(GroupDeclaration group)
    {
        string members = string.Join(',', group.Members.Select(member => member.Size is { } size ? Text(size) : member.Name));
        return "--group " + Quoted(group.Name is null ? members : $"{group.Name}={members}");
    }

    private static string Text(Number number) =>
        AttributeText
            .Literal(number)
            .Replace(".0 / ", "/", StringComparison.Ordinal)
            .Replace(" * System.Math.PI", "pi", StringComparison.Ordinal);
}
