using System.Numerics;

namespace RobustCrt.Tests.Support;

/// <summary>Slow, plain answers that share nothing with the code under test.</summary>
public static class BruteForce
{
    public static BigInteger Lcm(IEnumerable<long> moduli) =>
        moduli.Aggregate(BigInteger.One, (lcm, m) => lcm / BigInteger.GreatestCommonDivisor(lcm, m) * m);

    public static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);

    public static T Mod<T>(T value, T modulus)
        where T : INumber<T> => value % modulus is var rest && rest < T.Zero ? rest + modulus : rest;

    /// <summary>The distance from 0 around a circle.</summary>
    public static T Around<T>(T value, T period)
        where T : INumber<T> => T.Min(Mod(value, period), period - Mod(value, period));

    public static long[] Readings(long[] moduli, BigInteger value, IReadOnlyList<long> errors) =>
        [.. moduli.Select((modulus, i) => (long)Mod(value + errors[i], modulus))];

    /// <summary>Every list whose items lie within ± their limits.</summary>
    public static IEnumerable<long[]> Box(IEnumerable<long> limits) =>
        limits.Aggregate<long, IEnumerable<long[]>>(
            [
                [],
            ],
            (all, limit) =>
                all.SelectMany(start => Enumerable.Range((int)-limit, (int)(2 * limit + 1)).Select(item => (long[])[.. start, item]))
        );

    /// <summary>The whole values in [min, max] that explain every reading.</summary>
    public static IEnumerable<long> Explanations(long[] moduli, long min, long max, long[] readings, long[] largestErrors)
    {
        for (long value = min; value <= max; value++)
        {
            int i = 0;
            while (i < moduli.Length && Around(readings[i] - value, moduli[i]) <= largestErrors[i])
            {
                i++;
            }

            if (i == moduli.Length)
            {
                yield return value;
            }
        }
    }

    /// <summary>
    /// Sweeps a shift from 0 to the length of the range, and at each takes the multiples on either side of
    /// it. Returns the least error level at which two foldings are confused, and the multiples that are.
    /// </summary>
    public static (double Level, double[] Shift) Limit(double[] periods, double[] spreads, double length, bool circle)
    {
        (double Level, double[] Shift) best = (double.PositiveInfinity, null);
        double longest = periods.Max();
        foreach (
            double centre in periods.SelectMany(period =>
                Enumerable.Range(0, (int)((length + longest) / period) + 2).Select(n => n * period)
            )
        )
        {
            for (int sides = 0; sides < 1 << periods.Length; sides++)
            {
                double[] x = [.. periods.Select((period, i) => (Math.Floor(centre / period + 1e-9) + (sides >> i & 1)) * period)];
                double level = x.SelectMany((a, i) => x.Select((b, j) => (a - b) / (2 * (spreads[i] + spreads[j])))).Max();
                if (level < 1e-9 && (circle || x[0] == 0))
                {
                    continue;
                }

                level = circle ? level : Math.Max(level, x.Select((a, i) => (Math.Abs(a) - length) / (2 * spreads[i])).Max());
                best = level < best.Level ? (level, x) : best;
            }
        }

        return best;
    }

    /// <summary>The sum of squared errors, each measured around its circle and in its own noise.</summary>
    public static double Cost(double[] periods, double[] spreads, double[] positions, double value) =>
        positions.Select((position, i) => Math.Pow(Around(position - value, periods[i]) / spreads[i], 2)).Sum();

    /// <summary>
    /// The value in [min, max] of least cost. The cost is a parabola between the points at which some
    /// reading is half a period away, so this walks through those pieces and takes the best of each.
    /// </summary>
    public static double LeastSquares(double[] periods, double[] spreads, double[] positions, double min, double max)
    {
        double[] weights = [.. spreads.Select(spread => 1 / (spread * spread))];
        double[] unfolded = [.. positions.Select((position, i) => position + periods[i] * Math.Floor((min - position) / periods[i] + 0.5))];
        (double Cost, double Value) best = (double.PositiveInfinity, min);
        for (double start = min, total = weights.Sum(); start <= max; )
        {
            (double mean, double cost, int next) = (0, 0, 0);
            for (int i = 0; i < periods.Length; i++)
            {
                mean += weights[i] * unfolded[i] / total;
                next = unfolded[i] + periods[i] / 2 < unfolded[next] + periods[next] / 2 ? i : next;
            }

            double value = Math.Clamp(mean, min, max);
            for (int i = 0; i < periods.Length; i++)
            {
                cost += weights[i] * (unfolded[i] - value) * (unfolded[i] - value);
            }

            best = cost < best.Cost ? (cost, value) : best;
            start = unfolded[next] + periods[next] / 2;
            unfolded[next] += periods[next];
        }

        return best.Value;
    }

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    public static BigInteger Below(this Random random, BigInteger limit)
    {
        byte[] bytes = new byte[limit.GetByteCount() + 8];
        random.NextBytes(bytes);
        return new BigInteger(bytes, isUnsigned: true) % limit;
    }
}
