using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;

namespace RobustCrt.Tests.Decoding;

public class VectorFileTests
{
    [SharedTheory]
    [InlineData("paper", 29)]
    [InlineData("limits", 21)]
    [Trait(Effort.Length, Effort.Lengthy)]
    public void IntegerVectorsHold(string file, int count)
    {
        JsonNode[] vectors = Read(file, count);
        Engines<long, BigInteger>[] all = vectors.Select(IntegerSpec).Build();

        foreach ((JsonNode vector, Engines<long, BigInteger> engines) in vectors.Zip(all))
        {
            string name = (string)vector["name"];
            Assert.Equal((name, Fraction(vector["errorBound"])), (name, engines.ErrorBound));
            Assert.Equal((name, Fraction(vector["errorLimit"]) ?? engines.ErrorLimit), (name, engines.ErrorLimit));
            Assert.Equal((engines.ErrorBound, engines.ErrorLimit), (engines.Runtime.ErrorBound, engines.Runtime.ErrorLimit));
            Assert.Equal((string)vector["period"], Convert.ToString(engines.Constant("Period"), CultureInfo.InvariantCulture));
            Assert.Equal(Fractions(vector["errorBoundsAtLeast"]), engines.ErrorBounds);
            Assert.Equal(engines.ErrorBounds, engines.Runtime.ErrorBounds);

            JsonNode[] cases = Cases(vector);
            var results = engines.Decode(cases.Select(each => Longs(each["readings"])));
            foreach ((JsonNode expected, var result) in cases.Zip(results))
            {
                string value = result.Value.ToString(CultureInfo.InvariantCulture);
                Assert.Equal(
                    (name, (string)expected["status"], (string)expected["value"] ?? value),
                    (name, result.Status.ToString(), value)
                );
            }

            engines.AssertAtCorners(new Random(1), 200, Longs(vector["maxErrorsAtLeast"]));
        }
    }

    [SharedFact]
    public void SensorVectorsHold()
    {
        JsonNode[] vectors = Read("sensors", 9);
        Engines<double, double>[] all = vectors.Select(SensorSpec).Build();

        foreach ((JsonNode vector, Engines<double, double> engines) in vectors.Zip(all))
        {
            Assert.Equal(1, engines.ErrorLimit / Fraction(vector["errorLimit"]).Value, 1e-12);
            Assert.Equal(1, (double)engines.Constant("Period") / Fraction(vector["period"]).Value, 1e-14);
            Assert.Equal(engines.ErrorLimit, engines.ErrorBound);

            JsonNode[] cases = Cases(vector);
            double[][] rows = [.. cases.Select(each => Items(each["readings"]).Select(reading => (double)reading).ToArray())];
            var floats = engines.Floats(rows);
            var results = engines.Decode(rows);
            for (int k = 0; k < cases.Length; k++)
            {
                JsonNode expected = cases[k];
                var result = results[k];
                Assert.All([result.Status, floats.Statuses[k]], status => Assert.Equal((string)expected["status"], status.ToString()));
                Assert.All([result.Value, floats.Values[k]], value =>
                    Assert.InRange(engines.Distance(value, (double)expected["truth"]), 0, (double)expected["within"])
                );
            }

            engines.AssertAtCorners(new Random(1), 400);
        }
    }

    [SharedFact]
    public async Task NoVectorDrawsAWarningOfASlip()
    {
        object[] specs = [.. Read("paper", 29).Concat(Read("limits", 21)).Select(IntegerSpec), .. Read("sensors", 9).Select(SensorSpec)];
        string source = "using RobustCrt;" + string.Concat(specs.Select((spec, i) => $"{spec} partial class D{i} {{ }}"));
        Assert.Empty(Analysis.SlipTests.SlipWarnings(await new Compiler().Analyze(source)));
    }

    private static Spec<long> IntegerSpec(JsonNode vector) =>
        new(Longs(vector["moduli"]))
        {
            Min = (long?)vector["min"],
            Max = (long?)vector["max"],
            Method = Enum.Parse<ReconstructionMethod>((string)vector["method"] ?? "Auto"),
            Groups = vector["groups"] is { } groups ? (object[])Group(groups) : [],
        };

    private static Spec<double> SensorSpec(JsonNode vector) =>
        new(Fractions(vector["periods"]))
        {
            Min = Fraction(vector["min"]),
            Max = Fraction(vector["max"]),
            FullScale = Fraction(vector["fullScale"]),
            Noise = vector["noise"] is { } noise ? Fractions(noise) : null,
        };

    private static JsonNode[] Read(string file, int count)
    {
        string path = Path.Combine(Repository.Shared, "vectors", file + ".json");
        JsonNode[] vectors = Items(JsonNode.Parse(File.ReadAllText(path)));
        Assert.Equal(count, vectors.Length);
        return vectors;
    }

    /// <summary>Repeated, so that each case passes through vector lanes and not only through the scalar tail.</summary>
    private static JsonNode[] Cases(JsonNode vector) => [.. Enumerable.Repeat(Items(vector["cases"]), 3).SelectMany(cases => cases)];

    private static JsonNode[] Items(JsonNode node) => [.. node.AsArray()];

    private static object Group(JsonNode node) => node is JsonArray ? Items(node).Select(Group).ToArray() : (long)node;

    private static long[] Longs(JsonNode node) => [.. Items(node).Select(item => (long)item)];

    private static double[] Fractions(JsonNode node) => [.. Items(node).Select(item => Fraction(item).Value)];

    /// <summary>Reads "3" or "3/4".</summary>
    private static double? Fraction(JsonNode? node)
    {
        if (node is null)
        {
            return null;
        }

        IEnumerable<double> parts = ((string)node).Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture));
        return parts.Aggregate((top, bottom) => top / bottom);
    }
}
