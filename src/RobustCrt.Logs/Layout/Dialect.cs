using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>The start of a log, split at one separator.</summary>
internal sealed class Dialect
{
    /// <summary>A file that has an earlier one may use the later ones within its numbers.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ',', ' '];

    private Dialect(char separator, Window window, LogText text, int? width = null)
    {
        Separator = separator;
        Rows = SampleRow.All(window, new RowSplitter(separator, text) { Width = width }, text, out InvalidDataException? unclosed);
        Unclosed = unclosed;
    }

    public char Separator { get; }

    public bool IsAligned => Separator == ' ';

    /// <summary>Blank rows and comments too.</summary>
    public List<SampleRow> Rows { get; }

    /// <summary>The error for a quote that ended the sample.</summary>
    public InvalidDataException? Unclosed { get; }

    /// <summary>The rows that are neither.</summary>
    public IEnumerable<SampleRow> Content => Rows.Where(row => row.Filled > 0 && !row.IsComment);

    /// <summary>The separator that gives rows of numbers.</summary>
    public static Dialect Find(Window window, LogText text, LogOptions options)
    {
        Dialect[] all = [.. (options.Separator is { } given ? [given] : Separators).Select(each => new Dialect(each, window, text))];

        // A log that has one reading to a row may have no row with all of them, and then any number will do.
        Dialect? best = Likeliest(all, row => row.Numbers >= options.Count)
            ?? Likeliest(all, row => row.Numbers > 0 && row.Cells.Length > 1);
        best ??= all.Where(each => !each.IsAligned || all.Length == 1).MaxBy(each => each.Content.Max(row => (int?)row.Cells.Length))
            ?? all[0];
        if (best.Separator == ',' && all[^1].IsAligned)
        {
            RequireNoDecimalCommas(all[^1], options.Count);
        }

        // A bar can be half of a letter, and only ever makes a row look longer than it is.
        int? width = best
            .Content.Where(row => row.Numbers >= options.Count || row.Words >= options.Count)
            .Min(row => (int?)row.Cells.Length);
        return best.Separator == '|' ? new Dialect('|', window, text, width) : best;
    }

    private static Dialect? Likeliest(Dialect[] all, Func<SampleRow, bool> isData)
    {
        int[] counts = [.. all.Select(each => each.Content.Count(isData))];
        return all.Where((_, i) => counts[i] > 0 && 2 * counts[i] > counts.Max()).FirstOrDefault();
    }

    /// <summary>"154,5 134,5" is three numbers between commas, and two between blanks.</summary>
    private static void RequireNoDecimalCommas(Dialect aligned, int count)
    {
        bool IsAllNumbers(SampleRow row) =>
            row.Numbers >= count && row.Numbers == row.Cells.Length && !row.Cells.Any(cell => cell.EndsWith(','));

        SampleRow[] rows = [.. aligned.Content.Where(IsAllNumbers)];
        if (2 * rows.Length > aligned.Content.Count())
        {
            throw new InvalidDataException(
                Invariant($"Line {rows[0].Line} has numbers between commas or between spaces. Choose with --separator.")
            );
        }
    }
}
