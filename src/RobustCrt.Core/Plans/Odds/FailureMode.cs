using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>One way to go wrong: the errors, each in its own standard deviations, reach far enough in one direction.</summary>
/// <param name="Direction">Of length 1; or empty, where it shares no outcome with the others.</param>
/// <param name="Threshold">How far they have to reach.</param>
/// <param name="Chance">How often that happens, over all true values.</param>
/// <param name="From">The share of the range at which the true values that it threatens begin.</param>
/// <param name="To">Where they end.</param>
internal sealed record FailureMode(double[] Direction, double Threshold, double Chance, double From = 0, double To = 1)
{
    /// <summary>The chance that a standard normal number is above z, to within a few percent of itself (Börjesson and Sundberg's form).</summary>
    public static double Tail(double z)
    {
        const double A = 0.339,
            B = 5.51;
        return Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) / ((1 - A) * z + A * Math.Sqrt(z * z + B));
    }

    /// <summary>
    /// The chance that any of them happens. Their sum counts an outcome once for each that it belongs to, so this draws
    /// outcomes from each in proportion, and gives each the inverse of that count (Karp and Luby's estimate).
    /// </summary>
    public static double Union(IReadOnlyList<FailureMode> modes)
    {
        // Enough for a tenth of the result, and the same ones every time.
        const int Draws = 200;
        var random = new Random(1);

        double total = modes.Sum(mode => mode.Chance);
        double shares = 0;
        double passed = 0;
        int next = 0;
        for (int draw = 0; draw < Draws && total > 0; draw++)
        {
            for (; next < modes.Count - 1 && passed + modes[next].Chance < total * (draw + 0.5) / Draws; next++)
            {
                passed += modes[next].Chance;
            }

            FailureMode drawn = modes[next];
            double[] errors = drawn.Outcome(random);
            double place = drawn.From + (drawn.To - drawn.From) * random.NextDouble();
            shares += 1.0 / (1 + modes.Count(other => !ReferenceEquals(other, drawn) && other.Happens(errors, place)));
        }

        return total * shares / Draws;
    }

    private bool Happens(double[] errors, double place) =>
        errors.Length > 0 && Direction.Length > 0 && place >= From && place <= To && Vectors.Dot(Direction, errors) > Threshold;

    /// <summary>Normal errors, with their part along the direction redrawn from about the tail past the threshold.</summary>
    private double[] Outcome(Random random)
    {
        double Exponential() => -2 * Math.Log(1 - random.NextDouble());

        double[] errors = [.. Direction.Select(_ => Math.Sqrt(Exponential()) * Math.Cos(2 * Math.PI * random.NextDouble()))];
        double along = Math.Sqrt(Threshold * Threshold + Exponential());
        Vectors.Subtract(errors, Vectors.Dot(Direction, errors) - along, Direction);
        return errors;
    }
}
