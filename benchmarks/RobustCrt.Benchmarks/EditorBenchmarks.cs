using Basic.Reference.Assemblies;
using BenchmarkDotNet.Attributes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using RobustCrt.Generators;
using RobustCrt.Generators.Analysis;
using static System.FormattableString;

namespace RobustCrt.Benchmarks;

/// <summary>
/// Parsing, generating and analyzing declarations in a warm process. Each gets a Min that was never
/// used before, so no plan comes from the cache, but for the analyzer's use of the generator's.
/// </summary>
public class EditorBenchmarks
{
    private const string Four = "180, 220, 486, 513";

    private static readonly long[] Primes =
    [
        2,
        3,
        5,
        7,
        11,
        13,
        17,
        19,
        23,
        29,
        31,
        37,
        41,
        43,
        47,
        53,
        59,
        61,
        67,
        71,
        73,
        79,
        83,
        89,
        97,
        101,
        103,
        107,
        109,
        113,
        127,
        131,
    ];

    private static long _unique;

    private readonly CSharpCompilation _empty = CSharpCompilation.Create(
        "Editor",
        null,
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(ModuliAttribute).Assembly.Location)],
        new(OutputKind.DynamicallyLinkedLibrary)
    );

    /// <summary>Roslyn and the planner take some hundreds of runs to reach their optimised code.</summary>
    [GlobalSetup(Target = nameof(NoDeclaration))]
    public void Warm()
    {
        for (int i = 0; i < 2000; i++)
        {
            Run(Four);
        }
    }

    /// <summary>What Roslyn's drivers cost by themselves, which every other figure includes.</summary>
    [Benchmark(Baseline = true)]
    public int NoDeclaration() => Run(Four, count: 0);

    [Benchmark]
    public int FourModuli() => Run(Four);

    [Benchmark]
    public int FourModuliLattice() => Run("1009, 1201, 1423, 1709, Max = 100000000");

    [Benchmark]
    public int EightModuli() => Run("1009, 1201, 1423, 1709, 1901, 2111, 2333, 2591, Max = 100000000");

    [Benchmark]
    public int Declarations100() => Run(Four, 100);

    [Benchmark]
    public int Declarations1000() => Run(Four, 1000);

    [Benchmark]
    public int WorstLattice() => Run(Largest(8) + ", Max = long.MaxValue, Noise = new[] { 1.1, 2.3, 0.7, 1.9, 1000, 0.003, 5.3, 1.7 }");

    [Benchmark]
    public int WorstLatticeCircle() => Run(Largest(8));

    [Benchmark]
    public int WorstStages() => Run(Largest(32));

    /// <summary>93 lattices.</summary>
    [Benchmark]
    public int WorstSpares() => Run("1009, 1201, 1423, 1709, 1901, 2111, 2333, 2591, Max = 100000000, Spares = 3");

    /// <summary>26 sets, six of them with a loop in double and one in float.</summary>
    [Benchmark]
    public int FivePeriodsWithThreeSpares() => Run("1009, 1201, 1423, 1709, 1901, Max = 20000, Spares = 3", kind: "Periods");

    /// <summary>93 lattices of reals.</summary>
    [Benchmark]
    public int WorstRealSpares() => Run("1009, 1201, 1423, 1709, 1901, 2111, 2333, 2591, Max = 100000000, Spares = 3", kind: "Periods");

    /// <summary>92 sweeps of reals.</summary>
    [Benchmark]
    public int MostSweeps() => Run(Spaced(13) + ", Max = 9000000, Spares = 2", kind: "Periods");

    /// <summary>33 sweeps of nearly 10,000 folds.</summary>
    [Benchmark]
    public int WorstSweeps() => Run(Spaced(32) + ", Max = 9000000, Spares = 1");

    [Benchmark]
    public int WorstRealSweeps() => Run(Spaced(32) + ", Max = 9000000, Spares = 1", kind: "Periods");

    /// <summary>A ring in which each modulus shares a prime with four others has very many covers, and every modulus is redundant.</summary>
    [Benchmark]
    public int WorstSearch() =>
        Run(
            string.Join(", ", Enumerable.Range(0, 32).Select(i => (Primes[i] * Primes[(i + 1) % 32] * Primes[(i + 5) % 32]) << 40))
                + ", Method = ReconstructionMethod.TwoStage"
        );

    /// <summary>Every reading is redundant and has a bound of its own, under as many overlapping groups as are allowed.</summary>
    [Benchmark]
    public int WorstGroups()
    {
        long[] moduli = [.. Enumerable.Range(0, 32).Select(i => ((1L << 30) + i) * ((1L << 30) + (i + 1) % 32))];
        IEnumerable<string> groups = Enumerable
            .Range(0, 64)
            .Select(i =>
                Invariant($"[ModuliGroup({moduli[i % 32]}, {moduli[(i + 1) % 32]}, {moduli[(3 * i + 7) % 32]}, {moduli[i / 2]})]")
            );
        return Run($"{string.Join(", ", moduli)}, Noise = new double[] {{ {string.Join(", ", Primes)} }}", more: string.Concat(groups));
    }

    [Benchmark]
    public int WorstReals() =>
        Run(
            string.Join(", ", Primes.Take(8).Select(prime => Invariant($"{1e3 * Math.Sqrt(prime)}")))
                + ", Max = 1e11, FullScale = 6.283185307179586, Noise = new[] { 1.1, 2.3, 0.7, 1.9, 3.1, 0.3, 5.3, 1.7 }",
            kind: "Periods"
        );

    [Benchmark]
    public int PastTheLimits() => Run(Largest(1000), generates: false);

    private static string Spaced(int count) => string.Join(", ", Enumerable.Range(0, count).Select(i => 1009 + 26 * i));

    private static string Largest(int count)
    {
        var random = new Random(count);
        return string.Join(", ", Enumerable.Range(0, count).Select(_ => random.NextInt64(1L << 61, 1L << 62)));
    }

    private int Run(string arguments, int count = 1, bool generates = true, string kind = "Moduli", string more = "")
    {
        Compilation input = _empty.AddSyntaxTrees(
            Enumerable
                .Range(0, count)
                .Select(i =>
                    CSharpSyntaxTree.ParseText(
                        Invariant($"using RobustCrt; [{kind}({arguments}, Min = {++_unique})]{more} static partial class D{i} {{ }}")
                    )
                )
        );
        GeneratorRunResult generated = CSharpGeneratorDriver.Create(new CrtGenerator()).RunGenerators(input).GetRunResult().Results[0];
        int files = generated.GeneratedSources.Count(file => file.HintName != "Scheduler.g.cs");
        int findings = input
            .WithAnalyzers([new CrtAnalyzer(), new CallAnalyzer()])
            .GetAnalysisResultAsync(CancellationToken.None)
            .GetAwaiter()
            .GetResult()
            .GetAllDiagnostics()
            .Length;
        return (generates ? files >= count : files == 0) && findings >= count
            ? findings
            : throw new InvalidOperationException("The declarations were not all processed.");
    }
}
