// A medium-PRF radar. Each of five pulse intervals sees a target's range modulo its own length, in tens of
// metres. A target is often eclipsed by a pulse or lost in clutter on some of them, so any three have to do.
using RobustCrt;

const int Range = 12340;
(string What, Echoes Echoes)[] dwells =
[
    ("All five", new(Range % 730, Range % 830, Range % 970, Range % 1070, Range % 1270)),
    ("Two blind", new(null, Range % 830, Range % 970, null, Range % 1270)),
    ("One false alarm", new(Range % 730, Range % 830, 200, Range % 1070, Range % 1270)),
    ("Three blind", new(null, null, Range % 970, null, Range % 1270)),
];

Console.WriteLine($"The target is at {Range} tens of metres. Errors below {Echoes.Crt.ErrorBound} are tolerated.");
foreach ((string what, Echoes echoes) in dwells)
{
    Reconstruction<int> range = echoes.Decode();
    Console.WriteLine($"{what}: {range.Status}, range {range.Value}, ignoring {range.Ignored:B5}");
}

/// <summary>The delay of the echo in each pulse interval, or null where there is none.</summary>
[Moduli(Max = 13000, Spares = 2)]
internal readonly partial record struct Echoes(
    [Modulus(730)] int? A,
    [Modulus(830)] int? B,
    [Modulus(970)] int? C,
    [Modulus(1070)] int? D,
    [Modulus(1270)] int? E
);
