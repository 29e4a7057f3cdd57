using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// Enumerates the lattice vectors that could be confused at a lower level than the best known.
/// Doubles only rule vectors out, with headroom far above their rounding; the answer is exact.
/// </summary>
internal sealed class ShortestVector
{
    private const double Headroom = 1e-6;

    private readonly FoldSpace _space;
    private readonly ReducedBasis _basis;
    private readonly CancellationToken _cancellation;
    private readonly double[] _spreads;
    private readonly double _length;
    private readonly int[] _counts;

    // Each vector's differences from its reference part, which then stands last: these cannot cancel badly.
    private readonly double[][] _parts;
    private readonly double[][] _partialSums;
    private ErrorLimit _best;
    private double _level;

    public ShortestVector(ErrorLimit upperBound, CancellationToken cancellation)
    {
        _best = upperBound;
        _space = upperBound.Space;
        _basis = upperBound.Basis;
        _cancellation = cancellation;
        _level = upperBound.Level.ToDouble();
        _spreads = [.. _space.Spreads.Select(spread => spread.ToDouble())];
        _length = _space.Length?.ToDouble() ?? double.PositiveInfinity;
        _counts = new int[_basis.Rank];
        _parts = [.. _basis.Vectors.Select(Parts)];
        _partialSums = [.. Enumerable.Range(0, _basis.Rank + 1).Select(_ => new double[_space.Count + 1])];
    }

    /// <summary>A confusable vector is a shift of at most the range plus errors of at most twice the level, which bounds its Q.</summary>
    private double Radius => 4 * (_space.Count * _level * _level + _basis.RangeAllowance) * (1 + Headroom);

    public ErrorLimit Find()
    {
        Descend(_basis.Rank - 1, 0, allZero: true);
        return _best;
    }

    /// <summary>0, 1, −1, 2, −2, and so on.</summary>
    private static int Zigzag(int step) => step % 2 == 1 ? (step + 1) / 2 : -step / 2;

    private double[] Parts(BigInteger[] x)
    {
        BigInteger reference = x[_space.Reference];
        BigInteger[] parts = [.. x.Select(part => part - reference), reference];
        return [.. parts.Select(part => Rational.Quotient(part, 1))];
    }

    private void Descend(int j, double used, bool allZero)
    {
        _cancellation.ThrowIfCancellationRequested();
        double centre = 0;
        for (int k = j + 1; k < _basis.Rank; k++)
        {
            centre -= _basis.Mu[k][j] * _counts[k];
        }

        int nearest = (int)Math.Round(centre);
        int side = centre < nearest ? -1 : 1;

        // Outwards from the centre. While every later count is zero, one sign is enough, and the zero vector is left out.
        int firstStep = allZero && j == 0 ? 1 : 0;
        for (int step = firstStep; ; step++)
        {
            int count = allZero ? step : nearest + side * Zigzag(step);
            double total = used + _basis.Squares[j] * (count - centre) * (count - centre);
            if (total > Radius)
            {
                return;
            }

            _counts[j] = count;
            for (int i = 0; i <= _space.Count; i++)
            {
                _partialSums[j][i] = _partialSums[j + 1][i] + count * _parts[j][i];
            }

            if (j > 0)
            {
                Descend(j - 1, total, allZero && count == 0);
            }
            else if (MayBeatBest(_partialSums[0]))
            {
                Measure();
            }
        }
    }

    /// <summary>Whether one shift, no longer than the range, is within twice the best level of every part.</summary>
    private bool MayBeatBest(double[] parts)
    {
        double low = -_length * (1 + Headroom) - parts[_space.Count];
        double high = _length * (1 + Headroom) - parts[_space.Count];
        for (int i = 0; i < _space.Count; i++)
        {
            double room = 2 * _level * _spreads[i] * (1 + Headroom);
            low = Math.Max(low, parts[i] - room);
            high = Math.Min(high, parts[i] + room);
        }

        return low <= high;
    }

    private void Measure()
    {
        BigInteger Part(int i) => Integers.Sum(_basis.Vectors.Select((vector, j) => _counts[j] * vector[i]));
        BigInteger[] x = [.. Enumerable.Range(0, _space.Count).Select(Part)];
        Rational level = _space.Confusion(x);
        if (level < _best.Level)
        {
            _best = _best with { Level = level, Witness = _space.Centred(x) };
            _level = level.ToDouble();
        }
    }
}
