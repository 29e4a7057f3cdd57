namespace RobustCrt.Tests.Aids;

/// <summary>Results that share memory with an input are right, or are refused before anything is written.</summary>
public class AliasingTests
{
    private const int Length = 3000;

    /// <summary>Each argument is a part of one buffer, at an offset: two columns, guesses, spreads or noise, values, and statuses or support.</summary>
    private const string Source = """
        using System;
        using System.Runtime.InteropServices;
        using RobustCrt;
        [Frequencies(3, 4, FullScale = 1000, Sigma = 40)] public static partial class Pair
        {
            static readonly Reconstructor<double, double> Twin = Crt.CreateReconstructor();
            public static void Run(string method, float[] all, int[] at)
            {
                Span<float> Part(int k) => all.AsSpan(at[k], 3000);
                ReadingColumn Counts(int k) => MemoryMarshal.Cast<float, ushort>(Part(k))[..3000];
                var statuses = MemoryMarshal.Cast<float, ReconstructionStatus>(Part(5))[..3000];
                switch (method)
                {
                    case "many": ReconstructMany(Part(0), Part(1), Part(4), statuses); break;
                    case "counts": ReconstructMany(Counts(0), Counts(1), Part(4), statuses); break;
                    case "near": ReconstructManyNear(Part(0), Part(1), Part(2), Part(3), Part(4)); break;
                    case "frame": ReconstructFrame(Part(0), Part(1), Part(3), 50, Part(4), Part(5)); break;
                    case "frame of counts": ReconstructFrame(Counts(0), Counts(1), Part(3), 50, Part(4), Part(5)); break;
                    default: Twin.ReconstructMany<float, float>([all.AsMemory(at[0], 3000), all.AsMemory(at[1], 3000)], Part(4), statuses); break;
                }
            }
        }
        """;

    private static readonly Action<string, float[], int[]> Run = new Compiler()
        .Build(Source)
        .GetType("Pair")
        .Method<Action<string, float[], int[]>>("Run");

    [Theory]
    [InlineData("many")]
    [InlineData("counts")]
    [InlineData("near")]
    [InlineData("frame")]
    [InlineData("frame of counts")]
    [InlineData("at run time")]
    public void EveryOverlapIsRightOrRefused(string method)
    {
        // Noise sends many rows to the search, which reads them after the first pass has written.
        var random = new Random(1);
        int[] apart = [.. Enumerable.Range(0, 6).Select(k => (2 * k + 1) * Length)];
        float[] input =
        [
            .. Enumerable.Range(0, 13 * Length).Select(k => k < 5 * Length ? 1000 * random.NextSingle() : 0.1f + random.NextSingle() / 2),
        ];
        float[] expected = [.. input];
        Run(method, expected, apart);

        int refused = 0;
        var overlaps =
            from output in new[] { 4, 5 }
            from other in Enumerable.Range(0, output)
            from shift in new[] { 0, 1, -1, 1400, -2999 }
            select (output, other, shift);
        foreach ((int output, int other, int shift) in overlaps)
        {
            int[] at = [.. apart];
            at[output] = at[other] + shift;
            float[] all = [.. input];
            if (Record.Exception(() => Run(method, all, at)) is { } refusal)
            {
                Assert.IsType<ArgumentException>(refusal);
                Assert.Equal(input, all);
                Assert.False((output, shift) == (4, 0) && other < 2 && !method.Contains("counts"), "The values may take a column's place.");
                refused++;
            }
            else if (output == 4 || other != 4 || method != "near")
            {
                Assert.True(expected.AsSpan(apart[4], Length).SequenceEqual(all.AsSpan(at[4], Length)), $"{output} at {other} + {shift}");
            }
        }

        Assert.InRange(refused, 8, 45);
    }

    [Fact]
    public void ArraysThatAreUsedTwiceAreRefused()
    {
        var decoder = Reconstructor.ForFrequencies([3, 4], new() { Sigma = 0.04 });
        float[][] columns =
        [
            [0.3f],
            [0.4f],
            [0.5f],
        ];
        float[] both = [1];
        Assert.Throws<ArgumentException>("noise", () => decoder.ReconstructFrame(columns[..2], both, 1, both));
        Assert.Throws<ArgumentException>("support", () => decoder.ReconstructFrame(columns[..2], null, 1, both, both));
        Assert.Throws<ArgumentException>(() => PhaseSteps.Demodulate(columns, both, both));
        Assert.Equal([1], both);
    }
}
