using System.Numerics;

namespace RobustCrt.Tests.Support;

/// <summary>Slow, plain answers that share nothing with the code under test.</summary>
public static class BruteForce
{
    /// <summary>Far above the rounding of the doubles here, and far below any real difference between them.</summary>
    private const double Negligible = 1e-9;

    public static BigInteger Lcm(IEnumerable<long> moduli) =>
        moduli.Aggregate(BigInteger.One, (lcm, m) => lcm / BigInteger.GreatestCommonDivisor(lcm, m) * m);

    public static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);

    public static T Mod<T>(T value, T modulus)
        where T : INumber<T>
    {
        T rest = value % modulus;
        return rest < T.Zero ? rest + modulus : rest;
    }

    /// <summary>The distance from 0 around a circle.</summary>
    public static T Around<T>(T value, T period)
        where T : INumber<T> => T.Min(Mod(value, period), period - Mod(value, period));

    public static long[] Readings(long[] moduli, BigInteger value, IReadOnlyList<long> errors) =>
        [.. moduli.Select((modulus, i) => (long)Mod(value + errors[i], modulus))];

    /// <summary>Every list whose items lie within ± their limits.</summary>
    public static IEnumerable<long[]> Box(IEnumerable<long> limits)
    {
        IEnumerable<long[]> lists = [Array.Empty<long>()];
        foreach (long limit in limits)
        {
            IEnumerable<int> items = Enumerable.Range((int)-limit, (int)(2 * limit + 1));
            lists = lists.SelectMany(_ => items, (start, item) => (long[])[.. start, item]);
        }

        return lists;
    }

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
        IEnumerable<double> Multiples(double period) => Enumerable.Range(0, (int)((length + longest) / period) + 2).Select(n => n * period);

        foreach (double centre in periods.SelectMany(Multiples))
        {
            double[] foldsBelow = [.. periods.Select(period => Math.Floor(centre / period + Negligible))];

            // Bit i picks the multiple of period i that is above the centre.
            for (int sides = 0; sides < 1 << periods.Length; sides++)
            {
                double[] x = [.. periods.Select((period, i) => (foldsBelow[i] + (sides >> i & 1)) * period)];
                double level = x.SelectMany((a, i) => x.Select((b, j) => (a - b) / (2 * (spreads[i] + spreads[j])))).Max();
                bool isSameValue = level < Negligible && (circle || x[0] == 0);
                if (isSameValue)
                {
                    continue;
                }

                if (!circle)
                {
                    double toLeaveRange = x.Select((a, i) => (Math.Abs(a) - length) / (2 * spreads[i])).Max();
                    level = Math.Max(level, toLeaveRange);
                }

                if (level < best.Level)
                {
                    best = (level, x);
                }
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
        double total = weights.Sum();
        double NearestToMin(double position, double period) => position + period * Math.Floor((min - position) / period + 0.5);
        double[] unfolded = [.. positions.Zip(periods, NearestToMin)];
        double EndOfPiece(int i) => unfolded[i] + periods[i] / 2;

        (double Cost, double Value) best = (double.PositiveInfinity, min);
        double start = min;
        while (start <= max)
        {
            double mean = 0;
            int next = 0;
            for (int i = 0; i < periods.Length; i++)
            {
                mean += weights[i] * unfolded[i] / total;
                next = EndOfPiece(i) < EndOfPiece(next) ? i : next;
            }

            double value = Math.Clamp(mean, min, max);
            double cost = 0;
            for (int i = 0; i < periods.Length; i++)
            {
                cost += weights[i] * (unfolded[i] - value) * (unfolded[i] - value);
            }

            best = cost < best.Cost ? (cost, value) : best;
            start = EndOfPiece(next);
            unfolded[next] += periods[next];
        }

        return best.Value;
    }

    /// <summary>The Box-Muller transform.</summary>
    public static double Gaussian(this Random random)
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        double angle = 2 * Math.PI * random.NextDouble();
        return radius * Math.Cos(angle);
    }

    public static BigInteger Below(this Random random, BigInteger limit)
    {
        // Eight spare bytes make the bias of the remainder negligible.
        byte[] bytes = new byte[limit.GetByteCount() + 8];
        random.NextBytes(bytes);
        return new BigInteger(bytes, isUnsigned: true) % limit;
    }

    /// <summary>Fails unless some folds have the least squares of any value on a declaration's range.</summary>
    public static void AssertLeastSquares(Spec<long> spec, long[] readings, BigInteger[] folds)
    {
        double[] periods = [.. spec.Sizes.Select(modulus => (double)modulus)];
        double[] spreads = spec.Noise ?? [.. periods.Select(_ => 1.0)];
        double[] positions = [.. readings.Select(reading => (double)reading)];
        (double min, double max) = (spec.Min ?? 0, spec.Max.Value);
        double least = Cost(periods, spreads, positions, LeastSquares(periods, spreads, positions, min, max));

        double[] unfolded = [.. folds.Select((fold, i) => (double)fold * periods[i] + positions[i])];
        double mean = unfolded.Select((u, i) => u / (spreads[i] * spreads[i])).Sum() / spreads.Sum(spread => 1 / (spread * spread));
        double cost = unfolded.Select((u, i) => Math.Pow((u - Math.Clamp(mean, min, max)) / spreads[i], 2)).Sum();
        Assert.True(cost < least + 1e-3, $"{spec} on {string.Join(", ", readings)} costs {cost}, and the least is {least}");
    }
}
