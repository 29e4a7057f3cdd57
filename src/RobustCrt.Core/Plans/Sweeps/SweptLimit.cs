using System.Numerics;
using RobustCrt.Declarations;

namespace RobustCrt.Plans;

/// <summary>
/// The limit for any number of readings on a short range. The two foldings that are most alike differ by the whole periods that are
/// nearest to the shift between their values, or else in one reading alone. Those periods change only at half periods of the shift.
/// </summary>
internal static class SweptLimit
{
    /// <summary>Far more than the rounding of a shift, as a share of the range. Whatever is this near the least is worked out exactly.</summary>
    private const double Rounding = 1e-13;

    /// <param name="scheme">It is sweepable.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Ambiguity Of(Scheme scheme, CancellationToken cancellation)
    {
        var space = new FoldSpace(scheme);
        Ambiguity Exactly(BigInteger[] x)
        {
            cancellation.ThrowIfCancellationRequested();
            return new(space.Confusion(x), x, space);
        }

        IEnumerable<BigInteger[]> swept = Nearest(scheme).Select(folds => folds.Select((fold, i) => fold * space.Periods[i]).ToArray());
        IEnumerable<BigInteger[]> alone = space.Periods.Select((period, i) => space.Along(i, period));
        return swept.Concat(alone).Select(Exactly).OrderBy(each => each.Level).First();
    }

    /// <summary>The folds whose confusion is within rounding of the least.</summary>
    private static IEnumerable<int[]> Nearest(Scheme scheme)
    {
        double[] periods = [.. scheme.Channels.Select(channel => channel.Period.ToDouble())];
        double[] reaches = [.. scheme.Channels.Select(channel => 2 * channel.Spread.ToDouble())];
        double length = scheme.Length?.ToDouble() ?? double.PositiveInfinity;
        double end = (scheme.Length ?? scheme.Period.GetValueOrDefault() / 2).ToDouble();
        double slack = Rounding * (end + periods.Max()) / reaches.Min();
        int[] folds = new int[periods.Length];
        double[] shifts = new double[periods.Length];
        double[] edges = [.. periods.Select(period => period / 2)];
        var near = new List<(double Level, int[] Folds)>();
        double least = double.PositiveInfinity;

        // Each turn moves the shift past the next half period.
        for (int moved = IndexOfLeast(edges); edges[moved] < end; moved = IndexOfLeast(edges))
        {
            folds[moved]++;
            shifts[moved] = folds[moved] * periods[moved];
            edges[moved] = (folds[moved] + 0.5) * periods[moved];
            double level = Disagrees(shifts, reaches, moved, least + slack)
                ? double.PositiveInfinity
                : Confusion(shifts, reaches, length, least + slack);
            if (level <= least + slack)
            {
                near.Add((level, [.. folds]));
                least = Math.Min(least, level);
            }
        }

        return near.Where(each => each.Level <= least + slack).Select(each => each.Folds);
    }

    private static int IndexOfLeast(double[] numbers)
    {
        int index = 0;
        double least = numbers[0];
        for (int i = 1; i < numbers.Length; i++)
        {
            if (numbers[i] < least)
            {
                (index, least) = (i, numbers[i]);
            }
        }

        return index;
    }

    /// <summary>Whether one reading is past a bar from any other. The one that has just moved is half a period out, so it usually is.</summary>
    private static bool Disagrees(double[] shifts, double[] reaches, int one, double bar)
    {
        for (int i = 0; i < shifts.Length; i++)
        {
            if (Math.Abs(shifts[one] - shifts[i]) > bar * (reaches[one] + reaches[i]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary><see cref="FoldSpace.Confusion"/> in doubles, which stops once it has passed a bar.</summary>
    private static double Confusion(double[] shifts, double[] reaches, double length, double bar)
    {
        double level = 0;
        for (int i = 0; i < shifts.Length && level <= bar; i++)
        {
            double shift = shifts[i];
            level = Math.Max(level, (shift - length) / reaches[i]);
            for (int j = 0; j < i; j++)
            {
                level = Math.Max(level, Math.Abs(shift - shifts[j]) / (reaches[i] + reaches[j]));
            }
        }

        return level;
    }
}
