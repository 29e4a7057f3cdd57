using Microsoft.CodeAnalysis;

namespace RobustCrt.Tests.Analysis;

/// <summary>Numbers as people type them either mean what was meant, or draw a warning. Sound ones stay quiet.</summary>
public class TypedNumberTests
{
    private const string C = " partial class C { const int Ring = 105, A = 17, B = 18; const double Ratio = Ring / A; }";

    [Theory]
    [InlineData("[Periods(0.2f, 1f, FullScale = 16384, Min = -0.5)]", 4096, 7372, 0.45)]
    [InlineData("[Periods(19f / 200, 21f / 200, FullScale = 1)]", 12.0 / 19, 8.0 / 21, 0.25)]
    [InlineData("[Frequencies(200f / 19, 200f / 21)]", 12.0 / 19, 8.0 / 21, 0.25)]
    [InlineData("[Frequencies(1575.42f, 1227.6f, Span = 20.46f)]", 0.25, 0, 0.25)]
    [InlineData("[Periods(MathF.PI * 3, MathF.PI * 4, FullScale = 1)]", 2.0 / 3, 0.25, 5 * Math.PI)]
    public void AFloatIsReadAtItsOwnPrecision(string attribute, double first, double second, double value)
    {
        Type type = new Compiler().Build("using System; using RobustCrt;" + attribute + " partial class C { }").GetType("C");
        Assert.Equal(value, type.Method<Func<double, double, double>>("Reconstruct")(first, second), 1e-4);
    }

    [Fact]
    public void TheRunTimeDecoderReadsFloatsTheSameWayAndKeepsBinaryFractions()
    {
        Assert.Equal(1, Reconstructor.ForPeriods([0.2f, 1f]).Period);
        Assert.Equal(1025, Reconstructor.ForPeriods([1 + 1.0 / 1024, 1]).Period);
        Assert.Equal(102401 * 100, Reconstructor.ForPeriods([100 + 1.0 / 1024, 100]).Period);
    }

    [Theory]
    [InlineData("[Frequencies(10.526, 9.524)]", "RCRT105", "roundings of 200/19 and 200/21, which repeat every 1.995")]
    [InlineData("[Frequencies(50, 18.3333, Min = -0.5, Max = 0.5)]", "RCRT105", "roundings of 50 and 55/3, which repeat every 0.6")]
    [InlineData("[Periods(66.7, 100)]", "RCRT105", "200/3 and 100")]
    [InlineData("[Periods(66.66, 100)]", "RCRT105", "200/3 and 100")]
    [InlineData("[Periods(27.4286, 30, 32.5424, Max = 2000)]", "RCRT105", "192/7, 30 and 1920/59")]
    [InlineData("[Frequencies(6.1765, 5.8333)]", "RCRT105", "105/17 and 35/6")]
    [InlineData("[Frequencies(Ring / A, 5.5)]", "RCRT106", "105 / 17 divides integers, so it gives 6 and not 6.17647")]
    [InlineData("[Frequencies(Ratio, 5.5)]", "RCRT106", "105 / 17 divides integers")]
    [InlineData("[Frequencies(3, 4, Min = -1 / 2)]", "RCRT106", "-1 / 2 divides integers, so it gives 0")]
    [InlineData("[Periods(0.095, 0.105, FullScale = 4096, Max = 1.995 - 1e-6)]", "RCRT107", "lowers τ from 51.2 to 0.0215579")]
    [InlineData("[Moduli(180, 220, Max = 1976)]", "RCRT107", "lowers τ from 5 to 2")]
    public async Task Warns(string attribute, string id, string says)
    {
        Diagnostic warning = Assert.Single(await Findings(attribute, DiagnosticSeverity.Warning));
        Assert.Equal(id, warning.Id);
        Assert.Contains(says, warning.GetMessage(null));
    }

    [Theory]
    [InlineData("[Frequencies(70, 64, 59, Span = 1920, Max = 1919)]", "RCRT108", "from 0.0298507 to 0.0182292")]
    [InlineData("[Moduli(180, 220, Max = 1976, Tolerance = 1)]", "RCRT108", "from 5 to 2")]
    [InlineData("[Frequencies(3, 4, FullScales = [4096, -1024])]", "RCRT109", "set Noise to 4, 1")]
    [InlineData("[Frequencies(1, 1.3, 2.3, Min = -0.9, Max = 0.9)]", "RCRT110", "2.3 is not needed for the range")]
    public async Task OnlyNotes(string attribute, string id, string says)
    {
        Assert.Empty(await Findings(attribute, DiagnosticSeverity.Warning));
        Assert.Contains(await Findings(attribute, DiagnosticSeverity.Info), note => note.Id == id && note.GetMessage(null).Contains(says));
    }

    [Theory]
    [InlineData("[Frequencies(1024, 1023)]")]
    [InlineData("[Periods(1.024, 1.023)]")]
    [InlineData("[Periods(10.24, 10.23)]")]
    [InlineData("[Periods(10.01, 20.03)]")]
    [InlineData("[Periods(1, 1.001)]")]
    [InlineData("[Periods(1, 0.999)]")]
    [InlineData("[Periods(10.1, 20.3)]")]
    [InlineData("[Periods(0.095, 0.105)]")]
    [InlineData("[Periods(1.35, 1.8, 1.62)]")]
    [InlineData("[Periods(26.65, 19.9875)]")]
    [InlineData("[Frequencies(10.526, 9.524, Min = -0.5, Max = 0.5)]")]
    [InlineData("[Frequencies(10.526, 9.524, Tolerance = 1e-6)]")]
    [InlineData("[Frequencies(1575.42, 1227.60, 1176.45, Span = 299.792458)]")]
    [InlineData("[Frequencies(1561.098, 1268.52, 1207.14, Span = 299.792458)]")]
    [InlineData("[Frequencies(0.9, 3.9, 15.9, 63.9, Max = 1)]")]
    [InlineData("[Frequencies(1, 8, 64)]")]
    [InlineData("[Frequencies(Ring / 5, Ring / 21, Span = (int)(Ring / A), Max = Ring / B)]")]
    [InlineData("[Frequencies((double)Ring / A, 1.0 * Ring / B)]")]
    [InlineData("[Moduli(1800 / A * 20, 220)]")]
    public async Task IsQuietAbout(string attribute) => Assert.Empty(await Findings(attribute, DiagnosticSeverity.Warning));

    /// <summary>Two to four whole numbers of cycles over a round span are exact, however many digits their periods have.</summary>
    [Fact]
    public void ExactRatiosAreNeverCalledRounded()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            IEnumerable<int> teeth = Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(11, 130));
            string ring = random.GetItems(["200", "80", "125", "360"], 1)[0];
            string periods = string.Join(' ', teeth.Select(count => $"{count}/{ring}"));
            Assert.DoesNotContain("RCRT105", Scratch.Tool($"analyze --periods {periods}").Succeeded().Output);
        }
    }

    private static async Task<Diagnostic[]> Findings(string attribute, DiagnosticSeverity least)
    {
        Diagnostic[] all = await new Compiler().Analyze("using RobustCrt;" + attribute + C);
        return [.. all.Where(diagnostic => diagnostic.Severity >= least)];
    }
}
