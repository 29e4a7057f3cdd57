using System.Collections.Generic;
using System.Numerics;
using RobustCrt;

namespace Probe
{
    /// <summary>One declaration for each kind of arithmetic that the generator prints.</summary>
    public static partial class Declarations
    {
        public static IEnumerable<string> Digests()
        {
            yield return "aids " + Aids.Digest();
            yield return "scan " + Scanner.Digest();
            yield return "stages "
                + Digest.Integers<int, int>(
                    new long[] { 180, 220, 486, 513 },
                    0,
                    Stages.Crt.Max,
                    4,
                    r => Stages.Decode(r[0], r[1], r[2], r[3]),
                    (c, v, s) => Stages.ReconstructMany(c[0], c[1], c[2], c[3], v, s)
                );
            yield return "lattice "
                + Digest.Integers<int, int>(
                    new long[] { 560, 480, 210 },
                    -1680,
                    1679,
                    34,
                    r => Circle.Decode(r[0], r[1], r[2]),
                    (c, v, s) => Circle.ReconstructMany(c[0], c[1], c[2], v, s)
                );
            yield return "search "
                + Digest.Integers<int, int>(
                    new long[] { 1009, 1201, 1423, 1709 },
                    -50000,
                    50000,
                    55,
                    r => Ranged.Decode(r[0], r[1], r[2], r[3]),
                    (c, v, s) => Ranged.ReconstructMany(c[0], c[1], c[2], c[3], v, s)
                );
            yield return "long "
                + Digest.Integers<int, long>(
                    new long[] { 414520, 414760 },
                    0,
                    Long.Crt.Max,
                    9,
                    r => Long.Decode(r[0], r[1]),
                    (c, v, s) => Long.ReconstructMany(c[0], c[1], v, s)
                );
            yield return "wide "
                + Digest.Integers<long, long>(
                    new[] { 24296003008, 24296003264 },
                    0,
                    Wide.Crt.Max,
                    15,
                    r => Wide.Decode(r[0], r[1]),
                    (c, v, s) => Wide.ReconstructMany(c[0], c[1], v, s)
                );
            yield return "big "
                + Digest.Integers<int, BigInteger>(
                    new long[] { 100000300, 100003300, 100003700 },
                    0,
                    Big.Crt.Max,
                    24,
                    r => Big.Decode(r[0], r[1], r[2]),
                    (c, v, s) => Big.ReconstructMany(c[0], c[1], c[2], v, s)
                );
            yield return "fringes "
                + Digest.Reals(
                    new[] { 70.0, 64, 59 },
                    0.01,
                    0.99,
                    0.029,
                    r => Fringes.Decode(r[0], r[1], r[2]),
                    (c, v, s) => Fringes.ReconstructMany(c[0], c[1], c[2], v, s),
                    (c, v, s) => Fringes.ReconstructMany(c[0], c[1], c[2], v, s)
                );
            yield return "turret "
                + Digest.Reals(
                    new[] { 200.0 / 19, 200.0 / 21 },
                    -0.5,
                    0.5,
                    0.012,
                    r => Turret.Decode(r[0], r[1]),
                    (c, v, s) => Turret.ReconstructMany(c[0], c[1], v, s),
                    (c, v, s) => Turret.ReconstructMany(c[0], c[1], v, s)
                );
            yield return "nonius "
                + Digest.Reals(
                    new[] { 4096.0, 4095 },
                    0.01,
                    0.99,
                    0.00006,
                    r => Nonius.Decode(r[0], r[1]),
                    (c, v, s) => Nonius.ReconstructMany(c[0], c[1], v, s),
                    (c, v, s) => Nonius.ReconstructMany(c[0], c[1], v, s)
                );
            yield return "spares "
                + Digest.Faults(
                    new[] { 7.0, 9, 11, 13 },
                    60,
                    Spared.Crt.ErrorBound,
                    r => Spared.Decode(r[0], r[1], r[2], r[3]),
                    (c, v, s) => Spared.ReconstructMany(c[0], c[1], c[2], c[3], v, s),
                    (c, v, s) => Spared.ReconstructMany(c[0], c[1], c[2], c[3], v, s)
                );
        }

        [Moduli(180, 220, 486, 513)]
        private static partial class Stages { }

        [Moduli(560, 480, 210, Min = -1680)]
        private static partial class Circle { }

        [Moduli(1009, 1201, 1423, 1709, Min = -50000, Max = 50000)]
        private static partial class Ranged { }

        [Moduli(414520, 414760)]
        private static partial class Long { }

        [Moduli(24296003008, 24296003264)]
        private static partial class Wide { }

        [Moduli(100000300, 100003300, 100003700)]
        private static partial class Big { }

        [Frequencies(70, 64, 59)]
        private static partial class Fringes { }

        [Periods(19.0 / 200, 21.0 / 200, Min = -0.5, Max = 0.5, FullScale = 1)]
        private static partial class Turret { }

        [Frequencies(4096, 4095)]
        private static partial class Nonius { }

        [Periods(7, 9, 11, 13, Max = 60, Spares = 2)]
        private static partial class Spared { }
    }
}
