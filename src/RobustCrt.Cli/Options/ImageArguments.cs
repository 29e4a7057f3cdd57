using System.CommandLine;
using System.Numerics;
using System.Text.RegularExpressions;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Cli;

/// <summary>The options that say how images hold their readings.</summary>
internal sealed partial class ImageArguments
{
    /// <summary>Scanners take up to a few dozen.</summary>
    private const int MostSteps = 1000;

    private readonly NumberOption _steps = new(
        "--steps",
        "The number of phase-shifted images of each reading, which is 3 or more. Give one count for all readings, or one for each. A count of 1 means that the image is the reading itself.",
        many: true
    );
    private readonly NumberOption _minAmplitude = new("--min-amplitude", "Mask the pixels at which any reading's amplitude is below this.");
    private readonly NumberOption _minContrast = new(
        "--min-contrast",
        "Mask the pixels at which any amplitude over the mean brightness is below this."
    );
    private readonly Option<bool> _keepOrder = new("--keep-order") { Description = "Take the files as given, even 10.png before 2.png." };

    private readonly Option<string> _positions = new("--images")
    {
        Description = "Which of the images to take, and in what order. Give positions and ranges counted from 0, such as 1-11,0.",
        HelpName = "list",
    };

    public IEnumerable<Option> All => [_steps, _positions, _minAmplitude, _minContrast, _keepOrder];

    public bool AreGiven(ParseResult call) => All.Any(option => call.GetResult(option) is { Implicit: false });

    /// <summary>Phases are in turns, unless the declaration gives its own full scales.</summary>
    public Declaration Amend(ParseResult call, Declaration declaration)
    {
        int[] steps = Steps(call, declaration.Readings.Count);
        bool hasScales = declaration.FullScale is not null || declaration.Readings.Any(reading => reading.FullScale is not null);
        if (hasScales || declaration.Kind == DeclarationKind.Moduli || steps.All(count => count == 1))
        {
            return declaration;
        }

        return steps.All(count => count > 1) || declaration.Kind == DeclarationKind.Frequencies
            ? declaration with
            {
                FullScale = 1,
            }
            : declaration with
            {
                Readings = new(declaration.Readings.Select((reading, i) => reading with { FullScale = steps[i] > 1 ? 1.0 : reading.Size })),
            };
    }

    /// <summary>A decoder with the masks that were asked for, and with a stack's images.</summary>
    public FringeDecoder Decoder(ParseResult call, ImageStack stack, Device device, bool isForFit = false)
    {
        var fringes = new FringeDecoder(RowDecoder.For(device).Decoder, stack.Width, stack.Length / stack.Width, stack.Steps)
        {
            MinAmplitude = _minAmplitude.NotNegative(call),
            MinContrast = _minContrast.NotNegative(call, most: 1),
            Threads = Environment.ProcessorCount,
        };
        stack.CopyTo(fringes, hidesSaturated: isForFit);
        return fringes;
    }

    public ImageStack Read(ParseResult call, string[] files, int readings, Terminal terminal)
    {
        int[] steps = Steps(call, readings);
        if (Array.Find([_minAmplitude, _minContrast], mask => mask.NotNegative(call) > 0) is { } given && steps.All(count => count == 1))
        {
            throw new ArgumentException($"{given.Name} needs --steps.");
        }

        if (files.FirstOrDefault(file => file.StartsWith("--", StringComparison.Ordinal) && !File.Exists(file)) is { } stranger)
        {
            throw new ArgumentException($"'{stranger}' is not an option here. See --help.");
        }

        int needed = steps.Sum();
        void RequireCount(int found, bool isEnough)
        {
            string need =
                needed > readings
                    ? $"{readings} readings of {Names.List(steps.Distinct().Count() > 1 ? steps : steps[..1])} steps need {needed} images"
                    : $"{readings} readings need one image each, or --steps";
            if (!isEnough)
            {
                throw new ArgumentException($"{need}; found {found}.");
            }
        }

        int[]? chosen = call.GetValue(_positions) is { } list ? ImageList.Parse(list) : null;
        RequireCount(files.Length, files.Length > 0 && (chosen is not null || files.Length <= needed));
        RequireCount(chosen?.Length ?? needed, (chosen?.Length ?? needed) == needed);
        if (!call.GetValue(_keepOrder))
        {
            RequireOrder(files);
        }

        // Where there is a file for each image, only its first image is taken.
        int reached = chosen?.Max() + 1 ?? needed;
        int wanted = files.Length >= reached ? 1 : reached;
        Task<ImageFile>[] reads = [.. files.Select(file => Task.Run(() => ImageFile.Open(file, wanted), terminal.Interrupt))];
        ImageFile[] opened = [.. reads.Select(read => read.GetAwaiter().GetResult())];
        foreach (
            IGrouping<string, string> note in opened
                .SelectMany(file => file.Notes, (file, text) => (file.Path, text))
                .GroupBy(each => each.text, each => each.Path)
        )
        {
            string others = note.Count() > 1 ? $" The same goes for {note.Count() - 1} more of the files." : "";
            terminal.Messages.Say($"note: '{note.First()}' {note.Key}.{others}");
        }

        int count = wanted == 1 ? files.Length : opened.Sum(file => file.Count);
        RequireCount(count, chosen is not null || count == needed);
        return count >= reached
            ? new ImageStack(opened, steps, chosen ?? [.. Enumerable.Range(0, needed)])
            : throw new ArgumentException($"--images asks for image {reached - 1}, but the files hold only images 0 to {count - 1}.");
    }

    private int[] Steps(ParseResult call, int readings)
    {
        long[] counts = [.. _steps.All(call, whole: true)?.Select(count => count.Whole.GetValueOrDefault()) ?? [1]];
        if (counts.Any(count => count is not (1 or (>= 3 and <= MostSteps))))
        {
            throw new ArgumentException($"--steps must be 1, or from 3 to {MostSteps}; found {string.Join(' ', counts)}.");
        }

        return counts.Length == 1 || counts.Length == readings
            ? [.. Enumerable.Range(0, readings).Select(i => (int)counts[i % counts.Length])]
            : throw new ArgumentException($"--steps takes one count, or one for each of the {readings} readings; found {counts.Length}.");
    }

    /// <summary>Names whose numbers only fall, such as those of frequencies, are in an order that someone chose.</summary>
    private static void RequireOrder(string[] files)
    {
        static (string First, string Second)? FirstDifference(string first, string second) =>
            Digits().Replace(first, "0") == Digits().Replace(second, "0")
                ? Digits()
                    .Matches(first)
                    .Zip(Digits().Matches(second), (a, b) => ((string, string)?)(a.Value, b.Value))
                    .FirstOrDefault(pair => pair?.Item1 != pair?.Item2)
                : null;

        (string First, string Second)?[] pairs = [.. files.Zip(files[1..], FirstDifference)];
        bool Falls((string First, string Second)? pair) =>
            pair is { } numbers && BigInteger.Parse(numbers.First, null) > BigInteger.Parse(numbers.Second, null);
        bool IsMissorted((string First, string Second)? pair) =>
            pair is { } numbers
            && Falls(pair)
            && numbers.First.Length > numbers.Second.Length
            && string.CompareOrdinal(numbers.First, 0, numbers.Second, 0, numbers.Second.Length) <= 0;

        if (!pairs.All(Falls) && Array.FindIndex(pairs, IsMissorted) is >= 0 and var at)
        {
            throw new ArgumentException(
                $"'{files[at]}' comes before '{files[at + 1]}', as a shell sorts them. List the files in order, or add --keep-order."
            );
        }
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
