using Microsoft.CodeAnalysis;
using RobustCrt.Generators.Analysis;

namespace RobustCrt.Tests.Analysis;

/// <summary>The checks for slips in declarations and in calls. Each faulty case stands beside sound code that is nearly the same.</summary>
public class SlipTests
{
    private const string Turret = """
        [Periods(Min = -0.5, Max = 0.5, FullScale = 4096, Sigma = 20)]
        partial record struct Turret([Period(19.0 / 200)] int Left, [Period(21.0 / 200)] int Right);
        [Moduli] partial record Three([Modulus(70)] int Inner, [Modulus(90)] int Middle, [Modulus(110)] int OuterRing);
        static class Other { public static double Decode(int left, int right) => 0; }
        """;

    [Theory]
    [InlineData("RCRT111", "[Periods(Max = 1)] partial record C([Period(0.095)] int A, [Period(0.105)] ushort B);")]
    [InlineData("RCRT111", "[Frequencies(Sigma = 3)] partial record C([Frequency(70)] double A, [Frequency(64)] long B);")]
    [InlineData(null, "[Periods(Max = 1)] partial record C([Period(0.095)] float A, [Period(0.105)] double B);")]
    [InlineData(null, "[Periods] partial record C([Period(180)] int A, [Period(220)] int B);")]
    [InlineData("RCRT112", "[Periods(FullScale = 4096)] partial record C([Period(19)] byte A, [Period(21)] short B);")]
    [InlineData("RCRT112", "[Moduli] partial record C([Modulus(77824)] ushort A, [Modulus(86016)] int B);")]
    [InlineData("RCRT112", "[Periods(FullScale = -257)] partial record C([Period(19)] sbyte A, [Period(21)] int B);")]
    [InlineData(null, "[Periods(FullScale = 256)] partial record C([Period(19)] sbyte A, [Period(21)] byte B);")]
    [InlineData(null, "[Moduli(Max = 250)] partial record C([Modulus(100)] byte A, [Modulus(1030)] byte B);")]
    [InlineData("RCRT113", "[Periods(19, 21, FullScale = 2 ^ 12)] partial class C { }")]
    [InlineData("RCRT113", "[Periods(19, 21, FullScale = Counts)] partial class C { const int Counts = 2 ^ 12; }")]
    [InlineData("RCRT113", "[Moduli(180, 220, Max = 10 ^ 3 * 100)] partial class C { }")]
    [InlineData(null, "[Periods(19, 21, FullScale = 0x1001 ^ 1)] partial class C { }")]
    [InlineData(null, "[Periods(19, 21, FullScale = 1 << 12), System.ComponentModel.DefaultValue(2 ^ 12)] partial class C { }")]
    [InlineData("RCRT114", "[Frequencies(70, 64, 59, Sigma = 0.25)] partial class C { }")]
    [InlineData("RCRT114", "[Moduli(180, 220, Sigma = 6, Noise = new[] { 1.0, 10 })] partial class C { }", "RCRT102")]
    [InlineData(null, "[Frequencies(70, 64, 59, Sigma = 0.2)] partial class C { }")]
    [InlineData("RCRT118", "[Moduli(180, 20)] partial class C { }")]
    [InlineData("RCRT118", "[Frequencies(7, 7)] partial class C { }")]
    [InlineData(null, "[Frequencies(16, 1)] partial class C { }")]
    [InlineData(null, "[Periods(160, 1920, Noise = new[] { 1.0, 60 })] partial class C { }")]
    [InlineData("RCRT119", "[Periods(19, 21, Min = -0.5, Max = 0.5)] partial class C { }")]
    [InlineData(null, "[Periods(19, 21, Max = 20)] partial class C { }")]
    [InlineData("RCRT120", "[Moduli(180, 220, Sigma = 0.001)] partial class C { }")]
    [InlineData("RCRT120", "[Periods(FullScale = 4096, Sigma = 0.001)] partial record C([Period(19)] int A, [Period(21)] int B);")]
    [InlineData(null, "[Moduli(180, 220, Sigma = 0.001, Tolerance = 0)] partial class C { }")]
    [InlineData(null, "[Moduli(180, 220, Sigma = 0.1)] partial class C { }")]
    [InlineData(null, "[Periods(180, 220, Sigma = 0.001)] partial class C { }")]
    public async Task ASlipInADeclarationDrawsOneDiagnostic(string? id, string source, string? older = null) =>
        Assert.Equal(id is null ? [] : [id], (await Ids(source)).Where(each => each != older));

