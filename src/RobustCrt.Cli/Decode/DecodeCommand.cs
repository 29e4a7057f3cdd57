using System.CommandLine;
using System.Text;
using System.Text.Json;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Decodes each row of a CSV log.</summary>
internal sealed class DecodeCommand : ToolCommand
{
    private readonly DeclarationOptions _declaration = new();
    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "The log. Standard input if it is - or left out.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string[]> _columns = new("--columns")
    {
        Description = "The columns with the readings, by name or by position from 1.",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write, in place of standard output. It may be the log itself.",
        HelpName = "file",
    };
    private readonly Option<string> _separator = new("--separator")
    {
        Description = "The character between cells, or 'tab'. Detected by default.",
        HelpName = "char",
    };
    private readonly Option<string> _decimal = new("--decimal")
    {
        Description = "The decimal mark. Detected by default.",
        HelpName = "point|comma",
    };
    private readonly NumberOption _headerLine = new("--header-line", "The line with the column names, or 0 for none. Detected by default.");
    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "Such as utf-16 or windows-1251. Detected by default.",
        HelpName = "name",
    };

    public DecodeCommand()
        : base(
            "decode",
            "Add value, status and residual to each row of a CSV log, and sum up how the readings fit.",
            "decode log.csv --moduli 180 220 486 513",
            "decode log.csv --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --columns left right --output decoded.csv"
        )
    {
        Arguments.Add(_file);
        AddOptions([.. _declaration.All, _columns, _output, _separator, _decimal, _headerLine, _encoding]);
    }

    /// <summary>A file named after a list of numbers or columns would be taken for one of them.</summary>
    public static string[] WithFileFirst(string[] args) =>
        args is ["decode", ['-', '-', ..], .., var before, var last]
        && !before.StartsWith("--", StringComparison.Ordinal)
        && before != "-o"
        && (last == "-" || (File.Exists(last) && NumberOption.TryParse(last) is null))
            ? ["decode", last, .. args[1..^1]]
            : args;

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);
        LogOptions options = ReadOptions(call, plan.Scheme.Count);
        bool json = call.GetValue(Json);
        using Stream input = Open(call.GetValue(_file), terminal);
        var log = new CsvLog(input, options);
        using Replacement? file = call.GetValue(_output) is { } path and not "-" ? new Replacement(path) : null;
        var summary = new Summary(plan, [.. log.Columns.Select(log.NameOf)]);
        IEnumerable<(LogRow Row, DecodedRow? Result)> rows = Decode(log, plan, summary, terminal.Interrupt);
        if (json && file is null)
        {
            WriteJson(rows, summary, terminal.Output);
            return;
        }

        // A file keeps the log's encoding. Standard output is never UTF-16, which pipes and terminals do not expect.
        file?.Stream.Write(log.ByteOrderMark);
        var csv = new AnnotatedCsv(
            log,
            file?.Stream ?? terminal.Output,
            file is not null || log.Encoding.IsSingleByte ? log.Encoding : Encoding.UTF8
        );
        foreach ((LogRow row, DecodedRow? result) in rows)
        {
            csv.Write(row, result);
        }

        csv.Flush();
        input.Dispose();
        file?.Commit();
        if (json)
        {
            terminal.Json(new { Summary = summary.ToJson() });
        }
        else
        {
            summary.Show(file is null ? terminal.Messages : terminal.Results);
        }
    }

    private static Stream Open(string? path, Terminal terminal) =>
        path switch
        {
            null or "-" => terminal.Input ?? throw new ArgumentException("Name a CSV file, or pipe one in."),
            ['-', '-', ..] when !File.Exists(path) => throw new ArgumentException($"'{path}' is not an option here. See --help."),
            _ when Directory.Exists(path) => throw new IOException($"'{path}' is a folder, not a CSV file."),
            _ => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
        };

    private static IEnumerable<(LogRow Row, DecodedRow? Result)> Decode(
        CsvLog log,
        Plan plan,
        Summary summary,
        CancellationToken cancellation
    )
    {
        Func<string?[], DecodedRow> decode = RowDecoder.For(plan);
        return log.Rows()
            .Select(row =>
            {
                cancellation.ThrowIfCancellationRequested();
                DecodedRow? result = row.Kind == RowKind.Data ? decode([.. log.Columns.Select(column => log.Numeral(row, column))]) : null;
                if (result is not null)
                {
                    summary.Add(row.Line, result);
                }

                return (row, result);
            });
    }

    private static void WriteJson(IEnumerable<(LogRow Row, DecodedRow? Result)> rows, Summary summary, Stream output)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Encoder = Terminal.JsonOptions.Encoder });
        json.WriteStartObject();
        json.WriteStartArray("rows");
        foreach (DecodedRow result in rows.Select(row => row.Result).OfType<DecodedRow>())
        {
            bool valid = result.Status != ReconstructionStatus.InvalidInput;
            json.WriteStartObject();
            json.WritePropertyName("value");
            json.WriteRawValue(valid ? result.Value : "null");
            json.WriteString("status", result.Status.ToString());
            json.WritePropertyName("residual");
            json.WriteRawValue(valid ? JsonSerializer.Serialize(result.Residual) : "null");
            json.WriteEndObject();
            if (json.BytesPending > 1 << 15)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.WritePropertyName("summary");
        JsonSerializer.Serialize(json, summary.ToJson(), Terminal.JsonOptions);
        json.WriteEndObject();
        json.Flush();
        output.Write("\n"u8);
    }

    private static Encoding EncodingNamed(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"--encoding takes a name such as utf-8, utf-16 or windows-1252; '{name}' is not known.", error);
        }
    }

    private LogOptions ReadOptions(ParseResult call, int count)
    {
        string[]? columns = call.GetValue(_columns) switch
        {
            [] => null,
            [var list] => list.Split(','),
            var each => each,
        };
        return new LogOptions(count)
        {
            Columns =
                columns is null || columns.Length == count
                    ? columns
                    : throw new ArgumentException(
                        FormattableString.Invariant($"--columns needs one column for each of the {count} readings; found {columns.Length}.")
                    ),
            Separator = call.GetValue(_separator) switch
            {
                null => null,
                "tab" or "\\t" or "\t" => '\t',
                [>= ' ' and <= '~' and not ('"' or '#' or '.' or '-' or '+') and var letter] when !char.IsLetterOrDigit(letter) => letter,
                var other => throw new ArgumentException($"--separator is one character such as , or ; or the word tab; '{other}' is not."),
            },
            DecimalMark = call.GetValue(_decimal) switch
            {
                null => null,
                "point" or "." => '.',
                "comma" or "," => ',',
                var other => throw new ArgumentException($"--decimal is point or comma; '{other}' is neither."),
            },
            HeaderLine = call.GetResult(_headerLine) is null ? null : _headerLine.Count(call, 0, 0, 100_000),
            Encoding = call.GetValue(_encoding) is { } name ? EncodingNamed(name) : null,
        };
    }
}
