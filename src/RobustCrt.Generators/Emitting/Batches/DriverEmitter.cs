using RobustCrt.BackEnds;
using RobustCrt.Decoders;
using RobustCrt.Kernels;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the methods that take a batch through its passes: the vector loops, and scalar code for the rows that those leave.</summary>
internal sealed class DriverEmitter(TypeEmitter type, Batch batch)
{
    /// <summary>Rows between two looks at their marks. A doubtful row is then still in the first-level cache.</summary>
    private const int BlockRows = 1024;

    /// <summary>Rows to gather for one search: as many as one word has marks, and four full vectors or more.</summary>
    private const int QueueRows = 64;

    /// <summary>The readings to convert at a time, which keeps them on the stack and in the first-level cache.</summary>
    private const int ConvertedReadings = 3072;

    /// <summary>With spares, the first block is just long enough to fill the queue, so that a short batch finds its lead too.</summary>
    private const int FirstBlockRows = 2 * QueueRows;

    private readonly SourceWriter _writer = type.Writer;
    private readonly string[] _columns = type.Indexed("column");

    private readonly AttemptsEmitter? _attempts = batch.Passes.Attempts.Count == 0 ? null : new(type, batch);

    private string Arguments => $"{Spelling.List(_columns)}, values, statuses";

    private string Parameters => batch.Parameters(_columns, "values", "statuses", type.Framework.HasSpans);

    private bool LeavesRows => batch.Passes.Usual?.Routine.Escapes == true;

    public void Write(bool takesCounts)
    {
        Method($"internal static void Many({Parameters})", Many);
        if (_attempts is not null)
        {
            Method($"private static int Settle({Parameters}, {Span("int")} rows)", () => SettleBySets(_attempts));
            _attempts.WriteChoice();
        }
        else if (LeavesRows)
        {
            Method($"private static void Settle({Parameters}, {Span("int", writable: false)} rows)", Settle);
        }

        if (takesCounts)
        {
            Method(
                $"internal static void ManyCounts({batch.Parameters(_columns, "values", "statuses", spans: true, ApiTypes.Counts)})",
                ManyCounts
            );
        }

        IEnumerable<string> readings = type.Indexed("r").Select(name => $"{type.Types.Reading} {name}");
        string results = batch.Parameters([], "values", "statuses", type.Framework.HasSpans);
        Method($"private static void One({Spelling.List(readings)}, {results}, int row)", One);
        if (batch.IsSingle)
        {
            Method("internal static float ToSingle(double value)", () => _writer.Statement($"return {AsSingle("value")};"));
        }
    }

    private static string Span(string element, bool writable = true) => ApiTypes.Column(element, spans: true, writable);

    private static string Number(int value) => Literals.Digits(value);

    private void Method(string header, Action body)
    {
        _writer.Gap();
        _writer.Block(header, body);
    }

    private string OneCall(string row) => $"One({Spelling.List(_columns.Select(column => $"{column}[{row}]"))}, values, statuses, {row});";

    private void OneAt(string row) => _writer.Statement(OneCall(row));

    private void ScalarRows(string from, string to) => _writer.Block($"for (int row = {from}; row < {to}; row++)", () => OneAt("row"));

    private void Many()
    {
        if (batch.Passes.Usual is null)
        {
            ScalarRows("0", "values.Length");
            return;
        }

        _writer.Line($"bool hasVectors = {VectorsEmitter.Intrinsics}.Vector128.IsHardwareAccelerated;");
        _writer.Line($"int whole = hasVectors ? values.Length - values.Length % {Number(Batch.WholeVector)} : 0;");
        if (LeavesRows)
        {
            Blocks();
        }
        else
        {
            _writer.Statement($"if (whole != 0) {type.Loops}.Usual({Arguments}, 0, whole, default);");
        }

        _writer.Gap();
        if (batch.Passes.Usual.Lane == Element.Single)
        {
            _writer.Line("// The last rows go through the vectors too, so that no result depends on its place.");
            _writer.Block("if (hasVectors && whole < values.Length)", PaddedTail);
            _writer.Gap();
        }

        ScalarRows("whole", "values.Length");
    }

    private void Blocks()
    {
        bool leads = _attempts is not null;
        string rows = leads ? $"start == 0 ? {Number(FirstBlockRows)} : {Number(BlockRows)}" : Number(BlockRows);
        void Block()
        {
            _writer.Line($"count = global::System.Math.Min({rows}, whole - start);");
            _writer.Line("marks.Clear();");
            _writer.Line(
                leads ? $"TrySet(lead, {Arguments}, start, count, marks, 1);" : $"{type.Loops}.Usual({Arguments}, start, count, marks);"
            );
            _writer.Gap();
            Queue(leads);
        }

        _writer.Line($"{Span("ulong")} marks = stackalloc ulong[{Number(BlockRows / 64)}];");
        _writer.Line($"{Span("int")} rows = stackalloc int[{Number(QueueRows)}];");
        _writer.Line(leads ? "int waiting = 0, lead = -1, best = -1;" : "int waiting = 0;");
        _writer.Block("for (int start = 0, count; start < whole; start += count)", Block);
        _writer.Gap();
        _writer.Line($"if (waiting != 0) Settle({Arguments}, rows.Slice(0, waiting));");
    }

