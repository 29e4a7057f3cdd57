// A medium-PRF radar. Each of five pulse intervals sees a target's range modulo its own length, in tens of
// metres. A target is often eclipsed by a pulse or lost in clutter on some of them, so any three have to do.
using RobustCrt;

const int Range = 12340;
Echoes all = Echoes.Crt.Encode(Range);
(string What, Echoes Echoes)[] dwells =
[
    ("All five", all),
    ("Two blind", all with { A = null, D = null }),
    ("One false alarm", all with { C = 200 }),
    ("Three blind", all with { A = null, B = null, D = null }),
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
