using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Tool;

public class CommandTests
{
    [Fact]
    public void AnalyzeShowsEachPart()
    {
        Outcome run = Scratch.Tool("analyze --moduli 560 480 210 --method multi-stage").Succeeded();
        Assert.Matches(
            @"(?s)SingleStage.* 17\.5 .* 35 .*MultiStage.* 20 .*Lattice.* 35 .*stage 1: 560 and 480 share 80.*both read.*circle of 3360.*warning RCRT103",
            run.Output
        );
        Assert.EndsWith("\n[Moduli(560, 480, 210, Method = ReconstructionMethod.MultiStage)]\n", run.Output);
        Assert.Empty(run.Error);
    }

    [Theory]
    [InlineData("--moduli 560 480 210", 35, "560 480 210")]
    [InlineData("--moduli 234 377 --min -50 --max 6730", 3, "234 377")]
    [InlineData("--moduli 10 45 30", 2.5, "10 45 30")]
    [InlineData("--moduli 2801 2603 2399 --max 20000", 100.5, "2801 2603 2399")]
    [InlineData("--periods 19/200 21/200 --min -0.5 --max 0.5", 0.00125, "0.095 0.105")]
    public void TheCollisionIsReal(string arguments, double limit, string sizes)
    {
        double[] periods = [.. sizes.Split(' ').Select(size => (double)JsonNode.Parse(size))];
        JsonNode json = Json("analyze " + arguments);
        Assert.Equal((limit, limit), ((double)json["errorBound"], (double)json["errorLimit"]));
        for (int which = 0; which < 2; which++)
        {
            double value = (double)json["collision"]["values"][which];
            Assert.InRange(value, (double)json["min"], (double)json["max"]);
            for (int i = 0; i < periods.Length; i++)
            {
                double error = (1 - 2 * which) * (double)json["collision"]["errors"][i];
                Assert.InRange(Math.Abs(error), 0, limit);
                Assert.Equal(0, BruteForce.Around(value + error - (double)json["collision"]["readings"][i], periods[i]), 1e-12);
            }
        }
    }

    [Theory]
    [InlineData("--moduli 192 288 216 360 320 448 --group A\"\\=192,288 --group B=216,360 --group A\"\\,B --tolerance 3")]
    [InlineData("--frequencies 70 64 59 --span 1920 --full-scale 2pi --noise 1 2 1.5 --min -960")]
    [InlineData("--frequencies 3 4 --full-scale 360 -4096 --offsets 10 512 --group 3,4")]
    [InlineData("--moduli 180 220 --offsets 1 2 --max 1000")]
    public void TheAttributeCompilesToTheSameBound(string arguments)
    {
        JsonNode json = Json("analyze " + arguments);
        string attribute = (string)json["attribute"];
        Type crt = new Compiler()
            .Build("using RobustCrt;" + attribute + (attribute.EndsWith(';') ? "" : " partial class Readings { }"))
            .GetType("Readings+Crt");
        Assert.Equal((double)json["errorBound"], (double)crt.GetField("ErrorBound").GetValue(null), 1e-12);
    }

    [Fact]
    public void PastEightModuliTheLimitIsNull() => Assert.Null(Json("analyze --moduli 20 30 50 70 110 130 170 190 230")["errorLimit"]);

    [Fact]
    public void DesignListsTheBestFirst()
    {
        const string Call = "design --count 2 --allowed 180 220 200 7 --max 1700 --seconds 3600";
        Assert.Equal(
            ["[200,220]", "[180,220]", "[180,200]"],
            Json(Call)["candidates"].AsArray().Select(candidate => candidate["moduli"].ToJsonString())
        );
        Assert.EndsWith(
            "Exhaustive: the best of all 6 sets.\nFor this tool: --moduli 200 220 --max 1700\n\n[Moduli(200, 220, Max = 1700)]\n",
            Scratch.Tool(Call).Output
        );
    }

