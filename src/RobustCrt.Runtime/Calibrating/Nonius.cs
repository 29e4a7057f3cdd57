using RobustCrt.Declarations;
using RobustCrt.Numbers;

namespace RobustCrt.Calibrating;

/// <summary>A disc whose first two tracks differ by one cycle in a turn, so that the difference of their phases is its angle.</summary>
internal static class Nonius
{
    public static bool Is(Scheme scheme)
    {
        Rational cycles = scheme.Period.GetValueOrDefault() * (1 / scheme.Channels[0].Period - 1 / scheme.Channels[1].Period);
        return cycles.Abs() == 1;
    }

    /// <summary>The disc's angle in turns, from some zero and in some direction.</summary>
    /// <param name="first">The first raw reading, in turns.</param>
    /// <param name="second">The second.</param>
    /// <param name="relativeDirection">The product of their directions.</param>
    public static double Angle(double first, double second, int relativeDirection) => first - relativeDirection * second;
}
