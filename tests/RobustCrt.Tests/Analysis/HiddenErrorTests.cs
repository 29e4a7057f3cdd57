using Microsoft.CodeAnalysis;

namespace RobustCrt.Tests.Analysis;

/// <summary>A type that gets no code always gets an error that says why, even where the compiler stops before it runs analyzers.</summary>
public class HiddenErrorTests
{
    private const string Sound = "[Moduli(180, 220)] partial class Other { }";

    [Theory]
    [InlineData("RCRT004", "[Moduli(40, 60, Max = 500)] partial class Sensor { } class User { const int Top = Sensor.Crt.Max; }")]
    [InlineData("RCRT001", "interface I { int Reconstruct(); } [Moduli] record R([Modulus(40)] int A, [Modulus(60)] int B) : I;")]
    [InlineData("RCRT002", "namespace N { partial class O<T> { [Moduli(0, 6)] partial class S { } void F(int top = S.Crt.Max) { } } }")]
    [InlineData("RCRT007", Sound + "[Moduli(486, 513, Max = Other.Crt.Max)] partial class Sensor { }")]
    public void TheGeneratorReportsWhatTheAnalyzerNeverCould(string id, string source)
    {
        Diagnostic error = Assert.Single(new Compiler().GeneratorDiagnostics("using RobustCrt;" + source));
        Assert.Equal((id, DiagnosticSeverity.Error, true), (error.Id, error.Severity, error.Location.IsInSource));
    }

    [Fact]
    public void OtherwiseItLeavesTheErrorToTheAnalyzer() =>
        Assert.Empty(new Compiler().GeneratorDiagnostics("[RobustCrt.Moduli(40, 60, Max = 500)] partial class Sensor { }"));

    [Fact]
    public async Task AGeneratedConstantBehindAnotherIsFoundToo()
    {
        const string Source =
            "using RobustCrt;" + Sound + "[Moduli(486, 513, Max = Top)] partial class S { const int Top = Other.Crt.Max; }";
        Assert.Contains(await new Compiler().Analyze(Source), diagnostic => diagnostic.Id == "RCRT007");
    }
}
