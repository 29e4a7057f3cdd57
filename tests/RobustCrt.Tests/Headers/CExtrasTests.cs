using System.Globalization;

namespace RobustCrt.Tests.Headers;

/// <summary>Headers with spares, with a calibration, and for many readings.</summary>
public sealed class CExtrasTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [CompilerFact]
    public void SparesRecoverMissingAndWildReadings()
    {
        Generate("whole", "--moduli 70 90 110 130 --max 500 --spares 2");
        Generate("real", "--periods 7 9 11 13 --min -40 --max 20 --spares 2");
        Generate("many", "--moduli 211 223 227 229 233 239 241 251 257 263 --max 5000");
        _scratch.Write(
            "main.c",
            """
            #include <stdio.h>
            #include "whole.h"
            #include "real.h"
            #include "many.h"
            static void whole(whole_result r) { printf("%ld %d %lu,", (long)r.value, (int)r.status, (unsigned long)r.ignored); }
            static void real(real_result r) { printf("%.2f %d %lu,", (double)r.value, (int)r.status, (unsigned long)r.ignored); }
            int main(void)
            {
                whole(whole_decode(50, 40, 70, 10, 0));
                whole(whole_decode(INT32_MIN, 40, 70, INT32_MAX, 9));
                whole(whole_decode(50, 7, 70, 10, 0));
                whole(whole_decode(50, 40, 70, 10, 7));
                real(real_decode(3.75f, 8.75f, 1, 4.75f));
                real(real_decode(NAN, NAN, 6.75f, 4.75f));
                printf("%ld", (long)many_reconstruct(4012, 3988, 4012, 3988, 4012, 3988, 4012, 3988, 4012, 3988));
                return 0;
            }

            """
        );
        Assert.All(CCompilers.Run(_scratch), output => Assert.Equal("400 0 0,400 3 9,400 3 2,0 2 0,17.75 3 4,17.75 3 3,4000", output));
    }

    [CompilerFact]
    public void ACalibratedHeaderDecodesARawLog()
    {
        string log = Path.Combine(Repository.Root, "samples", "Turret", "raw.csv");
        string[][] rows = [.. File.ReadLines(log).Skip(1).Select(line => line.Split(','))];
        string Counted(string turns) => turns == "" ? "" : $"{Math.Round(819200 * double.Parse(turns, CultureInfo.InvariantCulture))}";
        string counted = _scratch.Write(
            "counted.csv",
            "left,right,known\n" + string.Join('\n', rows.Select(row => $"{row[0]},{row[1]},{Counted(row[2])}"))
        );
        foreach (
            (string name, string path, string options) in new[]
            {
                ("whole", counted, "--moduli 77824 86016 --min -409600 --max 409600 --full-scale 4096 -4096"),
                ("real", log, "--periods 19/200 21/200 --min -0.5 --max 0.5 --full-scale 4096"),
            }
        )
        {
            Scratch
                .Tool($"calibrate {options} --columns left right --reference known", null, "-o", _scratch["unit.json"], path)
                .Succeeded();
            Generate(name, options, "--calibration", _scratch["unit.json"]);
        }

        _scratch.Write(
            "main.c",
            $$"""
            #include <stdio.h>
            #include "whole.h"
            #include "real.h"
            static const int16_t rows[][2] = { {{string.Join(", ", rows.Select(row => $"{{ {row[0]}, {row[1]} }}"))}} };
            int main(void)
            {
                for (int k = 0; k < {{rows.Length}}; k++)
                {
                    printf("%f ", whole_reconstruct(whole_correct_0(rows[k][0]), whole_correct_1(rows[k][1] - 8192)) / 819200.0);
                    printf("%f ", (double)real_reconstruct_raw(rows[k][0], rows[k][1]));
                }
                return whole_correct_0(INT32_MIN) < 0 || whole_correct_1(INT32_MAX) > 4095;
            }

            """
        );

        // The log is an even sweep from −0.49.
        foreach (string[] values in CCompilers.Run(_scratch).Select(output => output.Trim().Split(' ')))
        {
            Assert.Equal(2 * rows.Length, values.Length);
            Assert.All(values.Index(), each =>
                Assert.Equal(each.Index / 2 / 1000.0 - 0.49, double.Parse(each.Item, CultureInfo.InvariantCulture), 0.0005)
            );
        }
    }

    [CompilerFact]
    public void RawFunctionsApplyRunoutAndACalibrationInTurnsServesIntegers()
    {
        string stored = Path.Combine(Repository.Root, "tests", "Stored", "calibration-2.json");
        Generate("real", "--calibration", stored);
        Generate("whole", "--moduli 1032192 1048576 --full-scale 16384 --sigma 5 --calibration", stored);
        Assert.Contains("This header has one device's calibration", File.ReadAllText(_scratch["whole.h"]).Split('#')[0]);

        // The file has the first track a quarter turn ahead, and both off by 0.002 times the sine of the disc's angle.
        double runout = 0.002 * Math.Sin(2 * Math.PI * 0.4);
        (double first, double second) = ((64 * 0.15 + 0.25 + runout) % 1, (63 * 0.15 + runout) % 1);
        string turns = $"(float){first}, (float){second}";
        string counts = $"{Math.Round(16384 * first)}, {Math.Round(16384 * second)}";
        _scratch.Write(
            "main.c",
            $$"""
            #include <stdio.h>
            #include "whole.h"
            #include "real.h"
            int main(void) {
                whole_tracker tracker;
                whole_tracker_init(&tracker, 100);
                printf("%.6f ", (double)real_decode_raw({{turns}}).value);
                printf("%.6f ", (double)real_reconstruct_near_raw({{turns}}, 0.15f, 0.001f));
                printf("%.6f ", whole_reconstruct_raw({{counts}}) / 66060288.0);
                printf("%.6f ", whole_tracker_update_raw(&tracker, {{counts}}).value / 66060288.0);
                printf("%.3f", whole_tracker_update_one_raw(&tracker, 0, {{Math.Round(16384 * first)}}).value / 66060288.0);
                return 0;
            }

            """
        );
        Assert.All(CCompilers.Run(_scratch), output => Assert.Equal("0.150000 0.150000 0.150000 0.150000 0.150", output));
    }

    [CompilerFact]
    public void AHeaderAgreesWithTheLoadedCalibration()
    {
        Calibration disc = MadeUpCalibration.Of([31, 32], 900, offset: 0.3, ripple: 0.01, runout: 0.004, fullScale: 4096);
        var nonius = new Devices.DrawnDevice(true, [31, 32], [4096, 4096], [0, 0], 0, 900, disc);
        var turret = new Devices.DrawnDevice(true, [19, 21], [4096, 4096], [0, 0], -0.5, 0.5, Calibration.Load(ProjectFile.Turret.Path))
        {
            Ring = 200,
        };
        double[][] sweep = [.. Enumerable.Range(1, 500).Select(k => Array.ConvertAll(nonius.RealDecoder().Encode(1.7 * k), Math.Round))];

        var program = new CProgram();
        const string Code = """printf("%.9g\n", (double)NAME_reconstruct_raw(READINGS));""";
        foreach ((Devices.DrawnDevice device, double[][] rows) in new[] { (nonius, sweep), (turret, Devices.BakedTests.TurretLog) })
        {
            double inCounts = 4096.0 * device.Ring;
            var real = device.RealDecoder();
            var whole = (device with { IsReal = false, Min = device.Min * inCounts, Max = device.Max * inCounts }).IntegerDecoder();
            static double Number(string[] words) => double.Parse(words[0], CultureInfo.InvariantCulture);

            // A real is within a tenth of a count. An integer's corrections may each round the other way.
            double count = device.Teeth.Max();
            program.Add(real, Code, rows, (k, words) => Assert.Equal(real.Reconstruct(rows[k]), Number(words), 0.1 * count / inCounts));
            program.Add(whole, Code, rows, (k, words) =>
                Assert.Equal(whole.Reconstruct((long)rows[k][0], (long)rows[k][1]), Number(words), count)
            );
        }

        program.Check();
    }

    public void Dispose() => _scratch.Dispose();

    private void Generate(string name, string options, params string[] more) =>
        Scratch.Tool($"generate --name {name} {options}", null, [.. more, "--output", _scratch[name + ".h"]]).Succeeded();
}
