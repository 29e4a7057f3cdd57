using System.Numerics;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Aids;

/// <summary>
/// A reduced basis in doubles, for the norm Q: a folding's χ² at its best value v, when v costs <see cref="Weight"/> v² too.
/// The tighter a guess, the greater the weight that suits it, so a finder keeps a series of these.
/// </summary>
internal sealed class WeightedBasis
{
    /// <summary>Odd, and otherwise arbitrary: 2^64 over the golden ratio.</summary>
    private const long Scrambler = unchecked((long)0x9E3779B97F4A7C15);

    /// <param name="model">The readings.</param>
    /// <param name="space">Their lattice, with the circle unrolled.</param>
    /// <param name="basis">Reduced at this basis's weight.</param>
    public WeightedBasis(Model model, FoldSpace space, ReducedBasis basis)
    {
        int count = model.Count;
        double unit = space.Unit.ToDouble();
        double variance = model.Sigma * model.Sigma;
        double half = Math.Max(model.Length, model.IsReal ? 0 : 1) / 2;
        Weight = basis.RangeAllowance / variance / (half * half);
        MeanWeight = Weight * model.TotalWeight / (Weight + model.TotalWeight);
        Squares = [.. basis.Squares.Select(square => square / variance)];
        LeastSquare = Squares.Min();
        Mu = basis.Mu;

        BigInteger[][] byReading = [.. Enumerable.Range(0, count).Select(i => basis.Coordinates(space.Along(i, 1)))];
        double Slope(BigInteger numerator, int j) => Rational.Quotient(numerator, basis.Denominator(j)) / unit;
        double[] SlopesOf(int j) =>
            [
                .. byReading.Select(
                    (column, i) => Slope(i == model.Reference ? Integers.Sum(byReading.Select(each => each[j])) : column[j], j)
                ),
            ];
        Slopes = [.. Enumerable.Range(0, count).Select(SlopesOf)];

        BigInteger total = Integers.Sum(space.Weights);
        double Mean(BigInteger[] x) =>
            (new Rational(Integers.Sum(x.Select((part, i) => part * space.Weights[i])), total) * space.Unit).ToDouble();
        Means = [.. basis.Vectors.Select(Mean)];
        Folds = [.. basis.Vectors.Select(x => x.Select((part, i) => Integers.Truncate(part / space.Periods[i])).ToArray())];

        // Around a circle, vectors that differ by a common period have the same offsets, and so must have the same key.
        long Key(BigInteger[] x) =>
            x.Aggregate(0L, (key, part) =>
                unchecked((key + Integers.Truncate(part - (model.IsCircle ? x[model.Reference] : 0))) * Scrambler)
            );
        Keys = [.. basis.Vectors.Select(Key)];
    }

    public double Weight { get; }

    /// <summary>Q is the χ² about the mean, plus this times the square of the mean.</summary>
    public double MeanWeight { get; }

    /// <summary>The Q of each Gram-Schmidt vector.</summary>
    public double[] Squares { get; }

    public double LeastSquare { get; }

    public double[][] Mu { get; }

    /// <summary>How coordinate j changes with each offset from the reference; and in the reference's place, with all positions at once.</summary>
    public double[][] Slopes { get; }

    /// <summary>How far each basis vector moves the mean.</summary>
    public double[] Means { get; }

    /// <summary>Each basis vector in whole periods of each reading.</summary>
    public long[][] Folds { get; }

    /// <summary>A hash of each basis vector that adds up as the vectors do.</summary>
    public long[] Keys { get; }
}
