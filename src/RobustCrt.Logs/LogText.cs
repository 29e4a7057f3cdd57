using System.Text;
using System.Text.Unicode;

namespace RobustCrt.Logs;

/// <summary>
/// A log's characters. Any encoding that extends ASCII is read one character to a byte, so cells are
/// written back exactly as they came without knowing the code page.
/// </summary>
internal sealed class LogText
{
    /// <summary>How much of the file decides its layout.</summary>
    private const int SampleBytes = 1 << 17;

    private readonly Encoding? _codePage;

    static LogText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public LogText(Stream input, Encoding? declared)
    {
        byte[] start = new byte[SampleBytes];
        int length = input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        Encoding[] marked = [Encoding.UTF32, new UTF32Encoding(true, true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        Encoding? encoding = marked.FirstOrDefault(each => start.AsSpan(0, length).StartsWith(each.Preamble));
        ByteOrderMark = encoding?.GetPreamble() ?? [];
        encoding ??= declared ?? UnmarkedUtf16(start.AsSpan(0, length));
        bool wide = encoding is UnicodeEncoding or UTF32Encoding;
        (Transport, _codePage) = wide ? (encoding!, null) : (Encoding.Latin1, encoding);

        var bytes = new ArraySegment<byte>(start, ByteOrderMark.Length, length - ByteOrderMark.Length);
        Sample = Transport.GetString(bytes);
        IsWhole = length < start.Length;
        Reader = new StreamReader(new JoinedStream(bytes, input), Transport, detectEncodingFromByteOrderMarks: false, 1 << 16);
        if (Sample.Take(256).Count(letter => letter < ' ' && letter is not ('\t' or '\r' or '\n' or '\x1A')) > 4)
        {
            throw new InvalidDataException("This is not a text file. Save it as CSV, or name its encoding with --encoding.");
        }
    }

    /// <summary>The encoding that turns the characters back into the file's bytes.</summary>
    public Encoding Transport { get; }

    public byte[] ByteOrderMark { get; }

    /// <summary>The start of the text.</summary>
    public string Sample { get; }

    /// <summary>Whether the sample is all of it.</summary>
    public bool IsWhole { get; }

    /// <summary>All of the text, from its start.</summary>
    public TextReader Reader { get; }

    /// <summary>What a cell says, without its quotes or the blanks around it.</summary>
    public string Meaning(string raw)
    {
        if (Transport == Encoding.Latin1 && !Ascii.IsValid(raw))
        {
            byte[] bytes = Encoding.Latin1.GetBytes(raw);
            raw = (_codePage ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.GetEncoding(1252))).GetString(bytes);
        }

        string text = raw.Trim().Trim('\x1A');
        return text is ['"', .. string inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal).Trim() : text;
    }

    /// <summary>A log is mostly ASCII, so in UTF-16 most of its even or its odd bytes are zero.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        int[] zeros = [0, 0];
        for (int i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return zeros[1] > start.Length / 4 && zeros[0] < zeros[1] / 4 ? Encoding.Unicode
            : zeros[0] > start.Length / 4 && zeros[1] < zeros[0] / 4 ? Encoding.BigEndianUnicode
            : null;
    }
}
