using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Decodes each row of a CSV log.</summary>
internal sealed class DecodeCommand : ToolCommand
{
    private readonly DeviceOptions _device = new();
    private readonly LogArguments _log = new();
    private readonly ChoiceOptions _choice = new();
    private readonly Option<string> _reference = new("--reference")
    {
        Description = "The column with true values to compare with.",
        HelpName = "name",
    };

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
        AddOptions([.. _device.All, .. _log.All, .. _choice.All, _reference, _report, _output, Json]);
    }

    public override void Run(ParseResult call, Terminal terminal)
    {
        Device device = _device.Read(call, terminal, _choice.NeedsSigma(call));
        Plan plan = device.Plan;
        AidSettings settings = _choice.Read(call, plan);
        LogOptions options = _log.Read(call, plan.Scheme.Count);
        SameFile.Refuse(call.GetValue(_report), _log.PathOf(call), call.GetValue(_output), call.GetValue(_device.File));
        SameFile.Refuse(call.GetValue(_output), call.GetValue(_device.File));

        // A pixel with no reading is masked, and the one before it is another pixel.
        options = options with { Holds = options.Holds && settings.Frame is null, TakesSingleReadings = settings.Step is not null };
        using Stream input = _log.Open(call, terminal);
        using Rereadable? frames = settings.Frame is null ? null : new(input);
        CsvLog Open() => new(frames?.Open() ?? input, options, terminal.Interrupt);

        Finding[] warnings = Warn(device, terminal);
        CsvLog log = Open();
        int? reference = call.GetValue(_reference) is { } name ? log.Resolve(name) : null;
        Comparison? comparison = reference is { } column ? new(plan.Scheme, column) : null;
        IChooser? chooser = settings switch
        {
            { Frame: { } names } => new FrameChooser(device, settings, names, Open) { Paints = call.GetValue(_report) is not null },
            { Step: { } step } => new TrackChooser(settings, step, log),
            _ => plan.Declaration.Sigma is null ? null : new CandidateChooser(settings, log),
        };

        RowDecoder decoder = RowDecoder.For(device);
        var summary = new Summary(device, new LogSample(options.Name, log.ReadingNames), warnings, comparison);
        var check = new LogCheck(decoder.Decoder, log, reference, settings.Series is { } series ? log.Resolve(series) : null);
        summary.Skipped.Watch(log, _reference.Name, call.GetValue(_reference), mayBeEmpty: true);
        summary.Skipped.Watch(log, "--guess", settings.Guess);
        Column[] columns = [.. Column.Usual, .. plan.Parts.Count > 0 ? [Column.Ignored] : Array.Empty<Column>(), .. chooser?.Columns ?? []];
        using OutputFile? report = _report.Open(call);
        using CsvFile? file = call.GetValue(_output) is { } path and not "-" ? new CsvFile(path, log) : null;
        using JsonRows? json = call.GetValue(Json) && file is null ? new JsonRows(terminal.Output, columns) : null;
        Copy(log, decoder, chooser, summary, check, json ?? (IRowWriter)new CsvRows(file?.Stream ?? terminal.Output, columns));

        file?.Commit();
        (summary.Cures, summary.JumpShare) = (check.Finish(), check.JumpShare);
        summary.Warnings.AddRange(chooser?.Findings ?? []);
        if (report is not null)
        {
            Report.Write(report, device, summary.Sample, summary.Findings, (chooser as FrameChooser)?.First?.ForReport() ?? []);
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

    private static void Copy(CsvLog log, RowDecoder decoder, IChooser? chooser, Summary summary, LogCheck check, IRowWriter output)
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
                check.Add(decoder.Row);
            }

            output.Write(log, decoder.Row);
        }

        output.Flush();
    }
}
