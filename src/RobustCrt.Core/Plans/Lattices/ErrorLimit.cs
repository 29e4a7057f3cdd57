using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The limit as the lattice finds it, with the basis that a search can go on from.</summary>
/// <param name="Level">The limit, in the readings' unit.</param>
/// <param name="Witness">A vector that attains it.</param>
/// <param name="Space">The lattice.</param>
/// <param name="Basis">A basis that is reduced at about that level.</param>
internal sealed record ErrorLimit(Rational Level, BigInteger[] Witness, FoldSpace Space, ReducedBasis Basis)
    : Ambiguity(Level, Witness, Space)
{
    /// <summary>A basis reduced for a level serves a limit down to this share of it. The enumeration is exact either way.</summary>
    private static readonly Rational CloseEnough = new(2, 3);

    /// <param name="scheme">A scheme of at most <see cref="Limits.LatticeModuli"/> readings.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorLimit Of(Scheme scheme, CancellationToken cancellation) => Find(scheme, enough: 0, cancellation);

    /// <summary>The limit, or null as soon as it is known to be below a level.</summary>
    public static ErrorLimit? AtLeast(Scheme scheme, Rational level, CancellationToken cancellation)
    {
        ErrorLimit limit = Find(scheme, enough: level, cancellation);
        return limit.Level >= level ? limit : null;
    }

    private static ErrorLimit Find(Scheme scheme, Rational enough, CancellationToken cancellation)
    {
        var space = new FoldSpace(scheme);
        BigInteger[][] vectors = space.Basis();
        (Rational Level, BigInteger[] Vector) best = LeastConfusion(space, vectors);

        // How the range weighs against the errors depends on the answer, so reduce again until the two agree.
        Rational level = enough.Sign > 0 ? Rational.Min(enough, best.Level) : best.Level;
        while (true)
        {
            var basis = new ReducedBasis(space, vectors, level, cancellation);
            vectors = basis.Vectors;
            (Rational Level, BigInteger[] Vector) found = LeastConfusion(space, vectors);
            if (found.Level < best.Level)
            {
                best = found;
            }

            var limit = new ErrorLimit(best.Level, best.Vector, space, basis);
            if (best.Level < enough)
            {
                return limit;
            }

            bool agree = best.Level >= CloseEnough * level && best.Level <= level;
            if (scheme.IsCircle || agree)
            {
                return new ShortestVector(limit, cancellation).Find();
            }

            level = best.Level;
        }
    }

    private static (Rational Level, BigInteger[] Vector) LeastConfusion(FoldSpace space, BigInteger[][] vectors) =>
        vectors.Select(x => (Level: space.Confusion(x), Vector: x)).OrderBy(each => each.Level).First();
}
