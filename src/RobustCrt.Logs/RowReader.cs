using nietras.SeparatedValues;
using static System.FormattableString;

namespace RobustCrt.Logs;

/// <summary>Splits text into rows of raw cells, with Sep, behind a guard against the two ways in which a log could swallow its own rows.</summary>
internal sealed class RowReader(TextReader text, char separator, bool isWhole = true) : TextReader
{
    /// <summary>Sep takes any quote as the start of a quoted run, so one inside a cell (5" disc) travels as this noncharacter.</summary>
    private const char HiddenQuote = '\uFFFF';

    private State _state;
    private char _previous;
    private int _length;
    private long _line = 1;
    private long _rowLine = 1;

    private enum State
    {
        CellStart,
        Plain,
        Quoted,
        AfterQuote,
    }

    public IEnumerable<(int Line, string[] Cells)> Rows()
    {
        using SepReader reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true }.From(this);

        for (int line = 1; reader.MoveNext(); )
        {
            string[] cells = Cells(reader);
            yield return (line, cells);
            line += 1 + cells.Sum(cell => cell.AsSpan().Count('\n') + cell.AsSpan().Count('\r') - cell.AsSpan().Count("\r\n"));
        }
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = text.ReadBlock(buffer);
        if (count == 0 && buffer.Length > 0 && _state == State.Quoted && isWhole)
        {
            throw new InvalidDataException(Invariant($"The quote that opens on line {_rowLine} is never closed."));
        }

        foreach (ref char letter in buffer[..count])
        {
            bool newLine = letter is '\r' or '\n';
            _line += letter == '\r' || (letter == '\n' && _previous != '\r') ? 1 : 0;
            _previous = letter;
            letter = letter == '"' && _state == State.Plain ? HiddenQuote : letter;
            _state =
                letter == '"' ? (_state == State.Quoted ? State.AfterQuote : State.Quoted)
                : _state == State.Quoted ? State.Quoted
                : newLine || letter == separator || (letter == ' ' && _state == State.CellStart) ? State.CellStart
                : State.Plain;
            if (newLine && _state != State.Quoted)
            {
                (_length, _rowLine) = (0, _line);
            }
            else if (++_length > CsvLog.LongestLine)
            {
                throw new InvalidDataException(
                    Invariant(
                        $"Line {_rowLine} is longer than {CsvLog.LongestLine:N0} characters{(_state == State.Quoted ? "; a quote on it may never be closed" : "")}."
                    )
                );
            }
        }

        return count;
    }

    private static string[] Cells(SepReader reader)
    {
        SepReader.Row row = reader.Current;
        string[] cells = new string[row.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = row[i].ToString().Replace(HiddenQuote, '"');
        }

        return cells;
    }
}
