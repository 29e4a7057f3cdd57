using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>Tells the column names from the titles, settings and comments above them.</summary>
internal static class HeaderFinder
{
    public static SampleRow? Find(Dialect dialect, LogOptions options)
    {
        if (options.HeaderLine is { } line)
        {
            return line == 0 ? null : OnLine(dialect, line);
        }

        SampleRow? first = FirstData(dialect, options.Count);
        SampleRow[] above = [.. dialect.Rows.TakeWhile(row => row.Line != first?.Line)];
        string[] wanted = [.. options.Columns?.Where(column => !column.All(char.IsAsciiDigit)) ?? []];
        bool HasWanted(SampleRow row) => wanted.Length > 0 && wanted.All(name => ColumnNames.IndexOf(row.Cells, name) >= 0);

        SampleRow? comment = above.LastOrDefault(row => row.IsComment)?.Uncommented(dialect.IsAligned);
        bool commentFits = comment is { Numbers: 0 } && comment.Cells.Length == first?.Cells.Length;
        return dialect.Content.FirstOrDefault(HasWanted)
            ?? (commentFits && HasWanted(comment!) ? comment : null)
            ?? AmongNames(above, options.Count, dialect.IsAligned ? first?.Cells.Length : null)
            ?? (commentFits && !comment!.Cells.Any(ColumnNames.IsProse) ? comment : null);
    }

    /// <summary>The first row of data, as a rule the first of the commonest shape among those that have enough numbers.</summary>
    public static SampleRow? FirstData(Dialect dialect, int count)
    {
        int enough = Math.Clamp(dialect.Content.Select(row => row.Numbers).DefaultIfEmpty().Max(), 1, count);
        IEnumerable<SampleRow> rows = dialect.Content.Where(row => row.Numbers >= enough);

        // Of shapes that are as common, the last is the data, and the others are settings above it.
        SampleRow? commonest = rows.GroupBy(row => (row.Cells.Length, row.IsSetting))
            .MaxBy(shape => (shape.Count(), shape.Last().Line))
            ?.First();

        // Numbers under their own names are data, even if a later header brings another shape.
        bool IsUnderNames(SampleRow row) =>
            dialect.Content.Any(names => names.Line == row.Line - 1 && names.Numbers == 0 && names.Cells.Length == row.Cells.Length);

        return rows.FirstOrDefault(row => row.Line == commonest?.Line || (!row.IsSetting && IsUnderNames(row)));
    }

    private static SampleRow OnLine(Dialect dialect, int line)
    {
        SampleRow row = dialect.Rows.FirstOrDefault(each => each.Line == line && each.Filled > 0)
            ?? throw new InvalidDataException(
                Invariant($"--header-line is {line}, but no row near the start of the file begins on that line.")
            );
        return row.IsComment ? row.Uncommented(dialect.IsAligned) : row;
    }

    /// <summary>
    /// A title has fewer cells than the header, and a row of units comes after it. Among rows that are as full,
    /// the header is in the last block, since settings and blank lines come before it.
    /// </summary>
    private static SampleRow? AmongNames(SampleRow[] above, int count, int? alignedWidth)
    {
        int BlockOf(SampleRow row) => above.Count(earlier => earlier.Line < row.Line && (earlier.Filled == 0 || earlier.IsSetting));

        // Between blanks a title has as many cells as words, so only one as wide as the data can be the header.
        return above
            .Where(row =>
                !row.IsComment && row.Words >= count && row.Numbers < count && (alignedWidth ?? row.Cells.Length) == row.Cells.Length
            )
            .MaxBy(row => (row.Words + row.Numbers, row.Cells.Count(ColumnNames.IsReading), BlockOf(row)));
    }
}
