using RobustCrt.BackEnds;
using RobustCrt.Decoders;
using RobustCrt.Kernels;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the methods that take a batch through its passes: the vector loops, and scalar code for the rows that those leave.</summary>
internal sealed class DriverEmitter(TypeEmitter type, Batch batch) : DriverText(type, batch)
{
    /// <summary>The readings to convert at a time, which keeps them on the stack and in the first-level cache.</summary>
    private const int ConvertedReadings = 3072;

    private readonly QueueEmitter? _queue = batch.Passes.Usual?.Routine.Escapes == true ? new(type, batch) : null;

    public void Write(bool takesCounts)
    {
        Method($"internal static void Many({Parameters})", Many);
        _queue?.WriteMethods();
        if (takesCounts)
        {
            Method(
                $"internal static void ManyCounts({Batch.Parameters(Columns, "values", "statuses", spans: true, ApiTypes.Counts)})",
                ManyCounts
            );
        }

        IEnumerable<string> readings = Owner.Indexed("r").Select(name => $"{Owner.Types.Reading} {name}");
        string results = Batch.Parameters([], "values", "statuses", Owner.Framework.HasSpans);
        Method($"private static void One({Spelling.List(readings)}, {results}, int row)", One);
        if (Batch.IsSingle)
        {
            Method("internal static float ToSingle(double value)", () => Writer.Statement($"return {AsSingle("value")};"));
        }
    }

    private void ScalarRows(string from, string to) => Writer.Block($"for (int row = {from}; row < {to}; row++)", () => OneAt("row"));

    private void Many()
    {
        if (Batch.Passes.Usual is null)
        {
            ScalarRows("0", "values.Length");
            return;
        }

        Writer.Line($"bool hasVectors = {VectorsEmitter.Intrinsics}.Vector128.IsHardwareAccelerated;");
        Writer.Line($"int whole = hasVectors ? values.Length - values.Length % {Number(Batch.WholeVector)} : 0;");
        if (_queue is not null)
        {
            _queue.WriteBlocks();
        }
        else
        {
            Writer.Statement($"if (whole != 0) {Owner.Loops}.Usual({Arguments}, 0, whole, default);");
        }

        Writer.Gap();
        if (Batch.Passes.Usual.Lane == Element.Single)
        {
            Writer.Line("// The last rows go through the vectors too, so that no result depends on its place.");
            Writer.Block("if (hasVectors && whole < values.Length)", PaddedTail);
            Writer.Gap();
        }

        ScalarRows("whole", "values.Length");
    }

    private void PaddedTail()
    {
        string[] padded = Scratch("padded", Batch.WholeVector);
        for (int i = 0; i < padded.Length; i++)
        {
            Writer.Line($"{Columns[i]}.Slice(whole).CopyTo({padded[i]});");
        }

        ScratchResults(Batch.WholeVector);
        Writer.Statement($"Many({Spelling.List(padded)}, found, codes);");
        Writer.Line("found.Slice(0, values.Length - whole).CopyTo(values.Slice(whole));");
        Writer.Line("if (statuses.Length != 0) codes.Slice(0, values.Length - whole).CopyTo(statuses.Slice(whole));");
        Writer.Line("return;");
    }

    private void ManyCounts()
    {
        int rows = ConvertedReadings / Columns.Length / Batch.WholeVector * Batch.WholeVector;
        string[] converted = Scratch("converted", rows);

        void Block()
        {
            Writer.Line($"count = global::System.Math.Min({Number(rows)}, values.Length - start);");
            IEnumerable<string> copies = Columns.Select((column, i) => $"{column}.TryCopyTo(start, {converted[i]}.Slice(0, count))");
            IEnumerable<string> slices = converted.Select(each => $"{each}.Slice(0, count)");
            const string Results = "values.Slice(start, count), statuses.Length == 0 ? statuses : statuses.Slice(start, count)";
            Writer.Block($"if ({string.Join(" && ", copies)})", () => Writer.Statement($"Many({Spelling.List(slices)}, {Results});"));
            Writer.Block("else", () =>
            {
                Writer.Line("// A count has more digits than the columns' type.");
                ScalarRows("start", "start + count");
            });
        }

        Writer.Block("for (int start = 0, count; start < values.Length; start += count)", Block);
    }

    private void One()
    {
        string readings = Spelling.List(Owner.Indexed("r"));
        string valid = $"fits ? {ApiTypes.Status}.Ok : {ApiTypes.Status}.Inconsistent";
        Writer.Line($"{Owner.Types.Value} value;");
        Writer.Block("if (statuses.Length == 0)", () => Writer.Statement($"value = Reconstruct({readings});"));
        Writer.Block("else", () =>
        {
            if (Owner.Plan.Parts.Count > 0)
            {
                Writer.Statement($"{Owner.Types.Result} result = Recover({readings});");
                Writer.Lines("value = result.Value;\nstatuses[row] = result.Status;");
                return;
            }

            Writer.Statement($"bool fits = TryReconstruct({readings}, out value);");
            Writer.Statement(
                $"statuses[row] = {(Owner.Plan.Scheme.IsReal ? $"double.IsNaN(value) ? {ApiTypes.Status}.InvalidInput : " : "")}{valid};"
            );
        });
        Writer.Gap();
        Writer.Statement($"values[row] = {(Batch.IsSingle ? "ToSingle(value)" : "value")};");
    }

    /// <summary>The nearest float may lie outside the range.</summary>
    private string AsSingle(string value)
    {
        (double low, double high) = RealEnds.Of(Owner.Kernel[Output.Value], single: true);
        return $"{value} < {Literals.Single(low)} ? {Literals.Single(low)} : {value} > {Literals.Single(high)} ? {Literals.Single(high)} : (float){value}";
    }
}
