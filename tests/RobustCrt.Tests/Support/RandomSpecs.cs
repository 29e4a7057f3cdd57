using System.Numerics;

namespace RobustCrt.Tests.Support;

public static class RandomSpecs
{
    /// <summary>A range no longer than this fits a long wherever it is put.</summary>
    private const long LongestRange = long.MaxValue / 2;

    private static readonly long[] Factors = [2, 2, 2, 3, 3, 4, 5, 5, 6, 7, 9, 11, 13];
    private static readonly double[] NoiseSizes = [0.5, 1, 1, 1.5, 2, 3];

    /// <summary>Moduli that share factors unevenly, as those do for which grouping matters.</summary>
    public static long[] Moduli(this Random random, int count, long longestPeriod)
    {
        long Modulus() => random.GetItems(Factors, random.Next(2, 5)).Aggregate((a, b) => a * b);
        while (true)
        {
            long[] moduli = [.. Enumerable.Range(0, count).Select(_ => Modulus())];
            if (moduli.Distinct().Count() == count && BruteForce.Lcm(moduli) <= longestPeriod)
            {
                return moduli;
            }
        }
    }

    public static double[]? Noise(this Random random, int count) => random.Next(3) == 0 ? random.GetItems(NoiseSizes, count) : null;

    /// <summary>The circle, a moved circle, a part of it, or nearly all of it.</summary>
    public static Spec<long> WithRange(this Random random, Spec<long> spec, long longest = LongestRange)
    {
        BigInteger period = BruteForce.Lcm(spec.Sizes);
        long most = (long)BigInteger.Min(period - 1, longest);
        long min = random.NextInt64(-most, most / 2 + 1);

        // The first two cases are circles, which a caller that asks for a short range cannot afford.
        bool circleIsTooLong = period > longest && longest < LongestRange;
        return random.Next(circleIsTooLong ? 2 : 0, 6) switch
        {
            0 => spec,
            1 => spec with { Min = min },
            2 => spec with { Min = min, Max = min + Math.Max(0, most - random.Next(20)) },
            3 => spec with { Max = (long)Math.Pow(most, 0.5 + random.NextDouble() / 2.01) },
            _ => spec with { Min = min, Max = min + random.NextInt64(most + 1) },
        };
    }

    /// <summary>Groups of any depth, some overlapping, some of one.</summary>
    public static object[] Groups(this Random random, long[] moduli)
    {
        List<object> open = [.. moduli.Cast<object>()];
        for (int joins = random.Next(1, moduli.Length + 1); joins > 0 && open.Count > 1; joins--)
        {
            object[] members = [.. open.OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
            open.RemoveAll(members.Contains);
            if (random.Next(3) == 0)
            {
                object overlap = moduli[random.Next(moduli.Length)];
                members = [.. members.Append(overlap).Distinct()];
            }

            open.Add(members);
        }

        return [.. open];
    }

    /// <summary>Frequencies, or the same as periods, on the circle, a moved circle or a part of it.</summary>
    public static Spec<double> Reals(this Random random, int count)
    {
        IEnumerable<int> shuffled = Enumerable.Range(2, count == 2 ? 40 : 150).OrderBy(_ => random.Next());
        long[] cycles = [.. shuffled.Take(count).Select(n => (long)n)];
        double span = random.GetItems([1, 360, 1920, 0.037, 2 * Math.PI], 1)[0];
        double period = span / cycles.Aggregate(BruteForce.Gcd);
        var spec = new Spec<double>([.. cycles.Select(n => (double)n)]) { AreFrequencies = true, Span = span };
        spec = random.Next(2) == 0 ? spec : new Spec<double>(spec.Periods());
        double min = period * (random.NextDouble() - 0.7);
        spec = spec with { Noise = random.Noise(count), FullScale = random.GetItems<double?>([null, 1, 4096, 2 * Math.PI], 1)[0] };
        return random.Next(4) switch
        {
            0 => spec,
            1 => spec with { Min = min },
            _ => spec with { Min = min, Max = min + period * (0.02 + 0.979 * random.NextDouble()) },
        };
    }
}
