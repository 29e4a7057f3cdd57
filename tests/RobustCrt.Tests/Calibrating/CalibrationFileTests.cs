using System.Runtime.Versioning;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;

namespace RobustCrt.Tests.Calibrating;

public sealed class CalibrationFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AStoredFileIsReadAndWrittenWhole(int version)
    {
        Calibration.Load(Stored(version)).Save(_scratch["unit.json"]);
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Stored(version))), JsonNode.Parse(File.ReadAllText(_scratch["unit.json"])))
        );
    }

    [Fact]
    public void NotesStayText()
    {
        string[] notes = ["a \"quote\", a \\ and a </tag>", " \t\n\u0001 ", "", "τ ≥ 5 😀"];
        JsonNode file = JsonNode.Parse(File.ReadAllText(Stored(2)));
        file["Notes"] = JsonSerializer.SerializeToNode(notes);
        Load(file.ToJsonString()).Save(_scratch["unit.json"]);
        Assert.Equal(notes, JsonSerializer.Deserialize<Calibration>(File.ReadAllText(_scratch["unit.json"])).Notes);
    }

    [Theory]
    [InlineData("\"Sigma\": 0.0003,", "", "Sigma is missing")]
    [InlineData("\"Sigma\": 0.0003,", "\"Sigma\": 1, \"sigma\": 2,", "Sigma is given twice")]
    [InlineData("\"Sigma\": 0.0003,", "\"Sigma\": \"1\",", "Sigma is not a number")]
    [InlineData("\"Sigma\": 0.0003,", "\"Sigma\": 1, \"my note\": 2,", "my note is not a property")]
    [InlineData("\"Offset\": 0.25", "\"Ofset\": 0.25", "Readings[0].Offset is missing")]
    [InlineData("\"Offset\": 0,", "\"Offset\": 7,", "Readings[1].Offset is more than a turn")]
    [InlineData("\"Direction\": 1", "\"Direction\": 0", "Readings[0].Direction is neither")]
    [InlineData("\"Sines\": []", "\"Sines\": [0.1]", "Readings[0].Sines has 1 terms")]
    [InlineData("\"Frequencies\"", "\"Waves\"", "Declaration.Kind is not")]
    [InlineData("\"Sigma\": 0.0003,", "\"Sigma\": 0.0003", "line 20 should have a comma")]
    public void ARefusalNamesTheProperty(string was, string now, string message) =>
        Assert.Contains(message, Assert.Throws<CalibrationException>(() => Load(File.ReadAllText(Stored(2)).Replace(was, now))).Message);

    [Fact]
    public void AFileThatIsCutAnywhereOrHasMoreIsRefused()
    {
        string text = File.ReadAllText(Stored(2)).TrimEnd();
        Assert.All(Enumerable.Range(0, text.Length), length => Assert.Throws<CalibrationException>(() => Load(text[..length])));
        Assert.All([text + text, text + "x", new string('[', 100_000)], damaged =>
            Assert.Throws<CalibrationException>(() => Load(damaged))
        );
    }

    [LinuxFact]
    [UnsupportedOSPlatform("windows")]
    public void SavingKeepsLinksAndPermissions()
    {
        File.SetUnixFileMode(_scratch.Write("unit.json", new string('x', 10_000)), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(_scratch["link.json"], "unit.json");
        Calibration.Load(Stored(2)).Save(_scratch["link.json"]);
        Assert.Equal(0.0003, Calibration.Load(_scratch["unit.json"]).Sigma);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_scratch["unit.json"]));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [LinuxFact]
    public void TheOldFileSurvivesAFailedSave()
    {
        const string Program = """
            try { RobustCrt.Calibration.Load(args[0]).Save(args[1]); }
            catch (System.IO.IOException) { System.Console.Write("refused "); }
            """;
        var compiler = new Compiler { Name = "save", Options = new(OutputKind.ConsoleApplication) };
        File.WriteAllBytes(_scratch["save.dll"], Compiler.Emit(compiler.Input(Program)));
        File.Copy(typeof(Calibration).Assembly.Location, _scratch["RobustCrt.Runtime.dll"]);
        _scratch.Write(
            "save.runtimeconfig.json",
            """{"runtimeOptions": {"framework": {"name": "Microsoft.NETCore.App", "version": "10.0.0"}}}"""
        );
        string old = _scratch.Write("files/old.json", File.ReadAllText(Stored(1)));

        // The limit is 1,024 bytes. The runtime's own mapping of code would exceed it.
        _scratch.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        string script = $"trap '' XFSZ; ulimit -f 1; for file in old new; do dotnet save.dll '{Stored(2)}' files/$file.json; done";
        Assert.Equal("refused refused ", _scratch.Run("bash", "-c", script).Succeeded().Output);
        Assert.Equal(File.ReadAllText(Stored(1)), File.ReadAllText(old));
        Assert.Equal([old], Directory.GetFiles(_scratch["files"]));
    }

    [Fact]
    public void TheTypeThatCalibratePrintsDecodesTheRawLog()
    {
        const string Call =
            "calibrate --periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096 --columns left right --reference known -o";
        string path = _scratch["my \"unit\".json"];
        string output = Scratch.Tool(Call, null, path, Path.Combine(Repository.Root, "samples", "Turret", "raw.csv")).Succeeded().Output;
        Assert.Contains("<AdditionalFiles Include=\"my %22unit%22.json\" />", output);

        string code = output[
            output.IndexOf("using RobustCrt;", StringComparison.Ordinal)..output.IndexOf("For this tool", StringComparison.Ordinal)
        ];
        var reconstruct = new Compiler { Files = [ProjectFile.Read(path)] }
            .Build(code)
            .GetType("Device")
            .Method<Func<double, double, double>>("Reconstruct");

        // The log is an even sweep from −0.49.
        Assert.All(Devices.BakedTests.TurretLog, (row, k) => Assert.Equal(k / 1000.0 - 0.49, reconstruct(row[0], row[1]), 0.0005));
    }

    public void Dispose() => _scratch.Dispose();

    private static string Stored(int version) => Path.Combine(Repository.Root, "tests", "Stored", $"calibration-{version}.json");

    private static Calibration Load(string text) => Calibration.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
