using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RobustCrt.Tests.Generator;

/// <summary>Each host compiles with every warning a failure, and its Probe.Run has to decode 1234 from the readings 154 and 134.</summary>
public class HostTests
{
    private const string M = "[Moduli(180, 220)]";
    private const string Members = "[Modulus(180)] int A, [Modulus(220)] int B";

    // A lattice with a search, wide and big integers, and reals: between them they print every kind of code.
    private const string Everything = """
        [global::RobustCrt.Moduli(1009, 1201, 1423, Min = -5000, Max = 5000)] static partial class Searching { }
        [global::RobustCrt.Moduli(24296003008, 24296003264)] static partial class Wide { }
        [global::RobustCrt.Moduli(100000300, 100003300, 100003700)] static partial class Big { }
        [global::RobustCrt.Frequencies(70, 64, 59, Span = 0.5, Min = -0.125, Tolerance = 0.01)] static partial class Reals { }
        """;

    private const string WithSpares = """
        [global::RobustCrt.Periods(7, 9, 11, 13, Max = 60, Spares = 2)] static partial class Spared { }
        [global::RobustCrt.Moduli(400000000700, 400000000900, 400000001900, Max = 1000000000000000, Spares = 1)] static partial class WideSpared { }
        """;

    private static readonly Dictionary<string, (string Source, string Call)> Hosts = new()
    {
        ["global namespace"] = ($"{M} partial class C {{ }}", "C.Reconstruct(154, 134)"),
        ["static class"] = ($"namespace A.B {{ {M} public static partial class C {{ }} }}", "A.B.C.Reconstruct(154, 134)"),
        ["nested in every kind"] = (
            $"partial class A<T> {{ public partial struct B<U, V> {{ public partial record C<W> {{ public partial interface I<X> {{ public partial record struct D {{ {M} public partial class E<Y> {{ }} }} }} }} }} }}",
            "A<int>.B<int, int>.C<int>.I<int>.D.E<int>.Reconstruct(154, 134)"
        ),
        ["constraints and bases from a using"] = (
            $"namespace N {{ using System.Collections.Generic; using L = System.Collections.Generic.List<int>; {M} public sealed partial class C<T> : L where T : IList<int>, new() {{ }} }}",
            "N.C<System.Collections.Generic.List<int>>.Reconstruct(154, 134)"
        ),
        ["record struct"] = ($"[Moduli] readonly partial record struct R({Members});", "new R(154, 134).Decode().Value"),
        ["record class"] = (
            "[Moduli] partial record R([property: Modulus(180)] byte A, [field: Modulus(220)] short B);",
            "new R(154, 134).Reconstruct()"
        ),
        ["ref struct"] = (
            "[Moduli] ref partial struct R { [Modulus(180)] public long A; [Modulus(220)] public ulong B { get; set; } }",
            "new R { A = 154 - 180_000_000_000, B = 134 + 2_200_000_000_000_000_000 }.Reconstruct()"
        ),
        ["keywords"] = (
            "namespace @class.@int { [Moduli] partial record struct @record<@event>([Modulus(180)] int @out, [Modulus(220)] int @var); [Moduli(180, 220)] partial class @file { } }",
            "@class.@int.@record<int>.Reconstruct(@out: 154, @var: 134) + @class.@int.@file.Reconstruct(0, 0)"
        ),
        ["class named like its namespace"] = ($"namespace Radar {{ {M} partial class Radar {{ }} }}", "Radar.Radar.Reconstruct(154, 134)"),
        ["the user's own System, Math and RobustCrt"] = (
            $"namespace N {{ class System {{ }} class Math {{ }} class RobustCrt {{ }} class CrtSimd {{ }} class Kernel {{ }} class @var {{ }} class @nint {{ }} class Vector512 {{ }} {Everything} {M} partial class C {{ }} }}",
            "N.C.Reconstruct(154, 134)"
        ),
        ["members named like locals and parameters"] = (
            """
            [Moduli(Max = 1500, Method = ReconstructionMethod.Lattice)] partial record struct R([Modulus(180)] int value, [Modulus(220)] int values) { public const int mean = 1, i = 2, r0 = 3; public static int Many() => 0; }
            [Periods] partial record struct S([Period(3)] float statuses, [Period(4)] decimal n0, [Period(5)] int result, [Period(7)] int fold, [Period(11)] int System, [Period(13)] int Kernel);
            """,
            "new R(154, 134).TryReconstruct(out int v) ? v : -1"
        ),
        ["names that differ in case or arity"] = (
            $"[Moduli(4, 6)] partial class Ab {{ }} [Moduli(4, 10)] partial class AB {{ }} {M} partial class AB<T> {{ }} [Moduli(4, 14)] partial class AB<T, U> {{ }}",
            "AB<int>.Reconstruct(154, 134)"
        ),
        ["one name in two namespaces"] = (
            $"namespace A {{ [Moduli(4, 6)] partial class C {{ }} }} namespace B {{ {M} partial class C {{ }} }}",
            "B.C.Reconstruct(154, 134)"
        ),
        ["names that are not ASCII"] = (
            $"{M} partial class Größe {{ }} [Moduli(4, 6)] partial class Grüße {{ }}",
            "Größe.Reconstruct(154, 134)"
        ),
        ["attributes by alias and full name"] = (
            "namespace N { using Mods = RobustCrt.ModuliAttribute; [Mods(180, 220), global::RobustCrt.ModuliGroupAttribute(180, 220)] partial class C { } }",
            "N.C.Reconstruct(154, 134)"
        ),
        ["constants, arrays and nameof"] = (
            """
            [Moduli(new[] { C.First, 2L * 110 }, Noise = [1, 1])] partial class C { public const int First = 180; }
            [Moduli, ModuliGroup(nameof(A), nameof(B), Name = "*/ \" \n </remarks>")] partial record struct R([Modulus(C.First)] int A, [Modulus(220)] int B);
            """,
            "C.Reconstruct(154, 134) + new R(0, 0).Reconstruct()"
        ),
        ["unrelated attributes"] = (
            $"namespace Other {{ class ModuliGroupAttribute : System.Attribute {{ }} }} [System.Serializable, Other.ModuliGroup] {M} [System.Diagnostics.DebuggerDisplay(\"x\")] partial class C {{ }}",
            "C.Reconstruct(154, 134)"
        ),
        ["a base type with the same members"] = (
            $"[Moduli(4, 6)] partial class B {{ }} {M} partial class C : B {{ }}",
            "C.Reconstruct(154, 134)"
        ),
        ["overloads of the generated methods"] = (
            $"{M} partial class C {{ public static int Decode(string text) => Reconstruct(154, int.Parse(text)); public static int Reconstruct(long a, long b) => 0; }}",
            "C.Decode(\"134\")"
        ),
        ["obsolete members"] = (
            "[Moduli] partial class C { [Modulus(180), System.Obsolete] int _a = 154; [Modulus(220)] int _b = 134; }",
            "new C().Reconstruct()"
        ),
        ["readings with warnings of their own"] = (
            """
            [Moduli] partial class C
            {
                [Modulus(180), System.Obsolete(DiagnosticId = "OLD1")] int _a = 154;
                [Modulus(220), System.Diagnostics.CodeAnalysis.Experimental("NEW1")] int B => 134;
            }
            """,
            "new C().Reconstruct()"
        ),
        ["a CLS-compliant assembly"] = (
            $"#pragma warning disable CS3016\n[assembly: System.CLSCompliant(true)] {M} public partial class C {{ }} {Everything.Replace("static", "public static")}",
            "C.Reconstruct(154, 134)"
        ),
        ["offsets on the type"] = ("[Moduli(180, 220, Offsets = [100, -1])] partial class C { }", "C.Reconstruct(74, 133)"),
        ["full scales and offsets on the type"] = (
            "[Frequencies(11, 9, Span = 1980, FullScales = [360, -22], Offsets = [10, 5])] partial class C { }",
            "(int)System.Math.Round(C.Reconstruct(318, 5 - 13.4))"
        ),
        ["frequencies on members"] = (
            "[Frequencies(Span = 1980)] partial record R([Frequency(11, FullScale = 360, Offset = 10)] int A, [Frequency(9, FullScale = -220)] int B);",
            "(int)System.Math.Round(new R(318, -134).Reconstruct())"
        ),
        ["moduli that count to a full scale"] = (
            "[Moduli] partial record R([Modulus(180, FullScale = 90)] uint A, [Modulus(220, FullScale = -110, Offset = 7)] int B);",
            "new R(77 + 90, 7 - 67).Reconstruct()"
        ),
        ["offsets"] = (
            "[Moduli] partial record struct R([Modulus(180, Offset = 100)] int A, [Modulus(220, Offset = -1)] int B);",
            "new R(74, 133).Reconstruct()"
        ),
        ["a reversed real with an offset"] = (
            "[Periods(FullScale = 360)] partial record struct R([Period(180, Offset = 10)] float A, [Period(220, FullScale = -22, Offset = 5)] double B);",
            "(int)System.Math.Round(new R(318, 5 - 13.4).Reconstruct())"
        ),
    };

