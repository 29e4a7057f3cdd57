using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Tool;

/// <summary>Logs as instruments write them. Under the moduli 180 and 220, the rows 154,134 and 155,135 are 1234 and 1235.</summary>
public class InstrumentLogTests
{
    private const string Call = "decode --moduli 180 220";
    private const string Clean = "a,b\n154,134\n155,135\n";

    [Theory]
    [InlineData("# r0 r1 gain\n154 134 9\n155 135 9\n")]
    [InlineData("# r0 r1 gain\n154 134 9\n155 135 9\n", "--separator", " ")]
    [InlineData("# gain,r1,r0\n9,134,154\n9,135,155\n")]
    [InlineData("# made by numpy\n1.540000000000000000e+02 1.340000000000000000e+02\n1.55e+02 1.35e+02\n")]
    [InlineData("Bench log of today\n   a     b\n 154   134  \n 155 \t 135\n")]
    [InlineData("a,b\n0x9A,0x86\n0X9b,0x87\n")]
    [InlineData(Clean + "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0")]
    [InlineData("a,b\n154,134\n\0\0\0\0155,135\n")]
    [InlineData("# left, right, and \"more\n" + Clean)]
    [InlineData("a,b\n154,134\n#2,155,135\n# a remark\n155,135\n")]
    [InlineData("#,r0,r1\n1,154,134\n#N/A,155,135\n")]
    [InlineData("Model,XR200\nRate,50\nChannels,2\n\n" + Clean)]
    [InlineData("Model,XR200\nModuli,180,220\n" + Clean)]
    [InlineData("a,b\n154,134\nb,a\n135,155\n")]
    [InlineData("a,b\n154,134\na,b\n155,135\n")]
    [InlineData("a,b\n154,134\nt,B,A\n7,135,155\n")]
    [InlineData("# r0 r1\n154 134\n# r1 r0\n135 155\n")]
    [InlineData("a,b\n154,134\n155,135", "--columns", "1", "2")]
    public void GivesTheCleanResult(string log, params string[] options) => Assert.Equal([1234, 1235], Values(Bytes(log), options));

    [Theory]
    [InlineData("t,a,b\n0.02,154,null\n0.021,null,134\n0.04,155,\n0.041,NaN,135\n")]
    [InlineData("Timestamp,Key,Value\n0.02,a,154\n0.02,volts,12.5\n0.021,b,134\n0.04,a,155\n0.041,b,135\n")]
    public void ASparseLogNamesHoldAndDecodesWithIt(string log)
    {
        Assert.Contains("--hold", Run(Bytes(log), "--columns", "a", "b").Error);

        // 155 with 134 is 1234.5, which rounds up.
        Assert.Equal([null, 1234, 1235, 1235], Values(Bytes(log), "--columns", "a", "b", "--hold"));
    }

    [Theory]
    [InlineData("time,left\n1,154\n", "'time' does not look like one. The columns are time, left. Choose with --columns")]
    [InlineData("left,Time (ms)\n154,1\n", "--columns")]
    [InlineData(
        "Timestamp,Key,Value\n0.02,a,154\n0.021,b,134\n",
        "one signal, of a, b. Name the readings among them with --columns, and add --hold"
    )]
    [InlineData("a,b\n154,134\na,c\n155,135\n", "Line 3 is a new header, with no column 'b'")]
    [InlineData("154,5 134,5\n", "--separator")]
    [InlineData("a,b,note\n154,134,\"open\n155,135,\n156,136,\"next\"\n", "The quote that opens on line 2 is never closed")]
    public void StopsWithTheCause(string log, string says)
    {
        Outcome run = Run(Bytes(log));
        Assert.Equal(1, run.Code);
        Assert.Contains(says, run.Error);
    }

    [Theory]
    [InlineData(1, 30_000)]
    [InlineData(2, 30_000)]
    [InlineData(2, 300_000)]
    [InlineData(900, 300_000)]
    public void AQuoteThatNeverClosesIsNamedInALogOfAnyLength(int line, int length)
    {
        IEnumerable<string> lines = Enumerable.Range(1, length).Select(k => (k == line ? "\"" : "") + (k == 1 ? "a,b\n" : "154,134\n"));
        Assert.Contains($"The quote that opens on line {line} is", Run(Bytes(string.Concat(lines))).Error);
    }

    [Theory]
    [InlineData("a,b\n154,134\n155,13\0\0\0", "Line 3 ends in zero bytes")]
    [InlineData("a b\n154 134\n135\n", "Line 3 has the wrong number of cells")]
    [InlineData("a,b\n154,134\n155,ERR\n", "Line 3 has a reading that is not a number: 'ERR' in column b")]
    [InlineData("a,b\n154,134\n155,1e999\n", "'1e999'")]
    public void ADoubtfulRowIsInvalidAndTheSummarySaysWhy(string log, string says)
    {
        Assert.Equal([1234, null], Values(Bytes(log)));
        Assert.Contains(says, Run(Bytes(log)).Error);
    }

    [Fact]
    public void WhatIsNotDataIsCopiedByteForByte()
    {
        const string Log = "# x, y\nRate,50\n\na,b,note\n154,134,\"two\r\nlines\"\n#2,155,135\r\n";
        const string Expected = "# x, y\nRate,50\n\na,b,note,value,status,residual\n154,134,\"two\r\nlines\",1234,Ok,0\n#2,155,135\r\n";
        Assert.Equal(Bytes(Expected), Run(Bytes(Log), "--columns", "a", "b").Succeeded().Bytes);
    }

