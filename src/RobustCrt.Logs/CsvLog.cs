using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>What a row of a log is.</summary>
public enum RowKind
{
    /// <summary>A title, a setting, a comment, or a row with nothing in it.</summary>
    Other,

    /// <summary>A comment with as many numbers as there are readings. It may be a row whose first cell starts with #.</summary>
    CommentedOut,

    /// <summary>In a log with one signal to a row, a signal that is no reading.</summary>
    OtherSignal,

    /// <summary>The column names.</summary>
    Header,

    /// <summary>Readings, whether or not they can be read.</summary>
    Data,
}

/// <summary>
/// A CSV log, read once from start to end in constant memory. Its members describe the row that <see cref="Read"/> last
/// reached. A fault in the file is an <see cref="InvalidDataException"/>.
/// </summary>
public sealed class CsvLog
{
    /// <summary>The most bytes in one row.</summary>
    public const int LongestLine = 1_000_000;

    private readonly LogText _text;
    private readonly Window _window;
    private readonly Layout _layout;
    private readonly RowSplitter _row;
    private readonly bool _holds;
    private readonly Numeral[] _readings;
    private char? _decimalMark;

    // Where each column of the first header is now, since a later header may move them; −1 where it has gone.
    private int[] _places;
    private int _nextLine = 1;
    private int _used;

    /// <summary>Reads the start of a log, to work out its layout.</summary>
    public CsvLog(Stream input, LogOptions options, CancellationToken cancellation = default)
    {
        _text = new LogText(input, options, cancellation);
        _window = new Window(_text.Intake);
        _layout = Sampler.Read(_window, _text, options);
        _row = new RowSplitter(Separator, _text) { Width = _layout.Width };
        _holds = options.Holds;
        _decimalMark = _layout.DecimalMark;
        _places = [.. Enumerable.Range(0, _layout.Width)];
        _readings = [.. Enumerable.Repeat(Numeral.Failed(Fault.Empty), options.Count)];
        ReadingNames = _layout.Keyed?.Keys ?? [.. _layout.Columns.Select(NameOf)];
    }

    /// <summary>Called before each wait for more input, which is the time to flush what has been written.</summary>
    public Action? BeforeWaiting { get; set; }

    /// <summary>What each reading is called: its column's name or position, or its key.</summary>
    public IReadOnlyList<string> ReadingNames { get; }

    /// <summary>Whether each row has a key and one reading, and the other readings are not held.</summary>
    public bool HasSingleReadings => _layout.Keyed is not null && !_holds;

    /// <summary>The character between cells. A space stands for any run of blanks.</summary>
    public char Separator => _layout.Separator;

    /// <summary>The decimal mark that the readings have shown so far, or else a point.</summary>
    public char DecimalMark => _decimalMark ?? '.';

    /// <summary>The file's encoding where it is UTF-16 or UTF-32, and <see cref="Bytes"/> are then UTF-8. Otherwise null.</summary>
    public Encoding? WideEncoding => _text.WideEncoding;

    /// <summary>The file's byte-order mark, or nothing.</summary>
    public ReadOnlySpan<byte> ByteOrderMark => _text.ByteOrderMark;

    /// <summary>The number of columns under the header that is in force.</summary>
    public int Width => _row.Width.GetValueOrDefault();

    /// <summary>What the row is.</summary>
    public RowKind Kind { get; private set; }

    /// <summary>The line on which it starts, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>Its readings, if it is <see cref="RowKind.Data"/>.</summary>
    public ReadOnlySpan<Numeral> Readings => _readings;

    /// <summary>The row as it is in the file, without its line ending.</summary>
    public ReadOnlySpan<byte> Bytes => _window.Bytes[.._row.Length];

    /// <summary>Its line ending, which the last row may lack.</summary>
    public ReadOnlySpan<byte> Ending => _window.Bytes.Slice(_row.Length, _row.EndingLength);

    /// <summary>The columns that it has no cell for.</summary>
    public int MissingCells => Math.Max(0, Width - _row.Count);

