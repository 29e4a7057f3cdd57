using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>Where a log keeps its readings, worked out from its start. What cannot be told from that is an error, never a guess.</summary>
internal sealed partial class Layout
{
    /// <summary>The comma is last, since a file that has any of the others may use commas within numbers.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    private readonly LogOptions _options;

    public Layout(LogText text, LogOptions options)
    {
        _options = options;
        Dictionary<char, Row[]> splits = (options.Separator is { } given ? [given] : Separators).ToDictionary(
            each => each,
            each => Split(text, each)
        );
        int DataRows(char each) => splits[each].Count(row => row.Numbers >= options.Count);
        int most = splits.Keys.Max(DataRows);
        Separator =
            most > 0
                ? splits.Keys.First(each => 2 * DataRows(each) >= most)
                : splits.Keys.MaxBy(each => splits[each].Sum(row => row.Cells.Length));
        Row[] rows = splits[Separator];
        if (rows.Length == 0)
        {
            throw new InvalidDataException("The log is empty.");
        }

        Row? header = FindHeader(rows);
        (HeaderLine, Names) = (header?.Line ?? 0, header?.Cells ?? []);
        Row[] data = [.. header is null ? rows.SkipWhile(row => row.Numbers == 0) : rows.Where(row => row.Line > header.Line)];
        FirstLine =
            header is not null ? header.Line + 1
            : options.HeaderLine == 0 ? 1
            : data.FirstOrDefault()?.Line ?? 1;
        Width = header?.Cells.Length ?? (data.Length > 0 ? data : rows).CountBy(row => row.Cells.Length).MaxBy(count => count.Value).Key;
        if (Width < options.Count)
        {
            throw new InvalidDataException(
                Invariant(
                    $"Rows have {Width} of the {options.Count} columns needed. Give one period for each reading, or name the character between cells with --separator."
                )
            );
        }

        if (2 * data.Count(row => row.Filled > Width) > data.Length)
        {
            throw new InvalidDataException(
                Invariant(
                    $"Line {data.First(row => row.Filled > Width).Line} and most others have more cells than the {Width} names on line {HeaderLine}. Set --header-line or --separator; decimal commas need quotes in a comma-separated file."
                )
            );
        }

        Columns = options.Columns is { } wanted
            ? [.. wanted.Select(Resolve)]
            : DefaultColumns(header?.Filled ?? data.Select(row => row.Filled).DefaultIfEmpty(Width).Max());
        if (Columns.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } repeated)
        {
            throw new InvalidDataException(
                Invariant($"Column {repeated.Key + 1} is chosen twice. Give --columns a different one for each reading.")
            );
        }

