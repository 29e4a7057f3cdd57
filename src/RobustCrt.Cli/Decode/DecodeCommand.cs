using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Decodes each row of a CSV log.</summary>
internal sealed class DecodeCommand : ToolCommand
{
    private readonly DeclarationOptions _declaration = new();
    private readonly LogArguments _log = new();
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write, in place of standard output. It may be the log itself.",
        HelpName = "file",
    };

    public DecodeCommand()
        : base(
            "decode",
            "Add value, status and residual to each row of a CSV log, and sum up how the readings fit.",
            "decode log.csv --moduli 180 220 486 513",
            "decode log.csv --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --columns left right --output decoded.csv"
        )
    {
        Arguments.Add(_log.File);
        AddOptions([.. _declaration.All, .. _log.All, _output, Json]);
    }

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);
        LogOptions options = _log.Read(call, plan.Scheme.Count);
        RowDecoder decoder = RowDecoder.For(plan);
        using Stream input = _log.Open(call, terminal);
        Finding[] warnings = Warn(plan, terminal);
        var log = new CsvLog(input, options, terminal.Interrupt);
        var summary = new Summary(plan, log.ReadingNames, warnings);
        using CsvFile? file = call.GetValue(_output) is { } path and not "-" ? new CsvFile(path, log) : null;
        if (call.GetValue(Json) && file is null)
        {
            using var rows = new JsonRows(terminal.Output, Column.Usual);
            Copy(log, decoder, summary, rows);
            rows.Finish(summary.ToJson());
            return;
        }

        Copy(log, decoder, summary, new CsvRows(file?.Stream ?? terminal.Output, Column.Usual));

        // Windows does not replace a file that is open.
        input.Dispose();
        file?.Commit();
        if (call.GetValue(Json))
        {
            terminal.Json(new { Summary = summary.ToJson() });
        }
        else
        {
            summary.Show(file is null ? terminal.Messages : terminal.Results);
        }
    }

    private static void Copy(CsvLog log, RowDecoder decoder, Summary summary, IRowWriter output)
    {
        log.BeforeWaiting = output.Flush;
        while (log.Read())
        {
            if (log.Kind == RowKind.Data)
            {
                decoder.Decode(log.Readings);
                summary.Add(log, decoder.Row);
            }

            output.Write(log, decoder.Row);
        }

        output.Flush();
    }
}
