using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// A scheme in whole numbers. Two foldings differ by a vector x with x_i a multiple of period i, and
/// these vectors form the lattice. On the circle, vectors that differ by a common period are the same.
/// </summary>
internal sealed class FoldSpace
{
    public FoldSpace(Scheme scheme)
    {
        Scheme = scheme;
        Unit = scheme.IsReal ? scheme.Channels.Select(channel => channel.Period).Aggregate(Rational.Gcd) : 1;
        Periods = [.. scheme.Channels.Select(channel => (channel.Period / Unit).Numerator)];
        Spreads = [.. scheme.Channels.Select(channel => channel.Spread / Unit)];
        Length = scheme.Length / Unit;
        Weights = scheme.Weights();
        Reference = scheme.Quietest;
        LevelSquared = Spreads[Reference] * Spreads[Reference] * Weights[Reference];
    }

    public Scheme Scheme { get; }

    public int Count => Periods.Length;

    /// <summary>The value of 1 here. Every other length in this class is in this unit.</summary>
    public Rational Unit { get; }

    public BigInteger[] Periods { get; }

    public Rational[] Spreads { get; }

    /// <summary>The length of the range; null on the circle.</summary>
    public Rational? Length { get; }

    public BigInteger[] Weights { get; }

    /// <summary>The least noisy reading. Differences from it stay small in every reading's own noise.</summary>
    public int Reference { get; }

    /// <summary>The weighted square of an error of level 1 in one reading.</summary>
    public Rational LevelSquared { get; }

    /// <summary>The error level at which the readings alone cannot tell two foldings apart.</summary>
    public Rational Disagreement(BigInteger[] x)
    {
        Rational worst = 0;
        for (int i = 0; i < Count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                worst = Rational.Max(worst, BigInteger.Abs(x[i] - x[j]) / (Spreads[i] + Spreads[j]));
            }
        }

        return worst / 2;
    }

    /// <summary>The error level at which two foldings can be confused, once the range is known too.</summary>
    public Rational Confusion(BigInteger[] x) =>
        Length is { } length
            ? x.Select((shift, i) => (BigInteger.Abs(shift) - length) / (2 * Spreads[i])).Aggregate(Disagreement(x), Rational.Max)
            : Disagreement(x);

    /// <summary>The longest range in which errors below a level cannot carry one folding to the other, in the value's unit.</summary>
    public Rational Reach(BigInteger[] x, Rational level) =>
        x.Select((shift, i) => BigInteger.Abs(shift) - 2 * level * Spreads[i]).Max() * Unit;

    /// <summary>A basis: one vector for each reading, or one fewer on the circle.</summary>
    public BigInteger[][] Basis()
    {
        if (Length is not null)
        {
            return [.. Periods.Select((period, i) => Periods.Select((_, j) => i == j ? period : 0).ToArray())];
        }

        // Bézout's identity for the lcm so far and the next period splits off one vector that is not a common period.
        var basis = new BigInteger[Count - 1][];
        BigInteger lcm = Periods[0];
        for (int i = 1; i < Count; i++)
        {
            BigInteger gcd = Integers.Gcd(lcm, Periods[i]);
            BigInteger shift = lcm * Integers.Inverse(lcm / gcd, Periods[i] / gcd);
            basis[i - 1] = [.. Periods.Select((period, j) => j == i ? shift - gcd : shift - Integers.CentredMod(shift, period))];
            lcm *= Periods[i] / gcd;
        }

        return basis;
    }

    /// <summary>The same vector on the circle, moved by common periods to be as short as it can.</summary>
    public BigInteger[] Centred(BigInteger[] x)
    {
        if (Length is not null)
        {
            return x;
        }

        BigInteger shift = x[Reference] - Integers.CentredMod(x[Reference], Periods.Aggregate(Integers.Lcm));
        return [.. x.Select(part => part - shift)];
    }
}
