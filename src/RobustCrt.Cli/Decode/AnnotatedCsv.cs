using System.Globalization;
using System.Text;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>Writes a log again with three more columns, in its own separator, decimal mark and line ending.</summary>
internal sealed class AnnotatedCsv(CsvLog log, Stream output, Encoding encoding)
{
    private static readonly string[] Added = ["value", "status", "residual"];

    private readonly StringBuilder _pending = new();
    private readonly string _newLine = log.NewLine;

    public void Write(LogRow row, DecodedRow? result)
    {
        IEnumerable<string> cells = row.Cells;
        if (row.Kind != RowKind.Other)
        {
            // The new columns stay in line even where a row is short or long.
            string[] added =
                result is null ? Header()
                : result.Status == ReconstructionStatus.InvalidInput ? ["", result.Status.ToString(), ""]
                : [Local(result.Value), result.Status.ToString(), Local(result.Residual.ToString("0.####", CultureInfo.InvariantCulture))];
            cells = [.. cells.Concat(Enumerable.Repeat("", log.Width)).Take(log.Width), .. added, .. cells.Skip(log.Width)];
        }

        if (_pending.AppendJoin(log.Separator, cells).Append(_newLine).Length > 1 << 15)
        {
            Flush();
        }
    }

    public void Flush()
    {
        output.Write(encoding.GetBytes(_pending.ToString()));
        _pending.Clear();
    }

    /// <summary>The log may have such columns already, as one that was decoded before does.</summary>
    private string[] Header() =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(copy => Added.Select(name => copy == 1 ? name : FormattableString.Invariant($"{name}_{copy}")).ToArray())
            .First(names => names.All(name => log.Find(name) < 0));

    private string Local(string number) =>
        number.Replace('.', log.DecimalMark) is var text && text.Contains(log.Separator, StringComparison.Ordinal) ? $"\"{text}\"" : text;
}
