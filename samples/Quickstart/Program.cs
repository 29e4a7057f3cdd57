using RobustCrt;

int[] moduli = [180, 220, 486, 513];
Console.WriteLine($"Moduli {string.Join(", ", moduli)} cover {Rangefinder.Crt.Min} to {Rangefinder.Crt.Max}.");
Console.WriteLine(
    $"The generated code tolerates errors below {Rangefinder.Crt.ErrorBound}; no decoder can pass {Rangefinder.Crt.ErrorLimit}."
);
Console.WriteLine();
Console.WriteLine($"{"Truth", 8}  {"Errors", -16}{"Plain CRT", 10}{"RobustCrt", 11}  Status");

(int Truth, int[] Errors)[] measurements =
[
    (123_456, [0, 0, 0, 0]),
    (123_456, [1, 0, 0, 0]),
    (777_777, [2, -2, 2, 2]),
    (500_000, [-4, 4, 4, -4]),
    (31_415, [3, 3, -1, -4]),
    (31_415, [9, 0, -6, 6]),
];
foreach ((int truth, int[] errors) in measurements)
{
    int[] r = [.. moduli.Select((modulus, i) => (truth + errors[i]) % modulus)];
    Reconstruction<int> robust = Rangefinder.Decode(r[0], r[1], r[2], r[3]);
    Console.WriteLine(
        $"{truth, 8}  {string.Join(' ', errors.Select(error => $"{error, 3}")), -16}{PlainCrt(r), 10}{robust.Value, 11}  {robust.Status}"
    );
}

Console.WriteLine();
Console.WriteLine("The last row's errors are past the bound, so its value is not to be trusted.");

// The classical theorem needs coprime moduli, so it reads each remainder modulo a coprime part: 4, 55, 243 and 19.
static int PlainCrt(int[] remainders)
{
    (int value, int step) = (0, 1);
    foreach ((int remainder, int part) in remainders.Zip([4, 55, 243, 19]))
    {
        while (value % part != remainder % part)
        {
            value += step;
        }

        step *= part;
    }

    return value;
}

[Moduli(180, 220, 486, 513)]
internal static partial class Rangefinder;
