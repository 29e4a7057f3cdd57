using RobustCrt.BackEnds;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the scalar methods of a type with Spares. Each set of readings that may be left gets an ordinary decoder of its own.</summary>
internal sealed class SparesEmitter(TypeEmitter type) : IScalarEmitter
{
    private const string Status = ApiTypes.Status;

    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;
    private readonly Plan _plan = type.Plan;
    private readonly (Part Part, Kernel Own)[] _parts = [.. type.Plan.Parts.Zip(type.Kernel.Parts, (part, own) => (part, own))];
    private readonly string[] _readings = type.Indexed("r");
    private readonly string[] _folds = type.Indexed("n");

    public void WritePublic()
    {
        Member("The best estimate of the value, from the most readings that agree.", $"{_types.Value} Reconstruct", [], (readings, _) =>
            _writer.Statement($"return Crt.Kernel.Recover({readings}).Value;")
        );
        Member(
            "Finds the best estimate, and says whether enough readings agree on it.",
            "bool TryReconstruct",
            [new(_types.Value, "value", ScalarEmitter.ValueText)],
            (readings, outs) => _writer.Statement($"return Crt.Kernel.Accept(Crt.Kernel.Recover({readings}), out {outs[0]});")
        );
        Member(
            "The best estimate, with its status, its residual and the readings that it ignores.",
            $"{_types.Result} Decode",
            [],
            (readings, _) => _writer.Statement($"return Crt.Kernel.Recover({readings});")
        );

        OutParameter[] folds =
        [
            .. _folds.Select(name => new OutParameter(_types.Fold, name, "That reading's folding number, or 0 if it is ignored.")),
        ];
        Member("Finds the folding numbers of the readings that are used.", $"{Status} FindFolds", folds, (readings, outs) =>
            _writer.Statement($"return Crt.Kernel.Folds({readings}, {Spelling.List(outs.Select(name => "out " + name))});")
        );
    }

    public void WriteHelpers()
    {
        _writer.Block($"internal static {_types.Result} Recover({Parameters(_readings)})", Recover);
        _writer.Gap();
        _writer.Block($"private static {_types.Result} Ignoring(long ignored, {_types.Result} found)", () =>
        {
            _writer.Statement($"{Status} status = found.Status == {Status}.Ok ? {Status}.Recovered : found.Status;");
            _writer.Statement($"return new {_types.Result}(found.Value, status, found.Residual, ignored);");
        });
        _writer.Gap();
        _writer.Block($"internal static bool Accept({_types.Result} result, out {_types.Value} value)", () =>
            _writer.Lines($"value = result.Value;\nreturn result.Status == {Status}.Ok || result.Status == {Status}.Recovered;")
        );
        _writer.Gap();
        _writer.Block(
            $"internal static {Status} Folds({Parameters(_readings)}, {Spelling.List(_folds.Select(name => $"out {_types.Fold} {name}"))})",
            Folds
        );
        foreach ((Part part, Kernel own) in _parts)
        {
            WritePart(Spelling.Name(part.Subset), part, own, withFolds: true);
            if (own.Quick is { } quick)
            {
                WritePart(QuickName(part.Subset, own), part, quick, withFolds: false);
            }
        }
    }

    /// <summary>The class that is quickest to say that a set does not agree.</summary>
    private static string QuickName(Subset subset, Kernel own) => Spelling.Name(subset) + (own.Quick is null ? "" : "_IfTheyAgree");

    private static string Mask(Subset subset) => FormattableString.Invariant($"0x{subset.Ignored:X}L");

    private static string Ignoring(Subset subset, string result) => subset.Dropped == 0 ? result : $"Ignoring({Mask(subset)}, {result})";

    private string Parameters(string[] names) => Spelling.List(names.Select(name => $"{_types.Scalar} {name}"));

    private string Arguments(Subset subset) =>
        Spelling.List(subset.Kept.Select(i => _readings[i] + (_plan.Scheme.IsReal ? "" : ".GetValueOrDefault()")));

