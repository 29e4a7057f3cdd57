using System.ComponentModel;
using System.Runtime.CompilerServices;
using RobustCrt.Engines;
using RobustCrt.Kernels;
using RobustCrt.Plans;

namespace RobustCrt.Estimating;

/// <summary>
/// A declaration's readings with Gaussian errors. Generated code bakes it in, so that frames and trackers plan nothing.
/// Numbers are doubles, which hold every integer that a declaration with Sigma allows. A <i>place</i> is a value less Min.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class NoiseModel
{
    /// <summary>Each thread's working memory, which goes when its declaration does.</summary>
    [ThreadStatic]
    private static ConditionalWeakTable<NoiseModel, Sample>? _samples;

    /// <param name="table">For each reading: its period, its full scale, its offset, and its standard deviation in the value's unit.</param>
    /// <param name="min">The least value.</param>
    /// <param name="max">The greatest value; on a circle of reals, the end that is not reached.</param>
    /// <param name="isCircle">Whether the values wrap around.</param>
    /// <param name="isReal">Whether values are reals rather than integers.</param>
    /// <param name="spares">How many readings may be missing.</param>
    /// <param name="distance">The shortest distance between the readings of two foldings, in standard deviations.</param>
    public NoiseModel(double[] table, double min, double max, bool isCircle, bool isReal, int spares, double distance)
    {
        Count = table.Length / NoiseTable.Columns;
        Rows = new NoiseRow[Count];
        ShortestPeriod = double.PositiveInfinity;
        for (int i = 0; i < Count; i++)
        {
            int at = i * NoiseTable.Columns;
            Rows[i] = new NoiseRow(table[at], table[at + 1], table[at + 2], table[at + 3]);
            TotalWeight += Rows[i].Weight;
            ShortestPeriod = Math.Min(ShortestPeriod, Rows[i].Period);
        }

        foreach (NoiseRow row in Rows)
        {
            WidestDeviation = Math.Max(WidestDeviation, row.Deviation * ShortestPeriod / row.Period);
        }

        Min = min;
        Length = max - min + (isCircle && !isReal ? 1 : 0);
        IsCircle = isCircle;
        IsReal = isReal;
        Spares = spares;
        Distance = distance;
        Max = isCircle && isReal ? RealEnds.Below(max) : max;
        Half = 0.5 + 1e-9 + 16 * RoundingLedger.DoublePrecision * Math.Max(Math.Abs(Min), Math.Abs(Max));
        SameFolding = ShortestPeriod / SampleRules.PartsOfAFolding(Count, spares);
    }

    internal int Count { get; }

    internal NoiseRow[] Rows { get; }

    /// <summary>The inverse of the variance of the readings' mean.</summary>
    internal double TotalWeight { get; }

    internal double ShortestPeriod { get; }

    /// <summary>The greatest of the readings' deviations in turns, times the shortest period.</summary>
    internal double WidestDeviation { get; }

    internal bool IsReal { get; }

    internal bool IsCircle { get; }

    internal double Min { get; }

    /// <summary>The greatest value that can be returned.</summary>
    internal double Max { get; }

    internal double Length { get; }

    internal int Spares { get; }

    internal double Distance { get; }

    /// <summary>Two values that are nearer than this come from one folding.</summary>
    internal double SameFolding { get; }

    /// <summary>The value for invalid input.</summary>
    internal double Nothing => IsReal ? double.NaN : Min;

    /// <summary>A half, and enough more that a mean which should end in a half is rounded up whatever its own rounding.</summary>
    internal double Half { get; }

    /// <summary>This thread's sample of this declaration.</summary>
    internal Sample Sample => (_samples ??= new()).GetValue(this, static model => new Sample(model));

    /// <summary>Whether the readings that are left still give a value, given a bit for each one that is missing or wild.</summary>
    internal bool HasEnough(long missing)
    {
        for (int spare = 0; spare < Spares; spare++)
        {
            missing &= missing - 1;
        }

        return missing == 0;
    }

    /// <summary>The signed distance from one value or place to another: the short way, on a circle.</summary>
    internal double Apart(double from, double to)
    {
        double apart = to - from;
        return IsCircle && Math.Abs(apart) > Length / 2 ? apart - Length * Math.Round(apart / Length) : apart;
    }

    /// <summary>The nearest place in range, or the same one within the circle's first lap.</summary>
    internal double Confine(double place)
    {
        if (place >= 0 && place < Length)
        {
            return place;
        }

        return IsCircle ? place - Length * Math.Floor(place / Length) : Math.Max(0, Math.Min(Length, place));
    }

    /// <summary>A value in range as it is returned: whole for integers, with halves rounded up, and never past an end.</summary>
    internal double Finish(double value)
    {
        value = IsReal ? value : Math.Floor(value + Half);
        if (value > Max)
        {
            return IsCircle && !IsReal ? Min : Max;
        }

        return value < Min ? Min : value;
    }

    /// <summary>The same in the type of a result. The nearest float may lie outside the range.</summary>
    internal T Finish<T>(double value)
        where T : struct
    {
        value = Finish(value);
        if (typeof(T) == typeof(float) && !((float)value >= Min && (float)value <= Max))
        {
            value = Math.Max(0 - RealEnds.SingleAtMost(-Min), Math.Min(RealEnds.SingleAtMost(Max), value));
        }

        return Scalars.FromDouble<T>(value);
    }

    /// <exception cref="InvalidOperationException">The declaration has no Sigma.</exception>
    internal static NoiseModel Of(Plan plan)
    {
        double sigma = plan.Declaration.Sigma
            ?? throw new InvalidOperationException("This needs the size of the noise. Set Sigma in the options.");
        return Of(plan, sigma, Odds.ShortestDistance(plan, sigma));
    }

    /// <summary>The same for any Sigma, given the shortest distance between foldings at that Sigma.</summary>
    internal static NoiseModel Of(Plan plan, double sigma, double distance)
    {
        Declarations.Scheme scheme = plan.Scheme;
        return new(
            NoiseTable.Of(scheme, sigma),
            scheme.Min.ToDouble(),
            scheme.Max.ToDouble(),
            scheme.IsCircle,
            scheme.IsReal,
            plan.Declaration.Spares,
            distance
        );
    }
}

/// <summary>One reading of a <see cref="NoiseModel"/>. Its deviation is in the value's unit.</summary>
internal readonly struct NoiseRow(double period, double fullScale, double offset, double deviation)
{
    public double Period { get; } = period;

    public double FullScale { get; } = fullScale;

    public double Offset { get; } = offset;

    public double Deviation { get; } = deviation;

    public double Weight { get; } = 1 / (deviation * deviation);

    /// <summary>Turns a distance into standard deviations.</summary>
    public double InverseSigma { get; } = 1 / deviation;

    private double Scale { get; } = period / fullScale;

    /// <summary>A reading in the value's unit, up to whole periods. NaN where it is not finite.</summary>
    public double Position(double reading)
    {
        // The remainder is exact but slow, and a reading within a few turns needs none.
        double reduced = Math.Abs(reading) <= 2 * Math.Abs(FullScale) ? reading : reading % FullScale;
        return (reduced - Offset) * Scale;
    }
}
