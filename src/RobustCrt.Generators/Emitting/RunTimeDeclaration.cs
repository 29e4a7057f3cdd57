using Microsoft.CodeAnalysis.CSharp;
using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes a declaration as the runtime library takes it.</summary>
internal static class RunTimeDeclaration
{
    public static void Write(SourceWriter writer, Plan plan)
    {
        (string reading, string value) = Types(plan);
        string method = value == ApiTypes.BigInteger ? "ForLargeModuli" : $"For{plan.Declaration.Kind}";
        string corrections = plan.Baked is null ? "" : $".WithCorrections({CalibrationEmitter.Table}.Calibration)";
        string calibrated = plan.Baked is null ? "" : " It has this type's calibration, and so takes raw readings.";
        writer.Summary(
            $"Plans the same declaration at run time, for Calibration.Fit and for WithCalibration.{calibrated} Keep the result."
        );
        writer.Line($"public static global::RobustCrt.Reconstructor<{reading}, {value}> CreateReconstructor() =>");
        writer.Statement($"    global::RobustCrt.Reconstructor.{method}({Arguments(plan)}){corrections};");
    }

    /// <summary>The type arguments of the Reconstructor.</summary>
    public static (string Reading, string Value) Types(Plan plan) =>
        plan.Scheme.IsReal ? ("double", "double") : ("long", plan.ValueWidth == Width.Wide ? ApiTypes.BigInteger : "long");

    /// <summary>The sizes and the options.</summary>
    public static string Arguments(Plan plan)
    {
        Declaration declaration = plan.Declaration;
        string number = plan.Scheme.IsReal ? "double" : "long";
        string? Option(string name, Number? value) => value is { } given ? $"{name} = {Literal(given)}" : null;

        bool hasScales = declaration.Readings.Any(reading => reading.FullScale is not null);
        bool hasOffsets = declaration.Readings.Any(reading => reading.Offset is not null);
        IEnumerable<Number> scales = declaration.Readings.Select(
            (reading, i) => reading.FullScale ?? plan.Scheme.Channels[i].FullScale.ToDouble()
        );
        string?[] options =
        [
            Option("Min", declaration.Min),
            Option("Max", declaration.Max),
            Option("Span", declaration.Span),
            Option("Tolerance", declaration.Tolerance),
            Option("Sigma", declaration.Sigma),
            Option("Spares", declaration.Spares == 0 ? null : (Number)declaration.Spares),
            hasScales ? "FullScales = " + Numbers("double", scales) : Option("FullScale", declaration.FullScale),
            hasOffsets ? "Offsets = " + Numbers(number, declaration.Readings.Select(reading => reading.Offset ?? 0L)) : null,
            declaration.Noise is { } noise ? "Noise = " + Numbers("double", noise.Select(size => (Number)size)) : null,
            declaration.Method == default ? null : $"Method = global::RobustCrt.ReconstructionMethod.{declaration.Method}",
            declaration.Groups.Count == 0
                ? null
                : $"Groups = {{ {Spelling.List(declaration.Groups.Select(group => Group(group, declaration)))} }}",
        ];
        string sizes = Numbers(number, declaration.Readings.Select(reading => reading.Size));
        return $"{sizes}, new global::RobustCrt.ReconstructorOptions<{number}> {{ {Spelling.List(options)} }}";
    }

    public static string Numbers(string type, IEnumerable<Number> numbers) =>
        $"new {type}[] {{ {Spelling.List(numbers.Select(Literal))} }}";

    private static string Literal(Number number) => number.Whole is null ? Spelling.Double(number.Real) : number.ToString();

    /// <summary>Readings have no names at run time, so a group holds their sizes.</summary>
    private static string Group(GroupDeclaration group, Declaration declaration)
    {
        static string Text(string? name) => name is null ? "null" : SymbolDisplay.FormatLiteral(name, quote: true);
        string Member(GroupMember member) =>
            declaration.Readings.FirstOrDefault(member.Names) is { } reading ? Literal(reading.Size) : Text(member.Name);

        string name = group.Name is null ? "" : $" {{ Name = {Text(group.Name)} }}";
        return $"new global::RobustCrt.ReconstructorGroup({Spelling.List(group.Members.Select(Member))}){name}";
    }
}
