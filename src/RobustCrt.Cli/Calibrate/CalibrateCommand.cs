using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Fits a unit's corrections to its own log.</summary>
internal sealed class CalibrateCommand : ToolCommand
{
    /// <summary>What the advice calls the file if none was written.</summary>
    private const string UsualFile = "unit.json";

    private readonly DeclarationOptions _declaration = new();
    private readonly LogArguments _log = new();
    private readonly ImageArguments _images = new();
    private readonly Argument<string[]> _moreFiles = new("IMAGES") { Description = "In place of a log, the images that unwrap takes." };
    private readonly ReportOption _report = new();
    private readonly Option<string> _output = new("--output", "-o") { Description = "The calibration file to write.", HelpName = "file" };
    private readonly Option<string> _reference = new("--reference")
    {
        Description = "The column, or the image, with true values. Two values that are far apart fix the zero and the direction.",
        HelpName = "name",
    };

    private readonly Option<bool> _runout = new("--runout")
    {
        Description = "Also fit the error that repeats with each turn of a nonius disc.",
    };

    public CalibrateCommand()
        : base(
            "calibrate",
            "Find each reading's direction, offset, ripple and noise from a log of its raw readings.",
            "calibrate log.csv --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --reference known --output unit.json",
            "calibrate pat0[0-5].png --steps 3 --periods 200/3 100 --min-amplitude 5 --output scanner.json"
        )
    {
        Arguments.Add(_log.File);
        Arguments.Add(_moreFiles);
        AddOptions([.. _declaration.All, .. _log.All, .. _images.All, _reference, _runout, _output, _report, Json]);
    }

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_images.Amend(call, _declaration.Read(call)), terminal.Interrupt);
        string[] files = [_log.PathOf(call), .. call.GetValue(_moreFiles) ?? []];
        bool hasImages = files.Length > 1 || _images.AreGiven(call) || ImageFile.MayBeStack(files[0]);
        string?[] inputs = [.. files, hasImages ? call.GetValue(_reference) : null];
        SameFile.Refuse(call.GetValue(_output), [.. inputs, call.GetValue(_report)]);
        SameFile.Refuse(call.GetValue(_report), inputs);
        Warn(plan, terminal);
        var skipped = new Skipped();
        ImageStack? stack = hasImages ? _images.Read(call, files, plan.Scheme.Count, terminal) : null;
        FringeDecoder? fringes = stack is null ? null : _images.Decoder(call, stack, new Device(plan), isForFit: true);
        double[]? known = call.GetValue(_reference) is { } reference ? stack?.Companion(reference) : null;
        LogSample sample = stack is null
            ? ReadSample(call, plan, skipped, terminal)
            : new Unwrapped(stack, fringes!, new Device(plan)).Summarize([]).Sample;
        using OutputFile? report = _report.Open(call);
        using OutputFile? file = call.GetValue(_output) is { } path ? new OutputFile(path) : null;

        bool withRunout = call.GetValue(_runout);
        Calibration calibration = Explained(stack, () => fringes?.FitCalibration(known, withRunout) ?? sample.Fit(plan, withRunout));
        var device = new Device(plan, calibration);
        string[] notes =
        [
            .. skipped.Sentences,
            .. calibration.Notes,
            .. stack?.Warnings ?? [],
            .. new[] { device.Caveat }.OfType<string>(),
        ];
        if (file is not null)
        {
            calibration.Save(file.Stream);
            file.Commit();
        }

        if (report is not null)
        {
            Report.Write(
                report,
                device,
                sample,
                notes,
                stack is null ? [] : new Unwrapped(stack, _images.Decoder(call, stack, device), device).Painter.ForReport()
            );
        }

        var before = new Survey(new Device(plan), sample.Rows);
        var after = new Survey(device, sample.Rows);
        Declaration fitted = calibration.WithNoise(plan.Declaration);
        if (call.GetValue(Json))
        {
            terminal.Json(
                new
                {
                    Before = before.ToJson(),
                    After = after.ToJson(),
                    Attribute = AttributeText.Of(fitted, Path.GetFileName(call.GetValue(_output) ?? UsualFile)),
                    Options = OptionsText.Of(fitted),
                    Notes = notes,
                    Calibration = calibration,
                }
            );
            return;
        }

        Screen screen = terminal.Results;
        screen.Table(["", "Decoded rows", "Median misfit / bound"], [Cells("Before", before, plan), Cells("After", after, plan)]);
        string[][] table = CorrectionTable.Of(calibration, sample.Names);
        screen.Table(table[0], table[1..]);
        Array.ForEach(notes, screen.Say);
        ShowUse(screen, fitted, call.GetValue(_output));
    }

    /// <summary>Adds the options of any cures to a refusal.</summary>
    private static Calibration Explained(ImageStack? stack, Func<Calibration> fit)
    {
        try
        {
            return fit();
        }
        catch (CalibrationException error)
        {
            var cures = new Cures(error.Finding is { } finding ? [finding] : [], stack is null ? null : stack.Options);
            throw new InvalidDataException(string.Join(' ', [error.Message, .. cures.Sentences]), error);
        }
    }

    private static object[] Cells(string when, Survey survey, Plan plan) =>
        [when, survey.Shares.Describe(plan), $"{survey.MedianResidual:0.0%}"];

    private static void ShowUse(Screen screen, Declaration fitted, string? path)
    {
        string file = path ?? UsualFile;
        string name = Path.GetFileName(file);
        screen.Say(path is null ? $"Add --output {file} to keep the corrections, which the declaration does not hold." : $"Wrote {path}.");
        screen.Say("In C#, copy that file into your project's folder, and add this line to an ItemGroup of the project file:");
        screen.Code($"<AdditionalFiles Include=\"{ForProjectFile(name)}\" />");
        screen.Say("Every method of this type then takes raw readings:");
        screen.Code($"using RobustCrt;\n{AttributeText.OnType(fitted, name)}");
        screen.Say($"For this tool, --calibration {OptionsText.Quoted(file)} is enough. It stands for the corrections and for:");
        screen.Code(OptionsText.Of(fitted));
    }

    /// <summary>MSBuild's own escapes also hide the characters that XML would take for markup.</summary>
    private static string ForProjectFile(string name) =>
        string.Concat(
            name.Select(letter => "%$@;*?'\"&<>".Contains(letter) || char.IsControl(letter) ? $"%{(int)letter:X2}" : $"{letter}")
        );

    private LogSample ReadSample(ParseResult call, Plan plan, Skipped skipped, Terminal terminal)
    {
        LogOptions options = _log.Read(call, plan.Scheme.Count);
        using Stream input = _log.Open(call, terminal);
        var log = new CsvLog(input, options, terminal.Interrupt);
        string? name = call.GetValue(_reference);
        int? reference = name is null ? null : log.Resolve(name);
        var sample = new LogSample(options.Name, log.ReadingNames, isForFit: true);
        RowDecoder decoder = RowDecoder.For(new Device(plan));
        skipped.Watch(log, _reference.Name, name, mayBeEmpty: true);
        while (log.Read())
        {
            skipped.Add(log);
            if (log.Kind == RowKind.Data)
            {
                decoder.Decode(log.Readings);
                sample.Add(decoder.Row, reference is { } column ? log.Number(column) : double.NaN);
            }
        }

        return name is null || sample.HasKnown
            ? sample
            : throw new InvalidDataException($"The column '{name}' has no number on a row with readings.");
    }
}
