using System.Numerics;
using RobustCrt.Generators.Reading;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes Crt.Encode, which gives the readings at a value.</summary>
internal sealed class EncodeEmitter(TypeEmitter type)
{
    private const string ValueText = "Any value, even one outside the range.";

    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;

    private string Summary =>
        $"The {(type.Plan.Baked is null ? "" : "raw ")}readings that the device would show at a value, each within one period.";

    private string MathClass => type.Framework.HasRuntimeLibrary ? "global::System.Math" : StandIns.MathClass;

    public void Write()
    {
        IntoArguments(type.Encoder);
        if (type.Target.Construction is { } construction)
        {
            IntoInstance(construction);
        }
    }

    /// <summary>The greatest number of an integer type that is narrower than a long, or null for any other type.</summary>
    private static BigInteger? GreatestSigned(string keyword) =>
        keyword switch
        {
            "sbyte" => sbyte.MaxValue,
            "short" => short.MaxValue,
            "int" => int.MaxValue,
            _ => null,
        };

    private void IntoArguments(Routine routine)
    {
        var scope = new Scope(Host.Escape);
        string[] readings = [.. type.Indexed("r").Select((name, i) => scope.Fresh(type.Plan.Declaration.Readings[i].Name ?? name))];
        string value = scope.NameOf(routine.Inputs[0]);
        _writer.Summary(Summary);
        _writer.Parameter(value, ValueText);
        for (int i = 0; i < readings.Length; i++)
        {
            _writer.Parameter(readings[i], $"Receives the reading {Documentation.Reading(type.Plan, i)}.");
        }

        void Body()
        {
            // nanoFramework's interpreter takes NaN for greater than any number.
            if (type.Plan.Scheme.IsReal && !type.Framework.HasRuntimeLibrary)
            {
                _writer.Block($"if (!{MathClass}.IsFinite({value}))", () =>
                    _writer.Lines($"{string.Join(" = ", readings)} = double.NaN;\nreturn;")
                );
            }

            CSharpPrinter printer = type.Printer(scope);
            printer.Print(routine.Body);
            _writer.BlankLine();
            for (int i = 0; i < readings.Length; i++)
            {
                _writer.Statement($"{readings[i]} = {printer.As(routine.Outputs[i], type.Plan.ReadingWidth)};");
            }
        }

        string outputs = Spelling.List(readings.Select(name => $"out {_types.Reading} {name}"));
        _writer.Block($"public static void Encode({_types.Value} {value}, {outputs})", () => _writer.Block("unchecked", Body));
    }

    private void IntoInstance(Construction construction)
    {
        string[] readings = type.Indexed("r");
        string Member(int i) => Host.Escape(type.Plan.Declaration.Readings[i].Name ?? "");
        string arguments =
            construction.Parameters.Count > 0
                ? $"({Spelling.List(construction.Parameters.Select((name, i) => $"{Host.Escape(name)}: {AsMember(readings[i], i)}"))})"
                : $" {{ {Spelling.List(readings.Select((reading, i) => $"{Member(i)} = {AsMember(reading, i)}"))} }}";

        _writer.Summary(Summary + " An integer member gets the nearest count.");
        _writer.Parameter("value", ValueText);
        _writer.Block($"public static {type.Target.Host.FullName} Encode({_types.Value} value)", () =>
        {
            _writer.Statement($"Encode(value, {Spelling.List(readings.Select(name => $"out {_types.Reading} {name}"))});");
            for (int i = 0; i < readings.Length; i++)
            {
                FitMember(readings[i], i);
            }

            _writer.Statement($"return unchecked(new {type.Target.Host.FullName}{arguments});");
        });
    }

    private string AsMember(string reading, int index) => $"({type.Target.MemberTypes[index]}){reading}";

    /// <summary>Rounds a real for an integer member, and moves what a signed member cannot hold down by one period.</summary>
    private void FitMember(string reading, int index)
    {
        if (type.Plan.Declaration.Readings[index].Bits is null)
        {
            return;
        }

        Rational fullScale = type.Plan.Scheme.Channels[index].FullScale.Abs();
        string period = type.Plan.Scheme.IsReal ? Spelling.Double(fullScale.ToDouble()) : Literals.Digits(fullScale.Numerator);
        if (type.Plan.Scheme.IsReal)
        {
            _writer.Lines($"{reading} = {MathClass}.Round({reading});\nif ({reading} >= {period}) {reading} = 0;");
        }

        if (GreatestSigned(type.Target.MemberTypes[index].TrimEnd('?')) is { } greatest && fullScale > greatest + 1)
        {
            _writer.Line($"if ({reading} > {Literals.Digits(greatest)}) {reading} -= {period};");
        }
    }
}
