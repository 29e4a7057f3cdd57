using System.Text.RegularExpressions;

namespace RobustCrt.Tests.Tool;

public partial class NarrowScreenTests
{
    private const string Large = "2305843009213693951 2305843009213693921 2305843009213693907";

    /// <summary>A word or a number that was broken would show as a word that the wide output does not have.</summary>
    [Theory]
    [InlineData("--help")]
    [InlineData("analyze --help")]
    [InlineData("design --help")]
    [InlineData("simulate --help")]
    [InlineData("decode --help")]
    [InlineData("analyze --moduli 192 288 216 360 320 448 --group 192,288 --tolerance 30")]
    [InlineData("analyze --frequencies 10.526 9.524")]
    [InlineData("analyze --max 100000000000000000 --moduli " + Large)]
    [InlineData("simulate --frequencies 70 64 59 --group 70,64 --distribution gaussian --trials 999")]
    [InlineData("design --count 3 --smallest 40 --largest 50 --max 999")]
    [InlineData("decode --periods 0.00012345 0.00023456 --max 0.001")]
    [InlineData("decode --moduli 180 220 486 513 --columns no such column here")]
    public void EverythingFits80ColumnsWithItsWordsWhole(string call)
    {
        string narrow = Run(call, 80);
        Assert.All(narrow.Split('\n'), line => Assert.True(line.TrimEnd().Length <= 80, line));
        Assert.Equal(Words(Run(call, 400)), Words(narrow));
    }

    [Theory]
    [InlineData("--moduli 180 220", "the value's own unit")]
    [InlineData("--frequencies 3 4", "turns")]
    [InlineData("--frequencies 3 4 --full-scale 2pi", "radians")]
    [InlineData("--periods 3 4 --full-scale 4096", "counts, 4096 to a turn")]
    public void AnalyzeGivesTheUnitOfTheBound(string declaration, string unit) =>
        Assert.Contains($"τ is in {unit}.", Scratch.Tool("analyze " + declaration).Output);

    private static string Run(string call, int columns)
    {
        using var text = new StringWriter();
        var log = new MemoryStream("the first of the two encoders,the second of the two encoders\n0.1,0.2\nunreadable,1\n"u8.ToArray());
        Cli.Tool.Run(call.Split(' '), new Cli.Terminal(log, Stream.Null, text, text, default, columns));
        return text.ToString();
    }

    private static SortedSet<string> Words(string text) => new(Word().Matches(text).Select(match => match.Value), StringComparer.Ordinal);

    [GeneratedRegex(@"[\w.%-]+")]
    private static partial Regex Word();
}