    private void Queue(bool leads)
    {
        _writer.Lines(
            $$"""
            // The rows that it marked keep their readings, and wait until there are enough to fill vectors.
            for (int word = 0; word < marks.Length; word++)
            {
                for (ulong bits = marks[word]; bits != 0; bits &= bits - 1)
                {
                    rows[waiting++] = start + 64 * word + global::System.Numerics.BitOperations.TrailingZeroCount(bits);
                    if (waiting == rows.Length)
                    {
                        {{(leads ? "best = " : "")}}Settle({{Arguments}}, rows);
                        waiting = 0;
                    }
                }
            }
            """
        );
        if (leads)
        {
            _writer.Gap();
            _writer.Lines(
                """
                // A pass that leaves most of a block gives way to the set that has lately done best.
                int left = 0;
                foreach (ulong bits in marks) left += global::System.Numerics.BitOperations.PopCount(bits);
                if (2 * left > count) lead = best;
                """
            );
        }
    }

    private void PaddedTail()
    {
        string[] padded = Scratch("padded", Batch.WholeVector);
        for (int i = 0; i < padded.Length; i++)
        {
            _writer.Line($"{_columns[i]}.Slice(whole).CopyTo({padded[i]});");
        }

        ScratchResults(Batch.WholeVector);
        _writer.Statement($"Many({Spelling.List(padded)}, found, codes);");
        _writer.Line("found.Slice(0, values.Length - whole).CopyTo(values.Slice(whole));");
        _writer.Line("if (statuses.Length != 0) codes.Slice(0, values.Length - whole).CopyTo(statuses.Slice(whole));");
        _writer.Line("return;");
    }

    private void Settle()
    {
        if (batch.Passes.Search is null)
        {
            EachByScalar();
            return;
        }

        string[] gathered = Scratch("gathered", QueueRows);
        _writer.Block("for (int k = 0; k < rows.Length; k++)", () =>
            _writer.Lines(string.Join("\n", ["int row = rows[k];", .. gathered.Select((each, i) => $"{each}[k] = {_columns[i]}[row];")]))
        );
        _writer.Gap();
        ScratchResults(QueueRows);
        _writer.Line($"{Span("ulong")} marks = stackalloc ulong[1];");
        Search();
    }

    /// <summary>The same with spares. It returns the attempt that would best have led the rows.</summary>
    private void SettleBySets(AttemptsEmitter attempts)
    {
        Scratch("gathered", QueueRows);
        attempts.Gather();
        _writer.Gap();
        ScratchResults(QueueRows);
        _writer.Line($"{Span("ulong")} marks = stackalloc ulong[1];");
        attempts.TrySets(OneCall("row"));
        Search();
        _writer.Gap();
        _writer.Line("return best;");
    }

    /// <summary>Decodes the gathered rows, which no other pass could.</summary>
    private void Search()
    {
        if (batch.Passes.Search is null)
        {
            EachByScalar();
            return;
        }

        _writer.Line("marks[0] = 0;");
        _writer.Statement($"{type.Loops}.Search({Spelling.List(type.Indexed("gathered"))}, found, codes, 0, rows.Length, marks);");
        _writer.Block("for (int k = 0; k < rows.Length; k++)", () =>
        {
            _writer.Line("int row = rows[k];");
            _writer.Block("if ((marks[0] >> k & 1) == 0)", () =>
                _writer.Lines("values[row] = found[k];\nif (statuses.Length != 0) statuses[row] = codes[k];")
            );
            _writer.Block("else", () => OneAt("row"));
        });
    }

    private void EachByScalar() => _writer.Block("for (int k = 0; k < rows.Length; k++)", () => OneAt("rows[k]"));

    private void ManyCounts()
    {
        int rows = ConvertedReadings / _columns.Length / Batch.WholeVector * Batch.WholeVector;
        string[] converted = Scratch("converted", rows);

        void Block()
        {
            _writer.Line($"count = global::System.Math.Min({Number(rows)}, values.Length - start);");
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

        _writer.Block("for (int start = 0, count; start < values.Length; start += count)", Block);
    }

    private void One()
    {
        string readings = Spelling.List(type.Indexed("r"));
        string valid = $"fits ? {ApiTypes.Status}.Ok : {ApiTypes.Status}.Inconsistent";
        _writer.Line($"{type.Types.Value} value;");
        _writer.Block("if (statuses.Length == 0)", () => _writer.Statement($"value = Reconstruct({readings});"));
        _writer.Block("else", () =>
        {
            if (type.Plan.Parts.Count > 0)
            {
                _writer.Statement($"{type.Types.Result} result = Recover({readings});");
                _writer.Lines("value = result.Value;\nstatuses[row] = result.Status;");
                return;
            }

            _writer.Statement($"bool fits = TryReconstruct({readings}, out value);");
            _writer.Statement(
                $"statuses[row] = {(type.Plan.Scheme.IsReal ? $"double.IsNaN(value) ? {ApiTypes.Status}.InvalidInput : " : "")}{valid};"
            );
        });
        _writer.Gap();
        _writer.Statement($"values[row] = {(batch.IsSingle ? "ToSingle(value)" : "value")};");
    }

    /// <summary>The nearest float may lie outside the range.</summary>
    private string AsSingle(string value)
    {
        (double low, double high) = RealEnds.Of(type.Kernel[Output.Value], single: true);
        return $"{value} < {Literals.Single(low)} ? {Literals.Single(low)} : {value} > {Literals.Single(high)} ? {Literals.Single(high)} : (float){value}";
    }

    private string[] Scratch(string name, int rows)
    {
        string[] names = type.Indexed(name);
        foreach (string each in names)
        {
            _writer.Line($"{Span(batch.Reading)} {each} = stackalloc {batch.Reading}[{Number(rows)}];");
        }

        return names;
    }

    private void ScratchResults(int rows)
    {
        _writer.Line($"{Span(batch.Value)} found = stackalloc {batch.Value}[{Number(rows)}];");
        _writer.Statement($"{Span(ApiTypes.Status)} codes = stackalloc {ApiTypes.Status}[statuses.Length == 0 ? 0 : {Number(rows)}];");
    }
}
