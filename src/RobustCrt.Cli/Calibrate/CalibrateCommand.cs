using System.CommandLine;
using RobustCrt.Declarations;
using RobustCrt.Logs;
using RobustCrt.Plans;

namespace RobustCrt.Cli;

/// <summary>Fits a unit's corrections to its own log.</summary>
internal sealed class CalibrateCommand : ToolCommand
{
    private readonly DeclarationOptions _declaration = new();
    private readonly LogArguments _log = new();
    private readonly ReportOption _report = new();
    private readonly Option<string> _output = new("--output", "-o") { Description = "The calibration file to write.", HelpName = "file" };
    private readonly Option<string> _reference = new("--reference")
    {
        Description = "The column with true values. Two, far apart, fix the zero and the direction.",
        HelpName = "name",
    };

    public CalibrateCommand()
        : base(
            "calibrate",
            "Find each reading's direction, offset, ripple and noise from a log that covers the range.",
            "calibrate log.csv --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --reference known --output unit.json"
        )
    {
        Arguments.Add(_log.File);
        AddOptions([.. _declaration.All, .. _log.All, _reference, _output, _report, Json]);
    }

    public override void Run(ParseResult call, Terminal terminal)
    {
        Plan plan = Planner.Plan(_declaration.Read(call), terminal.Interrupt);
        SameFile.Refuse(call.GetValue(_output), _log.PathOf(call), call.GetValue(_report));
        SameFile.Refuse(call.GetValue(_report), _log.PathOf(call));
        Warn(plan, terminal);
        var skipped = new Skipped();
        LogSample sample = ReadSample(call, plan, skipped, terminal);
        using OutputFile? report = _report.Open(call);
        using OutputFile? file = call.GetValue(_output) is { } path ? new OutputFile(path) : null;

        Calibration calibration;
        try
        {
            calibration = sample.Fit(plan);
        }
        catch (CalibrationException error)
        {
            IEnumerable<string> faults = ReadingFaults.Of(plan, sample, isHealthy: false);
            throw new InvalidDataException(string.Join(' ', [error.Message, .. faults]), error);
        }

        string[] notes = [.. skipped.Sentences, .. Notes(calibration)];
        if (file is not null)
        {
            CalibrationFile.Write(file, calibration);
        }

        if (report is not null)
        {
            Report.Write(report, plan, sample, calibration, notes);
        }

        var before = new Survey(plan, sample.Rows, calibration: null);
        var after = new Survey(plan, sample.Rows, calibration);
        string attribute = AttributeText.Of(WithNoise(plan.Declaration, calibration));
        if (call.GetValue(Json))
        {
            terminal.Json(
                new
                {
                    Before = before.ToJson(),
                    After = after.ToJson(),
                    Attribute = attribute,
                    Notes = notes,
                    Calibration = calibration,
                }
            );
            return;
        }

        Screen screen = terminal.Results;
        screen.Table(["", "Decoded rows", "Median misfit / bound"], [Cells("Before", before, plan), Cells("After", after, plan)]);
        screen.Table(
            ["Column", "Direction", "Offset", "Ripple", "Noise left"],
            calibration.Readings.Select((each, i) => Cells(sample.Names[i], each, calibration))
        );
        Array.ForEach(notes, screen.Say);
        screen.Say("Pass the corrected readings to:");
        screen.Code(attribute);
        screen.Say(file is null ? "Add --output to keep the corrections." : $"Wrote {call.GetValue(_output)}, for decode --calibration.");
    }

    private static object[] Cells(string when, Survey survey, Plan plan) =>
        [when, survey.Shares.Describe(plan), $"{survey.MedianResidual:0.0%}"];

    private static object[] Cells(string name, ReadingCalibration reading, Calibration calibration)
    {
        double ripple = Math.Sqrt(reading.Cosines.Concat(reading.Sines).Sum(term => term * term) / 2);
        return
        [
            name,
            reading.Direction > 0 ? "as declared" : "reversed",
            $"{reading.Offset * reading.FullScale:G5}",
            $"{ripple * Math.Abs(reading.FullScale):G3} RMS",
            $"{calibration.Sigma * reading.Noise:G3} RMS",
        ];
    }

    private static IEnumerable<string> Notes(Calibration calibration)
    {
        if (!calibration.IsZeroKnown)
        {
            yield return "The zero and the direction are arbitrary. To fix them, give --reference a column with two true values.";
        }
        else if (!calibration.IsDirectionKnown)
        {
            yield return "The direction is arbitrary. To fix it, add a second true value, away from the first.";
        }
    }

    /// <summary>Two digits are all that an estimate of noise has.</summary>
    private static Declaration WithNoise(Declaration declaration, Calibration calibration)
    {
        static double Rounded(double number) => double.Parse($"{number:G2}", null);

        double[] noise = [.. calibration.Readings.Select(reading => Rounded(reading.Noise))];
        return declaration with { Sigma = Rounded(calibration.Sigma), Noise = noise.All(size => size == 1) ? null : new(noise) };
    }

    private LogSample ReadSample(ParseResult call, Plan plan, Skipped skipped, Terminal terminal)
    {
        LogOptions options = _log.Read(call, plan.Scheme.Count);
        using Stream input = _log.Open(call, terminal);
        var log = new CsvLog(input, options, terminal.Interrupt);
        string? name = call.GetValue(_reference);
        int? reference = name is null ? null : log.Resolve(name);
        var sample = new LogSample(log.ReadingNames);
        RowDecoder decoder = RowDecoder.For(plan);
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
