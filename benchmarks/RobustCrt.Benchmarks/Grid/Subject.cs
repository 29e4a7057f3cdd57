using static System.FormattableString;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>A declaration to time: integer moduli, or periods that are read in turns.</summary>
/// <param name="Name">What the table calls it.</param>
/// <param name="IsReal">Which of the two it is.</param>
/// <param name="Periods">The moduli or periods.</param>
/// <param name="Min">The least value.</param>
/// <param name="Max">The greatest, or null for the circle.</param>
internal sealed record Subject(string Name, bool IsReal, double[] Periods, double Min = 0, double? Max = null)
{
    private const int MostFolds = 200;

    /// <summary>Reals on a circle, reals on a range and integers on a range.</summary>
    private const int Kinds = 3;

    public static Subject[] Named =>
        [
            Frequencies("Frequencies 70, 64, 59", 1, [70, 64, 59]),
            new("Moduli 2801, 2603, 2399 to 20,000", false, [2801, 2603, 2399], Max: 20_000),
            new("Periods 21, 23, 25 to 1919", true, [21, 23, 25], Max: 1919),
            Frequencies("Frequencies 10, 2, 15 over 18.75 m, 0.5 to 8", 18.75, [10, 2, 15]) with
            {
                Min = 0.5,
                Max = 8,
            },
            new("Pinions 19 and 21, ±0.5 turn", true, [19.0 / 200, 21.0 / 200], -0.5, 0.5),
            Frequencies("Frequencies 97, 83, 64, 51, 40", 1, [97, 83, 64, 51, 40]),
            new("Periods 42, 45, 48 to 1920", true, [42, 45, 48], Max: 1920),
        ];

    public int Count => Periods.Length;

    public int Spares { get; init; }

    /// <summary>The members that the attribute takes besides these.</summary>
    public string More { get; init; } = "";

    public string Attribute
    {
        get
        {
            string sizes = string.Join(", ", Periods.Select(period => Invariant($"{period:R}")));
            string max = Max is null ? "" : Invariant($", Max = {Max:R}");
            return Invariant(
                $"[RobustCrt.{(IsReal ? "Periods" : "Moduli")}({sizes}, Min = {Min:R}{max}, Spares = {Spares}{(IsReal ? ", FullScale = 1" : "")}{More})]"
            );
        }
    }

    /// <summary>Two to five readings and 10 to 200 folds: reals on a circle, reals on a range and integers on a range, in turn.</summary>
    public static Subject Drawn(Random random, int index) => Drawn(random, index, count: 2 + index % 4);

    /// <summary>The same kinds, with each number of spares that leaves two readings of four or five, and one spare of three.</summary>
    public static Subject DrawnWithSpares(Random random, int index)
    {
        (int Count, int Spares)[] shapes = [(4, 2), (5, 2), (5, 3), (3, 1), (4, 1), (5, 1)];
        (int count, int spares) = shapes[index / Kinds % shapes.Length];
        while (true)
        {
            Subject subject = Drawn(random, index, count) with { Spares = spares };
            try
            {
                _ = subject.IsReal ? subject.RealDecoder() : (Reconstructor)subject.IntegerDecoder();
                return subject;
            }
            catch (ArgumentException)
            {
                // Some of its readings cannot stand alone, so draw again.
            }
        }
    }

    private static Subject Drawn(Random random, int index, int count)
    {
        int folds = random.Next(10, MostFolds + 1);
        double[] Distinct(int least, int most) =>
            [.. Enumerable.Range(least, most - least).Shuffle(random).Take(count).Select(size => (double)size)];

        if (index % Kinds == 0)
        {
            double[] cycles = [folds, .. Distinct(folds / 3, folds).Skip(1)];
            return Frequencies($"Frequencies {string.Join(", ", cycles)}", 1, cycles);
        }

        bool isReal = index % Kinds == 1;
        double[] periods = isReal ? Distinct(100, 400) : Distinct(1000, 4000);
        double common = (double)
            periods
                .Select(size => (System.Numerics.BigInteger)size)
                .Aggregate((a, b) => a * b / System.Numerics.BigInteger.GreatestCommonDivisor(a, b));
        double max = Math.Floor(Math.Min(folds * periods.Min(), 0.9 * common));
        return new($"{(isReal ? "Periods" : "Moduli")} {string.Join(", ", periods)} to {max}", isReal, periods, Max: max);
    }

    public Reconstructor<double, double> RealDecoder() =>
        Reconstructor.ForPeriods(
            Periods,
            new()
            {
                Min = Min,
                Max = Max,
                FullScale = 1,
                Spares = Spares,
            }
        );

    public Reconstructor<long, long> IntegerDecoder() =>
        Reconstructor.ForModuli(
            [.. Periods.Select(size => (long)size)],
            new()
            {
                Min = (long)Min,
                Max = (long?)Max,
                Spares = Spares,
            }
        );

    public static Subject Frequencies(string name, double span, double[] cycles) =>
        new(name, true, [.. cycles.Select(each => span / each)]);
}

/// <summary>Draws without replacement.</summary>
internal static class Shuffling
{
    public static IEnumerable<T> Shuffle<T>(this IEnumerable<T> items, Random random) => items.OrderBy(_ => random.Next());
}
