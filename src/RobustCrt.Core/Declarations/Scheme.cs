using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Declarations;

/// <summary>One sensor, in exact numbers.</summary>
/// <param name="Label">What plans and messages call it.</param>
/// <param name="Period">The paper's M, in the value's unit.</param>
/// <param name="FullScale">The reading that equals one period; negative where it counts backwards.</param>
/// <param name="Offset">The reading at value 0, reduced.</param>
/// <param name="Noise">The relative size of its error, in the reading's unit.</param>
internal sealed record Channel(string Label, Rational Period, Rational FullScale, Rational Offset, Rational Noise)
{
    /// <summary>The change in the value for one unit of the reading.</summary>
    public Rational Scale { get; } = Period / FullScale;

    /// <summary>The noise in the value's unit: the design's w.</summary>
    public Rational Spread { get; } = Noise * Period / FullScale.Abs();
}

/// <summary>A checked measurement problem: the channels and the range, with no choice of method yet.</summary>
/// <param name="IsReal">Whether values and readings are reals rather than integers.</param>
/// <param name="Channels">The sensors, in the order of the readings.</param>
/// <param name="Period">The common period, if there is one.</param>
/// <param name="Min">The least value.</param>
/// <param name="Length">Max − Min, or null where values lie on the circle.</param>
internal sealed record Scheme(bool IsReal, IReadOnlyList<Channel> Channels, Rational? Period, Rational Min, Rational? Length)
{
    public int Count => Channels.Count;

    public bool IsCircle => Length is null;

    public Rational ShortestPeriod => Channels.Min(each => each.Period);

    /// <summary>The greatest value; on a real circle, the end that is not reached.</summary>
    public Rational Max => Min + (Length ?? Period.GetValueOrDefault() - (IsReal ? 0 : 1));

    /// <summary>The length of the range, or of the circle.</summary>
    public Rational Extent => Length ?? Period.GetValueOrDefault();

    /// <summary>The folds of the quietest reading that a value can have, counted from the one nearest to Min.</summary>
    public BigInteger Folds => Extent / Channels[Quietest].Period is var periods && IsCircle ? periods.Round() : periods.Ceiling() + 1;

    /// <summary>Whether the range is short enough for each fold to be tried.</summary>
    public bool IsSweepable => (Length ?? Period) <= ShortestPeriod * Limits.SweptFolds;

    /// <summary>Whether its numbers may be worked on as doubles, as Sigma and calibration do.</summary>
    public bool SuitsDoubles =>
        IsReal || Channels.Select(channel => channel.Period).Concat([Min.Abs(), Max.Abs()]).Max() <= Limits.StatisticalInteger;

    /// <summary>Whether the range has integers that a float, with its 24 bits, would round.</summary>
    public bool HasIntegersPastSingles => !IsReal && Rational.Max(Min.Abs(), Max.Abs()) > 1 << 24;

    /// <summary>The first of the channels with the least noise in the value's unit.</summary>
    public int Quietest => Enumerable.Range(0, Count).OrderBy(i => Channels[i].Spread).First();

    /// <summary>Whether some of another scheme's readings cover its range. A real period can move by a rounding, and otherwise at least halves.</summary>
    public bool HasRangeOf(Scheme all) => IsCircle == all.IsCircle && (!IsCircle || 3 * Period > 2 * all.Period);

    /// <summary>Integers in the ratio of the inverse variances: exact where they are small, and to 30 bits otherwise.</summary>
    public BigInteger[] Weights()
    {
        Rational widest = Channels.Max(channel => channel.Spread);
        Rational[] exact = [.. Channels.Select(channel => widest / channel.Spread).Select(ratio => ratio * ratio)];
        BigInteger scale = BigInteger.Min(exact.Select(weight => weight.Denominator).Aggregate(Integers.Lcm), 1 << 30);
        return [.. exact.Select(weight => (weight * scale).Round())];
    }
}
