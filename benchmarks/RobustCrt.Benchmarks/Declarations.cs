namespace RobustCrt.Benchmarks;

[Moduli(180, 220, 486, 513)]
internal static partial class Rangefinder;

[Frequencies(70, 64, 59)]
internal static partial class Fringes;

[Frequencies(10, 2, 15)]
internal static partial class TimeOfFlight;

[Periods(19.0 / 200, 21.0 / 200, Min = -0.5, Max = 0.5, FullScale = 1)]
internal static partial class Turret;

[Moduli(100, 220)]
internal static partial class TwoModuli;

[Moduli(1888, 2065, 2240)]
internal static partial class ThreeModuli;

[Moduli(1009, 1201, 1423, 1709, 1901, 2111, Max = 1_000_000)]
internal static partial class SixModuli;

[Moduli(1009, 1201, 1423, 1709, 1901, 2111, 2333, 2591, Max = 10_000_000)]
internal static partial class EightModuli;

[Moduli(207220, 207260)]
internal static partial class Range9;

[Moduli(100_000_300, 100_003_300)]
internal static partial class Range14;

[Moduli(21_544_300, 21_544_400, 21_544_500)]
internal static partial class Range18;
