// A control loop as firmware would run it: integers only, no allocation, and a bounded time for each tick.
using RobustCrt;

const int Ticks = 100_000,
    MostMisses = 5,
    Target = 60_000;
var axis = new SimulatedAxis { Position = -80_000 };
(int position, int speed, int misses, int rejected) = (0, 0, 0, 0);

long allocated = GC.GetAllocatedBytesForCurrentThread();
for (int tick = 0; tick < Ticks && misses < MostMisses; tick++)
{
    if (axis.Read(tick).TryReconstruct(out int measured))
    {
        (position, misses) = (measured, 0);
    }
    else
    {
        // Inconsistent: no position explains both encoders. Coast for a few ticks, then stop.
        position += speed;
        misses++;
        rejected++;
    }

    speed = Math.Clamp((Target - position) / 16, -50, 50);
    axis.Position += speed;
}

allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
Console.WriteLine($"{(misses < MostMisses ? "Holding" : "Stopped")} at {axis.Position}, for a target of {Target}.");
Console.WriteLine($"Rejected {rejected} of {Ticks} readings, and allocated {allocated} bytes.");
return misses < MostMisses && Math.Abs(axis.Position - Target) < 64 && allocated == 0 ? 0 : 1;

/// <summary>
/// Absolute encoders on pinions of 19 and 21 teeth, scaled to 1024 counts a tooth, on a ring of 200 teeth.
/// They could be off by a quarter of a tooth; a tighter tolerance makes more faults show as inconsistent.
/// </summary>
[Moduli(Min = -100 * 1024, Max = 100 * 1024, Tolerance = 32)]
internal readonly partial record struct Encoders([Modulus(19 * 1024)] ushort Left, [Modulus(21 * 1024)] ushort Right);

/// <summary>Stands in for the hardware: noise of up to 15 counts, and a corrupt reading now and then.</summary>
internal sealed class SimulatedAxis
{
    private uint _noise = 1;

    public int Position { get; set; }

    public Encoders Read(int tick) => new(Count(19 * 1024, 0), Count(21 * 1024, tick % 1000 == 999 ? 400 : 0));

    private ushort Count(int modulus, int glitch)
    {
        _noise = _noise * 1664525 + 1013904223;
        return (ushort)((Position + (int)(_noise >> 27) % 31 - 15 + glitch + 10 * modulus) % modulus);
    }
}
