using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>One row of a log, with what its errors may depend on.</summary>
internal sealed class FitRow
{
    public FitRow(double[] turns, double known = double.NaN, Place place = default)
    {
        Turns = turns;
        Known = known;
        Place = place;
        Basis = new double[turns.Length * Terms.Count];
        for (int i = 0; i < turns.Length; i++)
        {
            Basis[i * Terms.Count + Terms.Offset] = 1;
            SetHarmonics(i * Terms.Count + Terms.Ripple, Limits.RippleHarmonics, turns[i]);
            Basis[i * Terms.Count + Terms.Backlash] = place.Direction;
            Basis[i * Terms.Count + Terms.Delay] = place.Speed;
        }
    }

    /// <summary>Each raw reading over its full scale.</summary>
    public double[] Turns { get; }

    /// <summary>The true value, or NaN.</summary>
    public double Known { get; }

    public Place Place { get; }

    /// <summary>For each reading, the functions of <see cref="Terms"/>.</summary>
    public double[] Basis { get; }

    /// <summary>Fills in the terms of runout, which have to wait until the directions are known.</summary>
    public void SetDiscAngle(int[] directions)
    {
        for (int i = 0; i < Turns.Length; i++)
        {
            SetHarmonics(
                i * Terms.Count + Terms.Runout,
                Limits.RunoutHarmonics,
                Nonius.Angle(Turns[0], Turns[1], directions[0] * directions[1])
            );
        }
    }

    private void SetHarmonics(int first, int count, double turns)
    {
        double cosine = Basis[first] = Math.Cos(2 * Math.PI * turns);
        double sine = Basis[first + 1] = Math.Sin(2 * Math.PI * turns);
        for (int at = first + 2; at < first + 2 * count; at += 2)
        {
            Basis[at] = Basis[at - 2] * cosine - Basis[at - 1] * sine;
            Basis[at + 1] = Basis[at - 1] * cosine + Basis[at - 2] * sine;
        }
    }
}
