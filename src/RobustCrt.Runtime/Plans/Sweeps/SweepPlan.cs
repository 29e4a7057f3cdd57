using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>
/// The sweep tries each fold of the quietest reading, and rounds the others to it. Folds that are a well-chosen stride
/// apart have offsets that lie on a short line, whose best point is a matter of one rounding. So it visits each line once.
/// </summary>
/// <param name="Scheme">The problem.</param>
/// <param name="Last">Folds are counted from 0, the nearest to Min, up to this.</param>
/// <param name="Stride">The number of lines that the inner folds make up.</param>
internal sealed record SweepPlan(Scheme Scheme, int Last, int Stride)
{
    /// <summary>Lines leave at least this share of the radius within which the answer is exact.</summary>
    private const double LeastRadiusShare = 1.0 / 3;

    /// <summary>Pure noise is seldom further from the nearest folding than this many times the radius of the room that each has.</summary>
    private const double NoiseReach = 2.5;

    /// <summary>A line costs nearly twice as much as a fold, so with fewer folds on average it gains nothing.</summary>
    private const int ShortestLine = 2;

    private readonly double[] _periods = [.. Scheme.Channels.Select(channel => channel.Period.ToDouble())];
    private readonly double[] _spreads = [.. Scheme.Channels.Select(channel => channel.Spread.ToDouble())];

    public int Reference { get; } = Scheme.Quietest;

    public Rational Period => Scheme.Channels[Reference].Period;

    /// <summary>Folds 1 to this are at least half a period inside the range, so their means need no test against its ends.</summary>
    public int Inner => Math.Max(0, (int)(Scheme.Length.GetValueOrDefault() / Period).Floor() - 1);

    /// <summary>The folds on the longest line.</summary>
    public int LineLength => Stride == 0 ? 0 : (Inner + Stride - 1) / Stride;

    /// <summary>
    /// The least-squares answer is found wherever the root of its summed squared misfits is within this level: each
    /// offset is then under half a period from anywhere on its line, and the reference under half a period from the mean.
    /// </summary>
    public double ExactRadius => RadiusWith(Stride);

    /// <summary>A sweep of every fold, or null where there are too many.</summary>
    public static SweepPlan? For(Scheme scheme)
    {
        if (!scheme.IsSweepable)
        {
            return null;
        }

        var plan = new SweepPlan(scheme, Last: (int)scheme.Folds - 1, Stride: 0);
        return plan with { Stride = plan.Inner };
    }

    /// <summary>The same with the fewest lines that still leave the answer exact for nearly all noise.</summary>
    public SweepPlan WithLines()
    {
        double whole = ExactRadius;
        double needed = Math.Min(whole, Math.Max(LeastRadiusShare * whole, NoiseReach * RoomRadius()));
        int stride = Enumerable.Range(1, Inner / ShortestLine).FirstOrDefault(each => RadiusWith(each) >= needed);
        return stride == 0 ? this : this with { Stride = stride };
    }

    private double RadiusWith(int stride)
    {
        int halfLine = stride == 0 ? 0 : (Inner + stride - 1) / stride / 2;
        double radius = _periods[Reference] / (2 * _spreads[Reference]);
        for (int i = 0; i < _periods.Length; i++)
        {
            double turns = 0.5 - halfLine * Math.Abs(RealChannel.Wrap(stride * _periods[Reference] / _periods[i]));
            double perLevel = Vectors.Length([_spreads[i], _spreads[Reference]]);
            radius = i == Reference ? radius : Math.Min(radius, turns * _periods[i] / perLevel);
        }

        return radius;
    }

    /// <summary>Half the side of the cube of misfits, in levels, that each folding would have if they shared the room equally.</summary>
    private double RoomRadius()
    {
        double room = Vectors.Divide(_periods, _spreads).Aggregate((product, side) => product * side);
        double length = Scheme.Length.GetValueOrDefault().ToDouble() * Vectors.Length([.. _spreads.Select(spread => 1 / spread)]);
        return Math.Pow(room / length, 1.0 / (_periods.Length - 1)) / 2;
    }
}
