using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using RobustCrt.Generators;

namespace RobustCrt.Benchmarks.Grid;

/// <summary>Prints what a calibration, and the build for netstandard2.0, cost beside the plain call in the build for .NET 10. Both builds run on this runtime.</summary>
internal static class BuildsRun
{
    /// <summary>A program's calls on a sloping scene of 512 × 424 pixels with noise of a quarter of the bound.</summary>
    private const string Program = """
        using System;
        using System.Linq;
        using RobustCrt;

        [ATTRIBUTE]
        public static partial class Device
        {
            public static Action[] Calls(double[] periods)
            {
                const int Width = 512, Pixels = Width * 424;
                var random = new Random(1);
                var plain = Crt.CreateReconstructor();
                double step = Math.Min((plain.Max - plain.Min) / Width, periods.Min() / 20);
                double Gaussian() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
                NUMBER[][] c = [.. periods.Select(period => Enumerable.Range(0, Pixels).Select(k => (NUMBER)((plain.Min + step * (k % Width)) / period % 1 + Crt.Sigma * Gaussian())).ToArray())];
                Calibration Unit(double[] runout) => new()
                {
                    Version = 2, Min = plain.Min, Max = plain.Max, Sigma = Crt.Sigma,
                    Readings = [.. periods.Select(period => new ReadingCalibration
                    {
                        Period = period, FullScale = 1, Direction = 1, Offset = 0, RunoutCosines = runout, RunoutSines = runout,
                        Cosines = [1e-5, 0, 1e-5, 0, 0, 1e-5], Sines = [0, 1e-5, 0, 0, 1e-5, 1e-5],
                    })],
                };
                var calibrated = plain.WithCorrections(Unit([]));
                var withRunout = plain.WithCorrections(Unit([1e-5, 1e-5]));
                var values = new NUMBER[Pixels];
                byte[][] steps = [.. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, Pixels).Select(_ => (byte)random.Next(256)).ToArray())];
                (float[] phases, float[] amplitudes) = (new float[Pixels], new float[Pixels]);
                return
                [
                    () => plain.ReconstructFrame(c, Width, values),
                    () => calibrated.ReconstructFrame(c, Width, values),
                    () => withRunout.ReconstructFrame(c, Width, values),
                    () => ReconstructFrame(COLUMNS, Width, values),
                    () => PhaseSteps.Demodulate(steps, phases, amplitudes),
                ];
            }
        }
        """;

    public static int Run()
    {
        Subject[] subjects = [.. Subject.Named.Where(each => each.IsReal), Subject.Frequencies("Frequencies 64, 63", 1, [64, 63])];
        string[] numbers = ["float", "double"];
        Table.Print(
            ["Calibrated frame", "With runout", "Older: frame", "Older: calibrated", "Older: generated frame", "Older: Demodulate"],
            numbers.SelectMany(number => subjects.Select(subject => ($"{subject.Name}, {number}", Measure(subject, number))))
        );
        return 0;
    }

    private static double[] Measure(Subject subject, string number)
    {
        Subject noisy = subject with { More = FormattableString.Invariant($", Sigma = {subject.RealDecoder().ErrorBound / 4:R}") };
        string source = Program
            .Replace("[ATTRIBUTE]", noisy.Attribute)
            .Replace("NUMBER", number)
            .Replace("COLUMNS", string.Join(", ", subject.Periods.Select((_, i) => $"c[{i}]")));
        Action[] usual = Calls(source, typeof(Reconstructor).Assembly.Location, subject.Periods);
        Action[] older = Calls(source, Path.Combine(AppContext.BaseDirectory, "netstandard2.0", "RobustCrt.Runtime.dll"), subject.Periods);
        double[] times = Race.Run([.. usual, .. older]);
        (double[] now, double[] then) = (times[..usual.Length], times[usual.Length..]);
        return [now[1] / now[0], now[2] / now[0], then[0] / now[0], then[1] / now[0], then[3] / now[3], then[4] / now[4]];
    }

    private static Action[] Calls(string source, string library, double[] periods)
    {
        var input = CSharpCompilation.Create(
            "Device",
            [CSharpSyntaxTree.ParseText(source)],
            [.. Net100.References.All, MetadataReference.CreateFromFile(library)],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release)
        );
        CSharpGeneratorDriver.Create(new CrtGenerator()).RunGeneratorsAndUpdateCompilation(input, out Compilation output, out _);
        using var image = new MemoryStream();
        if (output.Emit(image) is { Success: false } failure)
        {
            throw new InvalidOperationException(string.Join('\n', failure.Diagnostics));
        }

        var context = new AssemblyLoadContext(library);
        context.LoadFromAssemblyPath(library);
        image.Position = 0;
        return (Action[])context.LoadFromStream(image).GetType("Device")!.GetMethod("Calls")!.Invoke(null, [periods])!;
    }
}
