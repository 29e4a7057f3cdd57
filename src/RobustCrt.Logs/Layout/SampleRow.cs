namespace RobustCrt.Logs;

/// <summary>A row near the start of a log, with its cells as text.</summary>
internal sealed record SampleRow(int Line, string[] Cells, bool IsComment)
{
    public int Numbers { get; } = Cells.Count(Numerals.IsNumber);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>The cells that could be names.</summary>
    public int Words => Cells.Count(cell => !Numerals.IsNothing(cell)) - Numbers;

    /// <summary>Whether it looks like "Rate,50".</summary>
    public bool IsSetting => Numbers > 0 && !Numerals.IsNumber(Cells[0]);

    /// <summary>The whole rows among some bytes.</summary>
    /// <param name="window">The start of the log.</param>
    /// <param name="splitter">Splits it in one dialect.</param>
    /// <param name="text">Its encoding.</param>
    /// <param name="unclosed">The error for a quote that is still open where the rows end.</param>
    public static List<SampleRow> All(Window window, RowSplitter splitter, LogText text, out InvalidDataException? unclosed)
    {
        // Enough to outnumber any preamble, and few enough to keep start-up short.
        const int MostDataRows = 300;

        var rows = new List<SampleRow>();
        ReadOnlySpan<byte> bytes = window.Bytes;
        int line = 1;
        int dataRows = 0;
        try
        {
            while (dataRows < MostDataRows && !bytes.IsEmpty && splitter.TrySplit(bytes, window.IsLast, line))
            {
                string[] cells = new string[splitter.Count];
                for (int i = 0; i < cells.Length; i++)
                {
                    cells[i] = text.Meaning(bytes[splitter[i]]);
                }

                rows.Add(new SampleRow(line, cells, splitter.IsComment));
                dataRows += !splitter.IsComment && rows[^1].Numbers > 0 && (!rows[^1].IsSetting || rows[^1].Numbers > 1) ? 1 : 0;
                line += splitter.InnerBreaks + (splitter.IsCutShort ? 0 : 1);
                bytes = bytes[(splitter.Length + splitter.EndingLength)..].TrimStart((byte)0);
            }

            unclosed = splitter.IsInQuotes && splitter.InnerBreaks + bytes.Count((byte)'\n') > 1 ? RowSplitter.UnclosedQuote(line) : null;
        }
        catch (InvalidDataException error)
        {
            unclosed = error;
        }

        return rows;
    }

    /// <summary>A comment's cells as names: without the mark, which may be a cell of its own.</summary>
    public SampleRow Uncommented(bool isAligned)
    {
        string first = Cells[0].TrimStart('#').Trim();
        string[] cells = first.Length == 0 && isAligned ? Cells[1..] : [first, .. Cells[1..]];
        return new SampleRow(Line, cells, IsComment: true);
    }
}
