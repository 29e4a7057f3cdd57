using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Decodes each row of a CSV log.</summary>
internal sealed class DecodeCommand : ToolCommand
{
    /// <summary>Frames are read twice, so their log is kept in memory.</summary>
    private const int LongestFrameLog = 1 << 30;

    private readonly DeclarationOptions _declaration = new();
    private readonly LogArguments _log = new();
    private readonly ChoiceOptions _choice = new();
    private readonly Option<string> _reference = new("--reference")
    {
        Description = "The column with true values to compare with.",
        HelpName = "name",
    };
    private readonly CalibrationOption _calibration = new();
    private readonly ReportOption _report = new();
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
            "decode log.csv --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --columns left right --output decoded.csv",
            "decode scan.csv --frequencies 70 64 59 --sigma 0.01 --frame row col"
        )
    {
        Arguments.Add(_log.File);
        AddOptions([.. _declaration.All, .. _log.All, .. _choice.All, _reference, _calibration, _report, _output, Json]);
    }

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);
        LogOptions options = _log.Read(call, plan.Scheme.Count);
        Evidence evidence = _choice.Read(call, plan);
        Calibration? calibration = _calibration.Read(call, plan.Scheme);
        RowDecoder decoder = RowDecoder.For(plan, calibration);
        SameFile.Refuse(call.GetValue(_report), _log.PathOf(call), call.GetValue(_output), call.GetValue(_calibration));
        SameFile.Refuse(call.GetValue(_output), call.GetValue(_calibration));

        using Stream input = evidence.Frame is null ? _log.Open(call, terminal) : InMemory(_log.Open(call, terminal));
        Finding[] warnings = Warn(plan, terminal);
        var log = new CsvLog(input, options, terminal.Interrupt);
        Comparison? comparison = call.GetValue(_reference) is { } name ? new(plan.Scheme, log.Resolve(name)) : null;
        IChooser? chooser = Chooser(plan, evidence, log, decoder);
        if (evidence.Frame is not null)
        {
            input.Position = 0;
            log = new CsvLog(input, options, terminal.Interrupt);
        }

        var summary = new Summary(plan, log.ReadingNames, warnings, comparison, calibration);
        summary.Skipped.Watch(log, _reference.Name, call.GetValue(_reference), mayBeEmpty: true);
        summary.Skipped.Watch(log, "--guess", evidence.Guess);
        Column[] columns = [.. Column.Usual, .. plan.Parts.Count > 0 ? [Column.Ignored] : Array.Empty<Column>(), .. chooser?.Columns ?? []];
        using OutputFile? report = _report.Open(call);
        using CsvFile? file = call.GetValue(_output) is { } path and not "-" ? new CsvFile(path, log) : null;
        using JsonRows? json = call.GetValue(Json) && file is null ? new JsonRows(terminal.Output, columns) : null;
        Copy(log, decoder, chooser, summary, json ?? (IRowWriter)new CsvRows(file?.Stream ?? terminal.Output, columns));

        file?.Commit();
        if (report is not null)
        {
            Report.Write(report, plan, summary.Sample, calibration, summary.Findings);
        }

        if (json is not null)
        {
            json.Finish(summary.ToJson());
        }
        else if (call.GetValue(Json))
        {
            terminal.Json(new { Summary = summary.ToJson() });
        }
        else
        {
            summary.Show(file is null ? terminal.Messages : terminal.Results);
        }
    }

    private static IChooser? Chooser(Plan plan, Evidence evidence, CsvLog log, RowDecoder decoder) =>
        evidence switch
        {
            { Frame: { } names } => new FrameChooser(plan, evidence, names, log, decoder),
            { Step: { } step } => new TrackChooser(plan, evidence, step, log),
            _ => plan.Declaration.Sigma is null ? null : new CandidateChooser(plan, evidence, log),
        };

    private static MemoryStream InMemory(Stream input)
    {
        using (input)
        {
            var memory = new MemoryStream();
            byte[] block = new byte[ushort.MaxValue];
            while (input.Read(block) is var count and > 0)
            {
                if (memory.Length + count > LongestFrameLog)
                {
                    throw new InvalidDataException("--frame takes a log of up to 1 GiB. Decode each frame by itself.");
                }

                memory.Write(block, 0, count);
            }

            memory.Position = 0;
            return memory;
        }
    }

    private static void Copy(CsvLog log, RowDecoder decoder, IChooser? chooser, Summary summary, IRowWriter output)
    {
        log.BeforeWaiting = output.Flush;
        while (log.Read())
        {
            summary.Skipped.Add(log);
            if (log.Kind == RowKind.Data)
            {
                decoder.Decode(log.Readings);
                chooser?.Choose(log, decoder);
                summary.Add(log, decoder.Row);
            }

            output.Write(log, decoder.Row);
        }

        output.Flush();
    }
}
