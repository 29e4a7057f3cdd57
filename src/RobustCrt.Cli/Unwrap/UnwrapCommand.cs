using System.CommandLine;
using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>Decodes a frame from images.</summary>
internal sealed class UnwrapCommand : ToolCommand
{
    private readonly DeviceOptions _device = new();
    private readonly ImageArguments _images = new();
    private readonly ReportOption _report = new();
    private readonly Option<bool> _alone = new("--alone") { Description = "Decode each pixel without its neighbours." };
    private readonly NumberOption _minSupport = new(
        "--min-support",
        "Mask the pixels with which less than this share of their neighbours agree, as at an edge."
    );
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write: .npy, a float .tif, or a coloured .png with a scale.",
        HelpName = "file",
    };
    private readonly Argument<string[]> _files = new("IMAGES")
    {
        Description =
            "PNG, BMP, JPEG, PGM, TIFF or .npy files, with one image for each reading, or all the steps of the first reading and then those of the next. A TIFF or .npy file may hold several images.",
    };

    public UnwrapCommand()
        : base(
            "unwrap",
            "Decode a scan from a camera's phase-shifted images, or from images of the phases.",
            "unwrap pat0[0-5].png --steps 3 --periods 200/3 100 --offsets -1/3 -1/3 --min-amplitude 5 -o columns.npy --report scan.html",
            "unwrap fine.npy middle.npy coarse.npy --frequencies 70 64 59 --span 1920 --full-scale 2pi -o columns.tif"
        )
    {
        Arguments.Add(_files);
        AddOptions([.. _device.All, .. _images.All, _minSupport, _alone, _output, _report, Json]);
    }

    public override void Run(ParseResult call, Terminal terminal)
    {
        string[] files = call.GetValue(_files) ?? [];
        string? path = call.GetValue(_output);
        Action<Stream, Unwrapped>? write = path is null ? null : WriterFor(path);
        Device device = _device.Read(call, terminal, amend: declaration => _images.Amend(call, declaration));
        SameFile.Refuse(path, [.. files, call.GetValue(_report), call.GetValue(_device.File)]);
        SameFile.Refuse(call.GetValue(_report), [.. files, call.GetValue(_device.File)]);
        ImageStack stack = _images.Read(call, files, device.Plan.Scheme.Count, terminal);
        Finding[] warnings = Warn(device, terminal);
        using OutputFile? report = _report.Open(call);
        using OutputFile? file = path is null ? null : new OutputFile(path);

        FringeDecoder fringes = _images.Decoder(call, stack, device);
        fringes.UseNeighbours = !call.GetValue(_alone);
        fringes.MinSupport = _minSupport.NotNegative(call, most: 1);
        var frame = new Unwrapped(stack, fringes, device);
        Summary summary = frame.Summarize(warnings);
        summary.Warnings.AddRange([.. stack.Warnings, .. Doubts(frame.Report, summary)]);
        summary.Cures = new Cures(fringes.CheckSetup(), stack.Options);
        if (file is not null)
        {
            write?.Invoke(file.Stream, frame);
            file.Commit();
        }

        if (report is not null)
        {
            Report.Write(report, device, summary.Sample, summary.Findings, frame.Painter.ForReport());
        }

        if (call.GetValue(Json))
        {
            terminal.Json(
                new
                {
                    Summary = summary.ToJson(),
                    frame.Report.Sigma,
                    frame.Report.NoiseFollowsAmplitude,
                    frame.Report.Moved,
                }
            );
            return;
        }

        string source = device.Plan.Declaration.Sigma is null ? "Going by the misfits, Sigma is taken as" : "Sigma is";
        string amplitude = frame.Report.NoiseFollowsAmplitude ? " at the usual amplitude, and more at dim pixels" : "";
        terminal.Results.Say($"{source} {frame.Report.Sigma:G2}{amplitude}. The neighbours moved {frame.Report.Moved} pixels.");
        summary.Show(terminal.Results);
        terminal.Results.Say(path is null ? "Add --output to keep the values." : $"Wrote {path}.");
    }

    private static IEnumerable<string> Doubts(FringeReport report, Summary summary) =>
        new[]
        {
            report.SuggestedMinAmplitude > 0
                ? $"A part of the frame is unlit, and its values are noise. Mask it with --min-amplitude {report.SuggestedMinAmplitude:G2}. The misfits and the other warnings are those of the lit pixels."
                : null,
            summary.Sample.Rows.Count == 0 ? "Every pixel is masked or saturated. Check the images and --min-amplitude." : null,
        }.OfType<string>();

    private static Action<Stream, Unwrapped> WriterFor(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".NPY" => (file, frame) => WriteNumbers(file, frame.Values, NpyFile.Write, NpyFile.Write),
            ".TIF" or ".TIFF" => (file, frame) => WriteNumbers(file, frame.Values, TiffWriter.Write, TiffWriter.Write),
            ".PNG" => (file, frame) => file.Write(frame.Painter.Values()),
            _ => throw new ArgumentException($"--output ends in .npy, .tif or .png; '{path}' does not."),
        };

    /// <summary>Writes doubles where the values were found as doubles.</summary>
    private static void WriteNumbers(
        Stream file,
        Raster values,
        Action<Stream, float[], int> writeSingles,
        Action<Stream, double[], int> writeDoubles
    )
    {
        if (values.Samples is float[] singles)
        {
            writeSingles(file, singles, values.Width);
        }
        else
        {
            writeDoubles(file, values.As<double>(), values.Width);
        }
    }
}