    [Theory]
    [InlineData("RCRT115", "_ = Turret.Decode(right, left);")]
    [InlineData("RCRT115", "_ = Turret.Reconstruct(_rightCount, (ushort)_leftCount);")]
    [InlineData("RCRT115", "_ = new Turret(turret.Right, turret.Left);")]
    [InlineData("RCRT115", "tracker.Update(RIGHT_ADC[0], LEFT_ADC[0]);")]
    [InlineData("RCRT115", "Turret.ReconstructMany(RIGHT_ADC, LEFT_ADC, new double[1]);")]
    [InlineData("RCRT115", "int inner = 0, middle = 0, outer_ring = 0; _ = Three.Decode(middle, outer_ring, inner);")]
    [InlineData(null, "_ = Turret.Decode(left, right) == Turret.Decode(Left: right, Right: left);")]
    [InlineData(null, "_ = Turret.Decode(right, right) == Turret.Decode(right, 0);")]
    [InlineData(null, "int bright = 0, leftover = 0; _ = Turret.Decode(bright, leftover);")]
    [InlineData(null, "_ = Turret.Decode(4096 - right, 4096 - left).Value + Other.Decode(right, left);")]
    [InlineData(null, "Turret rightArm = turret, leftArm = turret; _ = Turret.Decode(rightArm.Left, leftArm.Right);")]
    [InlineData("RCRT116", "turret.Decode();")]
    [InlineData("RCRT116", "Turret? maybe = turret; maybe?.Reconstruct();")]
    [InlineData("RCRT116", "Turret.TryReconstruct(left, right, out _);")]
    [InlineData(null, "_ = turret.Decode(); Turret.TryReconstruct(left, right, out double value); Other.Decode(left, right);")]
    [InlineData(null, "System.Action warmUp = () => turret.Decode(); tracker.Update(left, right);")]
    [InlineData("RCRT117", "_ = new Turret.Crt.Tracker(0.1).Update(left, right);")]
    [InlineData("RCRT122", "_ = Turret.Crt.CreateReconstructor().CreateTracker(0.1).Update(1, 2);")]
    [InlineData("RCRT122", "while (left > 0) { var fresh = new Turret.Crt.Tracker(0.1); fresh.Update(left, right); }")]
    [InlineData(null, "var kept = new Turret.Crt.Tracker(0.1); while (left > 0) kept.Update(left, right);")]
    [InlineData(null, "var kept = new Turret.Crt.Tracker(0.1); System.Action tick = () => kept.Update(left, right);")]
    [InlineData(null, "var kept = new Turret.Crt.Tracker(0.1); kept.Update(left, right); tracker = kept;")]
    [InlineData("RCRT121", "foreach (int each in LEFT_ADC) _ = Turret.Crt.CreateReconstructor();")]
    [InlineData(null, "foreach (double bound in Turret.Crt.CreateReconstructor().ErrorBounds) { }")]
    [InlineData(null, "for (var decoder = Turret.Crt.CreateReconstructor(); left > 0; left--) { }")]
    public async Task ASlipInACallDrawsOneDiagnostic(string? id, string statements)
    {
        string source = $$"""
            {{Turret}}
            class User
            {
                int _leftCount = 1, _rightCount = 2;
                int[] LEFT_ADC = [], RIGHT_ADC = [];
                void Run(int left, int right, Turret turret, Turret.Crt.Tracker tracker) { {{statements}} }
            }
            """;
        Assert.DoesNotContain(new Compiler().Generate("using RobustCrt;" + source).GetDiagnostics(), each =>
            each.Severity == DiagnosticSeverity.Error
        );
        Assert.Equal(id is null ? [] : [id], await Ids(source));
    }

    [Theory]
    [InlineData("0.1.0")]
    [InlineData("0.2.0")]
    [InlineData("0.3.0")]
    [InlineData("0.4.0")]
    public async Task NoReleasedProgramDrawsAWarningOfASlip(string release)
    {
        string program = File.ReadAllText(Path.Combine(Repository.Root, "tests", "Released", release, "Program.cs.txt"));
        Assert.Empty(SlipWarnings(await new Compiler { Options = new(OutputKind.ConsoleApplication) }.Analyze(program)));
    }

    [Fact]
    public void TheToolGivesTheChecksOfADeclarationToo() =>
        Assert.Contains("RCRT114", Scratch.Tool("analyze --frequencies 70 64 59 --sigma 2 --json").Succeeded().Output);

    [Theory]
    [InlineData("https://example.org/team/crt", "https://example.org/team/crt/blob/HEAD/docs/diagnostics/RCRT101.md")]
    [InlineData("https://user:secret@example.org/team/crt.git", "https://example.org/team/crt/blob/HEAD/docs/diagnostics/RCRT101.md")]
    [InlineData("git@example.org:team/crt.git", null)]
    [InlineData(null, null)]
    public void AHelpLinkComesFromAPublicAddress(string? repository, string? link) =>
        Assert.Equal(
            link,
            typeof(CrtAnalyzer)
                .Assembly.GetType("RobustCrt.Generators.Analysis.HelpLinks")
                .GetMethod("For", [typeof(string), typeof(string)])
                .Invoke(null, ["RCRT101", repository])
        );

    /// <summary>The warnings from RCRT111 on, and any crash of an analyzer.</summary>
    internal static IEnumerable<Diagnostic> SlipWarnings(Diagnostic[] all) =>
        all.Where(each =>
            each.Id == "AD0001" || (each.Severity >= DiagnosticSeverity.Warning && string.CompareOrdinal(each.Id, "RCRT111") >= 0)
        );

    private static async Task<IEnumerable<string>> Ids(string source) =>
        (await new Compiler().Analyze("using RobustCrt;" + source)).Select(each => each.Id).Where(id => id != "RCRT100");
}
