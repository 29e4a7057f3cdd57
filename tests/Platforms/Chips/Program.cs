// The answers that probe.c has to give on each chip, from the C# of the types whose headers it includes. The two draw the same numbers.
using RobustCrt;

const int Rows = 500;
uint state = 1;
uint digest = 0;

for (int row = 0; row < Rows; row++)
{
    (int left, int right) = row % 2 == 0 ? Encoders(Draw(819201) - 409600, 51) : ((int)Next(), (int)Next());
    Mix(Turret.Reconstruct(left, right));
    Mix((int)Turret.Decode(left, right).Status);
}

Report("turret");

for (int row = 0; row < Rows; row++)
{
    Mix(Lattice.TryReconstruct((int)Next(), (int)Next(), (int)Next(), out int value) ? 1 : 0);
    Mix(value);
}

Report("lattice");

for (int row = 0; row < Rows; row++)
{
    Mix(Odometer.TryReconstruct((int)Next(), (int)Next(), out long value) ? 1 : 0);
    Mix(value);
}

Report("64 bits");

var tracker = new Turret.Crt.Tracker(300);
for (int row = 0; row < Rows; row++)
{
    int truth = 300 * row - 70000;
    (int left, int right) = Encoders(truth, 70);
    Mix(Turret.ReconstructNear(left, right, truth + 5000, 10000));
    Mix(tracker.Update(left, right).Value);
}

Report("guess and tracker");

for (int row = 0; row < Rows; row++)
{
    int truth = Draw(800001) - 400000;
    (int left, int right) = Encoders(truth, 45);
    Reconstruction<double> angle = RealTurret.Decode(left, right);

    // Reals agree only to within rounding, so this asks for the right fold: 46 counts of the slower encoder are under 0.0012 turns.
    Mix(Math.Abs(angle.Value - truth / 819200.0) < 0.0012 ? 1 : 0);
    Mix((int)angle.Status);
}

Report("reals");

uint Next() => state = state * 1664525 + 1013904223;

int Draw(int count) => (int)((Next() >> 8) % count);

(int, int) Encoders(int value, int error) => (Read(value, 19, error), Read(value, 21, error));

int Read(int value, int teeth, int error) => ((value + 1634304) / teeth + Draw(2 * error) - error + 1) & 4095;

void Mix(long answer) => digest = (digest * 31 + (uint)answer) * 31 + (uint)(answer >> 32);

void Report(string name) => Console.WriteLine($"{name}: {digest:x8}");

[Moduli(Min = -100 * 4096, Max = 100 * 4096, Sigma = 40)]
internal readonly partial record struct Turret(
    [Modulus(19 * 4096, FullScale = 4096)] int Left,
    [Modulus(21 * 4096, FullScale = 4096)] int Right
);

[Periods(19.0 / 200, 21.0 / 200, FullScale = 4096, Min = -0.5, Max = 0.5)]
internal static partial class RealTurret;

[Moduli(2801, 2603, 2399, Max = 20000)]
internal static partial class Lattice;

[Moduli(1000 * 4099, 1000 * 4111)]
internal static partial class Odometer;
