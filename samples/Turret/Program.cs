using RobustCrt;

Console.WriteLine($"Each encoder may be off by up to {Turret.Crt.ErrorBound} counts of 4096.");
WriteRow("Angle", "Left", "Right", "Decoded", "Status", "Residual");

var random = new Random(1);
foreach (double degrees in new[] { -180, -179.9, -45, 0, 12.34, 179.9, 180 })
{
    // Backlash and noise: up to 40 counts on each encoder.
    Show(degrees, Measure(degrees, random.Next(-40, 41), random.Next(-40, 41)));
}

Console.WriteLine("The right pinion skips a tooth. Here no angle in range explains that; at other angles it can pass as Ok:");
Show(12.34, Measure(12.34, 0, 4096 / 21));

static void Show(double degrees, Turret turret)
{
    Reconstruction<double> angle = turret.Decode();
    string decoded = $"{360 * angle.Value:0.00}°";
    WriteRow($"{degrees:0.00}°", $"{turret.Left}", $"{turret.Right}", decoded, $"{angle.Status}", $"{angle.Residual:0.00}");
}

static void WriteRow(string angle, string left, string right, string decoded, string status, string residual) =>
    Console.WriteLine($"{angle.PadLeft(9)}{left.PadLeft(7)}{right.PadLeft(7)}{decoded.PadLeft(10)}  {status.PadRight(13)}{residual}");

static Turret Measure(double degrees, int leftError, int rightError)
{
    Turret exact = Turret.Crt.Encode(degrees / 360);

    // A 12-bit encoder wraps.
    return new Turret((exact.Left + leftError) & 4095, (exact.Right + rightError) & 4095);
}

/// <summary>
/// A ring of 200 teeth that turns half a turn each way, with 12-bit absolute encoders on pinions of 19
/// and 21 teeth. The right one is mounted upside down, and reads 512 when the turret points ahead.
/// </summary>
[Periods(Min = -0.5, Max = 0.5, FullScale = 4096)]
internal readonly partial record struct Turret(
    [Period(19.0 / 200)] int Left,
    [Period(21.0 / 200, FullScale = -4096, Offset = 512)] int Right
);
