using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the methods that hand a batch's columns and passes to the scheduler.</summary>
internal sealed class DriverEmitter(TypeEmitter type, Batch batch)
{
    private const string Batching = $"global::{PrintedSource.Namespace}.Batching";

    private readonly SourceWriter _writer = type.Writer;
    private readonly string[] _columns = type.Indexed("column");
    private readonly AliasChecks _aliases = new(type, batch);
    private readonly string _passes = batch.IsSingle ? "SinglePasses" : "Passes";

    public void Write(bool takesCounts)
    {
        Member($"internal static void Many({batch.Parameters(_columns, "values", "statuses", type.Framework.HasSpans)})", Many);
        if (takesCounts)
        {
            Member(
                $"internal static void ManyCounts({batch.Parameters(_columns, "values", "statuses", spans: true, ApiTypes.Counts)})",
                ManyCounts
            );
        }

        IEnumerable<string> readings = type.Indexed("r").Select(name => $"{type.Types.Reading} {name}");
        Member($"internal static {batch.Value} {One}({Spelling.List(readings)}, out {ApiTypes.Status} status)", DecodeOne);
        if (batch.IsSingle)
        {
            Member("internal static float ToSingle(double value)", ToSingle);
        }

        if (batch.Kernel is { } kernel)
        {
            Member($"private struct {_passes} : global::{PrintedSource.Namespace}.IPasses<{batch.Reading}, {batch.Value}>", () =>
                Passes(kernel)
            );
        }
    }

    private string One => batch.IsSingle ? "OneSingle" : "One";

    private static string Span(string element, bool writable = true) => ApiTypes.Column(element, spans: true, writable);

    private static string Number(int value) => Literals.Digits(value);

    private void Member(string header, Action body)
    {
        _writer.BlankLine();
        _writer.Block(header, body);
    }

    private void ScalarRows(string from, string to) => _writer.Block($"for (int row = {from}; row < {to}; row++)", () =>
        {
            _writer.Statement(
                $"values[row] = {One}({Spelling.List(_columns.Select(column => $"{column}[row]"))}, out {ApiTypes.Status} status);"
            );
            _writer.Line("if (statuses.Length != 0) statuses[row] = status;");
        });

    private void Many()
    {
        _aliases.Write(_aliases.Columns(areCounts: false), hasStatuses: true);
        if (batch.Kernel is { } kernel)
        {
            _writer.Block($"if ({VectorsEmitter.Intrinsics}.Vector128.IsHardwareAccelerated)", () => Schedule(kernel));
            _writer.BlankLine();
        }

        ScalarRows("0", "values.Length");
    }

    private void Schedule(BatchKernel kernel)
    {
        string count = Number(_columns.Length);
        void Gather()
        {
            foreach ((string column, int i) in _columns.Select((column, i) => (column, i)))
            {
                Channel channel = type.Plan.Scheme.Channels[i];
                _writer.Line($"batch.Gather({Number(i)}, {column});");
                if (kernel.Shortens)
                {
                    string sizes =
                        $"{Literals.Double(Readings.Longest(channel).ToDouble())}, {Literals.Double(channel.FullScale.Abs().ToDouble())}";
                    _writer.Line($"batch.Shorten({Number(i)}, {sizes});");
                }
            }
        }

        _writer.Line($"{Span("ulong")} memory = stackalloc ulong[{Batching}.Words({count})];");
        string scheduler = $"global::{PrintedSource.Namespace}.Scheduler<{batch.Reading}, {batch.Value}, {_passes}>";
        _writer.Lines($"{scheduler} batch =\n    new {scheduler}(default, {count}, values, statuses, memory);");
        _writer.Block("while (batch.NextBlock())", () =>
        {
            _writer.Statement(
                $"{type.Loops}.Run(batch.Leader, {Spelling.List(_columns)}, values, statuses, batch.Start, batch.Count, batch.Marks, 1);"
            );
            _writer.Block("while (batch.NextRows())", Gather);
        });
        _writer.BlankLine();
        _writer.Line("return;");
    }

    private void Passes(BatchKernel kernel)
    {
        string queue = $"{Span(batch.Reading, writable: false)} queue";
        string[] starts = [.. _columns.Select((_, i) => $"{Number(i)} * Rows")];
        _writer.Line($"private const int Rows = {Batching}.QueueRows;");
        _writer.Line($"public int Count => {Number(kernel.Passes.Count)};");
        _writer.Line($"public int Leaders => {Number(kernel.Leaders)};");
        Member(
            $"public ulong Run(int pass, {queue}, {batch.Parameters([], "values", "statuses", spans: true)}, int count, {Span("ulong")} marks)",
            () =>
                _writer.Statement(
                    $"return {type.Loops}.Run(pass, {Spelling.List(starts.Select(start => $"queue.Slice({start})"))}, values, statuses, 0, count, marks, 0);"
                )
        );
        Member($"public {batch.Value} Decode({queue}, out {ApiTypes.Status} status)", () =>
            _writer.Statement($"return {One}({Spelling.List(starts.Select(start => $"queue[{start}]"))}, out status);")
        );
    }

    private void ManyCounts()
    {
        string[] converted = type.Indexed("converted");
        void Block()
        {
            _writer.Line("count = global::System.Math.Min(Rows, values.Length - start);");
            IEnumerable<string> copies = _columns.Select((column, i) => $"{column}.TryCopyTo(start, {converted[i]}.Slice(0, count))");
            IEnumerable<string> slices = converted.Select(each => $"{each}.Slice(0, count)");
            const string Results = "values.Slice(start, count), statuses.Length == 0 ? statuses : statuses.Slice(start, count)";
            _writer.Block($"if ({string.Join(" && ", copies)})", () => _writer.Statement($"Many({Spelling.List(slices)}, {Results});"));
            _writer.Block("else", () =>
            {
                _writer.Line("// A count has more digits than the columns' type.");
                ScalarRows("start", "start + count");
            });
        }

        _aliases.Write(_aliases.Columns(areCounts: true), hasStatuses: true);
        _writer.Statement($"const int Rows = {Batching}.ConvertedReadings / {Number(_columns.Length)} & -{Batching}.WholeVector;");
        Array.ForEach(converted, each => _writer.Line($"{Span(batch.Reading)} {each} = stackalloc {batch.Reading}[Rows];"));
        _writer.Block("for (int start = 0, count; start < values.Length; start += count)", Block);
    }

    private void DecodeOne()
    {
        string readings = Spelling.List(type.Indexed("r"));
        if (type.Plan.Parts.Count > 0)
        {
            _writer.Statement($"{type.Types.Result} result = Recover({readings});");
            _writer.Lines($"{type.Types.Value} value = result.Value;\nstatus = result.Status;");
        }
        else
        {
            string invalid = type.Plan.Scheme.IsReal ? $"double.IsNaN(value) ? {ApiTypes.Status}.InvalidInput : " : "";
            _writer.Statement($"bool fits = TryReconstruct({readings}, out {type.Types.Value} value);");
            _writer.Statement($"status = {invalid}fits ? {ApiTypes.Status}.Ok : {ApiTypes.Status}.Inconsistent;");
        }

        _writer.Line($"return {(batch.IsSingle ? "ToSingle(value)" : "value")};");
    }

    /// <summary>The nearest float may lie outside the range.</summary>
    private void ToSingle()
    {
        (double least, double most) = RealEnds.Of(type.Kernel[Output.Value], single: true);
        (string low, string high) = (Literals.Single(least), Literals.Single(most));
        _writer.Statement($"return value < {low} ? {low} : value > {high} ? {high} : (float)value;");
    }
}
