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
                    printf("%f ", (double)real_reconstruct(real_correct_0(rows[k][0]), real_correct_1(rows[k][1])));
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

    [Fact]
    public void SigmaWithSparesIsRefused() =>
        Assert.Contains(
            "both Sigma and Spares",
            Scratch.Tool("generate --name a --moduli 70 90 110 130 --max 500 --spares 1 --sigma 1").Error
        );

    public void Dispose() => _scratch.Dispose();

    private void Generate(string name, string options, params string[] more) =>
        Scratch.Tool($"generate --name {name} {options}", null, ["--output", _scratch[name + ".h"], .. more]).Succeeded();
}
