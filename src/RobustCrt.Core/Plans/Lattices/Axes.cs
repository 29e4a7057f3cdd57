using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// A reduced basis as a decoder sees it: how far readings, errors and the range move each Gram-Schmidt coordinate.
/// The decoder fixes one coordinate at a time, last first, and tries whole numbers outwards from the nearest: try number t
/// (from 0) lies at least t / 2 away. So a candidate within s of its centre is among the first ⌊2s⌋ + 1 tries.
/// </summary>
internal sealed class Axes
{
    /// <summary>The most by which integer code, which works in fixed point, may misjudge a coordinate.</summary>
    public const double FixedPointError = 1.0 / 256;

    /// <summary>Widens a bound by far more than the rounding of the doubles that it is made from.</summary>
    public const double RoundingHeadroom = 1.001;

    /// <summary>For reals an error at the bound itself is outside the guarantee, and must not cost another try.</summary>
    private const double RealSlack = -1e-12;

    // Counts saturate far above any budget, so that a number of tries fits an int, and its product with a total fits a long.
    private const int MostExtraTries = 1 << 20;
    private const long MostCandidates = 1L << 40;

    public Axes(FoldSpace space, ReducedBasis basis)
    {
        Space = space;
        Basis = basis;
        BigInteger[][] byReading = [.. Enumerable.Range(0, space.Count).Select(i => basis.Coordinates(space.Along(i, 1)))];
        Numerators = Each(j => byReading.Select(column => column[j]).ToArray());
        double Slope(BigInteger numerator, int j) => Rational.Quotient(numerator, basis.Denominator(j));
        Slopes = Each(j => Numerators[j].Select(numerator => Slope(numerator, j)).ToArray());

        // The value moves every reading alike.
        double halfRange = space.Length.GetValueOrDefault().ToDouble() / 2;
        RangeReach = Each(j => halfRange * Math.Abs(Slope(Integers.Sum(Numerators[j]), j)));
    }

    public FoldSpace Space { get; }

    public ReducedBasis Basis { get; }

    /// <summary>Slopes[j][i] is the change in coordinate j for one unit of reading i.</summary>
    public double[][] Slopes { get; }

    /// <summary>The slopes exactly, over <see cref="ReducedBasis.Denominator"/>.</summary>
    public BigInteger[][] Numerators { get; }

    /// <summary>How far the value can move each coordinate, from the middle of the range.</summary>
    public double[] RangeReach { get; }

    /// <summary>The candidates in a box of tries.</summary>
    public static long Candidates(IEnumerable<int> tries) =>
        tries.Aggregate(1L, (product, count) => Math.Min(product * count, MostCandidates));

    /// <summary>Something for each coordinate.</summary>
    public T[] Each<T>(Func<int, T> of) => [.. Enumerable.Range(0, Basis.Rank).Select(of)];

    /// <summary>The tries that are sure to include a count that lies some way from its centre.</summary>
    public int Tries(double reach)
    {
        double slack = Space.Scheme.IsReal ? RealSlack : FixedPointError;
        int extra = (int)Math.Min(2 * (reach + slack), MostExtraTries);
        return Math.Max(0, extra) + 1;
    }
}
