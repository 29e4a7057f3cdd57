using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using RobustCrt.Generators.Analysis;

namespace RobustCrt.Tests.Analysis;

/// <summary>In each source, «» marks the span of the one expected diagnostic.</summary>
public class AnalyzerTests
{
    private const string C = " partial class C { }";

    [Theory]
    [InlineData("RCRT001", "[Moduli(40, 60)] class «C» { }", "'C' must be partial to receive generated code")]
    [InlineData("RCRT001", "struct Outer { [«Moduli(40, 60)»] partial class C { } }", "'Outer' must be partial to receive generated code")]
    [InlineData(
        "RCRT001",
        "[Moduli(40, 60)] file partial class «C» { }",
        "'C' is a file type, which generated code cannot extend; make it internal"
    )]
    [InlineData("RCRT002", "[«Moduli(40)»]" + C, "At least two moduli are needed; found 1")]
    [InlineData("RCRT002", "[«Moduli(null)»]" + C, "At least two moduli are needed; found 0")]
    [InlineData("RCRT002", "[Moduli(40, «-60»)]" + C, "A modulus must be positive and finite; found -60")]
    [InlineData("RCRT002", "[Moduli(new long[] { «0», 60 })]" + C, "A modulus must be positive and finite; found 0")]
    [InlineData("RCRT002", "[Moduli([40, «1L << 62»])]" + C, "A modulus must be below 2^62; found 4611686018427387904")]
    [InlineData("RCRT002", "[Periods(1, «double.PositiveInfinity»)]" + C, "A period must be positive and finite; found Infinity")]
    [InlineData(
        "RCRT002",
        "[Moduli] partial record R([Modulus(40)] int A, [Modulus(«0»)] int B);",
        "A modulus must be positive and finite; found 0"
    )]
    [InlineData(
        "RCRT002",
        "[Moduli(2, 3, 5, 7, 11, 13, 17, 19, 23, «Method = ReconstructionMethod.Lattice»)]" + C,
        "Lattice takes at most 8 moduli on a range this long; found 9"
    )]
    [InlineData(
        "RCRT002",
        "[Moduli(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31,32,«33»)]" + C,
        "At most 32 moduli are supported; found 33"
    )]
    [InlineData("RCRT003", "[Moduli(40, 60), «ModuliGroup»]" + C, "A group needs at least one member")]
    [InlineData("RCRT003", "[Moduli(40, 60), ModuliGroup(40, «50»)]" + C, "50 is not one of the moduli")]
    [InlineData("RCRT003", "[Moduli(40, 60), ModuliGroup(40, «\"{0}\"»)]" + C, "No group or member is named '{0}'")]
    [InlineData("RCRT003", "[Moduli(40, 60), ModuliGroup(40, «true»)]" + C, "A group holds moduli, group names and member names only")]
    [InlineData(
        "RCRT003",
        "[Moduli(40, 60), ModuliGroup(\"B\", Name = \"A\"), ModuliGroup(40, «\"A\"», Name = \"B\")]" + C,
        "The group 'A' contains itself"
    )]
    [InlineData(
        "RCRT003",
        "[Moduli(40, 60), ModuliGroup(40, Name = \"A\"), ModuliGroup(60, «Name = \"A\"»)]" + C,
        "Another group or member is already named 'A'"
    )]
    [InlineData("RCRT004", "[Moduli(40, 60, Min = 5, «Max = 4»)]" + C, "The range from 5 to 4 is empty")]
    [InlineData(
        "RCRT004",
        "[Moduli(40, 60, «Max = 121»)]" + C,
        "The range from 0 to 121 is longer than the common period, 120, after which the readings repeat; shorten the range, or add a coarse reading with a long period, such as a turn counter"
    )]
    [InlineData("RCRT004", "[«Periods(1, System.Math.PI)»]" + C, "These periods have no common period, so Max is needed")]
    [InlineData(
        "RCRT005",
        "[Moduli(40, 60)] partial class C { int «Crt»; }",
        "'Crt' collides with a generated member of the same name; rename it"
    )]
    [InlineData(
        "RCRT005",
        "[Moduli(40, 60)] partial class C { void «Decode»(int a, int b) { } }",
        "'Decode' collides with a generated member of the same name; rename it"
    )]
    [InlineData(
        "RCRT005",
        "[Moduli(40, 60)] partial class «Reconstruct» { }",
        "'Reconstruct' collides with a generated member of the same name; rename it"
    )]
    [InlineData(
        "RCRT005",
        "[Periods(4, 6)] partial class C { void «ReconstructMany»(System.ReadOnlySpan<float> a, System.ReadOnlySpan<float> b, System.Span<float> c) { } }",
        "'ReconstructMany' collides with a generated member of the same name; rename it"
    )]
    [InlineData("RCRT006", "[Moduli(40, 60), «Periods(1, 2)»]" + C, "A type takes only one of [Moduli], [Periods] and [Frequencies]")]
    [InlineData("RCRT006", "[«ModuliGroup(40, 60)»]" + C, "[ModuliGroup] needs [Moduli] on 'C'")]
    [InlineData(
        "RCRT006",
        "[Moduli(40, 60)] partial record R([«Modulus(40)»] int A);",
        "Give the moduli on the type or on its members, not on both"
    )]
    [InlineData("RCRT006", "[Moduli] partial record R([«Period(40)»] int A);", "[Period] belongs in a type with [Periods], not [Moduli]")]
    [InlineData("RCRT006", "[Moduli] partial record R([«Modulus(40)»] double A);", "'A' must have a built-in integer type, not 'double'")]
    [InlineData(
        "RCRT006",
        "[Moduli] partial class C([«Modulus(40)»] int a);",
        "'a' cannot hold a reading: [Modulus] goes on an instance field, a readable property or a record's parameter"
    )]
    [InlineData("RCRT006", "[Moduli(40, 60, «Method = (ReconstructionMethod)9»)]" + C, "9 is not a ReconstructionMethod")]
    [InlineData(
        "RCRT006",
        "[Moduli(40, 60, «Method = ReconstructionMethod.Lattice»), ModuliGroup(40)]" + C,
        "Lattice has no stages, so it cannot follow the declared groups"
    )]
    [InlineData("RCRT006", "[Moduli(40, 60, «Tolerance = -1»)]" + C, "Tolerance must be finite and not negative; found -1")]
    [InlineData("RCRT006", "[Moduli(40, 60, «Noise = [1]»)]" + C, "Noise needs one number for each of the 2 readings; found 1")]
    [InlineData("RCRT006", "[Moduli(40, 60, Noise = [1, «0»])]" + C, "Noise must be positive and finite; found 0")]
    [InlineData(
        "RCRT006",
        "[Periods] partial record R([Period(4)] int A, [Period(6, «FullScale = 0»)] int B);",
        "FullScale must be positive and finite; found 0"
    )]
    [InlineData("RCRT101", "[Moduli(«10», 45, 30)]" + C, "10 divides 30 and adds no range; without it τ rises from 2.5 to 3.75")]
    [InlineData("RCRT101", "[Moduli(40, 60, «40»)]" + C, "40 is repeated and adds no range; without it τ stays at 5")]
    [InlineData("RCRT101", "[Periods(«0.1», 0.45, 0.3)]" + C, "0.1 divides 0.3 and adds no range; without it τ rises from 0.025 to 0.0375")]
    [InlineData(
        "RCRT102",
        "[Moduli(«7, 9, 11»)]" + C,
        "These moduli tolerate no error: τ is 0.25, so a reading that is off by 1 can give a wholly wrong value. Choose moduli with a common factor, narrow the range with Max, or set Tolerance = 0 if the readings are exact"
    )]
    [InlineData(
        "RCRT103",
        "[Moduli(560, 480, 210, «Method = ReconstructionMethod.SingleStage»)]" + C,
        "SingleStage tolerates errors below 17.5, but the same moduli allow 35"
    )]
    [InlineData(
        "RCRT103",
        "[Moduli(560, 480, 210), «ModuliGroup(560, 480)»]" + C,
        "These groups tolerate errors below 20, but the same moduli allow 35. The weakest is stage 1 (560, 480)"
    )]
    [InlineData(
        "RCRT104",
        "[Moduli(180, 220, «Tolerance = 5»)]" + C,
        "Tolerance 5 is not achievable: errors must stay below 5, and no decoder passes 5 over this range. Narrow the range with Max, or choose other moduli"
    )]
    [InlineData("RCRT006", "[Moduli(40, 60, «Offsets = [1]»)]" + C, "Offsets needs one number for each of the 2 readings; found 1")]
    [InlineData("RCRT006", "[Periods(4, 6, FullScales = [1, «0»])]" + C, "FullScale must be positive and finite; found 0")]
    [InlineData(
        "RCRT006",
        "[Moduli(«Offsets = [1, 2]»)] partial record R([Modulus(4, Offset = 1)] int A, [Modulus(6)] int B);",
        "Give Offsets on the type or on its members, not on both"
    )]
    [InlineData(
        "RCRT006",
        "[Moduli] partial record R([Modulus(40, «FullScale = 7»)] int A, [Modulus(60)] int B);",
        "FullScale must be a whole number that divides the modulus; 7 does not divide 40"
    )]
    [InlineData(
        "RCRT006",
        "[Periods] partial record R([«Frequency(4)»] int A);",
        "[Frequency] belongs in a type with [Frequencies], not [Periods]"
    )]
    public Task Reports(string id, string source, string message) => Check(source, id, message);