    /// <summary>Where its last column ends within <see cref="Bytes"/>. Surplus cells come after that.</summary>
    public int EndOfColumns => Kind == RowKind.Data && _row.Count > Width ? _row[Width - 1].End.Value : _row.Length;

    /// <summary>The column with a name, in any case, or −1.</summary>
    public int Find(string name) => ColumnNames.IndexOf(_layout.Names, name);

    /// <summary>The column with a name or a position from 1, which has to be there.</summary>
    public int Resolve(string column) => _layout.Resolve(column);

    /// <summary>Moves to the next row, and says whether there is one.</summary>
    public bool Read()
    {
        if (!Split())
        {
            return false;
        }

        Line = _nextLine;
        _nextLine += _row.InnerBreaks + (_row.IsCutShort ? 0 : 1);
        if (Line < _layout.FirstLine)
        {
            Kind = Line == _layout.HeaderLine ? RowKind.Header : RowKind.Other;
        }
        else
        {
            Kind = _layout.Keyed is { } keyed ? TakeKeyed(keyed) : TakeColumns();
        }

        bool mayBeData = Kind == RowKind.Other && _row.IsComment && Line > _layout.HeaderLine;
        Kind = mayBeData && AsText().Uncommented(Separator == ' ').Numbers >= _layout.Columns.Length ? RowKind.CommentedOut : Kind;

        return true;
    }

    /// <summary>What a cell says; empty where the row has no such cell.</summary>
    public string Text(int column) => _text.Meaning(Cell(column));

    /// <summary>What the cell of a reading says.</summary>
    public string ReadingText(int reading) =>
        _layout.Keyed switch
        {
            null => Text(_layout.Columns[reading]),
            { } keyed => ColumnNames.Same(Text(keyed.Key), keyed.Keys[reading]) ? Text(keyed.Value) : "",
        };

    /// <summary>A cell's number, or NaN.</summary>
    public double Number(int column) => Parse(column).Real;

    /// <summary>A cell's number, or why it has none.</summary>
    public Numeral Parse(int column)
    {
        if (_row.IsCutShort || (_row.Count != Width && IsShifted()))
        {
            return Numeral.Failed(_row.IsCutShort ? Fault.CutShort : Fault.Shifted);
        }

        ReadOnlySpan<byte> bytes = Cell(column);
        if (Numerals.TryReadPlain(bytes, _decimalMark, out Numeral plain))
        {
            return plain;
        }

        string cell = _text.Meaning(bytes);
        _decimalMark ??= MarkShownBy(cell);
        return Numerals.Read(cell, DecimalMark);
    }

    /// <summary>A column's name, or its position from 1 if it has none.</summary>
    public string NameOf(int column) => _layout.Names.ElementAtOrDefault(column) ?? (column + 1).ToString(CultureInfo.InvariantCulture);

    private bool Split()
    {
        _window.Skip(_used);
        _used = 0;
        while (true)
        {
            // Zeros stand where a file system had no time to write the data.
            _window.Skip(_window.Bytes.Length - _window.Bytes.TrimStart((byte)0).Length);
            if (_window.Bytes.IsEmpty && _window.IsLast)
            {
                return false;
            }

            bool isWhole = _row.TrySplit(_window.Bytes, _window.IsLast, _nextLine);
            if ((isWhole ? _row.Length : _window.Bytes.Length) > LongestLine)
            {
                throw _row.IsInQuotes || _row.InnerBreaks > 0
                    ? new InvalidDataException(
                        Invariant($"The quote that opens on line {_nextLine} is not closed within {LongestLine:N0} characters.")
                    )
                    : new InvalidDataException(Invariant($"Line {_nextLine} is longer than {LongestLine:N0} characters."));
            }

            if (isWhole)
            {
                _used = _row.Length + _row.EndingLength;
                return true;
            }

            BeforeWaiting?.Invoke();
            _window.Fill(Timeout.InfiniteTimeSpan);
        }
    }

