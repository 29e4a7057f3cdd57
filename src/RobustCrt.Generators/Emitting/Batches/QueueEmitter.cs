namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the part of a driver that queues the rows which the usual pass leaves, and settles them in full vectors.</summary>
internal sealed class QueueEmitter(TypeEmitter type, Batch batch) : DriverText(type, batch)
{
    /// <summary>Rows between two looks at their marks. A doubtful row is then still in the first-level cache.</summary>
    private const int BlockRows = 1024;

    /// <summary>Rows to gather for one search: as many as one word has marks, and four full vectors or more.</summary>
    private const int QueueRows = 64;

    /// <summary>With spares, the first block is just long enough to fill the queue, so that a short batch finds its lead too.</summary>
    private const int FirstBlockRows = 2 * QueueRows;

    private readonly AttemptsEmitter? _attempts = batch.Passes.Attempts.Count == 0 ? null : new(type, batch);

    public void WriteMethods()
    {
        if (_attempts is null)
        {
            Method($"private static void Settle({Parameters}, {Span("int", writable: false)} rows)", Settle);
            return;
        }

        Method($"private static int Settle({Parameters}, {Span("int")} rows)", () => SettleBySets(_attempts));
        _attempts.WriteChoice();
    }

    /// <summary>The loop over the blocks of whole vectors.</summary>
    public void WriteBlocks()
    {
        bool leads = _attempts is not null;
        string rows = leads ? $"start == 0 ? {Number(FirstBlockRows)} : {Number(BlockRows)}" : Number(BlockRows);
        void Block()
        {
            Writer.Line($"count = global::System.Math.Min({rows}, whole - start);");
            Writer.Line("marks.Clear();");
            Writer.Line(
                leads ? $"TrySet(lead, {Arguments}, start, count, marks, 1);" : $"{Owner.Loops}.Usual({Arguments}, start, count, marks);"
            );
            Writer.Gap();
            Queue(leads);
        }

        Writer.Line($"{Span("ulong")} marks = stackalloc ulong[{Number(BlockRows / 64)}];");
        Writer.Line($"{Span("int")} rows = stackalloc int[{Number(QueueRows)}];");
        Writer.Line(leads ? "int waiting = 0, lead = -1, best = -1;" : "int waiting = 0;");
        Writer.Block("for (int start = 0, count; start < whole; start += count)", Block);
        Writer.Gap();
        Writer.Line($"if (waiting != 0) Settle({Arguments}, rows.Slice(0, waiting));");
    }

    private void Queue(bool leads)
    {
        Writer.Lines(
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
            Writer.Gap();
            Writer.Lines(
                """
                // A pass that leaves most of a block gives way to the set that has lately done best.
                int left = 0;
                foreach (ulong bits in marks) left += global::System.Numerics.BitOperations.PopCount(bits);
                if (2 * left > count) lead = best;
                """
            );
        }
    }

    private void Settle()
    {
        if (Batch.Passes.Search is null)
        {
            EachByScalar();
            return;
        }

        string[] gathered = Scratch("gathered", QueueRows);
        Writer.Block("for (int k = 0; k < rows.Length; k++)", () =>
            Writer.Lines(string.Join("\n", ["int row = rows[k];", .. gathered.Select((each, i) => $"{each}[k] = {Columns[i]}[row];")]))
        );
        Writer.Gap();
        ScratchResults(QueueRows);
        Writer.Line($"{Span("ulong")} marks = stackalloc ulong[1];");
        Search();
    }

    /// <summary>The same with spares. It returns the attempt that would best have led the rows.</summary>
    private void SettleBySets(AttemptsEmitter attempts)
    {
        Scratch("gathered", QueueRows);
        attempts.Gather();
        Writer.Gap();
        ScratchResults(QueueRows);
        Writer.Line($"{Span("ulong")} marks = stackalloc ulong[1];");
        attempts.TrySets();
        Search();
        Writer.Gap();
        Writer.Line("return best;");
    }

    /// <summary>Decodes the gathered rows, which no other pass could.</summary>
    private void Search()
    {
        if (Batch.Passes.Search is null)
        {
            EachByScalar();
            return;
        }

        Writer.Line("marks[0] = 0;");
        Writer.Statement($"{Owner.Loops}.Search({Spelling.List(Owner.Indexed("gathered"))}, found, codes, 0, rows.Length, marks);");
        Writer.Block("for (int k = 0; k < rows.Length; k++)", () =>
        {
            Writer.Line("int row = rows[k];");
            Writer.Block("if ((marks[0] >> k & 1) == 0)", () =>
                Writer.Lines("values[row] = found[k];\nif (statuses.Length != 0) statuses[row] = codes[k];")
            );
            Writer.Block("else", () => OneAt("row"));
        });
    }

    private void EachByScalar() => Writer.Block("for (int k = 0; k < rows.Length; k++)", () => OneAt("rows[k]"));
}