        DecimalMark = options.DecimalMark ?? FindDecimalMark(data);
    }

    public char Separator { get; }

    /// <summary>Null while nothing has shown it.</summary>
    public char? DecimalMark { get; }

    /// <summary>0 where there is none.</summary>
    public int HeaderLine { get; }

    /// <summary>The first line that can hold data.</summary>
    public int FirstLine { get; }

    public int Width { get; }

    public string[] Names { get; }

    public int[] Columns { get; }

    /// <summary>The first column with a name, in any case, or −1.</summary>
    public int Find(string name) => Array.FindIndex(Names, each => SameName(each, name));

    public static InvalidDataException Ambiguous(string cell, int line) =>
        new(
            Invariant(
                $"'{cell}' on line {line} could have a decimal mark or a thousands separator. Settle it with --decimal point or --decimal comma."
            )
        );

    private static bool SameName(string a, string b) => string.Equals(Plain(a), Plain(b), StringComparison.OrdinalIgnoreCase);

    private static string Plain(string name) => name.Trim().TrimStart('#', ' ').Normalize(NormalizationForm.FormC).Replace(' ', '_');

    /// <summary>The sample's rows that are not blank, without a last one that may be cut short.</summary>
    private static Row[] Split(LogText text, char separator)
    {
        using var reader = new RowReader(new StringReader(text.Sample), separator, isWhole: false);
        (int Line, string[] Cells)[] rows = [.. reader.Rows()];
        return
        [
            .. rows.SkipLast(text.IsWhole || rows.Length == 1 ? 0 : 1)
                .Select(row => new Row(row.Line, [.. row.Cells.Select(text.Meaning)]))
                .Where(row => row.Filled > 0),
        ];
    }

    /// <summary>A name such as phase_1, which a unit in brackets may follow.</summary>
    [GeneratedRegex(
        @"^(?:phase|reading|remainder|residue|r)[ _]?([0-9]+)(?: ?[(\[].*[)\]])?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ReadingName();

    private Row? FindHeader(Row[] rows)
    {
        if (_options.HeaderLine is { } line)
        {
            return line == 0
                ? null
                : rows.FirstOrDefault(row => row.Line == line)
                    ?? throw new InvalidDataException(
                        Invariant($"--header-line is {line}, but no row near the start of the file begins on that line.")
                    );
        }

        // A title has fewer cells than the header under it.
        string[] names = [.. _options.Columns?.Where(column => !column.All(char.IsAsciiDigit)) ?? []];
        return rows.FirstOrDefault(row => names.Length > 0 && names.All(name => row.Cells.Any(cell => SameName(cell, name))))
            ?? rows.TakeWhile(row => row.Numbers < _options.Count)
                .Where(row => row.Cells.Count(cell => cell.Length > 0) - row.Numbers >= _options.Count)
                .MaxBy(row => (row.Cells.Count(cell => cell.Length > 0), row.Cells.Count(cell => ReadingName().IsMatch(cell))));
    }

    private int Resolve(string column)
    {
        if (Names.Count(name => SameName(name, column)) > 1)
        {
            throw new InvalidDataException($"Two columns are named '{column}'. Give their positions to --columns instead.");
        }

        return Find(column) is >= 0 and int index ? index
            : int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int position) && position >= 1 && position <= Width
                ? position - 1
            : throw new InvalidDataException(
                $"There is no column '{column}'. {Listing()} Choose with --columns, and set --encoding if the names look wrong."
            );
    }

    private int[] DefaultColumns(int filled)
    {
        // By their numbers, so that moving the columns about does not swap the readings.
        int[] named =
        [
            .. Enumerable
                .Range(0, Names.Length)
                .Where(i => ReadingName().IsMatch(Names[i]))
                .OrderBy(i => ReadingName().Match(Names[i]).Groups[1].Value.PadLeft(20), StringComparer.Ordinal),
        ];
        return named.Length == _options.Count ? named
            : filled == _options.Count ? [.. Enumerable.Range(0, filled)]
            : throw new InvalidDataException(
                Invariant($"It is not clear which {_options.Count} columns hold the readings. {Listing()} Choose with --columns.")
            );
    }

    private string Listing() =>
        Names.Length == 0
            ? Invariant($"The file has {Width} columns and no header.")
            : $"The columns are {string.Join(", ", Names.Take(20))}.";

    private char? FindDecimalMark(Row[] data)
    {
        (int Line, string Text)[] cells =
        [
            .. data.SelectMany(row => Columns.Where(i => i < row.Cells.Length).Select(i => (row.Line, row.Cells[i]))),
        ];
        (int Line, string Text) First(char mark) => cells.FirstOrDefault(cell => Numerals.Mark(cell.Text) == mark);
        return (First('.'), First(',')) switch
        {
            ({ Line: > 0 } point, { Line: > 0 } comma) when Separator != ',' => throw new InvalidDataException(
                Invariant(
                    $"Line {point.Line} has '{point.Text}' and line {comma.Line} has '{comma.Text}'. Choose with --decimal point or --decimal comma."
                )
            ),
            ({ Line: > 0 }, _) => '.',
            (_, { Line: > 0 }) => ',',
            _ => null,
        };
    }

    private sealed record Row(int Line, string[] Cells)
    {
        public int Numbers { get; } = Cells.Count(Numerals.IsNumber);

        /// <summary>The number of cells up to the last that is not empty.</summary>
        public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;
    }
}
