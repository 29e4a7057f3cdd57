using System.Text;
using System.Text.Unicode;

namespace RobustCrt.Logs;

/// <summary>
/// A log as bytes in which ASCII stands for itself. UTF-16 and UTF-32 become UTF-8. Any other encoding is left
/// alone, so cells are written back exactly as they came without knowing the code page.
/// </summary>
internal sealed class LogText
{
    /// <summary>The longest byte-order mark.</summary>
    private const int MarkLength = 4;

    /// <summary>Binary formats show several control codes within their first bytes, and text has at most a stray one.</summary>
    private const int SniffedLength = 256,
        MostControlCodes = 4;

    /// <summary>The end-of-file mark of DOS.</summary>
    private const char Substitute = '\x1A';

    // UTF-32's mark starts like UTF-16's, so it goes first.
    private static readonly Encoding[] Marked =
    [
        Encoding.UTF32,
        new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    private readonly Encoding? _codePage;

    static LogText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public LogText(Stream input, LogOptions options, CancellationToken cancellation)
    {
        bool mayWait = !input.CanSeek;
        byte[] start = ReadStart(input, mayWait, cancellation);
        if (start is [0x1F, 0x8B, ..])
        {
            input = new GzipMembers(new JoinedStream(start, input), options.Name);
            start = ReadStart(input, mayWait, cancellation);
        }

        Encoding? encoding = Marked.FirstOrDefault(each => start.AsSpan().StartsWith(each.Preamble));
        ByteOrderMark = encoding?.GetPreamble() ?? [];
        start = start[ByteOrderMark.Length..];
        encoding ??= options.Encoding ?? UnmarkedUtf16(start);
        input = new JoinedStream(start, input);
        if (encoding is UnicodeEncoding or UTF32Encoding)
        {
            WideEncoding = encoding;
            start = Encoding.Convert(encoding, Encoding.UTF8, start);
            input = Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8);
            encoding = Encoding.UTF8;
        }

        RequireText(start);
        _codePage = encoding;
        Intake = new Intake(input, mayWait, cancellation);
    }

    public Intake Intake { get; }

    public byte[] ByteOrderMark { get; }

    /// <summary>The file's encoding where it is UTF-16 or UTF-32, and otherwise null.</summary>
    public Encoding? WideEncoding { get; }

    /// <summary>Whether the declared encoding has letters of two bytes whose second can look like ASCII, as Shift-JIS does.</summary>
    public bool? IsDoubleByte => _codePage is null ? null : !_codePage.IsSingleByte && _codePage.CodePage != Encoding.UTF8.CodePage;

    /// <summary>The bytes that start a letter of two. Shift-JIS alone has letters of one byte among them.</summary>
    public bool IsLeadByte(byte code) => code > 0x80 && !(code is >= 0xA0 and <= 0xDF && _codePage?.CodePage is null or 932);

    /// <summary>What a cell says, without its quotes or the blanks around it.</summary>
    public string Meaning(ReadOnlySpan<byte> cell)
    {
        Encoding encoding = _codePage ?? (Utf8.IsValid(cell) ? Encoding.UTF8 : Encoding.GetEncoding(1252));
        string text = encoding.GetString(cell).Trim().Trim(Substitute);
        return text is ['"', .. string inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal).Trim() : text;
    }

    private static byte[] ReadStart(Stream input, bool mayWait, CancellationToken cancellation)
    {
        var intake = new Intake(input, mayWait, cancellation);
        byte[] start = [];
        ReadOnlyMemory<byte> more;
        do
        {
            more = intake.Read();
            start = [.. start, .. more.Span];
        } while (start.Length < MarkLength && !more.IsEmpty);

        return start;
    }

    /// <summary>A log is mostly ASCII, so in UTF-16 most of its even or its odd bytes are zero, and few of the others.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        start = start.TrimEnd((byte)0);
        int[] zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        if (zeros.Max() <= start.Length / 4 || zeros.Min() > zeros.Max() / 4)
        {
            return null;
        }

        return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static void RequireText(byte[] start)
    {
        // A run of zeros, as a power loss leaves, counts once.
        bool IsControl(byte code, int i) =>
            code < ' ' && (char)code is not ('\t' or '\r' or '\n' or Substitute) && (code != 0 || i == 0 || start[i - 1] != 0);

        if (start.Take(SniffedLength).Where(IsControl).Count() > MostControlCodes)
        {
            throw new InvalidDataException("This is not a text file. Save it as CSV, or name its encoding with --encoding.");
        }
    }
}
