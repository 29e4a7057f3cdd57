using System.Globalization;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Numbers;

namespace RobustCrt.Cli;

/// <summary>A declaration as C# to paste.</summary>
internal static class AttributeText
{
    public static string Of(Declaration declaration)
    {
        // Offsets and a reading's own full scale go on members, which only moduli and periods have.
        bool onMembers = declaration.Readings.Any(reading => reading.Offset is not null || reading.FullScale is not null);
        bool converts = onMembers && declaration.Kind == DeclarationKind.Frequencies;
        string Size(Number size) => Literal(converts ? (declaration.Span ?? 1) / size.Real : size);
        IEnumerable<string> options = Named(
                ("Span", converts ? null : declaration.Span),
                ("Min", declaration.Min),
                ("Max", declaration.Max),
                ("FullScale", declaration.FullScale ?? (converts ? 1.0 : null)),
                ("Tolerance", declaration.Tolerance)
            )
            .Concat(
                declaration.Noise is { } noise
                    ? [$"Noise = new double[] {{ {string.Join(", ", noise.Select(size => Literal(size)))} }}"]
                    : []
            )
            .Concat(declaration.Method == default ? [] : [$"Method = ReconstructionMethod.{declaration.Method}"]);

        string main = Attribute(
            converts ? "Periods" : declaration.Kind.ToString(),
            onMembers ? options : declaration.Readings.Select(reading => Size(reading.Size)).Concat(options)
        );
        IEnumerable<string> groups = declaration.Groups.Select(group =>
            Attribute(
                "ModuliGroup",
                group
                    .Members.Select(member => member.Size is { } size ? Size(size) : Quoted(member.Name ?? ""))
                    .Concat(group.Name is null ? [] : [$"Name = {Quoted(group.Name)}"])
            )
        );
        (string role, string type) = declaration.Kind == DeclarationKind.Moduli ? ("Modulus", "long") : ("Period", "double");
        IEnumerable<string> members = declaration.Readings.Select(
            (reading, i) =>
                $"\n    {Attribute(role, Named(("FullScale", reading.FullScale), ("Offset", reading.Offset)).Prepend(Size(reading.Size)))} {type} {Names.Indexed("Reading", i)}"
        );
        return string.Join(
            "\n",
            groups.Prepend(main).Concat(onMembers ? [$"public readonly partial record struct Readings({string.Join(",", members)});"] : [])
        );
    }

    private static string Attribute(string name, IEnumerable<string> arguments) =>
        string.Join(", ", arguments) is { Length: > 0 } list ? $"[{name}({list})]" : $"[{name}]";

    private static IEnumerable<string> Named(params (string Name, Number? Value)[] options) =>
        options.Where(option => option.Value is not null).Select(option => $"{option.Name} = {Literal(option.Value.GetValueOrDefault())}");

    private static string Literal(Number number) => number.Real == 2 * Math.PI ? "2 * System.Math.PI" : number.ToString();

    private static string Quoted(string text) =>
        "\""
        + string.Concat(
            text.Select(letter =>
                letter is >= ' ' and <= '~' and not ('"' or '\\')
                    ? letter.ToString()
                    : "\\u" + ((int)letter).ToString("x4", CultureInfo.InvariantCulture)
            )
        )
        + "\"";
}
