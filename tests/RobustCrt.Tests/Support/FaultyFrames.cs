namespace RobustCrt.Tests.Support;

/// <summary>Rows from an instrument whose fault changes now and then, and lasts long enough for a batch to adapt to it.</summary>
public static class FaultyFrames
{
    /// <summary>More than a block of any driver, and no whole number of vectors.</summary>
    private const int Spell = 1100 + 3;

    private delegate double? Fault(int reading, double honest);

    /// <summary>Rows of readings in turns, which are null where they are missing.</summary>
    /// <param name="random">Draws everything.</param>
    /// <param name="periods">In the value's unit.</param>
    /// <param name="bounds">In the same.</param>
    /// <param name="value">Draws a value.</param>
    /// <param name="mostDigits">Of the turns of a long reading.</param>
    public static double?[][] Make(Random random, double[] periods, double[] bounds, Func<double> value, int mostDigits)
    {
        int count = periods.Length;
        double Bounds(int i, double many) => many * bounds[i] / periods[i];
        double Signed() => 2 * random.NextDouble() - 1;
        Fault On(int one, Func<double, double?> fault) => (i, honest) => i == one ? fault(honest) : honest;

        int some = random.Next(count);
        int other = (some + 1 + random.Next(count - 1)) % count;
        Fault[] faults =
        [
            On(count - 1, _ => random.NextDouble()),
            (_, honest) => honest,
            On(some, _ => random.NextDouble()),
            // Around the distance from which a reading is far off.
            (i, honest) => i == some ? (random.Next(3) == 0 ? honest + Bounds(i, 6 * Signed()) : random.NextDouble()) : honest,
            On(other, _ => -9999.3),
            On(other, honest => random.Next(4) == 0 ? honest + random.Next(-5, 5) : Signed() * Math.Pow(10, random.Next(mostDigits + 1))),
            On(some, _ => null),
            // While that one is missing, the others are now and then long, noisy or wild.
            (i, honest) =>
                i == some ? null : random.GetItems([honest + 4, honest + Bounds(i, 2), Signed(), .. Enumerable.Repeat(honest, 30)], 1)[0],
            (i, honest) => i == some || i == other ? null : honest,
            (i, honest) => i == some ? null : (i == other ? Signed() : honest),
            (_, honest) => random.Next(3) == 0 ? null : honest,
            (i, honest) => honest + Bounds(i, 0.6 * random.Gaussian()),
            (_, honest) => random.Next(count) == 0 ? Signed() : honest,
        ];

        double?[] Row(Fault fault)
        {
            double truth = value();
            double Honest(int i) => BruteForce.Mod(truth / periods[i] + Bounds(i, 0.98 * Signed()), 1);
            return [.. periods.Select((_, i) => fault(i, Honest(i)))];
        }

        return [.. faults.SelectMany(fault => Enumerable.Range(0, Spell).Select(_ => Row(fault)))];
    }
}