    private string IsPresent(string reading) =>
        _plan.Scheme.IsReal ? $"global::System.Math.Abs({reading}) < double.PositiveInfinity" : $"{reading}.HasValue";

    private void WritePart(string name, Part part, Kernel own, bool withFolds)
    {
        _writer.Gap();
        _writer.Block($"private static class {name}", () => new ScalarEmitter(type.ForPart(part, own)).WritePart(withFolds));
    }

    private void Member(string summary, string head, OutParameter[] outputs, Action<string, string[]> body)
    {
        (Scope scope, string[] readings) = type.StartMember(
            $"{summary} A missing reading is {(_plan.Scheme.IsReal ? "NaN" : "null")}.",
            "reading"
        );
        string[] outs = [.. outputs.Select(output => scope.Fresh(output.Name))];
        for (int i = 0; i < outs.Length; i++)
        {
            _writer.Parameter(outs[i], outputs[i].Text);
        }

        Documentation.Remarks(type);
        string parameters = Spelling.List([Parameters(readings), .. outs.Select((name, i) => $"out {outputs[i].Type} {name}")]);
        _writer.Block($"public static {head}({parameters})", () => body(Spelling.List(readings), outs));
    }

    private void Recover()
    {
        int spares = _plan.Declaration.Spares;
        (Part Part, Kernel Own)[] rivals = [.. _parts.Where(each => each.Part.Subset.HasRivals(spares))];
        bool countsGaps = rivals.Any(each => each.Part.Subset.LeastGaps(spares) > 0);
        _writer.Lines("long missing = 0;" + (countsGaps ? "\nint gaps = 0;" : ""));
        for (int i = 0; i < _readings.Length; i++)
        {
            _writer.Line($"if (!({IsPresent(_readings[i])})) {{ missing |= 1L << {Literals.Digits(i)};{(countsGaps ? " gaps++;" : "")} }}");
        }

        _writer.Gap();
        if (rivals.Length > 0)
        {
            _writer.Line("// Take the largest set that agrees. A missing reading uses up one spare, and a wild one two.");
            Array.ForEach(rivals, each => TryRival(each.Part.Subset, each.Own));
        }

        _writer.Line("// Decode all the readings that are there, whether or not they agree.");
        _writer.Block("switch (missing)", () =>
        {
            foreach (Subset subset in _plan.Parts.Select(part => part.Subset))
            {
                _writer.Statement(
                    $"case {Mask(subset)}: return {Ignoring(subset, $"{Spelling.Name(subset)}.Decode({Arguments(subset)})")};"
                );
            }

            string nothing = _plan.Scheme.IsReal ? "double.NaN" : "Crt.Min";
            _writer.Statement($"default: return new {_types.Result}({nothing}, {Status}.InvalidInput, double.NaN);");
        });
    }

    private void TryRival(Subset subset, Kernel own)
    {
        int leastGaps = subset.LeastGaps(_plan.Declaration.Spares);
        _writer.Block($"if ((missing & ~{Mask(subset)}) == 0{(leastGaps > 0 ? $" && gaps >= {Literals.Digits(leastGaps)}" : "")})", () =>
        {
            _writer.Statement($"{_types.Result} found = {QuickName(subset, own)}.Decode({Arguments(subset)});");
            _writer.Statement($"if (found.Status == {Status}.Ok) return {Ignoring(subset, "found")};");
        });
        _writer.Gap();
    }

    private void Folds()
    {
        _writer.Statement($"{_types.Result} result = Recover({Spelling.List(_readings)});");
        _writer.Statement($"{string.Join(" = ", _folds)} = 0;");
        _writer.Line($"if (result.Status == {Status}.InvalidInput) return result.Status;");
        foreach (Subset subset in _plan.Parts.Select(part => part.Subset))
        {
            string outs = Spelling.List(subset.Kept.Select(i => "out " + _folds[i]));
            _writer.Statement($"if (result.Ignored == {Mask(subset)}) {Spelling.Name(subset)}.FindFolds({Arguments(subset)}, {outs});");
        }

        _writer.Line("return result.Status;");
    }
}