    [Theory]
    [InlineData("[Moduli(20, 45, 30)]")]
    [InlineData("[Moduli(7, 9, 11, Tolerance = 0)]")]
    [InlineData("[Moduli(180, 220, Tolerance = 4)]")]
    [InlineData("[Moduli(560, 480, 210, Method = ReconstructionMethod.SingleStage, Tolerance = 17)]")]
    [InlineData("[Moduli(40, 60, Max = 119)]")]
    [InlineData("[Frequencies(70, 64, 59)]")]
    [InlineData("\n#pragma warning disable RCRT101\n[Moduli(10, 45, 30)]")]
    public Task IsQuietAbout(string attribute) => Check(attribute + C, null, null);

    [Theory]
    [InlineData(
        "[«Moduli(180, 220, 486, 513)»]",
        "4.5; no decoder tolerates more. Range: 0 to 1015739, on a circle. Plan: 2 stages, {{180, 220}, {486, 513}}"
    )]
    [InlineData(
        "[«Periods(19.0 / 200, 21.0 / 200, Min = -0.5, Max = 0.5, FullScale = 4096)»]",
        "51.2; no decoder tolerates more. Range: -0.5 to 0.5. Plan: lattice"
    )]
    public Task TheReportIsInTheUsersUnits(string attribute, string text) =>
        Check(attribute + C, "RCRT100", "Tolerates errors below τ = " + text);

