using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The most error that any decoder can tolerate: the least confusion of any lattice vector.</summary>
/// <param name="Level">The limit, in the readings' unit.</param>
/// <param name="Witness">A vector that attains it.</param>
/// <param name="Space">The lattice.</param>
/// <param name="Basis">A basis that is reduced at about that level.</param>
internal sealed record ErrorLimit(Rational Level, BigInteger[] Witness, FoldSpace Space, ReducedBasis Basis)
{
    /// <param name="scheme">A scheme of at most <see cref="Limits.LatticeModuli"/> readings.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorLimit Of(Scheme scheme, CancellationToken cancellation) => Find(scheme, enough: 0, cancellation);

    /// <summary>The limit, or null as soon as it is known to be below a level.</summary>
    public static ErrorLimit? AtLeast(Scheme scheme, Rational level, CancellationToken cancellation) =>
        Find(scheme, level, cancellation) is var limit && limit.Level >= level ? limit : null;

    private static ErrorLimit Find(Scheme scheme, Rational enough, CancellationToken cancellation)
    {
        var space = new FoldSpace(scheme);
        BigInteger[][] vectors = space.Basis();
        (Rational Level, BigInteger[] Vector) Least() => vectors.Select(x => (space.Confusion(x), x)).OrderBy(pair => pair.Item1).First();

        // How the range weighs against the errors depends on the answer, so reduce again until the two agree.
        (Rational Level, BigInteger[] Vector) best = Least();
        Rational level = enough.Sign > 0 ? Rational.Min(enough, best.Level) : best.Level;
        while (true)
        {
            var basis = new ReducedBasis(space, vectors, level, cancellation);
            vectors = basis.Vectors;
            best = Least() is var found && found.Level < best.Level ? found : best;
            var limit = new ErrorLimit(best.Level, best.Vector, space, basis);
            if (best.Level < enough)
            {
                return limit;
            }

            if (scheme.IsCircle || (3 * best.Level >= 2 * level && best.Level <= level))
            {
                return new ShortestVector(limit, cancellation).Find();
            }

            level = best.Level;
        }
    }
}
