using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Tool;

public class DecodeTests
{
    private const string Call = "decode --periods 180 220 --columns Grün right";
    private const string Clean = "time,Grün,right,note\n1,154.5,133.5,a\n2,20.25,200.25,\n";

    private static readonly Dictionary<string, byte[]> Saved = new()
    {
        ["clean"] = Bytes(Clean),
        ["byte-order mark"] = [0xEF, 0xBB, 0xBF, .. Bytes(Clean)],
        ["UTF-16"] = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Clean)],
        ["UTF-16, big-endian, unmarked"] = Encoding.BigEndianUnicode.GetBytes(Clean),
        ["Windows code page"] = Encoding.Latin1.GetBytes(Clean),
        ["semicolons and decimal commas"] = Bytes(Clean.Replace(',', ';').Replace('.', ',')),
        ["Excel's separator line"] = Bytes("sep=;\n" + Clean.Replace(',', ';')),
        ["tabs"] = Bytes(Clean.Replace(',', '\t')),
        ["CRLF"] = Bytes(Clean.Replace("\n", "\r\n")),
        ["CR"] = Bytes(Clean.Replace('\n', '\r')),
        ["no last line break"] = Bytes(Clean.TrimEnd()),
        ["blank rows"] = Bytes("\n" + Clean.Replace("\n", "\n\n,,,\n")),
        ["a title"] = Bytes("Bench log, 5\" disc,,\n\n" + Clean),
        ["another case, and spaces"] = Bytes(Clean.ToUpperInvariant().Replace(",", ", ")),
        ["quoted decimal commas"] = Bytes(
            "\"time\",\"Grün\",\"right\",note\n1,\"154,5\",\"133,5\",\"two\nlines, \"\"quoted\"\"\"\n2,\"20,25\",\"200,25\",\n"
        ),
        ["a minus sign and an exponent"] = Bytes(Clean.Replace("154.5", "\u221225.5").Replace("200.25", "2.0025E+02")),
    };

    public static TheoryData<string> SavedNames => [.. Saved.Keys];

    [Theory]
    [MemberData(nameof(SavedNames))]
    public void LogsAsPeopleSaveThemGiveTheSameAnswer(string name)
    {
        JsonArray rows = JsonNode.Parse(Scratch.Tool(Call + " --json", new MemoryStream(Saved[name])).Succeeded().Output)["rows"].AsArray();
        Assert.Equal([(1234, "Ok"), (200.25, "Ok")], rows.Select(row => (Math.Round((double)row["value"], 9), (string)row["status"])));
    }

    [Fact]
    public void OtherColumnsStayAsTheyWereAndNoRowIsDropped()
    {
        Outcome run = Decode(
            "decode --moduli 180 220 --columns a b",
            """
            A title
            a,b,note
            154,134,5" disc
            154,,"x, ""y""
            z"

            oops,134, =1+1
            154
            1.5,134,
            154,144,
            154,134,one,two
            """ + "\n"
        );
        Assert.Equal(
            """
            A title
            a,b,note,value,status,residual
            154,134,5" disc,1234,Ok,0
            154,,"x, ""y""
            z",,InvalidInput,

            oops,134, =1+1,,InvalidInput,
            154,,,,InvalidInput,
            1.5,134,,,InvalidInput,
            154,144,,149,Inconsistent,1
            154,134,one,,InvalidInput,,two
            """ + "\n",
            run.Succeeded().Output
        );
        Assert.Contains("7 rows: 1 Ok, 1 Inconsistent, 5 InvalidInput (the first on line 4).", run.Error);
        Assert.Contains("Line 9 has a reading that is not whole", run.Error);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void TheLineEndingStays(string end)
    {
        using var scratch = new Scratch();
        Decode("decode --moduli 180 220", $"a,b{end}154,134{end}", "--output", scratch["out.csv"]).Succeeded();
        Assert.Equal($"a,b,value,status,residual{end}154,134,1234,Ok,0{end}", File.ReadAllText(scratch["out.csv"]));
    }

    [Fact]
    public void ReadingsAreFoundByTheirNumbersWhateverTheirUnits() =>
        Assert.EndsWith(
            "134,7,154,1234,Ok,0\n",
            Decode("decode --moduli 180 220", "Phase 2 [1/220],time,phase_1 (1/9999)\n134,7,154\n").Succeeded().Output
        );

    [Theory]
    [InlineData(1252)]
    [InlineData(1251)]
    [InlineData(1200)]
    public void AFileKeepsItsEncodingAndDialect(int codePage)
    {
        using var scratch = new Scratch();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        File.WriteAllBytes(scratch["log.csv"], [.. encoding.GetPreamble(), .. encoding.GetBytes("r1;r2;value\r\n154,5;134,5;€ 5°\r\n")]);
        Assert.Contains(
            "1 row: 1 Ok",
            Scratch.Tool("decode --periods 180 220 --max 1234 --output", null, scratch["log.csv"], scratch["log.csv"]).Succeeded().Output
        );
        Assert.Matches(
            "^r1;r2;value;value_2;status_2;residual_2\r\n154,5;134,5;€ 5°;1234;Ok;0,1\r\n$",
            File.ReadAllText(scratch["log.csv"], encoding)
        );
    }

    [Fact]
    public void TheSummaryShowsEachChannelsBias()
    {
        string log = string.Concat(Enumerable.Range(0, 100).Select(k => $"{(17 * k + 2) % 180},{(17 * k + 218) % 220}\n"));
        JsonNode summary = JsonNode.Parse(Decode("decode --moduli 180 220 --json", log).Succeeded().Output)["summary"];
        Assert.Equal((100, 100), ((int)summary["rows"], (int)summary["ok"]));
        Assert.Equal(
            [(2, 2, 5), (-2, 2, 5)],
            summary["channels"].AsArray().Select(each => ((double)each["bias"], (double)each["rmsMisfit"], (double)each["bound"]))
        );
    }

    [Theory]
    [InlineData("a;b\n1,234;2,345\n", "--decimal", "comma")]
    [InlineData("a;b\n1.5;2,5\n", "--decimal", "point")]
    [InlineData("t,a,b\n1,2,3\n", "--columns", "b,a")]
    [InlineData("a:b\n1:2\n", "--separator", ":")]
    [InlineData("x,y\n1,2,3\n4,5,6\n", "--header-line", "0", "--columns", "2,3")]
    public void AnAmbiguousLogNamesTheOptionThatSettlesIt(string log, params string[] option)
    {
        Outcome refused = Decode("decode --periods 180 220", log);
        Assert.Equal(1, refused.Code);
        Assert.Contains(option[0], refused.Error);
        Decode("decode --periods 180 220", log, option).Succeeded();
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("a,b\n1,2\n", "Column 1 is chosen twice", "--columns", "A", "1")]
    [InlineData("a,b\n1,2\n\"3,4\n5,6\n", "line 3 is never closed")]
    [InlineData("PK\u0003\u0004\u0014\0\u0006\0\b\0 and so on, as in a workbook", "not a text file")]
    public void AFailedRunLeavesTheOutputUntouched(string log, string says, params string[] options)
    {
        using var scratch = new Scratch();
        Outcome run = Decode("decode --moduli 180 220", log, [.. options, "--output", scratch.Write("out.csv", "precious")]);
        Assert.Contains(says, run.Error);
        Assert.Equal("precious", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public void ALongLineIsRefusedBeforeItsEnd()
    {
        var log = new MemoryStream(Bytes("a,b\n1,2\n" + new string('7', 20_000_000)));
        long read = 0;
        Outcome run = Scratch.Tool("decode --moduli 180 220", new Watched(log, position => read = position));
        Assert.Contains("Line 3 is longer than 1,000,000 characters", run.Error);
        Assert.InRange(read, 1_000_000, 3_000_000);
    }

    [Fact]
    public void RowsAreWrittenAsTheyAreRead()
    {
        byte[] log = Bytes("a,b\n" + string.Concat(Enumerable.Repeat("154,134\n", 200_000)));
        using var output = new MemoryStream();
        long lag = 0;
        var input = new Watched(new MemoryStream(log), position =>
            lag = Math.Max(lag, position / 8 - output.Length / "154,134,1234,Ok,0\n".Length)
        );
        Assert.Equal(
            0,
            Cli.Tool.Run(["decode", "--moduli", "180", "220"], new Cli.Terminal(input, output, TextWriter.Null, TextWriter.Null, default))
        );
        Assert.InRange(lag, 1, 40_000);
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static Outcome Decode(string call, string log, params string[] more) => Scratch.Tool(call, new MemoryStream(Bytes(log)), more);

    private sealed class Watched(MemoryStream source, Action<long> onRead) : MemoryStream
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = source.Read(buffer, offset, count);
            onRead(source.Position);
            return read;
        }
    }
}