    [Fact]
    public void AlignedColumnsStayReadableAsColumns() =>
        Assert.Equal(
            "# r0 r1 value status residual\n 154  134 1234 Ok 0\n nan 1 nan InvalidInput nan\n",
            Run(Bytes("# r0 r1\n 154  134\n nan 1\n")).Output
        );

    /// <summary>The second byte of ポ in Shift-JIS is that of a bar.</summary>
    [Theory]
    [InlineData]
    [InlineData("--encoding", "shift_jis")]
    public void ALetterOfTwoBytesIsNotSplit(params string[] options)
    {
        Encoding shiftJis = CodePagesEncodingProvider.Instance.GetEncoding(932);
        byte[] output = Run(shiftJis.GetBytes("ポート|r0|r1\nポ7|154|134\nｱ|155|135\n"), options).Succeeded().Bytes;
        Assert.Equal("ポート|r0|r1|value|status|residual\nポ7|154|134|1234|Ok|0\nｱ|155|135|1235|Ok|0\n", shiftJis.GetString(output));
    }

    [Fact]
    public void GzipIsReadAndWrittenAndMayNotBeCutShort()
    {
        using var scratch = new Scratch();
        using (var file = new GZipStream(File.Create(scratch["log.csv.gz"]), CompressionLevel.Optimal))
        {
            file.Write(Bytes(Clean));
        }

        Assert.Equal(1, Run(File.ReadAllBytes(scratch["log.csv.gz"])[..^9]).Code);
        Scratch.Tool("decode -o", null, scratch["log.csv.gz"], "--moduli", "180", "220", scratch["log.csv.gz"]).Succeeded();
        using var text = new StreamReader(new GZipStream(File.OpenRead(scratch["log.csv.gz"]), CompressionMode.Decompress));
        Assert.Equal("a,b,value,status,residual\n154,134,1234,Ok,0\n155,135,1235,Ok,0\n", text.ReadToEnd());
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(512, 4096)]
    [InlineData(200_000, 0)]
    public void EveryGzipMemberIsReadAcrossZeros(int between, int after) =>
        Assert.Equal([1234, 1235], Values([.. Gzip("a,b\n154,134\n"), .. new byte[between], .. Gzip("155,135\n"), .. new byte[after]]));

    [Theory]
    [InlineData("155,135\n")]
    [InlineData("x")]
    [InlineData("x\0\0\0")]
    [InlineData("\0\0\0x")]
    [InlineData("\u001f")]
    public void OtherBytesAfterAGzipMemberFailAndLeaveTheLog(string rest)
    {
        using var scratch = new Scratch();
        byte[] log = [.. Gzip(Clean), .. Bytes(rest)];
        File.WriteAllBytes(scratch["log.gz"], log);
        Outcome run = Scratch.Tool("decode", null, scratch["log.gz"], "--moduli", "180", "220", "-o", scratch["log.gz"]);

        Assert.Equal(1, run.Code);
        Assert.Contains($"gzip data of '{scratch["log.gz"]}'", run.Error);
        Assert.Equal(log, File.ReadAllBytes(scratch["log.gz"]));
    }

    [Theory]
    [InlineData(
        "id,r0,r1\n#1,154,134\n#2,155,135\n3,155,135\n",
        "2 rows skipped: they have numbers, but start with # like a comment (the first on line 2)"
    )]
    [InlineData(
        "r0,r1,x\n154,134,\n155,135,?\n",
        "1 row went without --reference, as 'x' is not a number (the first on line 3)",
        "--reference",
        "x"
    )]
    [InlineData(
        "r0,r1,x\n154,134,\n155,135,\n",
        "2 rows went without --guess, as 'x' is empty",
        "--sigma",
        "1",
        "--spread",
        "1",
        "--guess",
        "x"
    )]
    [InlineData("t,key,value\n1,a,154\n2,B_,134\n", "1 row skipped: their signal is not among --columns", "--hold", "--columns", "a", "b")]
    public void TheSummarySaysWhatWasSkipped(string log, string says, params string[] options) =>
        Assert.Contains(says, Run(Bytes(log), options).Succeeded().Error);

    [Fact]
    public void DecodeGivesTheAnalyzersWarnings() =>
        Assert.Contains(
            "warning RCRT105",
            Scratch.Tool("decode --frequencies 10.526 9.524", new MemoryStream(Bytes(Clean))).Succeeded().Error
        );

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Gzip(string text)
    {
        var bytes = new MemoryStream();
        using (var member = new GZipStream(bytes, CompressionLevel.Optimal))
        {
            member.Write(Bytes(text));
        }

        return bytes.ToArray();
    }

    private static Outcome Run(byte[] log, params string[] options) => Scratch.Tool(Call, new MemoryStream(log), options);

    private static int?[] Values(byte[] log, params string[] options)
    {
        JsonNode json = JsonNode.Parse(Run(log, [.. options, "--json"]).Succeeded().Output);
        return [.. json["rows"].AsArray().Select(row => (int?)row["value"])];
    }
}
