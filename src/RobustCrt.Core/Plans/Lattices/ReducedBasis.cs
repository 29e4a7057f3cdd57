using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// An LLL-reduced basis, in exact integers, for the norm Q(x) = min over v of Σ a_i (x_i − v)² + a v².
/// The last term makes the range one more coordinate; on the circle a is 0.
/// </summary>
internal sealed class ReducedBasis
{
    /// <summary>Lovász's δ, in percent. Nearer to 100 gives a shorter basis, and below 100 bounds the number of swaps.</summary>
    private const int LovaszPercent = 99;

    /// <summary>Any weight for the range gives a valid norm, and a short one keeps the exact integers short.</summary>
    private const int RangeWeightBits = 8;

    private readonly FoldSpace _space;
    private readonly BigInteger _scale;
    private readonly BigInteger _meanScale;

    // The fraction-free Gram-Schmidt process: _minors[j] is the Gram determinant of the first j vectors,
    // and _products[k][j] is the coefficient μ(k, j) times _minors[j + 1]. Both are whole.
    private readonly BigInteger[] _minors;
    private readonly BigInteger[][] _products;

    /// <param name="space">The lattice.</param>
    /// <param name="start">Any basis of it.</param>
    /// <param name="rangeLevel">The error level that counts for as much as lying at an end of the range.</param>
    /// <param name="cancellation">Stops the reduction.</param>
    public ReducedBasis(FoldSpace space, BigInteger[][] start, Rational rangeLevel, CancellationToken cancellation)
    {
        _space = space;
        Rational rangeWeight = 0;
        if (space.Length is { } length)
        {
            Rational half = (length.Sign == 0 ? 1 : length) / 2;
            rangeWeight = RoundWeight(space.LevelSquared * rangeLevel * rangeLevel / (half * half));
            RangeAllowance = (rangeWeight * half * half / space.LevelSquared).ToDouble();
        }

        _meanScale = rangeWeight.Denominator;
        _scale = Integers.Sum(space.Weights) * _meanScale + rangeWeight.Numerator;
        Vectors = [.. start.Select(vector => vector.ToArray())];
        _minors = new BigInteger[Rank + 1];
        _minors[0] = 1;
        _products = new BigInteger[Rank][];
        for (int k = 0; k < Rank; k++)
        {
            _products[k] = Project(Vectors[k], k + 1, self: k);
            _minors[k + 1] = _products[k][k];
        }

        Reduce(cancellation);
        Vectors = [.. Vectors.Select(space.Centred)];
        Squares = [.. Enumerable.Range(0, Rank).Select(SquareInLevels)];
        Mu = [.. Enumerable.Range(0, Rank).Select(MuRow)];
    }

    public BigInteger[][] Vectors { get; }

    public int Rank => Vectors.Length;

    /// <summary>The squared lengths of the Gram-Schmidt vectors, in squared error levels.</summary>
    public double[] Squares { get; }

    /// <summary>Mu[k][j], for j below k, is how far vector k reaches along Gram-Schmidt vector j.</summary>
    public double[][] Mu { get; }

    /// <summary>The most that lying anywhere in range adds to Q, in squared error levels.</summary>
    public double RangeAllowance { get; }

    /// <summary>The denominator of the coordinates along Gram-Schmidt vector j.</summary>
    public BigInteger Denominator(int j) => _minors[j + 1];

    /// <summary>The numerator of <see cref="Mu"/>.</summary>
    public BigInteger MuNumerator(int k, int j) => _products[k][j];

    /// <summary>The numerators of any point's coordinates along the Gram-Schmidt vectors.</summary>
    public BigInteger[] Coordinates(BigInteger[] x) => Project(x, Rank, self: -1);

    private static Rational RoundWeight(Rational value)
    {
        int exponent = Integers.BitLength(value.Numerator) - Integers.BitLength(value.Denominator);
        Rational place = Rational.Power(2, exponent - RangeWeightBits);
        return place * (value / place).Round();
    }

    private double SquareInLevels(int j)
    {
        Rational squaredLevel = _space.LevelSquared * _scale;
        return Rational.Quotient(_minors[j + 1] * squaredLevel.Denominator, _minors[j] * squaredLevel.Numerator);
    }

    private double[] MuRow(int k) => [.. Enumerable.Range(0, k).Select(j => Rational.Quotient(MuNumerator(k, j), Denominator(j)))];

    /// <summary>A point's products with the first Gram-Schmidt vectors. Self is its index if it is the basis vector being added.</summary>
    private BigInteger[] Project(BigInteger[] x, int count, int self)
    {
        var row = new BigInteger[Rank];
        for (int j = 0; j < count; j++)
        {
            BigInteger[] other = j == self ? row : _products[j];
            BigInteger product = Dot(x, Vectors[j]);
            for (int i = 0; i < j; i++)
            {
                product = (_minors[i + 1] * product - row[i] * other[i]) / _minors[i];
            }

            row[j] = product;
        }

        return row;
    }

    private BigInteger Dot(BigInteger[] x, BigInteger[] y)
    {
        BigInteger both = 0;
        BigInteger sumX = 0;
        BigInteger sumY = 0;
        for (int i = 0; i < x.Length; i++)
        {
            BigInteger weighted = _space.Weights[i] * x[i];
            both += weighted * y[i];
            sumX += weighted;
            sumY += _space.Weights[i] * y[i];
        }

        return _scale * both - _meanScale * sumX * sumY;
    }

    private void Reduce(CancellationToken cancellation)
    {
        int k = 1;
        while (k < Rank)
        {
            cancellation.ThrowIfCancellationRequested();
            Shorten(k, k - 1);
            BigInteger product = _products[k][k - 1];
            BigInteger minorIfSwapped = (_minors[k - 1] * _minors[k + 1] + product * product) / _minors[k];
            if (100 * minorIfSwapped < LovaszPercent * _minors[k])
            {
                Swap(k, minorIfSwapped);
                k = Math.Max(1, k - 1);
                continue;
            }

            for (int j = k - 2; j >= 0; j--)
            {
                Shorten(k, j);
            }

            k++;
        }
    }

    private void Shorten(int k, int j)
    {
        BigInteger times = Integers.RoundDivide(_products[k][j], _minors[j + 1]);
        if (times.IsZero)
        {
            return;
        }

        for (int i = 0; i < _space.Count; i++)
        {
            Vectors[k][i] -= times * Vectors[j][i];
        }

        _products[k][j] -= times * _minors[j + 1];
        for (int i = 0; i < j; i++)
        {
            _products[k][i] -= times * _products[j][i];
        }
    }

    private void Swap(int k, BigInteger minor)
    {
        BigInteger product = _products[k][k - 1];
        (Vectors[k], Vectors[k - 1]) = (Vectors[k - 1], Vectors[k]);
        (_products[k], _products[k - 1]) = (_products[k - 1], _products[k]);
        _products[k][k - 1] = product;
        for (int i = k + 1; i < Rank; i++)
        {
            BigInteger old = _products[i][k];
            _products[i][k] = (_minors[k + 1] * _products[i][k - 1] - product * old) / _minors[k];
            _products[i][k - 1] = (minor * old + product * _products[i][k]) / _minors[k + 1];
        }

        _minors[k] = minor;
    }
}
