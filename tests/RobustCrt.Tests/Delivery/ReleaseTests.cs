using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Delivery;

/// <summary>What was written against a release still works. The expected output is what that release printed.</summary>
[Collection(nameof(Packages))]
public class ReleaseTests(Packages packages)
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Released", "0.1.0");

    /// <summary>The advice that has changed on purpose since: part of a command line, a property, and all that it says now.</summary>
    private static readonly (string Call, string Property, string Json)[] Revised =
    [
        // A reading that divides no other still buys precision, so the warning to drop it has become a note.
        ("--group A=192,288", "warnings", "[]"),
        (
            "--group A=192,288",
            "notes",
            """[{"id": "RCRT110", "message": "192 is not needed for the range, and without it τ stays at 16. It still guards against errors past τ, and without it the value would be 10% noisier"}]"""
        ),
        // Offsets and full scales no longer need a domain type.
        (
            "--offsets 10 512",
            "attribute",
            "\"[Periods(3, 4, FullScales = new double[] { 360, -360 }, Offsets = new double[] { 10, 512 })]\""
        ),
    ];

    [Fact]
    public void TheReleasedProgramPrintsWhatItDid()
    {
        packages.WriteProject("released", Read("Program.cs.txt"));
        packages.Build("released").Succeeded();
        Assert.Equal(Read("Program.expected.txt"), packages.Run("released"));
    }

    [Fact]
    public void TheReleasedCommandLinesPrintWhatTheyDid()
    {
        using var scratch = new Scratch();
        foreach (string log in Directory.GetFiles(Folder, "*.csv"))
        {
            File.Copy(log, scratch[Path.GetFileName(log)]);
        }

        string[] transcripts = Read("commands.txt").Split("$ ", StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(15, transcripts.Length);
        foreach (string transcript in transcripts)
        {
            string[] callAndOutput = transcript.Split('\n', 2);
            string output = scratch.Run(packages.Tool, callAndOutput[0].Split(' ')).Succeeded().Output;
            if (output.StartsWith('{'))
            {
                AssertHolds(Expected(callAndOutput[0], callAndOutput[1]), JsonNode.Parse(output));
            }
            else
            {
                Assert.Equal(callAndOutput[1], output);
            }
        }
    }

    private static string Read(string name) => File.ReadAllText(Path.Combine(Folder, name));

    private static JsonNode Expected(string call, string released)
    {
        JsonNode expected = JsonNode.Parse(released);
        foreach ((_, string property, string json) in Revised.Where(revision => call.Contains(revision.Call)))
        {
            expected[property] = JsonNode.Parse(json);
        }

        return expected;
    }

    /// <summary>An object may gain properties. Nothing else may change.</summary>
    private static void AssertHolds(JsonNode released, JsonNode now)
    {
        switch (released)
        {
            case JsonObject properties:
                Assert.All(properties, property => AssertHolds(property.Value, now[property.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now.AsArray().Count);
                Assert.All(items, (item, i) => AssertHolds(item, now[i]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(released, now), $"{released?.GetPath()} was {released}, and is {now}");
                break;
        }
    }
}
