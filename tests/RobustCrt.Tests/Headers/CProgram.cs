using System.Globalization;
using System.Text;
using RobustCrt.Tooling.C;

namespace RobustCrt.Tests.Headers;

/// <summary>One C program that includes many headers, and runs each on rows of numbers.</summary>
public sealed class CProgram
{
    private readonly Dictionary<string, string> _headers = [];
    private readonly StringBuilder _calls = new();
    private readonly StringBuilder _rows = new();
    private readonly List<(string Context, Action<string[]> Check)> _checks = [];

    public int Count => _headers.Count;

    /// <summary>The decoder's header, or null where it is refused as too wide.</summary>
    public static string? Header(Reconstructor decoder, string name = "probe")
    {
        CCalibration? calibration = decoder.Calibration is { } own ? new(own, IsOnlyRaw: false) : null;
        try
        {
            return CHeader.Print(new CName(name), decoder.Plan, RobustCrt.Decoders.Decoder.Build(decoder.Plan), "a test", calibration);
        }
        catch (UnprintableException refusal) when (refusal.Message.Contains("too wide for C", StringComparison.Ordinal))
        {
            return null;
        }
    }

    /// <summary>Adds a header, with code to run on each row, and a check of the words that the code prints.</summary>
    /// <param name="decoder">Its declaration.</param>
    /// <param name="code">NAME is the header's name, READINGS the row's first numbers, and GUESS the two after them.</param>
    /// <param name="rows">The numbers.</param>
    /// <param name="check">Takes the row's number and the words.</param>
    public void Add<T>(Reconstructor decoder, string code, T[][] rows, Action<int, string[]> check)
    {
        string name = $"case{Count}";
        _headers[name] = Header(decoder, name);
        (string type, string format) = typeof(T) == typeof(long) ? ("long long", "%lld") : ("double", "%lf");
        string reading = _headers[name].Split($"{name}_reconstruct(")[1].Split(' ')[0];
        string readings = string.Join(", ", Enumerable.Range(0, decoder.Count).Select(i => $"({reading})row[{i}]"));
        readings += _headers[name].Contains("uint32_t missing") ? ", 0" : "";
        string guess = $"(value_type)row[{decoder.Count}], (value_type)row[{decoder.Count + 1}]";
        _calls.AppendLine(
            CultureInfo.InvariantCulture,
            $$"""
            for (int n = 0; n < {{rows.Length}}; n++) {
                __attribute__((unused)) typedef __typeof__({{name.ToUpperInvariant()}}_MIN) value_type;
                __attribute__((unused)) typedef {{reading}} reading_type;
                {{type}} row[{{rows[0].Length}}];
                for (int i = 0; i < {{rows[0].Length}}; i++) if (fscanf(rows, "{{format}}", &row[i]) != 1) return 1;
                {{code.Replace("NAME", name).Replace("READINGS", readings).Replace("GUESS", guess)}}
            }
            """
        );
        foreach ((int n, T[] row) in rows.Index())
        {
            string numbers = string.Join(' ', row.Select(number => Convert.ToString(number, CultureInfo.InvariantCulture)));
            _rows.AppendLine(numbers);
            _checks.Add(($"{name}, row {n}: {numbers}\n{decoder}", words => check(n, words)));
        }
    }

    public void Check()
    {
        using var scratch = new Scratch();
        foreach ((string name, string header) in _headers)
        {
            scratch.Write(name + ".h", header);
        }

        string includes = string.Concat(_headers.Keys.Select(name => $"#include \"{name}.h\"\n"));
        scratch.Write("rows.txt", _rows.ToString());
        scratch.Write("main.c", $"{includes}#include <stdio.h>\nint main(void) {{\nFILE *rows = fopen(\"rows.txt\", \"r\");\n{_calls}}}\n");
        foreach (string output in CCompilers.Run(scratch))
        {
            string[] lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            Assert.Equal(_checks.Count, lines.Length);
            foreach (((string context, Action<string[]> check), string line) in _checks.Zip(lines))
            {
                Exception? failure = Record.Exception(() => check(line.Replace("-nan", "nan").Split(' ')));
                Assert.True(failure is null, $"{context}\nC printed {line}\n{failure}");
            }
        }
    }
}
