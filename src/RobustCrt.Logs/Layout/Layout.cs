using System.Globalization;
using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>The columns of a log that has one reading to a row: which one says whose it is, and which one holds it.</summary>
internal sealed record KeyedColumns(int Key, int Value, IReadOnlyList<string> Keys);

/// <summary>Where a log keeps its readings, worked out from its start. What cannot be told from that is an error, never a guess.</summary>
internal sealed class Layout
{
    /// <summary>More names than this would bury the rest of a message.</summary>
    private const int MostListed = 20;

    private readonly LogOptions _options;
    private readonly SampleRow[] _data;

    public Layout(Dialect dialect, LogOptions options)
    {
        _options = options;
        Separator = dialect.Separator;
        SampleRow[] rows = [.. dialect.Content];
        if (rows.Length == 0)
        {
            throw new InvalidDataException("The log is empty.");
        }

        SampleRow? header = HeaderFinder.Find(dialect, options);
        HeaderLine = header?.Line ?? 0;
        Names = header?.Cells ?? [];
        _data = [.. header is null ? rows.SkipWhile(row => row.Numbers == 0) : rows.Where(row => row.Line > header.Line)];
        FirstLine = header is not null || options.HeaderLine == 0 ? HeaderLine + 1 : _data.FirstOrDefault()?.Line ?? 1;
        Width = header?.Cells.Length ?? HeaderFinder.FirstData(dialect, options.Count)?.Cells.Length ?? rows[0].Cells.Length;
        Keyed = FindKeys();
        RequireWidth();

        Columns = Keyed is not null ? [Keyed.Value] : [.. options.Columns?.Select(Resolve) ?? DefaultColumns(header)];
        if (Columns.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1) is { Value: > 1 } repeated)
        {
            throw new InvalidDataException(
                Invariant($"Column {repeated.Key + 1} is chosen twice. Give --columns a different one for each reading.")
            );
        }

        DecimalMark = options.DecimalMark ?? FindDecimalMark();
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

    /// <summary>Null unless the log has one reading to a row.</summary>
    public KeyedColumns? Keyed { get; }

    /// <summary>A column by its name, or by its position from 1.</summary>
    public int Resolve(string column)
    {
        if (Names.Count(name => ColumnNames.Same(name, column)) > 1)
        {
            throw new InvalidDataException($"Two columns are named '{column}'. Give their positions to --columns instead.");
        }

        int named = ColumnNames.IndexOf(Names, column);
        if (named >= 0)
        {
            return named;
        }

        bool isPosition = int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int position);
        return isPosition && position >= 1 && position <= Width
            ? position - 1
            : throw new InvalidDataException(
                $"There is no column '{column}'. {Listing()} Choose with --columns, and set --encoding if the names look wrong."
            );
    }

    private void RequireWidth()
    {
        if (Width < _options.Count && Keyed is null)
        {
            const string Cure = "Give one period for each reading, or name the character between cells with --separator.";
            throw new InvalidDataException(Invariant($"Rows have {Width} of the {_options.Count} columns needed. {Cure}"));
        }

        // A later header may bring more columns.
        SampleRow[] rows = [.. _data.TakeWhile(row => row.Numbers > 0 || !row.Cells.Any(cell => ColumnNames.IndexOf(Names, cell) >= 0))];
        SampleRow[] longer = [.. rows.Where(row => row.Filled > Width)];
        if (2 * longer.Length > rows.Length)
        {
            const string Cure = "Set --header-line or --separator; decimal commas need quotes in a comma-separated file.";
            throw new InvalidDataException(
                Invariant($"Line {longer[0].Line} and most others have more cells than the {Width} names on line {HeaderLine}. {Cure}")
            );
        }
    }

    /// <summary>Finds the layout of Timestamp, Key, Value, in which the readings' names are cells.</summary>
    private KeyedColumns? FindKeys()
    {
        string[] Keys(int column) => [.. _data.Where(row => column < row.Cells.Length).Select(row => row.Cells[column]).Distinct()];

        IReadOnlyList<string> wanted = _options.Columns ?? [];
        string[] unknown = [.. wanted.Where(name => ColumnNames.IndexOf(Names, name) < 0 && !Numerals.IsNumber(name))];
        int key = Enumerable
            .Range(0, Width)
            .FirstOrDefault(column => unknown.Any(name => ColumnNames.IndexOf(Keys(column), name) >= 0), -1);
        int value = ColumnNames.IndexOf(Names, "value");
        bool looksKeyed = value >= 0 && Width <= 3 && (wanted.Count == 0 || unknown.Length > 0) && !Names.Any(ColumnNames.IsReading);
        key = key < 0 && looksKeyed ? Array.FindIndex(Names, ColumnNames.IsKey) : key;
        if (key < 0)
        {
            return null;
        }

        if (!_options.AllowsKeys || wanted.Count == 0)
        {
            string listed = string.Join(", ", Keys(key).Take(MostListed));
            throw new InvalidDataException(
                $"Each row has one signal, of {listed}. Name the readings among them with --columns, and add --hold to keep each one's last value, or --track to follow them one at a time."
            );
        }

        return new KeyedColumns(key, value >= 0 ? value : key + 1, wanted);
    }

    private IEnumerable<int> DefaultColumns(SampleRow? header)
    {
        // By their numbers, so that moving the columns about does not swap the readings.
        int[] named = [.. Enumerable.Range(0, Names.Length).Where(i => ColumnNames.IsReading(Names[i]))];
        if (named.Length == _options.Count)
        {
            return named.OrderBy(i => ColumnNames.OrderOf(Names[i]), StringComparer.Ordinal);
        }

        int filled = header?.Filled ?? _data.Select(row => Math.Min(row.Filled, Width)).DefaultIfEmpty(Width).Max();
        string? clock = Names.FirstOrDefault(ColumnNames.IsClock);
        if (filled == _options.Count && clock is null)
        {
            return Enumerable.Range(0, filled);
        }

        string doubt = filled == _options.Count ? $", as '{clock}' does not look like one" : "";
        throw new InvalidDataException(
            Invariant($"It is not clear which {_options.Count} columns hold the readings{doubt}. {Listing()} Choose with --columns.")
        );
    }

    private string Listing() =>
        Names.Length == 0
            ? Invariant($"The file has {Width} columns and no header.")
            : $"The columns are {string.Join(", ", Names.Take(MostListed))}.";

    private char? FindDecimalMark()
    {
        (int Line, string Text)[] cells =
        [
            .. from row in _data from column in Columns where column < row.Cells.Length select (row.Line, row.Cells[column]),
        ];
        (int Line, string Text) point = cells.FirstOrDefault(cell => Numerals.Mark(cell.Text) == '.');
        (int Line, string Text) comma = cells.FirstOrDefault(cell => Numerals.Mark(cell.Text) == ',');
        if (point.Line > 0 && comma.Line > 0 && Separator != ',')
        {
            const string Cure = "Choose with --decimal point or --decimal comma.";
            throw new InvalidDataException(
                Invariant($"Line {point.Line} has '{point.Text}' and line {comma.Line} has '{comma.Text}'. {Cure}")
            );
        }

        if (point.Line > 0)
        {
            return '.';
        }

        return comma.Line > 0 ? ',' : null;
    }
}
