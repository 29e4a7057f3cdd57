namespace RobustCrt.Numbers;

/// <summary>Turns a sum of harmonics of an angle θ into the form P(cos θ) + sin θ Q(cos θ), which needs only one sine and one cosine.</summary>
internal static class Chebyshev
{
    /// <summary>The coefficients of P and of Q, each from the constant up. With no harmonics, P is zero and Q is empty.</summary>
    /// <param name="cosines">The factor of cos hθ, for h from 1.</param>
    /// <param name="sines">The factor of sin hθ.</param>
    public static (double[] P, double[] Q) Expand(IReadOnlyList<double> cosines, IReadOnlyList<double> sines)
    {
        // cos hθ and sin hθ / sin θ are polynomials in cos θ. Each is 2 cos θ times the last, less the one before.
        static int[] Next(int[] last, int[] before) =>
            [.. last.Prepend(0).Select((shifted, power) => 2 * shifted - before.ElementAtOrDefault(power))];

        (double[] p, double[] q) = (new double[cosines.Count + 1], new double[cosines.Count]);
        (int[] cosine, int[] cosineBefore, int[] sine, int[] sineBefore) = ([0, 1], [1], [1], []);
        for (int h = 0; h < cosines.Count; h++)
        {
            Vectors.Subtract(p, -cosines[h], [.. p.Select((_, power) => (double)cosine.ElementAtOrDefault(power))]);
            Vectors.Subtract(q, -sines[h], [.. q.Select((_, power) => (double)sine.ElementAtOrDefault(power))]);
            (cosine, cosineBefore, sine, sineBefore) = (Next(cosine, cosineBefore), cosine, Next(sine, sineBefore), sine);
        }

        return (p, q);
    }
}
