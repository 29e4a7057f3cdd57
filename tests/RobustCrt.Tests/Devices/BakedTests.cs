using System.Globalization;
using System.Reflection;

namespace RobustCrt.Tests.Devices;

/// <summary>Each member of a type with a baked calibration, against a Reconstructor that has loaded the same file.</summary>
public class BakedTests
{
    /// <summary>Two decoders that differ only in how they round a correction may be this many counts apart, in the value.</summary>
    private const double IntegerCounts = 1.01;

    private const string Calls = """
        using System; using System.Linq; using System.Collections.Generic; using RobustCrt;
        public static class Use
        {
            public static void Compare(Calibration unit, double[][] log, double step, Action<string, double, double> values, Action<string, object, object> same)
            {
                var loaded = Plain.Crt.CreateReconstructor().WithCorrections(unit);
                var made = Baked.Crt.CreateReconstructor();
                OURS[] a = log.Select(row => (OURS)row[0]).ToArray(), b = log.Select(row => (OURS)row[1]).ToArray();
                THEIRS[][] columns = { a.Select(x => (THEIRS)x).ToArray(), b.Select(x => (THEIRS)x).ToArray() };
                var (tracker, theirTracker) = (new Baked.Crt.Tracker(step), loaded.CreateTracker(step));
                var (best, theirBest, folds) = (new Candidate<OURS>[2], new Candidate<THEIRS>[2], new THEIRS[2]);
                var truth = new THEIRS[a.Length];
                for (int k = 0; k < a.Length; k++)
                {
                    THEIRS[] row = { a[k], b[k] };
                    var (ours, theirs) = (Baked.Decode(a[k], b[k]), loaded.Decode(row));
                    truth[k] = theirs.Value;
                    values("Decode", theirs.Value, ours.Value);
                    same("Status", theirs.Status, ours.Status);
                    values("Reconstruct", theirs.Value, new Baked { R0 = a[k], R1 = b[k] }.Reconstruct());
                    same("TryReconstruct", loaded.TryReconstruct(row, out _), Baked.TryReconstruct(a[k], b[k], out OURS tried));
                    values("Its value", theirs.Value, tried);
                    same("CreateReconstructor", theirs, made.Decode(row));
                    same("FindFolds", loaded.FindFolds(row, folds), Baked.FindFolds(a[k], b[k], out var first, out var second));
                    same("Folds", (folds[0], folds[1]), ((THEIRS)first, (THEIRS)second));
                    values("ReconstructNear", loaded.ReconstructNear(row, theirs.Value, step), Baked.ReconstructNear(a[k], b[k], (OURS)theirs.Value, step));
                    same("FindCandidates", loaded.FindCandidates(row, theirBest), Baked.FindCandidates(a[k], b[k], best));
                    values("Candidate", theirBest[0].Value, best[0].Value);
                    if (k % 3 == 2) values("UpdateOne", theirTracker.UpdateOne(1, b[k]).Value, tracker.UpdateOne(1, b[k]).Value);
                    else values("Update", theirTracker.Update(row).Value, tracker.Update(a[k], b[k]).Value);
                }

                void Batch(string name, Action<OURS[]> decode, Action<THEIRS[]> reference)
                {
                    var (ours, theirs) = (new OURS[a.Length], new THEIRS[a.Length]);
                    decode(ours);
                    reference(theirs);
                    for (int k = 0; k < a.Length; k++) values(name, theirs[k], ours[k]);
                }

                ushort[] narrowA = a.Select(x => (ushort)x).ToArray(), narrowB = b.Select(x => (ushort)x).ToArray();
                OURS[] guesses = truth.Select(x => (OURS)x).ToArray();
                Batch("ReconstructMany", v => Baked.ReconstructMany(a, b, v), v => loaded.ReconstructMany(columns, v));
                Batch("With statuses", v => Baked.ReconstructMany(a, b, v, new ReconstructionStatus[v.Length]), v => loaded.ReconstructMany(columns, v));
                Batch("Of ushort", v => Baked.ReconstructMany(narrowA, narrowB, v), v => loaded.ReconstructMany(columns, v));
                Batch("ReconstructManyNear", v => Baked.ReconstructManyNear(a, b, guesses, step, v), v => loaded.ReconstructManyNear(columns, truth, step, v));
                Batch("Near, of ushort", v => Baked.ReconstructManyNear(narrowA, narrowB, guesses, step, v), v => loaded.ReconstructManyNear(columns, truth, step, v));
                Batch("ReconstructFrame", v => Baked.ReconstructFrame(a, b, a.Length, v), v => loaded.ReconstructFrame(columns, a.Length, v));
                Batch("A frame of ushort", v => Baked.ReconstructFrame(narrowA, narrowB, a.Length, v), v => loaded.ReconstructFrame(columns, a.Length, v));
            }
        }
        """;