    public static TheoryData<string> HostNames => [.. Hosts.Keys];

    [Theory]
    [MemberData(nameof(HostNames))]
    public async Task Compiles(string name)
    {
        string source = WithProbe(Hosts[name].Source, Hosts[name].Call);
        Assert.Equal(1234, Run(new Compiler().Build(source)));
        Assert.DoesNotContain(await new Compiler().Analyze(source), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
    }

    [Fact]
    public void ATypeSplitOverFilesHasOneOrderWhateverTheOrderOfTheFiles()
    {
        var compiler = new Compiler();
        CSharpCompilation input = compiler.Input(
            WithProbe("[Moduli] partial class C { [Modulus(180)] int _a = 154; }", "C.Reconstruct(154, 134)"),
            "using RobustCrt; [ModuliGroup(\"_a\", \"_b\")] partial class C { [Modulus(220)] int _b = 134; }"
        );
        foreach (Compilation order in new[] { input, input.RemoveAllSyntaxTrees().AddSyntaxTrees(input.SyntaxTrees.Reverse()) })
        {
            compiler.Driver().RunGeneratorsAndUpdateCompilation(order, out Compilation output, out _);
            Assert.Equal(1234, Run(Compiler.Load(Compiler.Emit(output))));
        }
    }

    [Theory]
    [InlineData(LanguageVersion.CSharp7_3, NullableContextOptions.Disable, true)]
    [InlineData(LanguageVersion.CSharp8, NullableContextOptions.Enable, false)]
    [InlineData(LanguageVersion.Latest, NullableContextOptions.Enable, true)]
    [InlineData(LanguageVersion.Latest, NullableContextOptions.Disable, false)]
    public void StrictSettingsWithRequiredDocs(LanguageVersion language, NullableContextOptions nullable, bool checkOverflow)
    {
        var compiler = new Compiler { Parse = new(language, DocumentationMode.Diagnose) };
        compiler = compiler with { Options = compiler.Options.WithNullableContextOptions(nullable).WithOverflowChecks(checkOverflow) };
        Assert.Equal(
            1234,
            Run(
                compiler.Build(
                    $$"""
                    using RobustCrt;
                    {{(Everything + "\n" + WithSpares).Replace("[global", "/// <summary>A decoder.</summary>\n[global").Replace(
                        "static",
                        "public static"
                    )}}
                    /// <summary>Readings.</summary>
                    [Moduli] public partial class C { [Modulus(180)] int @int = 154; [Modulus(220)] int value = 134; }
                    static class Probe { public static int Run() => new C().Reconstruct(); }
                    """
                )
            )
        );
    }

    [Fact]
    public void DotNet8HasVectorsWithoutTheNewerMethods()
    {
        // This assembly's own references are to .NET 10, so this takes the runtime library's other build.
        string runtime = typeof(ModuliAttribute)
            .Assembly.Location.Replace("tests/RobustCrt.Tests".Replace('/', Path.DirectorySeparatorChar), "src/RobustCrt.Runtime")
            .Replace("net10.0", "netstandard2.0");
        Assembly assembly = new Compiler
        {
            References = [.. Net80.References.All, MetadataReference.CreateFromFile(runtime)],
            Parse = new(LanguageVersion.CSharp12),
        }.Build(
            "#nullable enable\nglobal using System; global using System.Collections.Generic;\n",
            WithProbe(
                Everything
                    + WithSpares
                    + "[Periods(180, 220)] partial class C { public static int Go() { float[] a = new float[40], b = new float[40]; Array.Fill(a, 154); Array.Fill(b, 134); ReconstructMany(a, b, a); return (int)Math.Round(a[3]); } }",
                "C.Go()"
            )
        );
        Assert.Equal(1234, Run(assembly));
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [Trait(Effort.Length, Effort.Lengthy)]
    public async Task TheBuildCultureChangesNothing(string name)
    {
        // Made by hand, so that the test means the same on a machine without culture data.
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture =
            CultureInfo.GetCultures(CultureTypes.SpecificCultures).FirstOrDefault(each => each.Name == name)?.Clone() as CultureInfo
            ?? culture;
        (culture.NumberFormat.NegativeSign, culture.NumberFormat.NumberDecimalSeparator) = ("\u2212", ",");

        // A declaration of its own, so that the plan is made under this culture and not taken from the cache.
        string source = Everything.Replace("-5000", $"-50{(int)name[0]}").Replace("-0.125", $"-0.1{(int)name[0]}");
        CultureInfo.CurrentCulture = culture;
        string[] foreign =
        [
            .. new Compiler().GeneratedText(source),
            .. (await new Compiler().Analyze(source)).Select(diagnostic => diagnostic.GetMessage(CultureInfo.InvariantCulture)).Order(),
        ];
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Assert.Equal(
            new Compiler().GeneratedText(source),
            foreign.SkipLast(foreign.Count(text => !text.StartsWith("//", StringComparison.Ordinal)))
        );
        Assert.All(foreign, text => Assert.DoesNotMatch(@"\u2212|\d,\d|\r", text));
        Compiler.Emit(new Compiler().Generate(source));
    }

    [Fact]
    public void TwoProjectsJoinedByInternalsVisibleTo()
    {
        byte[] library = Compiler.Emit(
            new Compiler { Name = "Library" }.Generate(
                $"using RobustCrt; [assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"App\")] namespace Lib {{ {Everything} {M} partial class C {{ }} }}"
            )
        );
        var app = new Compiler { Name = "App" };
        app = app with { References = [.. app.References, MetadataReference.CreateFromImage(library)] };
        var context = new AssemblyLoadContext(null);
        Compiler.Load(library, context);
        Assert.Equal(
            1234,
            Run(
                Compiler.Load(
                    Compiler.Emit(app.Generate(WithProbe(Everything, "Lib.C.Reconstruct(154, 134) + Searching.Reconstruct(0, 0, 0)"))),
                    context
                )
            )
        );
    }

    [Theory]
    [InlineData("[Moduli(null)] partial class Bad { }")]
    [InlineData("[Moduli(4, 6, Noise = null), ModuliGroup(null)] partial class Bad { }")]
    [InlineData("[Moduli(4, 6), ModuliGroup(4, null, Name = null)] partial class Bad { }")]
    [InlineData("[Moduli(4, Unknown)] partial class Bad { }")]
    [InlineData("[Moduli(4, 6, Max = Unknown)] partial class Bad { }")]
    [InlineData("[Moduli(4, 6, Unknown = 3)] partial class Bad { }")]
    [InlineData("[Moduli(4, 6, Max = )] partial class Bad { }")]
    [InlineData("[Moduli(4, )] partial class Bad { }")]
    [InlineData("[Moduli(4, \"6\")] partial class Bad { }")]
    [InlineData("[Moduli(4, 6, Noise = new double[] { 1, Unknown })] partial class Bad { }")]
    [InlineData("[Moduli(4, 6), ModuliGroup(new[] { 4, 6 }, typeof(int))] partial class Bad { }")]
    [InlineData("[Moduli] partial record Bad([Modulus] int A, [Modulus()] Unknown B);")]
    [InlineData("[Moduli(4, 6)] partial class Bad { } [Moduli(4, 6)] partial class Bad { }")]
    [InlineData("[Moduli(4, 6)] partial class Bad { } [Moduli(4, 6)] partial struct Bad { }")]
    [InlineData("[Moduli(4, 6)] partial interface Bad { } [Moduli(4, 6)] enum Worse { }")]
    [InlineData("[Moduli(4, 6)] partial class { }")]
    [InlineData("[Moduli(4, 6")]
    [InlineData("[Periods(double.NaN, 1e308, Min = double.NegativeInfinity)] partial class Bad { }")]
    public async Task OneBadDeclarationNeverCostsTheOthersTheirCode(string bad)
    {
        string[] sources = [$"using RobustCrt; {bad}", $"using RobustCrt; {M} partial class Good {{ }}"];
        Assert.NotEmpty(new Compiler().Generate(sources).GetTypeByMetadataName("Good").GetMembers("Reconstruct"));
        Diagnostic[] findings = await new Compiler().Analyze(sources);
        Assert.DoesNotContain(findings, diagnostic => diagnostic.Id == "AD0001");
        Assert.Contains(findings.Concat(new Compiler().Input(sources).GetDiagnostics()), diagnostic =>
            diagnostic.Severity == DiagnosticSeverity.Error
        );
    }

    private static string WithProbe(string source, string call) =>
        $"using RobustCrt;\n{source}\nstatic class Probe {{ public static int Run() => {call}; }}";

    private static int Run(Assembly assembly) => (int)assembly.GetType("Probe").GetMethod("Run").Invoke(null, null);
}
