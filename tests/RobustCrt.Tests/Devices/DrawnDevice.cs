using System.Numerics;
using static System.FormattableString;

namespace RobustCrt.Tests.Devices;

/// <summary>Geared encoders with offsets and directions, as a domain type. The value counts teeth, or counts of a tooth for integers.</summary>
public sealed record DrawnDevice(bool IsReal, int[] Teeth, double[] FullScales, double[] Offsets, double Min, double Max, Calibration? Unit)
{
    public int Count => Teeth.Length;

    /// <summary>The value's units in a tooth.</summary>
    public double Tooth => IsReal ? 1.0 / Ring : Math.Abs(FullScales[0]);

    /// <summary>The teeth in one unit of a real value.</summary>
    public int Ring { get; init; } = 1;

    public string Options { get; init; } = "";

    /// <summary>By turns it is real or integer, and has no calibration, a ripple, or a nonius disc with runout.</summary>
    public static DrawnDevice Draw(Random random, int index)
    {
        (bool isReal, int flaws) = (index % 2 == 0, index / 2 % 3);
        int lines = random.Next(8, 40);
        int[] teeth =
            flaws == 2 ? [lines, lines + 1] : [.. new[] { 7, 9, 11, 13, 16, 19, 23 }.OrderBy(_ => random.Next()).Take(random.Next(2, 5))];
        double counts = random.GetItems<double>(isReal ? [1, 360, 4096, Math.Tau] : [2048, 4096, 10000, 1 << 17], 1)[0];
        double[] fullScales = [.. teeth.Select(_ => random.Next(3) == 0 ? -counts : counts)];
        double[] offsets =
        [
            .. teeth.Select(_ => random.Next(2) * (isReal ? Math.Round(random.NextDouble() * counts, 2) : random.Next((int)counts))),
        ];
        double tooth = isReal ? 1 : counts;
        double min = -tooth * random.Next(30);
        var device = new DrawnDevice(isReal, teeth, fullScales, offsets, min, min + tooth * random.Next(30, 55), null);
        return flaws == 0 ? device : device with { Unit = device.Flawed(random, hasRunout: flaws == 2) };
    }

    /// <summary>Fields and a constructor that nanoFramework's C# has too.</summary>
    public string Source(string name, string? file)
    {
        string member = IsReal ? "double" : "int";
        IEnumerable<string> fields = Teeth.Select(
            (teeth, i) =>
                Invariant(
                    $"[RobustCrt.{(IsReal ? "Period" : "Modulus")}({teeth * Tooth}, FullScale = {FullScales[i]:R}, Offset = {Offsets[i]:R})] public {member} R{i};"
                )
        );
        return Invariant($"[RobustCrt.{(IsReal ? "Periods" : "Moduli")}(Min = {Min}, Max = {Max}{Options})]")
            + (file is null ? "" : $"[RobustCrt.CalibrationFile(\"{file}\")]")
            + $"public partial struct {name} {{ {string.Concat(fields)} }}";
    }

    public Reconstructor<double, double> RealDecoder() =>
        Corrected(Reconstructor.ForPeriods([.. Teeth.Select(teeth => teeth * Tooth)], Declared<double>()));

    public Reconstructor<long, long> IntegerDecoder() =>
        Corrected(Reconstructor.ForModuli([.. Teeth.Select(teeth => teeth * (long)Tooth)], Declared<long>()));

    /// <summary>
    /// How far raw readings are from a value, in each one's own unit. They are corrected by the formula in docs/calibration.md, and compared with the plain remainder.
    /// </summary>
    public double Miss(double value, double[] readings)
    {
        static double Series(IReadOnlyList<double> cosines, IReadOnlyList<double> sines, double turns) =>
            cosines
                .Select((cosine, h) => cosine * Math.Cos(Math.Tau * (h + 1) * turns) + sines[h] * Math.Sin(Math.Tau * (h + 1) * turns))
                .Sum();

        double[] u = [.. readings.Select((reading, i) => reading / FullScales[i])];
        double Turns(int i) =>
            Unit?.Readings is not { } all
                ? u[i]
                : all[i].Direction
                    * (
                        u[i]
                        - all[i].Offset
                        - Series(all[i].Cosines, all[i].Sines, u[i])
                        - Series(all[i].RunoutCosines, all[i].RunoutSines, u[0] - all[0].Direction * all[1].Direction * u[1])
                    );

        return Enumerable
            .Range(0, Count)
            .Max(i => Math.Abs(FullScales[i] * Math.IEEERemainder(Turns(i) - Offsets[i] / FullScales[i] - value / Tooth / Teeth[i], 1)));
    }

    private Reconstructor<T, T> Corrected<T>(Reconstructor<T, T> decoder)
        where T : struct, INumber<T> => Unit is null ? decoder : decoder.WithCorrections(Unit);

    private ReconstructorOptions<T> Declared<T>()
        where T : struct, INumber<T> =>
        new()
        {
            Min = T.CreateChecked(Min),
            Max = T.CreateChecked(Max),
            FullScales = FullScales,
            Offsets = [.. Offsets.Select(T.CreateChecked)],
        };

    private Calibration Flawed(Random random, bool hasRunout)
    {
        double[] Sizes(int count, double most) =>
            [.. Enumerable.Range(1, count).Select(h => most * (2 * random.NextDouble() - 1) / (h * h))];
        int harmonics = random.Next(7);
        return new()
        {
            Version = 2,
            Min = Min,
            Max = Max,
            Sigma = 1,
            Readings =
            [
                .. Teeth.Select(
                    (teeth, i) =>
                        new ReadingCalibration
                        {
                            Period = teeth * Tooth,
                            FullScale = FullScales[i],
                            DeclaredOffset = Offsets[i],
                            Direction = 2 * random.Next(2) - 1,
                            Offset = random.NextDouble() - 0.5,
                            Cosines = Sizes(harmonics, 0.01),
                            Sines = Sizes(harmonics, 0.01),
                            RunoutCosines = Sizes(hasRunout ? 2 : 0, 0.004),
                            RunoutSines = Sizes(hasRunout ? 2 : 0, 0.004),
                        }
                ),
            ],
        };
    }
}
