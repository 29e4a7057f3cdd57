using System.Numerics;

namespace RobustCrt.Tests.Decoding;

/// <summary>The table in which generated code keeps the sets that lack some readings.</summary>
public class SetTableTests
{
    [Theory]
    [InlineData("Periods(31, 37, 41, 43, 47, Max = 1000", 3)]
    [InlineData("Frequencies(97, 83, 64, 51, 41", 2)]
    [InlineData("Moduli(1009, 1201, 1423, 1709, 1901, Max = 100000000", 2)]
    [InlineData("Periods(31, 37, 41, 43, 47, 53, 59, 61, Max = 5000", 3)]
    [InlineData("Moduli(311, 313, 317, 331, 337, 347, 349, 353, Max = 50000", 3)]
    [InlineData("Moduli(211, 223, 227, 229, 233, 239, 241, 251, 257, 263, Max = 5000", 2)]
    public void SparesAddAtMostOneAndAHalfTimesTheSource(string attribute, int spares)
    {
        int Size(int count) =>
            new Compiler()
                .GeneratedText($"using RobustCrt; [{attribute}, Spares = {count})] partial class C {{ }}")
                .Where(file => !file.Contains("struct Scheduler"))
                .Sum(file => file.Length);

        Assert.InRange((double)Size(spares) / Size(0), 1, 2.5);
    }

    // The intermediates take 64 bits, 256, and a BigInteger.
    [Theory]
    [InlineData(5000L, 700L, 900L, 1100L, 1300L)]
    [InlineData(1000000000000000L, 400000000700L, 400000000900L, 400000001900L, 400000006300L)]
    [InlineData(null, 1000109003951047619L, 1000079001671004329L, 1000075001503003861L, 1000073001431003663L)]
    public void IntegersOfEveryWidthGiveTheTruthAndItsFolds(long? max, params long[] moduli)
    {
        var engines = new Spec<long>(moduli) { Max = max, Spares = 2 }.Build();
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            BigInteger truth = engines.Runtime.Max * random.NextInt64() / long.MaxValue;
            long[] readings = [.. moduli.Select(modulus => (long)(truth % modulus))];
            int wild = trial % moduli.Length;
            readings[wild] = (readings[wild] + moduli[wild] / 3) % moduli[wild];

            var result = engines.Decode([readings])[0];
            Assert.Equal((truth, ReconstructionStatus.Recovered, 0.0), (result.Value, result.Status, result.Residual));
            Assert.Equal(moduli.Select((modulus, i) => i == wild ? 0 : truth / modulus), result.Folds);
        }
    }

    [Fact]
    public void EvenTheFirstFaultAllocatesNothing()
    {
        const string Source = """
            using RobustCrt;
            [Moduli(400000000700, 400000000900, 400000001900, 400000006300, Max = 1000000000000000, Spares = 2)] partial class C { }
            public static class Use
            {
                public static long[] Run()
                {
                    C.Reconstruct(5, 5, 5, 5);
                    long before = System.GC.GetAllocatedBytesForCurrentThread();
                    long value = C.Reconstruct(null, 7, null, 7) + C.Reconstruct(1, 1, 123456789012, 1);
                    long bytes = System.GC.GetAllocatedBytesForCurrentThread() - before;
                    return [value, bytes];
                }
            }
            """;
        Assert.Equal([8, 0], new Compiler().Build(Source).GetType("Use").Method<Func<long[]>>("Run")());
    }
}
