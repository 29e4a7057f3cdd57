using System.Globalization;

namespace RobustCrt.Cli;

/// <summary>Gathers small writes of bytes and numbers, and passes them on in large ones.</summary>
internal sealed class ByteWriter(Stream output)
{
    /// <summary>Room for any double or long.</summary>
    private const int LongestNumber = 32;

    private readonly byte[] _buffer = new byte[1 << 16];
    private int _length;

    public void Write(char ascii) => Write([(byte)ascii]);

    public void Write(string text) => Write(System.Text.Encoding.UTF8.GetBytes(text));

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > _buffer.Length - _length)
        {
            Drain();
        }

        if (bytes.Length > _buffer.Length)
        {
            output.Write(bytes);
            return;
        }

        bytes.CopyTo(_buffer.AsSpan(_length));
        _length += bytes.Length;
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public void Write(Amount amount, char decimalMark)
    {
        if (amount.Digits is { } digits)
        {
            Write(digits);
            return;
        }

        Span<byte> text = stackalloc byte[LongestNumber];
        int length;
        if (amount.Whole is { } whole)
        {
            whole.TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        }
        else
        {
            amount.Real.TryFormat(text, out length, default, CultureInfo.InvariantCulture);
            text.Replace((byte)'.', (byte)decimalMark);
        }

        Write(text[..length]);
    }

    /// <summary>A number that is not negative, to four decimals and without trailing zeros. .NET's own format for that is ten times slower.</summary>
    public void WriteRounded(double number, char decimalMark)
    {
        const int Places = 10_000;
        if (!(number < long.MaxValue / Places))
        {
            Write(new Amount(number), decimalMark);
            return;
        }

        (long whole, long fraction) = Math.DivRem((long)(number * Places + 0.5), Places);
        Write(new Amount(whole, whole), decimalMark);
        if (fraction > 0)
        {
            Write(decimalMark);
        }

        for (int place = Places / 10; fraction > 0; place /= 10)
        {
            Write((char)('0' + fraction / place));
            fraction %= place;
        }
    }

    public void Flush()
    {
        Drain();
        output.Flush();
    }

    private void Drain()
    {
        output.Write(_buffer, 0, _length);
        _length = 0;
    }
}
