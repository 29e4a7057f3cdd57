using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the scalar methods of a type with Spares. They choose among the decoders that <see cref="SetsEmitter"/> writes.</summary>
internal sealed class SparesEmitter(TypeEmitter type) : IScalarEmitter
{
    private const string Status = ApiTypes.Status;

    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;
    private readonly Plan _plan = type.Plan;
    private readonly bool _printsAll = SetsEmitter.PrintsAll(type.Plan);
    private readonly string[] _readings = type.Indexed("r");
    private readonly string[] _folds = type.Indexed("n");

    public void WritePublic()
    {
        Member("The best estimate of the value, from the most readings that agree.", $"{_types.Value} Reconstruct", [], (readings, _) =>
            _writer.Statement($"return __Crt.Kernel.Recover({readings}).Value;")
        );
        Member(
            "Finds the best estimate, and says whether enough readings agree on it.",
            "bool TryReconstruct",
            [new(_types.Value, "value", ScalarEmitter.ValueText)],
            (readings, outs) => _writer.Statement($"return __Crt.Kernel.Accept(__Crt.Kernel.Recover({readings}), out {outs[0]});")
        );
        Member(
            "The best estimate, with its status, its residual and the readings that it ignores.",
            $"{_types.Result} Decode",
            [],
            (readings, _) => _writer.Statement($"return __Crt.Kernel.Recover({readings});")
        );

        OutParameter[] folds =
        [
            .. _folds.Select(name => new OutParameter(_types.Fold, name, "That reading's folding number, or 0 if it is ignored.")),
        ];
        Member("Finds the folding numbers of the readings that are used.", $"{Status} FindFolds", folds, (readings, outs) =>
            _writer.Statement($"return __Crt.Kernel.Folds({readings}, {Spelling.List(outs.Select(name => "out " + name))});")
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
        _writer.Block(
            $"private static {_types.Result} Without(long ignored, {Parameters(_readings)}, bool wantsNearest, bool wantsFolds, {outs})",
            Without
        );
        if (!_printsAll)
        {
            _writer.BlankLine();
            _writer.Block("private static class AtRunTime", AtRunTime);
        }
    }

    private string Parameters(string[] names) => Spelling.List(names.Select(name => $"{_types.Scalar} {name}"));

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

    private string Without(string ignored, string wantsNearest, bool wantsFolds) =>
        $"Without({Spelling.List([ignored, .. _readings, wantsNearest, wantsFolds ? "true" : "false", .. _folds.Select(name => wantsFolds ? "out " + name : "out _")])})";

    private void Recover()
    {
        IEnumerable<string> bits = _readings.Select((reading, i) => $"({IsPresent(reading)} ? 0 : 1L << {Literals.Digits(i)})");
        _writer.Statement($"long missing = {string.Join(" | ", bits)};");
        if (!_printsAll)
        {
            _writer.Block("if (missing == 0)", () =>
            {
                _writer.Statement($"{_types.Result} all = {Without("0", "false", wantsFolds: false)};");
                _writer.Line($"if (all.Status == {Status}.Ok) return all;");
            });
            _writer.BlankLine();
            _writer.Statement($"return AtRunTime.Decode({Spelling.List(_readings)});");
            return;
        }

        string counts = $"{Literals.Digits(_readings.Length)}, {Literals.Digits(_plan.Declaration.Spares)}";
        string choice = $"{SigmaEmitter.Services}.SetChoice<{_types.Value}>";
        _writer.Lines($"{choice} choice =\n    new {choice}({counts}, missing, {_types.Nothing});");
        _writer.Block("while (choice.MoveNext())", () =>
            _writer.Statement($"choice.Offer({Without("choice.Ignored", "choice.Ignored == missing", wantsFolds: false)});")
        );
        _writer.BlankLine();
        _writer.Line("return choice.Result;");
    }

    private void Folds()
    {
        _writer.Statement($"{_types.Result} result = Recover({Spelling.List(_readings)});");
        _writer.Statement($"{string.Join(" = ", _folds)} = 0;");
        _writer.Line($"if (result.Status == {Status}.InvalidInput) return result.Status;");
        if (!_printsAll)
        {
            _writer.Statement(
                $"if (result.Ignored != 0) return AtRunTime.FindFolds({Spelling.List([.. _readings, .. _folds.Select(name => "out " + name)])});"
            );
        }

        _writer.Statement($"{Without("result.Ignored", "true", wantsFolds: true)};");
        _writer.Line("return result.Status;");
    }

    private void Without()
    {
        string readings = Spelling.List(_readings.Select(name => name + (_plan.Scheme.IsReal ? "" : ".GetValueOrDefault()")));
        string folds = Spelling.List(_folds.Select(name => "ref " + name));
        _writer.Statement($"{string.Join(" = ", _folds)} = 0;");
        _writer.Statement($"return global::{type.Namespace}.Sets.Decode(ignored, {readings}, wantsNearest, wantsFolds, {folds});");
    }

    private void AtRunTime()
    {
        (string reading, string value) = RunTimeDeclaration.Types(_plan);
        string readings = Spelling.List(_readings);
        string count = Literals.Digits(_readings.Length);
        _writer.Lines(
            $$"""
            private static readonly global::RobustCrt.Reconstructor<{{reading}}, {{value}}> Decoder;

            [global::System.ThreadStatic]
            private static {{reading}}?[] _row;

            [global::System.ThreadStatic]
            private static {{value}}[] _folds;

            // A static constructor makes the runtime wait for the first row that needs the decoder.
            static AtRunTime() => Decoder = Crt.CreateReconstructor();
            """
        );
        _writer.BlankLine();
        _writer.Block($"internal static {_types.Result} Decode({Parameters(_readings)})", () =>
        {
            _writer.Statement($"global::RobustCrt.Reconstruction<{value}> result = Decoder.DecodeWithGaps(Row({readings}));");
            _writer.Statement($"return new {_types.Result}(({_types.Value})result.Value, result.Status, result.Residual, result.Ignored);");
        });
        _writer.BlankLine();
        _writer.Block(
            $"internal static {Status} FindFolds({Parameters(_readings)}, {Spelling.List(_folds.Select(name => $"out {_types.Fold} {name}"))})",
            () =>
            {
                _writer.Line($"{value}[] folds = _folds ?? (_folds = new {value}[{count}]);");
                _writer.Statement($"{Status} status = Decoder.FindFoldsWithGaps(Row({readings}), folds);");
                _writer.Lines(string.Join("\n", _folds.Select((name, i) => $"{name} = ({_types.Fold})folds[{Literals.Digits(i)}];")));
                _writer.Line("return status;");
            }
        );
        _writer.BlankLine();
        _writer.Block($"private static {reading}?[] Row({Parameters(_readings)})", () =>
        {
            _writer.Line($"{reading}?[] row = _row ?? (_row = new {reading}?[{count}]);");
            _writer.Lines(string.Join("\n", _readings.Select((name, i) => $"row[{Literals.Digits(i)}] = {name};")));
            _writer.Line("return row;");
        });
    }
}
