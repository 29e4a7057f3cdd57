using RobustCrt.Declarations;
using static System.FormattableString;

namespace RobustCrt.Calibrating;

/// <summary>One row of a log, as each raw reading's turns and their harmonics.</summary>
internal sealed class FitRow
{
    public FitRow(double[] turns, double known = double.NaN)
    {
        Turns = turns;
        Known = known;
        Basis = new double[turns.Length * Unit.Terms];
        for (int i = 0; i < turns.Length; i++)
        {
            int first = i * Unit.Terms;
            double cosine = Math.Cos(2 * Math.PI * turns[i]);
            double sine = Math.Sin(2 * Math.PI * turns[i]);
            (Basis[first], Basis[first + 1], Basis[first + 2]) = (1, cosine, sine);
            for (int at = first + 3; at < first + Unit.Terms; at += 2)
            {
                Basis[at] = Basis[at - 2] * cosine - Basis[at - 1] * sine;
                Basis[at + 1] = Basis[at - 1] * cosine + Basis[at - 2] * sine;
            }
        }
    }

    public double[] Turns { get; }

    /// <summary>The true value, or NaN.</summary>
    public double Known { get; }

    /// <summary>For each reading: 1, cos θ, sin θ, cos 2θ and so on.</summary>
    public double[] Basis { get; }
}

/// <summary>The rows that a fit uses, drawn from a log of any length.</summary>
internal sealed class FitLog
{
    /// <summary>With fewer, the half that is fitted has under four rows for each term of two readings.</summary>
    public const int FewestRows = 200;

    /// <summary>Half of these fix each term to a fortieth of the noise, and more would only take longer.</summary>
    private const int MostRows = 8000;

    private const int MostKnown = 1000;

    /// <summary>The share of its rows on which a stuck reading has one value.</summary>
    private const double StuckShare = 0.9;

    public FitLog(RealChannel[] channels, int length, Func<int, int, double> reading, double[]? known)
    {
        bool IsUsable(int row)
        {
            double sum = 0;
            for (int i = 0; i < channels.Length; i++)
            {
                sum += reading(i, row);
            }

            return IsFinite(sum);
        }

        FitRow RowAt(int row) =>
            new([.. channels.Select((channel, i) => RealChannel.Wrap(reading(i, row) / channel.FullScale))], known?[row] ?? double.NaN);

        int[] usable = [.. Enumerable.Range(0, length).Where(IsUsable)];
        if (usable.Length < FewestRows)
        {
            throw new CalibrationException(Invariant($"The log has {usable.Length} usable rows, and a fit needs {FewestRows}."));
        }

        Known = [.. Draw([.. usable.Where(row => IsFinite(known?[row] ?? double.NaN))], MostKnown).Select(RowAt)];
        FitRow[] rows = [.. Draw(usable, MostRows).Select(RowAt)];
        Fitted = [.. rows.Take(rows.Length / 2)];
        HeldOut = [.. rows.Skip(rows.Length / 2)];
        RequireMovement(rows, channels.Length);
    }

    public FitRow[] Fitted { get; }

    /// <summary>Rows that only judge a fit.</summary>
    public FitRow[] HeldOut { get; }

    /// <summary>Rows that have their true values.</summary>
    public FitRow[] Known { get; }

    private static bool IsFinite(double number) => Math.Abs(number) < double.PositiveInfinity;

    /// <summary>At random, since every k-th row might beat with a period, but the same for the same log.</summary>
    private static IEnumerable<int> Draw(int[] rows, int most)
    {
        var random = new Random(1);
        for (int k = 0; k < Math.Min(most, rows.Length); k++)
        {
            int other = random.Next(k, rows.Length);
            (rows[k], rows[other]) = (rows[other], rows[k]);
            yield return rows[k];
        }
    }

    private static void RequireMovement(FitRow[] rows, int count)
    {
        for (int i = 0; i < count; i++)
        {
            if (rows.GroupBy(row => row.Turns[i]).Max(same => same.Count()) > StuckShare * rows.Length)
            {
                throw new CalibrationException(
                    Invariant($"Reading {i + 1} hardly ever changes. Check it, and move through the whole range.")
                );
            }
        }
    }
}
