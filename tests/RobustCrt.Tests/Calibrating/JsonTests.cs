using System.Text;
using System.Text.Json;
using RobustCrt.Json;

namespace RobustCrt.Tests.Calibrating;

/// <summary>System.Text.Json is the judge of what is JSON, and of what it means.</summary>
public class JsonTests
{
    private static readonly string[] Pieces =
    [
        .. "{}[]\",:\\/ \t\r\n\0\u00a0-+.eE0129utfnxτ".Select(letter => $"{letter}"),
        .. "null true false NaN \\u00e9 \\n 1e400 // /* [] {} ,,".Split(' '),
    ];

    private static string[] GoodFiles =>
        [.. new[] { "Stored/calibration-1.json", "Stored/calibration-2.json", "Released/0.4.0/unit.json" }.Select(Read)];

    [Fact]
    public void EditedFilesAreReadOrRefusedAsTheJudgeDoes()
    {
        var random = new Random(37);
        string[] files = GoodFiles;
        (int read, int refused) = (0, 0);
        for (int trial = 0; trial < Effort.Of(30_000); trial++)
        {
            string text = Enumerable.Range(0, random.Next(1, 4)).Aggregate(files[trial % files.Length], (was, _) => Edited(was, random));
            Exception failure = Record.Exception(() => Load(text));
            Assert.True(failure is null or CalibrationException, $"{failure} on {text}");
            try
            {
                using var judged = JsonDocument.Parse(text, new() { AllowTrailingCommas = true });
                AssertSame(judged.RootElement, JsonParser.Parse(text));
                read++;
            }
            catch (JsonException error)
            {
                Assert.StartsWith(
                    $"line {error.LineNumber + 1} ",
                    Assert.Throws<JsonSyntaxException>(() => JsonParser.Parse(text)).Message
                );
                Assert.NotNull(failure);
                refused++;
            }
        }

        Assert.InRange(read, refused / 10, refused * 10);
    }

    [Fact]
    public void ATrailingCommaIsAllowedAndASplitNumberIsNot()
    {
        string text = Read("Stored/calibration-2.json").TrimEnd();
        Assert.Equal(0.0003, Load(text[..^1] + ",}").Sigma);
        Assert.Throws<CalibrationException>(() => Load(text.Replace("0.0003", "2 0")));
    }

    [Fact]
    public void AFileOfRelease040OpensWholeAndIsWrittenWithLineFeedsOnly()
    {
        string released = Read("Released/0.4.0/unit.json");
        using var saved = new MemoryStream();
        Load(released).Save(saved);
        Assert.Contains('\r', released);
        Assert.Equal(released.Replace("\r", "").Replace("[ ]", "[]"), Encoding.UTF8.GetString(saved.ToArray()));
    }

    [Fact]
    public void ANoteOfManyEscapesIsRead()
    {
        const int Escapes = 400_000;
        string note = string.Concat(Enumerable.Repeat("\\n", Escapes));
        string text = Read("Released/0.4.0/unit.json").Replace("The log covers 98% of the range.", note);
        Assert.Equal(new string('\n', Escapes), Load(text).Notes[0]);
    }

    [SharedTheory]
    [InlineData("lost-bracket.json")]
    [InlineData("old-tail.json")]
    public void ThePublishedFilesAreRefusedByTheirLine(string name)
    {
        string path = Path.Combine(Repository.Shared, "cases", "files", name);
        long? line = Assert.ThrowsAny<JsonException>(() => JsonDocument.Parse(File.ReadAllText(path))).LineNumber + 1;
        Assert.Contains($"line {line} ", Assert.Throws<CalibrationException>(() => Calibration.Load(path)).Message);
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(Repository.Root, "tests", path));

    private static Calibration Load(string text) => Calibration.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    private static string Edited(string text, Random random)
    {
        int at = random.Next(text.Length);
        string rest = text[Math.Min(text.Length, at + random.GetItems([0, 0, 1, 1, 2, 30], 1)[0])..];
        return text[..at] + (random.Next(3) == 0 ? "" : Pieces[random.Next(Pieces.Length)]) + rest;
    }

    private static void AssertSame(JsonElement judged, JsonValue ours)
    {
        (JsonKind kind, string text, (string Name, JsonElement Value)[] items) = judged.ValueKind switch
        {
            JsonValueKind.Object => (JsonKind.Object, "", judged.EnumerateObject().Select(each => (each.Name, each.Value)).ToArray()),
            JsonValueKind.Array => (JsonKind.List, "", [.. judged.EnumerateArray().Select(each => ("", each))]),
            JsonValueKind.String => (JsonKind.Text, judged.GetString(), []),
            JsonValueKind.Number => (JsonKind.Number, judged.GetRawText(), []),
            _ => (Enum.Parse<JsonKind>($"{judged.ValueKind}"), "", []),
        };
        Assert.Equal((kind, text, items.Length), (ours.Kind, ours.Text, ours.Items.Count));
        foreach (((string name, JsonElement value), JsonValue item) in items.Zip(ours.Items))
        {
            Assert.Equal(name, item.Name);
            AssertSame(value, item);
        }
    }
}
