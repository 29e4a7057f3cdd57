using System.Text.Unicode;
using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>
/// Finds the next row and its cells in a buffer. No CSV library does for this: a log has comments, inch marks, columns
/// aligned with blanks and runs of zeros, each row has to keep its own bytes, and a live pipe must never be read ahead.
/// </summary>
/// <param name="separator">The character between cells. A space stands for any run of blanks.</param>
/// <param name="text">The log's encoding.</param>
internal sealed class RowSplitter(char separator, LogText text)
{
    /// <summary>The second byte of a double-byte letter is never below this.</summary>
    private const char LeastTrailByte = '@';

    private Range[] _cells = new Range[16];

    /// <summary>The row's bytes, without its line ending.</summary>
    public int Length { get; private set; }

    /// <summary>The bytes that end it: none at the end of the file, and none where it is <see cref="IsCutShort"/>.</summary>
    public int EndingLength { get; private set; }

    /// <summary>Whether zeros follow it in place of a line ending.</summary>
    public bool IsCutShort { get; private set; }

    public bool IsComment { get; private set; }

    /// <summary>The line breaks within its quotes.</summary>
    public int InnerBreaks { get; private set; }

    /// <summary>Whether the last split ran out of bytes within quotes.</summary>
    public bool IsInQuotes { get; private set; }

    public int Count { get; private set; }

    /// <summary>The usual number of cells, where it is known. It shows when a letter has been taken for a separator.</summary>
    public int? Width { get; set; }

    public Range this[int cell] => _cells[cell];

    public static InvalidDataException UnclosedQuote(int line) => new(Invariant($"The quote that opens on line {line} is never closed."));

    /// <summary>Splits the row at the start of some bytes. False where more bytes are needed to see its end.</summary>
    /// <param name="bytes">The rest of the buffer.</param>
    /// <param name="isLast">Whether nothing follows them.</param>
    /// <param name="line">The row's line, for errors.</param>
    public bool TrySplit(ReadOnlySpan<byte> bytes, bool isLast, int line)
    {
        IsComment = StartsComment(bytes);
        if (!Scan(bytes, isLast, line, text.IsDoubleByte == true))
        {
            return false;
        }

        // With no encoding declared, letters of two bytes are the explanation only if they give the usual number of cells.
        bool mayHaveSplitALetter = Count > Width && separator >= LeastTrailByte && text.IsDoubleByte is null;
        if (mayHaveSplitALetter && !Utf8.IsValid(bytes[..Length]) && !(Scan(bytes, isLast, line, doubleByte: true) && Count == Width))
        {
            Scan(bytes, isLast, line, doubleByte: false);
        }

        return true;
    }

    /// <summary>A spreadsheet's errors, such as #N/A, start like a comment but are cells.</summary>
    private static bool StartsComment(ReadOnlySpan<byte> bytes)
    {
        if (bytes.TrimStart((byte)' ') is not [(byte)'#', .. var rest])
        {
            return false;
        }

        return !(
            rest.StartsWith("N/A"u8)
            || rest.StartsWith("DIV/0!"u8)
            || rest.StartsWith("VALUE!"u8)
            || rest.StartsWith("REF!"u8)
            || rest.StartsWith("NUM!"u8)
        );
    }

    private static bool IsBlank(byte code) => code is (byte)' ' or (byte)'\t';

    private static bool EndsLine(byte code) => code is (byte)'\n' or (byte)'\r' or 0;

    private bool Separates(byte code) => separator == ' ' ? IsBlank(code) : code == separator;

    private bool Scan(ReadOnlySpan<byte> bytes, bool isLast, int line, bool doubleByte)
    {
        Count = 0;
        InnerBreaks = 0;
        IsInQuotes = false;
        int at = 0;
        while (true)
        {
            int start = at;
            while (at < bytes.Length && (bytes[at] == ' ' || (separator == ' ' && IsBlank(bytes[at]))))
            {
                at++;
            }

            int content = at;
            if (at < bytes.Length && bytes[at] == '"' && !IsComment && !SkipQuoted(bytes, ref at, line))
            {
                IsInQuotes = true;
                return isLast ? throw UnclosedQuote(line + InnerBreaks) : false;
            }

            for (; at < bytes.Length && !Separates(bytes[at]) && !EndsLine(bytes[at]); at++)
            {
                bool isPair = doubleByte && text.IsLeadByte(bytes[at]) && at + 1 < bytes.Length && bytes[at + 1] >= LeastTrailByte;
                at += isPair ? 1 : 0;
            }

            // Blanks at the end of an aligned row make no cell.
            if (separator != ' ' || at > content)
            {
                Add(start..at);
            }

            if (at == bytes.Length || EndsLine(bytes[at]))
            {
                return End(bytes, at, isLast);
            }

            at++;
        }
    }

    /// <summary>Moves past the closing quote, if the bytes hold it.</summary>
    private bool SkipQuoted(ReadOnlySpan<byte> bytes, ref int at, int line)
    {
        int start = at;
        do
        {
            int next = bytes[(at + 1)..].IndexOf((byte)'"');
            if (next < 0)
            {
                return false;
            }

            at += next + 2;
        } while (at < bytes.Length && bytes[at] == '"');

        // A quote in the middle of a cell on a later line opens something else, and would have swallowed the rows between.
        ReadOnlySpan<byte> inner = bytes[start..at];
        int breaks = inner.Count((byte)'\n') + inner.Count((byte)'\r') - inner.Count("\r\n"u8);
        if (breaks > 0 && at < bytes.Length && !Separates(bytes[at]) && !EndsLine(bytes[at]) && !IsBlank(bytes[at]))
        {
            throw UnclosedQuote(line + InnerBreaks);
        }

        InnerBreaks += breaks;
        return true;
    }

    private bool End(ReadOnlySpan<byte> bytes, int at, bool isLast)
    {
        Length = at;
        ReadOnlySpan<byte> rest = bytes[at..];
        IsCutShort = rest is [0, ..];
        EndingLength = rest switch
        {
            [] or [0, ..] => 0,
            [(byte)'\r', (byte)'\n', ..] => 2,
            _ => 1,
        };

        // A return at the end of the bytes may be half of a line ending.
        return isLast || rest is not ([] or [(byte)'\r']);
    }

    private void Add(Range cell)
    {
        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Count);
        }

        _cells[Count++] = cell;
    }
}
