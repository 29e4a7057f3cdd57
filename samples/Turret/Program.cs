using RobustCrt;

Console.WriteLine($"Each encoder may be off by up to {Turret.Crt.ErrorBound} counts of 4096.");
Console.WriteLine($"{"Angle", 9}{"Left", 7}{"Right", 7}{"Decoded", 10}  {"Status", -13}Residual");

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
    Console.WriteLine(
        $"{degrees, 8:0.00}°{turret.Left, 7}{turret.Right, 7}{360 * angle.Value, 9:0.00}°  {angle.Status, -13}{angle.Residual:0.00}"
    );
}

static Turret Measure(double degrees, int leftError, int rightError)
{
    double teeth = degrees / 360 * 200;
    return new Turret(
        ((int)Math.Round(4096 * teeth / 19) + leftError) & 4095,
        (512 - (int)Math.Round(4096 * teeth / 21) + rightError) & 4095
    );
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
