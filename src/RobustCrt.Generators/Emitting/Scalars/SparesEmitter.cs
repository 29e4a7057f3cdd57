using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the scalar methods of a type with Spares. All the readings have an ordinary decoder, and the smaller sets a table.</summary>
internal sealed class SparesEmitter(TypeEmitter type) : IScalarEmitter
{
    private const string Status = ApiTypes.Status;

    private readonly SourceWriter _writer = type.Writer;
    private readonly ApiTypes _types = type.Types;
    private readonly Plan _plan = type.Plan;
    private readonly string _goal = $"global::{type.Namespace}.Goal";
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
        _writer.Block($"private static {_types.Result} Without(long ignored, {_goal} goal, {Parameters(_readings)}, {outs})", Without);
        _writer.BlankLine();
        _writer.Block("private static class All", new ScalarEmitter(type.ForAllReadings()).WritePart);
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

    private void Recover()
    {
        IEnumerable<string> bits = _readings.Select((reading, i) => $"({IsPresent(reading)} ? 0 : 1L << {Literals.Digits(i)})");
        string counts = $"{Literals.Digits(_readings.Length)}, {Literals.Digits(_plan.Declaration.Spares)}";
        _writer.Line("// The table and this thread's memory for it are made at the first call, so that a fault allocates nothing.");
        _writer.Line($"_ = global::{type.Namespace}.Sets.Interpreter;");
        _writer.Statement($"long missing = {string.Join(" | ", bits)};");
        string choice = $"{SigmaEmitter.Services}.SetChoice<{_types.Value}>";
        _writer.Lines($"{choice} choice =\n    new {choice}({counts}, missing, {_types.Nothing});");
        _writer.Block("while (choice.MoveNext())", () =>
        {
            _writer.Statement($"{_goal} goal = choice.Ignored == missing ? {_goal}.Nearest : {_goal}.Fit;");
            _writer.Statement(
                $"choice.Offer(Without(choice.Ignored, goal, {Spelling.List([.. _readings, .. _folds.Select(_ => "out _")])}));"
            );
        });
        _writer.BlankLine();
        _writer.Line("return choice.Result;");
    }

    private void Folds()
    {
        _writer.Statement($"{_types.Result} result = Recover({Spelling.List(_readings)});");
        _writer.Statement($"{_goal} goal = result.Status == {Status}.InvalidInput ? {_goal}.Fit : {_goal}.Folds;");
        _writer.Statement($"Without(result.Ignored, goal, {Spelling.List([.. _readings, .. _folds.Select(name => "out " + name)])});");
        _writer.Line("return result.Status;");
    }

    private void Without()
    {
        string readings = Spelling.List(_readings.Select(name => name + (_plan.Scheme.IsReal ? "" : ".GetValueOrDefault()")));
        string folds = Spelling.List(_folds.Select(name => "ref " + name));
        _writer.Statement($"{string.Join(" = ", _folds)} = 0;");
        _writer.Statement($"if (ignored == 0) return All.Decode({readings}, goal == {_goal}.Folds, {folds});");
        _writer.Statement($"return global::{type.Namespace}.Sets.Decode(ignored, goal, {readings}, {folds});");
    }
}
