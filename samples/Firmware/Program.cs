// A control loop as firmware would run it: no allocation, on encoders so noisy that a sample alone is now and then a turn out.
using RobustCrt;

const int Ticks = 100_000,
    Tooth = 4096,
    Target = 60 * Tooth,
    TopSpeed = 100;

// Two histories that are this far apart in cost are not confused.
const double SafeMargin = 20;

var axis = new SimulatedAxis { Position = -80 * Tooth };
var tracker = new Encoders.Crt.Tracker(step: TopSpeed);
(int speed, int rejected, int wrongAlone, int wrongTracked) = (0, 0, 0, 0);

long allocated = GC.GetAllocatedBytesForCurrentThread();
for (int tick = 0; tick < Ticks; tick++)
{
    if (axis.Read(tick) is { } sample)
    {
        // Stand still until the tracker is sure of the turn.
        (int position, double margin) = tracker.Update(sample.Left, sample.Right);
        speed = margin < SafeMargin ? 0 : Math.Clamp((Target - position) / 16, -TopSpeed, TopSpeed);

        wrongAlone += Math.Abs(sample.Reconstruct() - axis.Position) > Tooth ? 1 : 0;
        wrongTracked += Math.Abs(position - axis.Position) > Tooth ? 1 : 0;
    }
    else
    {
        // The frame failed its parity check. Coast for a tick.
        rejected++;
    }

    axis.Position += speed;
}

allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
Console.WriteLine($"Holding at {axis.Position}, for a target of {Target}, in 4096ths of a tooth.");
Console.WriteLine($"On the wrong turn: {wrongAlone} samples alone, and {wrongTracked} with the tracker.");
Console.WriteLine($"Rejected {rejected} of {Ticks} readings, and allocated {allocated} bytes.");
return wrongTracked == 0 && Math.Abs(axis.Position - Target) < Tooth / 8 && allocated == 0 ? 0 : 1;

/// <summary>
/// 12-bit absolute encoders on pinions of 19 and 21 teeth, on a ring of 200 teeth. The value counts 4096 to a tooth.
/// Errors below 51.2 counts always decode, and these pass that bound now and then. The calibration was fitted to samples/Turret/raw.csv.
/// </summary>
[Moduli(Min = -100 * 4096, Max = 100 * 4096, Sigma = 25)]
[CalibrationFile("unit.json")]
internal readonly partial record struct Encoders(
    [Modulus(19 * 4096, FullScale = 4096)] ushort Left,
    [Modulus(21 * 4096, FullScale = 4096)] ushort Right
);

/// <summary>Stands in for the hardware: noise with a standard deviation of 25 counts, and one corrupt frame in a thousand.</summary>
internal sealed class SimulatedAxis
{
    private uint _noise = 1;

    public int Position { get; set; }

    public Encoders? Read(int tick)
    {
        Encoders exact = Encoders.Crt.Encode(Position);
        return tick % 1000 == 999 ? null : new(Noisy(exact.Left), Noisy(exact.Right));
    }

    // Three uniform errors of up to 25 add up to a nearly Gaussian one with that deviation.
    private ushort Noisy(int count) => (ushort)((count + Error() + Error() + Error()) & 4095);

    private int Error()
    {
        _noise = _noise * 1664525 + 1013904223;
        return (int)(_noise >> 16) % 51 - 25;
    }
}
