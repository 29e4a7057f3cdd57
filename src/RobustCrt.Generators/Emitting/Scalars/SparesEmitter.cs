using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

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
        _writer.BlankLine();

        _writer.Block($"internal static bool Accept({_types.Result} result, out {_types.Value} value)", () =>
            _writer.Lines($"value = result.Value;\nreturn result.Status == {Status}.Ok || result.Status == {Status}.Recovered;")
        );
        _writer.BlankLine();
        _writer.Block(
            $"internal static {Status} Folds({Parameters(_readings)}, {Spelling.List(_folds.Select(name => $"out {_types.Fold} {name}"))})",
            Folds
        );
        _writer.BlankLine();
        string outs = Spelling.List(_folds.Select(name => $"out {_types.Fold} {name}"));
        _writer.Block($"private static {_types.Result} Without(long ignored, {Parameters(_readings)}, bool wantsFolds, {outs})", Without);
        foreach ((Part part, Kernel own) in _parts)
        {
            _writer.BlankLine();
            _writer.Block($"private static class {Spelling.Name(part.Subset)}", new ScalarEmitter(type.ForPart(part, own)).WritePart);
        }
    }

    private string Parameters(string[] names) => Spelling.List(names.Select(name => $"{_types.Scalar} {name}"));

    private string Arguments(Subset subset) =>
        Spelling.List(subset.Kept.Select(i => _readings[i] + (_plan.Scheme.IsReal ? "" : ".GetValueOrDefault()")));

    private string IsPresent(string reading) =>
        _plan.Scheme.IsReal ? $"global::System.Math.Abs({reading}) < double.PositiveInfinity" : $"{reading}.HasValue";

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
        IEnumerable<string> bits = _readings.Select((reading, i) => $"({IsPresent(reading)} ? 0 : 1L << {Literals.Digits(i)})");
        string counts = $"{Literals.Digits(_readings.Length)}, {Literals.Digits(_plan.Declaration.Spares)}";
        _writer.Statement($"long missing = {string.Join(" | ", bits)};");
        string choice = $"{SigmaEmitter.Services}.SetChoice<{_types.Value}>";
        _writer.Lines($"{choice} choice =\n    new {choice}({counts}, missing, {_types.Nothing});");
        _writer.Statement(
            $"while (choice.MoveNext()) choice.Offer(Without(choice.Ignored, {Spelling.List(_readings)}, false, {Spelling.List(_folds.Select(_ => "out _"))}));"
        );
        _writer.Line("return choice.Result;");
    }

    private void Folds()
    {
        _writer.Statement($"{_types.Result} result = Recover({Spelling.List(_readings)});");
        string wanted = $"result.Status != {Status}.InvalidInput";
        _writer.Statement(
            $"Without(result.Ignored, {Spelling.List(_readings)}, {wanted}, {Spelling.List(_folds.Select(name => "out " + name))});"
        );
        _writer.Line("return result.Status;");
    }

    /// <summary>The table of the sets.</summary>
    private void Without()
    {
        string Call(Subset set) =>
            $"{Spelling.Name(set)}.Decode({Arguments(set)}, wantsFolds, {Spelling.List(set.Kept.Select(i => "ref " + _folds[i]))})";

        _writer.Statement($"{string.Join(" = ", _folds)} = 0;");
        _writer.Block("switch (ignored)", () =>
        {
            foreach (Subset set in _plan.Parts.Select(part => part.Subset))
            {
                _writer.Statement(
                    (set.Dropped == 0 ? "default:" : FormattableString.Invariant($"case 0x{set.Ignored:X}L:")) + $" return {Call(set)};"
                );
            }
        });
    }
}
