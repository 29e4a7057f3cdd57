using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The sweep tries each fold of the quietest reading, and rounds the others to it.</summary>
/// <param name="Scheme">The problem.</param>
/// <param name="Last">Folds are counted from 0, the nearest to Min, up to this.</param>
internal sealed record SweepPlan(Scheme Scheme, int Last)
{
    public int Reference { get; } = Scheme.Quietest;

    public Rational Period => Scheme.Channels[Reference].Period;

    /// <summary>Folds 1 to this are at least half a period inside the range, so their means need no test against its ends.</summary>
    public int Inner => Math.Max(0, (int)(Scheme.Length.GetValueOrDefault() / Period).Floor() - 1);

    /// <summary>
    /// The least-squares answer is found wherever the root of its summed squared misfits is within this level: each
    /// offset is then under half a period, and the reference under half a period from the mean.
    /// </summary>
    public double ExactRadius
    {
        get
        {
            double Spread(int i) => Scheme.Channels[i].Spread.ToDouble();
            double PerLevel(int i) => i == Reference ? Spread(i) : Vectors.Length([Spread(i), Spread(Reference)]);
            return Scheme.Channels.Select((channel, i) => channel.Period.ToDouble() / 2 / PerLevel(i)).Min();
        }
    }

    /// <summary>A sweep of every fold, or null where there are too many.</summary>
    public static SweepPlan? For(Scheme scheme) => scheme.IsSweepable ? new(scheme, Last: (int)scheme.Folds - 1) : null;
}