    [Fact]
    public void DesignWarnsWhenItsBestToleratesNoError()
    {
        Assert.Contains("RCRT102", Scratch.Tool("design --count 2 --allowed 15 17 19 --max 199").Succeeded().Error);
        Assert.Empty(Scratch.Tool("design --count 2 --allowed 180 220 --max 199").Succeeded().Error);
    }

    [Theory]
    [InlineData("2π")]
    [InlineData("2*pi")]
    [InlineData("4pi/2")]
    public void NumbersMayBeMultiplesOfPi(string turn) =>
        Assert.Equal(2 * Math.PI, (double)Json("analyze --frequencies 7 8 --span " + turn)["period"], 1e-12);

    [Fact]
    public void SimulateFailsOnlyPastEachBoundAndRepeatsWithItsSeed()
    {
        const string Call = "simulate --moduli 560 480 210 --levels 17 34 45 --trials 3000";
        JsonArray levels = Json(Call)["levels"].AsArray();
        Assert.Equal(
            ["....", "xxx.", "xxxx"],
            levels.Select(level =>
                string.Concat(level["methods"].AsArray().Select(method => (double)method["failureRate"] > 0 ? 'x' : '.'))
            )
        );
        Assert.Equal(levels.ToJsonString(), Json(Call)["levels"].ToJsonString());
        Assert.NotEqual(levels.ToJsonString(), Json(Call + " --seed 2")["levels"].ToJsonString());
        Assert.Matches(@"Lattice at 45 +[0-9.]+% +█", Scratch.Tool(Call).Output);
    }

    /// <summary>With two readings, the folds are wrong once the errors differ by half the gcd: 10, which is 1.96 σ√2 for this σ.</summary>
    [Fact]
    public void GaussianFailuresFollowTheNormalDistribution() =>
        Assert.All(
            Json("simulate --periods 180 220 --distribution gaussian --levels 3.6077 --trials 40000")["levels"][0]["methods"].AsArray(),
            method => Assert.Equal(0.05, (double)method["failureRate"], 0.005)
        );

    [Theory]
    [InlineData("")]
    [InlineData("analyze --help")]
    [InlineData("design -h")]
    [InlineData("simulate --help")]
    [InlineData("decode --help")]
    public void HelpHasExamples(string call) => Assert.Matches(@"Examples:\n  robustcrt \w+ ", Scratch.Tool(call).Succeeded().Output);

    [Theory]
    [InlineData("analyse", "'analyse' is not a command")]
    [InlineData("analyze", "exactly one of")]
    [InlineData("analyze --moduli", "--moduli")]
    [InlineData("analyze --moduli 4 6 --periods 1 2", "exactly one of")]
    [InlineData("analyze --moduli 4 six", "'six' is not one")]
    [InlineData("analyze --moduli 4 6 --bogus", "'--bogus' is not")]
    [InlineData("analyze --moduli 4 6.5", "whole numbers")]
    [InlineData("analyze --moduli 4 -6", "RCRT002")]
    [InlineData("analyze --moduli 4 6 --max 13", "RCRT004")]
    [InlineData("analyze --moduli 4 6 --method best", "--method is one of")]
    [InlineData("analyze --moduli 4 6 --full-scale 360", "360 does not divide 4")]
    [InlineData("design --smallest 4 --largest 9 --max 9", "--count")]
    [InlineData("design --count 2 --smallest 4 --largest 9", "--max")]
    [InlineData("design --count 2 --smallest 4 --largest 9 --max 1000", "covers the range")]
    [InlineData("simulate --moduli 4 6 --trials 0", "--trials must be")]
    [InlineData("simulate --moduli 4 6 --distribution cauchy", "uniform or gaussian")]
    [InlineData("decode --moduli 4 6", "Name a CSV file")]
    [InlineData("decode missing.csv --moduli 4 6", "missing.csv")]
    public void AWrongCallGetsOneLine(string call, string says)
    {
        Outcome run = Scratch.Tool(call);
        Assert.NotEqual(0, run.Code);
        Assert.Empty(run.Output);
        Assert.Contains(says, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    private static JsonNode Json(string call) => JsonNode.Parse(Scratch.Tool(call + " --json").Succeeded().Output);
}
