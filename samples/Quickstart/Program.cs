using RobustCrt;

int[] moduli = [180, 220, 486, 513];
Console.WriteLine($"Moduli {string.Join(", ", moduli)} cover {Rangefinder.Crt.Min} to {Rangefinder.Crt.Max}.");
Console.WriteLine(
    $"The generated code tolerates errors below {Rangefinder.Crt.ErrorBound}; no decoder can pass {Rangefinder.Crt.ErrorLimit}."
);
Console.WriteLine();
WriteRow("Truth", "Errors", "Plain CRT", "RobustCrt", "Status");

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
    int[] r = new int[moduli.Length];
    Rangefinder.Crt.Encode(truth, out r[0], out r[1], out r[2], out r[3]);
    r = [.. r.Zip(errors, (reading, error) => reading + error)];
    Reconstruction<int> robust = Rangefinder.Decode(r[0], r[1], r[2], r[3]);
    string errorList = string.Join(' ', errors.Select(error => $"{error}".PadLeft(3)));
    WriteRow($"{truth}", errorList, $"{PlainCrt(r)}", $"{robust.Value}", $"{robust.Status}");
}

Console.WriteLine();
Console.WriteLine("The last row's errors are past the bound, so its value is not to be trusted.");

static void WriteRow(string truth, string errors, string plain, string robust, string status) =>
    Console.WriteLine($"{truth.PadLeft(8)}  {errors.PadRight(16)}{plain.PadLeft(10)}{robust.PadLeft(11)}  {status}");

// The classical theorem needs coprime moduli, so it reads each remainder modulo a coprime part: 4, 55, 243 and 19.
static int PlainCrt(int[] remainders)
{
    int value = 0;
    int step = 1;
    foreach ((int remainder, int part) in remainders.Zip([4, 55, 243, 19]))
    {
        while ((value - remainder) % part != 0)
        {
            value += step;
        }

        step *= part;
    }

    return value;
}

[Moduli(180, 220, 486, 513)]
internal static partial class Rangefinder;
