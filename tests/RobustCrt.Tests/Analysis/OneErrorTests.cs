using System.Reflection;
using Microsoft.CodeAnalysis;

namespace RobustCrt.Tests.Analysis;

/// <summary>One mistake in a declaration gives one error, however many calls there are.</summary>
public class OneErrorTests
{
    private const string Calls = """
        class User
        {
            double Run(int[] a, ushort[] b, int[] values)
            {
                C.ReconstructMany(a, b, values);
                int value = C.Reconstruct(1, 2) + C.Decode(1u, 2u).Value + C.Crt.Max;
                return C.TryReconstruct(1, 2, out value) ? C.Crt.ErrorBound : C.Crt.CreateReconstructor().Count;
            }
        }
        """;

    [Theory]
    [InlineData("CS1525", "[Moduli(180, 220, Max = )] static partial class C { }" + Calls)]
    [InlineData("CS1525", "[Moduli(, 220)] static partial class C { }" + Calls)]
    [InlineData("CS0103", "[Moduli(180, Unknown)] static partial class C { }" + Calls)]
    [InlineData("RCRT004", "[Moduli(180, 220, Max = 5000)] static partial class C { }" + Calls)]
    [InlineData("RCRT006", "[Moduli(180, 220, Offsets = new long[] { 1 })] static partial class C { }" + Calls)]
    [InlineData("RCRT002", "[Moduli(5_000_000_000, 0)] partial class C { long F(long a) => Reconstruct(a, a); }")]
    [InlineData("RCRT002", "interface I { int Reconstruct(); } [Moduli] partial record C([Modulus(0)] int A, [Modulus(6)] int B) : I;")]
    [InlineData("RCRT006", "[Moduli(70, 90, 110, Spares = 2)] partial class C { int F() => Reconstruct(1, null, 3); }")]
    [InlineData(
        "CS1525",
        "[Periods(Sigma = )] partial record C([Period(3)] double A, [Period(4)] double B) { Crt.Tracker t = new(1); double F() => t.Update(this).Value + Decode().Value + ReconstructNear(A: 1, B: 2, 3, 4); }"
    )]
    public async Task OnlyTheRealErrorShows(string id, string source) =>
        Assert.Equal([id], (await Errors(source)).Select(error => error.Id));

    [Fact]
    public void APlaceholderThrows()
    {
        Type type = new Compiler().Build("[RobustCrt.Moduli(180, 220, Max = 5000)] public partial class C { }").GetType("C");
        MethodInfo max = type.GetNestedType("Crt").GetProperty("Max").GetMethod;
        Assert.IsType<InvalidOperationException>(Assert.Throws<TargetInvocationException>(() => max.Invoke(null, [])).InnerException);
    }

    [Theory]
    [InlineData("Crt.Tracker _tracker; int F() => _tracker.Update(1, 2).Value;")]
    [InlineData("int F() { var tracker = new C.Crt.Tracker(step: 1); return tracker.Update(1, 2).Value + tracker.Update(1, 2).Value; }")]
    [InlineData("void F(int[] a) => ReconstructFrame(a, a, 1, a);")]
    [InlineData("static class User { static int F() => C.ReconstructNear(1, 2, 3, 4); }")]
    public async Task AMemberThatNeedsSigmaSaysSo(string member) =>
        Assert.Single(await Errors($"[Moduli(180, 220)] partial class C {{ {member} }}"), error =>
            error.GetMessage(null).Contains("needs Sigma")
        );

    [Fact]
    public async Task AUsersOwnMethodOfSuchANameNeedsNoSigma() =>
        Assert.Empty(await Errors("[Moduli(180, 220)] partial class C { static void ReconstructFrame() => ReconstructFrame(); }"));

    [Fact]
    public void OnlyThePublicMembersCanBeSeenFromOutsideTheType()
    {
        Compilation compilation = new Compiler().Generate("[RobustCrt.Moduli(180, 220, Sigma = 1)] partial class C { }");
        INamedTypeSymbol type = compilation.GetTypeByMetadataName("C");
        IEnumerable<ISymbol> members = type.GetMembers().Concat(type.GetTypeMembers("Crt")[0].GetMembers());
        Assert.All(members.Where(member => compilation.IsSymbolAccessibleWithin(member, compilation.Assembly)), member =>
            Assert.Equal(Accessibility.Public, member.DeclaredAccessibility)
        );
    }

    private static async Task<Diagnostic[]> Errors(string source)
    {
        var compiler = new Compiler();
        source = "using RobustCrt;" + source;
        Diagnostic[] all =
        [
            .. compiler.Generate(source).GetDiagnostics(),
            .. compiler.GeneratorDiagnostics(source),
            .. await compiler.Analyze(source),
        ];
        return [.. all.Where(each => each.Severity == DiagnosticSeverity.Error)];
    }
}
