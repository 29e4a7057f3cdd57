using System.Numerics;

namespace RobustCrt.Tests.Decoding;

/// <summary>The decoders that generated code has for the sets that lack some readings.</summary>
public class SetTests
{
    // Five readings with three spares have 26 sets, and eight with two have 37.
    [Theory]
    [InlineData(3, true, 310L, 370L, 410L, 430L, 470L)]
    [InlineData(2, false, 310L, 370L, 410L, 430L, 470L, 530L, 590L, 610L)]
    public void PastThirtyTwoSetsAReconstructorTakesTheFaults(int spares, bool arePrinted, params long[] moduli)
    {
        var spec = new Spec<long>(moduli) { Max = 10_000, Spares = spares };
        string text = string.Concat(new Compiler().GeneratedText($"using RobustCrt; {spec} partial class C {{ }}"));
        Assert.Equal((arePrinted, !arePrinted), (text.Contains("class Without0And1"), text.Contains("goes to a Reconstructor")));

        long[] readings = [.. moduli.Select((modulus, i) => (9876 + (i == 1 ? 150 : 0)) % modulus)];
        var result = spec.Build().Decode([readings])[0];
        Assert.Equal((9876, ReconstructionStatus.Recovered), (result.Value, result.Status));
        Assert.Equal(moduli.Select((modulus, i) => i == 1 ? BigInteger.Zero : 9876 / modulus), result.Folds);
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
