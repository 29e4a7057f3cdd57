using System.Globalization;
using System.Text;

namespace RobustCrt.Logs;

/// <summary>What a row of a log is.</summary>
public enum RowKind
{
    /// <summary>A title above the header, or a row with nothing in it.</summary>
    Other,

    /// <summary>The column names.</summary>
    Header,

    /// <summary>Readings, whether or not they can be read.</summary>
    Data,
}

/// <summary>One row of a log.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Line">The line on which it starts, from 1.</param>
/// <param name="Cells">Its cells exactly as they are in the file, in <see cref="CsvLog.Encoding"/>.</param>
public sealed record LogRow(RowKind Kind, int Line, IReadOnlyList<string> Cells);

/// <summary>A CSV log, read once from start to end in constant memory. A fault in the file is an <see cref="InvalidDataException"/>.</summary>
public sealed class CsvLog
{
    /// <summary>The most characters in one row.</summary>
    public const int LongestLine = 1_000_000;

    private readonly LogText _text;
    private readonly Layout _layout;
    private char? _decimalMark;

    /// <summary>Reads the start of a log, to work out its layout.</summary>
    public CsvLog(Stream input, LogOptions options)
    {
        _text = new LogText(input, options.Encoding);
        _layout = new Layout(_text, options);
        _decimalMark = _layout.DecimalMark;
    }

    /// <summary>The columns that hold the readings, from 0.</summary>
    public IReadOnlyList<int> Columns => _layout.Columns;

    /// <summary>The number of columns.</summary>
    public int Width => _layout.Width;

    /// <summary>The character between cells.</summary>
    public char Separator => _layout.Separator;

    /// <summary>The decimal mark that the readings have shown so far, or else a point.</summary>
    public char DecimalMark => _decimalMark ?? '.';

    /// <summary>The file's line ending.</summary>
    public string NewLine =>
        _text.Sample.Contains("\r\n", StringComparison.Ordinal) ? "\r\n"
        : _text.Sample.AsSpan().Count('\r') > _text.Sample.AsSpan().Count('\n') ? "\r"
        : "\n";

    /// <summary>The encoding that writes cells back as the bytes they were.</summary>
    public Encoding Encoding => _text.Transport;

    /// <summary>The file's byte-order mark, or nothing.</summary>
    public ReadOnlySpan<byte> ByteOrderMark => _text.ByteOrderMark;

    /// <summary>The column with a name, in any case, or −1.</summary>
    public int Find(string name) => _layout.Find(name);

    /// <summary>A column's name, or its position where the file has no header.</summary>
    public string NameOf(int column) => _layout.Names.ElementAtOrDefault(column) ?? (column + 1).ToString(CultureInfo.InvariantCulture);

    /// <summary>Every row of the file. It can be enumerated once.</summary>
    public IEnumerable<LogRow> Rows()
    {
        using var reader = new RowReader(_text.Reader, Separator);
        foreach ((int line, string[] cells) in reader.Rows())
        {
            bool isData = line >= _layout.FirstLine && cells.Any(cell => _text.Meaning(cell).Length > 0);
            yield return new LogRow(
                line == _layout.HeaderLine ? RowKind.Header
                    : isData ? RowKind.Data
                    : RowKind.Other,
                line,
                cells
            );
        }
    }

    /// <summary>What a cell says; empty where the row has no such cell.</summary>
    public string Text(LogRow row, int column) => column >= 0 && column < row.Cells.Count ? _text.Meaning(row.Cells[column]) : "";

    /// <summary>A cell's number as invariant text. Null where it has none, or where surplus cells have moved the row's columns.</summary>
    public string? Numeral(LogRow row, int column)
    {
        if (Enumerable.Range(Width, Math.Max(0, row.Cells.Count - Width)).Any(surplus => Text(row, surplus).Length > 0))
        {
            return null;
        }

        // Between commas, a point is a decimal point. Anywhere else, 1.234 has to wait for evidence.
        string cell = Text(row, column);
        _decimalMark ??= Numerals.Mark(cell)
            ?? (
                !Numerals.IsAmbiguous(cell) ? null
                : Separator == ',' && !cell.Contains(',', StringComparison.Ordinal) ? '.'
                : throw Layout.Ambiguous(cell, row.Line)
            );
        return Numerals.Read(cell, DecimalMark);
    }

    /// <summary>A cell's number, or NaN.</summary>
    public double Number(LogRow row, int column) =>
        Numeral(row, column) is { } numeral ? double.Parse(numeral, CultureInfo.InvariantCulture) : double.NaN;
}