    private static CSharpAnalyzerTest<CrtAnalyzer, DefaultVerifier> Test(string source, bool report)
    {
        var test = new CSharpAnalyzerTest<CrtAnalyzer, DefaultVerifier> { TestCode = "using RobustCrt; " + source }.OnThisRuntime();
        test.DisabledDiagnostics.AddRange(report ? ["RCRT110"] : ["RCRT100", "RCRT110"]);
        return test;
    }

    private static Task Check(string source, string? id, string? message)
    {
        var test = Test(source.Replace("«", "{|#0:").Replace("»", "|}"), id == "RCRT100");
        DiagnosticSeverity severity =
            id == "RCRT100" ? DiagnosticSeverity.Info
            : id?[4] == '0' ? DiagnosticSeverity.Error
            : DiagnosticSeverity.Warning;
        test.ExpectedDiagnostics.AddRange(id is null ? [] : [new DiagnosticResult(id, severity).WithLocation(0).WithMessage(message)]);
        return test.RunAsync();
    }

    // A stage tolerates a quarter of what its inputs share: 20 for the first pair, 27 for the second, and 18 for 1980 and 9234.
    // The other grouping shares 18 and 1 within its pairs.
    [Theory]
    [InlineData("RCRT100", "180, 220), ModuliGroup(486, 513", "5 for stage 1 (180, 220), 6.75 for stage 2 (486, 513) and 4.5 for stage 3")]
    [InlineData("RCRT100", "180, 220), ModuliGroup(486, 513", "The weakest is stage 3")]
    [InlineData("RCRT100", "180, 486), ModuliGroup(220, 513", "Reading by reading")]
    [InlineData("RCRT103", "180, 486), ModuliGroup(220, 513", "The weakest is stage 2 (220, 513)")]
    public async Task DeclaredGroupsAreExplained(string id, string groups, string text)
    {
        Diagnostic[] found = await new Compiler().Analyze(
            $"using RobustCrt; [Moduli(180, 220, 486, 513), ModuliGroup({groups})] partial class C {{ }}"
        );
        Assert.Contains(text, Assert.Single(found, diagnostic => diagnostic.Id == id).GetMessage(null));
    }
}
