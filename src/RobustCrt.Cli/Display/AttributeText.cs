using System.Globalization;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.Cli;

/// <summary>A declaration as C# to paste.</summary>
internal static class AttributeText
{
    public static string Of(Declaration declaration, string? calibrationFile = null)
    {
        // Only a member can say that a modulus counts to a full scale.
        bool hasScales = declaration.FullScale is not null || declaration.Readings.Any(reading => reading.FullScale is not null);
        bool onMembers = declaration.Kind == DeclarationKind.Moduli && hasScales;
        IEnumerable<string?> sizes = declaration.Readings.Select(reading => onMembers ? null : Literal(reading.Size));
        string main = Attribute(declaration.Kind.ToString(), sizes.Concat(Options(declaration, onMembers)));
        List<string> lines = [main, .. declaration.Groups.Select(Group)];
        if (calibrationFile is not null)
        {
            lines.Add(Attribute("CalibrationFile", [Quoted(calibrationFile)]));
        }

        if (onMembers)
        {
            IEnumerable<string> members = declaration.Readings.Select((reading, i) => Member(reading, i, declaration.FullScale));
            lines.Add($"public readonly partial record struct Readings({string.Join(",", members)});");
        }

        return string.Join("\n", lines);
    }

    /// <summary>The same on a type, which it has to have anyway if it needs members.</summary>
    public static string OnType(Declaration declaration, string calibrationFile) =>
        Of(declaration, calibrationFile) is var text && text.EndsWith(';') ? text : text + "\npublic static partial class Device { }";

    private static IEnumerable<string?> Options(Declaration declaration, bool onMembers)
    {
        yield return Option("Span", declaration.Span);
        yield return Option("Min", declaration.Min);
        yield return Option("Max", declaration.Max);
        if (!onMembers)
        {
            string offsetType = declaration.Kind == DeclarationKind.Moduli ? "long" : "double";
            yield return Option("FullScale", declaration.FullScale);
            yield return List("FullScales", "double", declaration.Readings.Select(reading => reading.FullScale));
            yield return List("Offsets", offsetType, declaration.Readings.Select(reading => reading.Offset));
        }

        yield return Option("Tolerance", declaration.Tolerance);
        yield return Option("Sigma", declaration.Sigma);
        yield return Option("Spares", declaration.Spares == 0 ? null : (Number)declaration.Spares);
        yield return List("Noise", "double", declaration.Noise?.Select(size => (Number?)size) ?? []);
        yield return declaration.Method == default ? null : $"Method = ReconstructionMethod.{declaration.Method}";
    }

    private static string Group(GroupDeclaration group)
    {
        IEnumerable<string> members = group.Members.Select(member => member.Size is { } size ? Literal(size) : Quoted(member.Name ?? ""));
        return Attribute("ModuliGroup", [.. members, group.Name is null ? null : $"Name = {Quoted(group.Name)}"]);
    }

    private static string Member(ReadingDeclaration reading, int index, double? sharedScale)
    {
        Number? scale = reading.FullScale ?? sharedScale;
        string attribute = Attribute("Modulus", [Literal(reading.Size), Option("FullScale", scale), Option("Offset", reading.Offset)]);
        return $"\n    {attribute} long {Names.Indexed("Reading", index)}";
    }

    private static string Attribute(string name, IEnumerable<string?> arguments)
    {
        string list = string.Join(", ", arguments.OfType<string>());
        return list.Length > 0 ? $"[{name}({list})]" : $"[{name}]";
    }

    private static string? Option(string name, Number? value) => value is { } number ? $"{name} = {Literal(number)}" : null;

    private static string? List(string name, string type, IEnumerable<Number?> values)
    {
        string items = string.Join(", ", values.OfType<Number>().Select(Literal));
        return items.Length > 0 ? $"{name} = new {type}[] {{ {items} }}" : null;
    }

    /// <summary>A fraction whose decimals would not end, such as 200/19, stays a fraction.</summary>
    public static string Literal(Number number)
    {
        const int LongestDecimal = 12;
        if (Math.Abs(number.Real) == 2 * Math.PI)
        {
            return $"{2 * Math.Sign(number.Real)} * System.Math.PI";
        }

        string fraction = RoundedSizes.Text(number.ToRational()).Replace("/", ".0 / ", StringComparison.Ordinal);
        string digits = number.ToString();
        return digits.Length > LongestDecimal && fraction.Length < digits.Length ? fraction : digits;
    }

    public static string Quoted(string text)
    {
        static string Escaped(char letter) =>
            letter is > ' ' and <= '~' and not ('"' or '\\')
                ? letter.ToString()
                : "\\u" + ((int)letter).ToString("x4", CultureInfo.InvariantCulture);

        return $"\"{string.Concat(text.Select(Escaped))}\"";
    }
}
