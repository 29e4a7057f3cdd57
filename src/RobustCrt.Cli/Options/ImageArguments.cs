using System.CommandLine;
using System.Numerics;
using System.Text.RegularExpressions;
using RobustCrt.Declarations;

namespace RobustCrt.Cli;

/// <summary>The options that say how images hold their readings.</summary>
internal sealed partial class ImageArguments
{
    /// <summary>Scanners take up to a few dozen.</summary>
    private const int MostSteps = 1000;

    private readonly NumberOption _steps = new("--steps", "The phase-shifted images for each reading, from 3. Readings are then in turns.");
    private readonly NumberOption _minAmplitude = new("--min-amplitude", "Mask the pixels at which any reading's amplitude is below this.");
    private readonly Option<bool> _keepOrder = new("--keep-order") { Description = "Take the files as given, even 10.png before 2.png." };

    public IEnumerable<Option> All => [_steps, _minAmplitude, _keepOrder];

    public bool AreGiven(ParseResult call) => All.Any(option => call.GetResult(option) is { Implicit: false });

    /// <summary>A declaration as it has to be for these images.</summary>
    public Declaration Amend(ParseResult call, Declaration declaration)
    {
        double?[] scales = [declaration.FullScale, .. declaration.Readings.Select(reading => reading.FullScale?.Real)];
        if (call.GetResult(_steps) is null || scales.Any(scale => scale is 1 or -1))
        {
            return declaration;
        }

        return declaration.Kind != DeclarationKind.Moduli && scales.All(scale => scale is null)
            ? declaration with
            {
                FullScale = 1,
            }
            : throw new ArgumentException(
                "With --steps, readings are in turns. Use --periods or --frequencies, with a full scale of 1 or none."
            );
    }

    public ImageStack Read(ParseResult call, string[] files, int readings, Terminal terminal)
    {
        int steps = _steps.Count(call, otherwise: 1, least: 3, MostSteps);
        double least = _minAmplitude.One(call)?.Real ?? 0;
        if (!(least >= 0) || (least > 0 && steps == 1))
        {
            throw new ArgumentException("--min-amplitude needs --steps, and may not be negative.");
        }

        if (files.FirstOrDefault(file => file.StartsWith("--", StringComparison.Ordinal) && !File.Exists(file)) is { } stranger)
        {
            throw new ArgumentException($"'{stranger}' is not an option here. See --help.");
        }

        int needed = readings * steps;
        void RequireCount(int found, bool isEnough)
        {
            string need =
                steps > 1
                    ? $"{readings} readings of {steps} steps need {needed} images"
                    : $"{readings} readings need one image each, or --steps";
            if (!isEnough)
            {
                throw new ArgumentException($"{need}; found {found}.");
            }
        }

        RequireCount(files.Length, files.Length > 0 && files.Length <= needed);
        if (!call.GetValue(_keepOrder))
        {
            RequireOrder(files);
        }

        int wanted = files.Length == needed ? 1 : needed;
        Task<ImageFile>[] reads = [.. files.Select(file => Task.Run(() => ImageFile.Open(file, wanted), terminal.Interrupt))];
        ImageFile[] opened = [.. reads.Select(read => read.GetAwaiter().GetResult())];
        int count = wanted == 1 ? needed : opened.Sum(file => file.Count);
        RequireCount(count, count == needed);
        foreach (
            IGrouping<string, string> note in opened
                .SelectMany(file => file.Notes, (file, text) => (file.Path, text))
                .GroupBy(each => each.text, each => each.Path)
        )
        {
            string others = note.Count() > 1 ? $" The same goes for {note.Count() - 1} more of the files." : "";
            terminal.Messages.Say($"note: '{note.First()}' {note.Key}.{others}");
        }

        return new ImageStack(opened, steps, (float)least);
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
