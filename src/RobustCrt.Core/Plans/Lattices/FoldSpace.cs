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
    public Rational Confusion(BigInteger[] x)
    {
        Rational level = Disagreement(x);
        if (Length is { } length)
        {
            for (int i = 0; i < Count; i++)
            {
                // The errors of the two foldings must make up whatever part of the shift the range cannot.
                Rational beyondRange = BigInteger.Abs(x[i]) - length;
                level = Rational.Max(level, beyondRange / (2 * Spreads[i]));
            }
        }

        return level;
    }

    /// <summary>The longest range in which errors below a level cannot carry one folding to the other, in the value's unit.</summary>
    public Rational Reach(BigInteger[] x, Rational level) =>
        x.Select((shift, i) => BigInteger.Abs(shift) - 2 * level * Spreads[i]).Max() * Unit;

    /// <summary>The vector that shifts one reading alone.</summary>
    public BigInteger[] Along(int reading, BigInteger shift)
    {
        var x = new BigInteger[Count];
        x[reading] = shift;
        return x;
    }

    /// <summary>A basis: one vector for each reading, or one fewer on the circle.</summary>
    public BigInteger[][] Basis()
    {
        if (Length is not null)
        {
            return [.. Periods.Select((period, i) => Along(i, period))];
        }

        // Bézout's identity for the lcm so far and the next period splits off one vector that is not a common period.
        var basis = new BigInteger[Count - 1][];
        BigInteger lcm = Periods[0];
        for (int i = 1; i < Count; i++)
        {
            BigInteger gcd = Integers.Gcd(lcm, Periods[i]);
            BigInteger shift = lcm * Integers.Inverse(lcm / gcd, Periods[i] / gcd);
            BigInteger[] x = [.. Periods.Select(period => shift - Integers.CentredMod(shift, period))];
            x[i] = shift - gcd;
            basis[i - 1] = x;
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

        BigInteger commonPeriod = Periods.Aggregate(Integers.Lcm);
        BigInteger shift = x[Reference] - Integers.CentredMod(x[Reference], commonPeriod);
        return [.. x.Select(part => part - shift)];
    }
}
