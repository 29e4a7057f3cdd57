using System.Reflection;
using System.Text.RegularExpressions;

namespace RobustCrt.Tests.Delivery;

public sealed class SampleTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void QuickstartShowsThePlainCrtFailing()
    {
        string[][] rows =
        [
            .. Run("Quickstart")
                .Split('\n')
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Where(cells => cells is [.., "Ok"]),
        ];
        int Miss(string[] cells, int column) => Math.Abs(int.Parse(cells[column], null) - int.Parse(cells[0], null));
        Assert.Equal(5, rows.Length);
        Assert.All(rows, cells => Assert.InRange(Miss(cells, 6), 0, 4));
        Assert.Equal([false, true, true, true, true], rows.Select(cells => Miss(cells, 5) > 1000));
    }

    [Theory]
    [InlineData("Radar", @"(?s)Alone: 3[0-5]\d{3} of 36000.*neighbours: (36000|359\d\d) of 36000")]
    [InlineData("Gnss", @"gps +2000 +1[0-5]\d\d +1[6-9]\d\d +(2000|199\d)")]
    [InlineData(
        "PulseRadar",
        @"(?s)five: Ok, range 12340.*blind: Recovered, range 12340, ignoring 01001.*alarm: Recovered, range 12340, ignoring 00100.*InvalidInput"
    )]
    [InlineData("Turret", @"(?s)-180\.00°.* -1(80|79)\.\d\d°  Ok.* 180\.00°.* 1(80|79)\.\d\d°  Ok.*Inconsistent")]
    [InlineData("Gpu", "1920 of 1920 columns are right")]
    [InlineData("Firmware", "Rejected 100 of 100000 readings, and allocated 0 bytes")]
    public void MadeUpReadingsDecode(string sample, string pattern) => Assert.Matches(pattern, Run(sample));

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void FringesWritesItsPicture()
    {
        Assert.Matches(@"Of 212288 lit pixels, \d{5} are wrong alone, and \d{1,2} with", Run("Fringes", "picture.png"));
        Assert.Equal("PNG"u8, File.ReadAllBytes(_scratch["picture.png"]).AsSpan(1, 3));

        // The manual's three commands for a scanner, with the shell's part done here.
        IEnumerable<string> Words(string word) =>
            word.EndsWith("?.png", StringComparison.Ordinal) ? Directory.GetFiles(_scratch["steps"]).Order()
            : Path.GetExtension(word) is ".npy" or ".json" or ".html" ? [_scratch[word]]
            : [word];
        string[] outputs =
        [
            .. File.ReadLines(Path.Combine(Repository.Root, "docs", "getting-started.md"))
                .Where(line => line.StartsWith("robustcrt ", StringComparison.Ordinal))
                .Select(line => Scratch.Tool("", null, [.. line.Split(' ').Skip(1).SelectMany(Words)]).Succeeded().Output),
        ];
        Assert.Contains("Run robustcrt calibrate", outputs[0]);
        Assert.DoesNotContain("warning", outputs[2]);

        // The top rows are a wall, lit by column 100 + 3 x.
        float[] columns = RobustCrt.Cli.ImageFile.Read(_scratch["columns.npy"]).As<float>();
        Assert.All(columns[..(80 * 512)].Index(), each => Assert.Equal(100 + 3 * (each.Index % 512), each.Item, 0.6));
    }

    [Fact]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void SectionVHoldsTo6And11()
    {
        Assert.Contains("One stage holds to τ = 6, and two stages to τ = 11.", Run("Figures", "figures"));
        Assert.Equal(3, Directory.GetFiles(_scratch["figures"], "*.png").Length);
    }

    [SharedFact]
    public void RadarGetsThePublishedCount() =>
        Assert.InRange(
            int.Parse(Regex.Match(Run("Radar", Repository.MeasuredPath("radar")), @"(\d+) of 31948 gates").Groups[1].Value, null),
            31408 - 3,
            31408 + 3
        );

    [SharedFact]
    public void GnssReadsAFile() => Assert.Matches(@"beidou +2229 +22[12]\d", Run("Gnss", Repository.MeasuredPath("gnss")));

    public void Dispose() => _scratch.Dispose();

    private string Run(string sample, params string[] arguments)
    {
        string configuration = typeof(SampleTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        return _scratch
            .Run(
                "dotnet",
                [Path.Combine(Repository.Root, "samples", sample, "bin", configuration, "net10.0", sample + ".dll"), .. arguments]
            )
            .Succeeded()
            .Output;
    }
}
