using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Writes a log again with more columns, in its own separator, decimal mark and line endings.</summary>
internal sealed class CsvRows(Stream output, Column[] columns) : IRowWriter
{
    private readonly ByteWriter _writer = new(output);

    // What a last row that has no line ending gets.
    private byte[] _ending = "\n"u8.ToArray();

    public void Write(CsvLog log, DecodedRow result)
    {
        // The new columns stay in line even where a row is short or long.
        _writer.Write(log.Bytes[..log.EndOfColumns]);
        if (log.Kind == RowKind.Header)
        {
            _writer.Write(string.Concat(Header(log).Select(name => log.Separator + name)));
        }
        else if (log.Kind == RowKind.Data)
        {
            WriteResult(log, result);
        }

        _writer.Write(log.Bytes[log.EndOfColumns..]);
        if (!log.Ending.IsEmpty && !log.Ending.SequenceEqual(_ending))
        {
            _ending = log.Ending.ToArray();
        }

        _writer.Write(_ending);
    }

    public void Flush() => _writer.Flush();

    /// <summary>The log may have such columns already, as one that was decoded before does.</summary>
    private string[] Header(CsvLog log)
    {
        string[] names = [.. columns.Select(column => column.Name)];
        for (int copy = 2; names.Any(name => log.Find(name) >= 0); copy++)
        {
            names = [.. columns.Select(column => $"{column.Name}_{copy}")];
        }

        return names;
    }

    private void WriteResult(CsvLog log, DecodedRow result)
    {
        for (int missing = 0; missing < log.MissingCells; missing++)
        {
            _writer.Write(log.Separator);
            WriteNothing(log);
        }

        foreach (Column column in columns)
        {
            _writer.Write(log.Separator);
            if (column.Number is { } number)
            {
                WriteNumber(log, number(result), column.IsRounded);
            }
            else
            {
                _writer.Write(column.Word?.Invoke(result));
            }
        }
    }

    private void WriteNumber(CsvLog log, Amount amount, bool isRounded)
    {
        if (double.IsNaN(amount.Real))
        {
            WriteNothing(log);
            return;
        }

        ReadOnlySpan<byte> quote = log.DecimalMark == log.Separator && !double.IsInteger(amount.Real) ? "\""u8 : [];
        _writer.Write(quote);
        if (isRounded)
        {
            _writer.WriteRounded(amount.Real, log.DecimalMark);
        }
        else
        {
            _writer.Write(amount, log.DecimalMark);
        }

        _writer.Write(quote);
    }

    /// <summary>Between blanks an empty cell would vanish, so it gets the word that numpy reads as one.</summary>
    private void WriteNothing(CsvLog log) => _writer.Write(log.Separator == ' ' ? "nan"u8 : []);
}