    public static double[][] TurretLog { get; } =
    [
        .. File.ReadLines(Path.Combine(Repository.Root, "samples", "Turret", "raw.csv"))
            .Skip(1)
            .Select(line => line.Split(',')[..2].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
    ];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EveryMemberAgreesOnTheTurretsRawLog(bool isReal)
    {
        double tooth = isReal ? 1.0 / 200 : 4096;
        var turret = new DrawnDevice(
            isReal,
            [19, 21],
            [4096, 4096],
            [0, 0],
            -100 * tooth,
            100 * tooth,
            Calibration.Load(ProjectFile.Turret.Path)
        )
        {
            Ring = 200,
        };
        Compare(turret, TurretLog);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EveryMemberAgreesOnANoniusWithRunout(bool isReal)
    {
        Calibration unit = MadeUpCalibration.Of([31, 32], 900, offset: 0.3, ripple: 0.01, runout: 0.004, fullScale: 16384);
        var nonius = new DrawnDevice(isReal, [31, 32], [16384, 16384], [0, 0], 0, 900 * (isReal ? 1 : 16384), unit);
        Reconstructor<double, double> disc = (nonius with { IsReal = true, Max = 900 }).RealDecoder();
        var random = new Random(1);
        double Noisy(double reading) => BruteForce.Mod(Math.Round(reading + 8 * random.Gaussian()), 16384);
        Compare(nonius, [.. Enumerable.Range(0, 1001).Select(k => Array.ConvertAll(disc.Encode(5 + 0.87 * k), Noisy))]);
    }

    [Fact]
    public void FloatsAndSparesAreCorrectedToo()
    {
        double[] periods = [7, 9, 11, 13];
        Calibration unit = MadeUpCalibration.Of(periods, 60, offset: 0.3, ripple: 0.01);
        const string Source = """
            [RobustCrt.Periods(7, 9, 11, 13, Max = 60, FullScale = 1, Spares = 2, Sigma = 0.002), RobustCrt.CalibrationFile("unit.json")]
            public static partial class D
            {
                public static void Run(float[][] c, float[] many, float[] frame)
                {
                    ReconstructMany(c[0], c[1], c[2], c[3], many);
                    ReconstructFrame(c[0], c[1], c[2], c[3], 20, frame);
                }
            }
            """;
        var run = new Compiler { Files = [ProjectFile.Of(unit)] }
            .Build(Source)
            .GetType("D")
            .Method<Action<float[][], float[], float[]>>("Run");
        var device = Reconstructor.ForPeriods(periods, new() { Max = 60, FullScale = 1 }).WithCorrections(unit);
        double[] truth = [.. Enumerable.Range(0, 200).Select(k => 5 + 2.5 * (k % 20))];

        // Every fifth row is whole. Of the others, the first three lack a reading, and the last has a wild one.
        float Reading(int i, int k) =>
            (float)device.Encode(truth[k])[i]
            + (
                k % 5 != i ? 0
                : i < 3 ? float.NaN
                : 0.4f
            );
        (float[] many, float[] frame) = (new float[truth.Length], new float[truth.Length]);
        run([.. periods.Select((_, i) => truth.Select((_, k) => Reading(i, k)).ToArray())], many, frame);
        Assert.All(truth, (value, k) => Assert.Equal(value, many[k], 1e-4));
        Assert.All(truth, (value, k) => Assert.Equal(value, frame[k], 1e-4));
    }

    [Fact]
    public void IntegersNeedNoFloatingPointAndNoAssemblyOfOurs()
    {
        var turret = new DrawnDevice(false, [19, 21], [4096, 4096], [0, 0], -409600, 409600, null);
        Type type = new Compiler { Files = [ProjectFile.Turret] }
            .Build(turret.Source("D", "unit.json"))
            .GetType("D");
        string text = new Compiler { Files = [ProjectFile.Turret] }.GeneratedText(turret.Source("D", "unit.json"))[0];
        string body = text[text.IndexOf("public static int Reconstruct(int", StringComparison.Ordinal)..].Split("\n    }")[0];
        Assert.Contains("ripple", body);
        Assert.DoesNotMatch("double|float|RobustCrt|new ", body);

        var reconstruct = type.Method<Func<int, int, int>>("Reconstruct");
        Assert.Equal(0.25 * 819200, reconstruct(30, 1755), 200.0);
        Assert.Equal(0, Allocations.Of(() => reconstruct(30, 1755)));
    }

    private static void Compare(DrawnDevice device, double[][] log)
    {
        device = device with { Options = ", Sigma = 10" };
        string calls = Calls.Replace("OURS", device.IsReal ? "double" : "int").Replace("THEIRS", device.IsReal ? "double" : "long");
        Assembly built = new Compiler { Files = [ProjectFile.Of(device.Unit)] }.Build(
            device.Source("Plain", null),
            device.Source("Baked", "unit.json"),
            calls
        );
        double allowed = device.IsReal ? 1e-10 : IntegerCounts * device.Teeth.Max();
        void Values(string name, double expected, double found) =>
            Assert.True(Math.Abs(expected - found) <= allowed, $"{name}: {found} for {expected}");
        void Same(string name, object expected, object found) => Assert.True(expected.Equals(found), $"{name}: {found} for {expected}");
        built
            .GetType("Use")
            .Method<Action<Calibration, double[][], double, Action<string, double, double>, Action<string, object, object>>>("Compare")(
                device.Unit,
                log,
                2 * device.Tooth,
                Values,
                Same
            );
    }
}
