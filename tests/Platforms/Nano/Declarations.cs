using RobustCrt;

namespace Probe
{
    // One declaration for each kind of arithmetic that scalar code has, short of BigInteger.
    [Moduli(180, 220, 486, 513)]
    internal static partial class Stages { }

    [Moduli(180, 220, 486, 513, Offsets = new long[] { 0, 0, 0, 0 })]
    [ModuliGroup(180, 220)]
    [ModuliGroup(486, 513)]
    internal static partial class Grouped { }

    [Moduli(560, 480, 210, Min = -1680)]
    internal static partial class Circle { }

    [Moduli(1009, 1201, 1423, 1709, Min = -50000, Max = 50000)]
    internal static partial class Ranged { }

    [Moduli(414520, 414760)]
    internal static partial class Long { }

    [Moduli(24296003008, 24296003264)]
    internal static partial class Wide { }

    [Frequencies(70, 64, 59, Noise = new double[] { 1, 1, 1 })]
    internal static partial class Fringes { }

    [Frequencies(4096, 4095)]
    internal static partial class Nonius { }

    [Periods(Min = -0.5, Max = 0.5, FullScale = 1)]
    internal partial struct Turret
    {
        public Turret(double left, double right)
        {
            Left = left;
            Right = right;
        }

        [Period(19.0 / 200)]
        public double Left { get; }

        [Period(21.0 / 200)]
        public double Right { get; }
    }
}