    private RowKind TakeColumns()
    {
        if (_row.IsComment)
        {
            return KindOfWordyRow();
        }

        bool anyNumber = false;
        Span<Numeral> fresh = stackalloc Numeral[_readings.Length];
        for (int i = 0; i < fresh.Length; i++)
        {
            fresh[i] = Parse(_layout.Columns[i]);
            anyNumber |= fresh[i].Fault == Fault.None;
        }

        RowKind kind = anyNumber ? RowKind.Data : KindOfWordyRow();
        for (int i = 0; i < fresh.Length && kind == RowKind.Data; i++)
        {
            _readings[i] = _holds && fresh[i].Fault == Fault.Empty ? _readings[i] : fresh[i];
        }

        return kind;
    }

    private RowKind TakeKeyed(KeyedColumns keyed)
    {
        string key = _row.IsComment ? "" : Text(keyed.Key);
        for (int i = 0; i < _readings.Length; i++)
        {
            if (ColumnNames.Same(key, keyed.Keys[i]))
            {
                if (!_holds)
                {
                    Array.Fill(_readings, Numeral.Failed(Fault.Empty));
                }

                _readings[i] = Parse(keyed.Value);
                return RowKind.Data;
            }
        }

        RowKind kind = KindOfWordyRow();
        return kind == RowKind.Data ? RowKind.OtherSignal : kind;
    }

    private SampleRow AsText() =>
        new(Line, [.. Enumerable.Range(0, _row.Count).Select(i => _text.Meaning(Bytes[_row[i]]))], _row.IsComment);

    /// <summary>A row with no reading in it may be blank, or a new header, which the columns then follow.</summary>
    private RowKind KindOfWordyRow()
    {
        SampleRow row = AsText();
        string[] cells = row.IsComment ? row.Uncommented(Separator == ' ').Cells : row.Cells;
        int[] places = [.. _layout.Names.Select(name => name.Length == 0 ? -1 : ColumnNames.IndexOf(cells, name))];
        int found = _layout.Columns.Count(column => column < places.Length && places[column] >= 0);
        if (found == 0 || row.Numbers > 0 || (row.IsComment && found < _layout.Columns.Length))
        {
            return row.IsComment || row.Filled == 0 ? RowKind.Other : RowKind.Data;
        }

        if (found < _layout.Columns.Length)
        {
            string lost = NameOf(_layout.Columns.First(column => places[column] < 0));
            throw new InvalidDataException(
                Invariant($"Line {Line} is a new header, with no column '{lost}'. Decode each part of the log by itself.")
            );
        }

        // A header that is merely repeated may have the same name twice, and then only positions tell them apart.
        _places = cells.SequenceEqual(_layout.Names) ? [.. Enumerable.Range(0, cells.Length)] : places;
        _row.Width = cells.Length;
        return RowKind.Header;
    }

    private ReadOnlySpan<byte> Cell(int column)
    {
        int place = column >= 0 && column < _places.Length ? _places[column] : -1;
        return place >= 0 && place < _row.Count ? _window.Bytes[_row[place]] : [];
    }

    private bool IsShifted()
    {
        for (int surplus = Width; surplus < _row.Count; surplus++)
        {
            if (_text.Meaning(Bytes[_row[surplus]]).Length > 0)
            {
                return true;
            }
        }

        return Separator == ' ' && _row.Count < Width;
    }

    /// <summary>Between commas or blanks, a point is a decimal point. Anywhere else, 1.234 has to wait for evidence.</summary>
    private char? MarkShownBy(string cell)
    {
        if (!Numerals.IsAmbiguous(cell))
        {
            return Numerals.Mark(cell);
        }

        const string Cure = "Settle it with --decimal point or --decimal comma.";
        return Separator is ',' or ' ' && !cell.Contains(',', StringComparison.Ordinal)
            ? '.'
            : throw new InvalidDataException(
                Invariant($"'{cell}' on line {Line} could have a decimal mark or a thousands separator. {Cure}")
            );
    }
}
