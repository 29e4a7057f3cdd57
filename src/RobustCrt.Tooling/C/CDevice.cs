using System.Text.RegularExpressions;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>A calibration for a header.</summary>
/// <param name="Calibration">It has been adapted to the header's plan.</param>
/// <param name="IsOnlyRaw">Whether every function takes raw readings, as the methods of a C# type with this calibration do.</param>
internal sealed record CCalibration(Calibration Calibration, bool IsOnlyRaw)
{
    public string Notice =>
        IsOnlyRaw
            ? "This header has one device's calibration, and all its functions take raw readings."
            : "This header has one device's calibration. Give raw readings to the functions that end in _raw, such as crt_decode_raw. "
                + "The others take corrected readings, and are wrong on raw ones without saying so.";
}

/// <summary>Writes what a header knows of its device: the readings at a value, any corrections, and a twin of each function for raw readings.</summary>
internal sealed class CDevice(SourceWriter writer, Plan declared, CCalibration? calibration, CTypes types, CHelpers helpers)
{
    private static readonly Regex TakesReadings = new(@"\bcrt_(decode|try_reconstruct|reconstruct(_near)?|tracker_update(_near|_one)?)\b");

    private readonly Plan _plan = calibration is null ? declared : ForTypes(Baked.Into(declared, calibration.Calibration), types);

    private bool HasRunout => _plan.Baked?.HasRunout == true;

    /// <summary>Moves the functions for corrected readings out of the way, where their names are wanted for raw ones.</summary>
    public string MakeRoom(string functions) => TakesReadings.Replace(functions, match => Plain(match.Groups[1].Value));

    /// <exception cref="UnprintableException">A calibration's integers outgrow 64 bits.</exception>
    public void Write()
    {
        Encode();
        if (calibration is null)
        {
            return;
        }

        for (int i = 0; i < _plan.Scheme.Count; i++)
        {
            Corrector(i, hasAngle: false);
            if (HasRunout)
            {
                Corrector(i, hasAngle: true);
            }
        }

        foreach (string suffix in calibration.IsOnlyRaw ? new[] { "", "_raw" } : ["_raw"])
        {
            Twins(suffix);
        }
    }

    private static Plan ForTypes(Plan plan, CTypes types) =>
        types.IsSingle && plan.Baked is { } baked ? plan with { Baked = baked with { Precision = Baked.ForSingles } } : plan;

    private static string List(IEnumerable<string?> items) => string.Join(", ", items.OfType<string>());

    private string Plain(string function) => calibration?.IsOnlyRaw == true ? $"crt_inner_corrected_{function}" : $"crt_{function}";

    /// <summary>One reading has no disc angle, so with runout there is no function for callers to correct it alone.</summary>
    private string CorrectorName(int i, bool hasAngle) =>
        Names.Indexed(
            hasAngle ? "crt_inner_correct_on_disc_"
                : HasRunout ? "crt_inner_correct_"
                : "crt_correct_",
            i
        );

    private CPrinter Printer(Routine routine) =>
        routine.Nodes.Any(node => node is { Kind: Kind.Integer, Width: Width.Wide })
            ? throw new UnprintableException(
                $"This calibration needs integers of more than 64 bits, because its readings have so many counts; use periods"
            )
            : new CPrinter(writer, types, helpers);

    private void Encode()
    {
        Routine routine = Encoder.Build(_plan, _plan.ValueWidth);
        CPrinter printer = Printer(routine);
        string[] outputs = [.. types.Readings.Select(printer.Reserve)];
        string parameters = List([
            $"{types.Value} {printer.Operand(routine.Inputs[0])}",
            .. outputs.Select(name => $"{types.Reading} *{name}"),
        ]);
        writer.Explain(
            $"Stores the {(calibration is null ? "" : "raw ")}readings that the device would show at a value, each within one period."
        );
        writer.Block($"static inline void crt_encode({parameters})", () =>
        {
            printer.PrintBody(routine);
            writer.BlankLine();
            for (int i = 0; i < outputs.Length; i++)
            {
                writer.Statement($"*{outputs[i]} = {printer.As(routine.Outputs[i], _plan.ReadingWidth)};");
            }
        });
    }

    private void Corrector(int i, bool hasAngle)
    {
        Routine routine = Corrections.OfOne(_plan, i, hasAngle);
        CPrinter printer = Printer(routine);
        string parameters = List(routine.Inputs.Select(input => $"{types.Reading} {printer.Operand(input)}"));
        writer.Explain(
            $"Corrects {types.Readings[i]}{(hasAngle ? ", with the runout at the angle that the first two readings give" : " alone")}."
        );
        writer.Block($"static inline {types.Reading} {CorrectorName(i, hasAngle)}({parameters})", () =>
        {
            printer.PrintBody(routine);
            writer.Statement($"return {printer.As(routine.Outputs[0], _plan.ReadingWidth)};");
        });
    }

    private void Twins(string suffix)
    {
        Twin("crt_result", "decode", suffix);
        Twin(types.Value, "reconstruct", suffix);
        Twin("bool", "try_reconstruct", suffix, after: [$"{types.Value} *value"]);
        if (_plan.Declaration.Sigma is not null)
        {
            string[] guess = [$"{types.Value} guess", $"{types.Value} spread"];
            Twin(types.Value, "reconstruct_near", suffix, after: guess);
            Twin("crt_tracked", "tracker_update", suffix, before: "crt_tracker *tracker");
            Twin("crt_tracked", "tracker_update_near", suffix, before: "crt_tracker *tracker", after: guess);
            OneReading(suffix);
        }
    }

    private void Twin(string returns, string name, string suffix, string? before = null, string[]? after = null)
    {
        static string? NameOf(string? parameter) => parameter?.Split(' ', '*').Last();
        string Corrected(string raw, int i) =>
            (HasRunout ? $"has_angle ? {CorrectorName(i, hasAngle: true)}({raw}, r0, r1) : " : "")
            + $"{CorrectorName(i, hasAngle: false)}({raw})";

        string?[] arguments =
        [
            NameOf(before),
            .. types.Readings.Select(Corrected),
            types.HasMask ? "missing" : null,
            .. (after ?? []).Select(NameOf),
        ];
        writer.Explain($"{Plain(name)} for raw readings.");
        writer.Block($"static inline {returns} crt_{name}{suffix}({List([before, types.Sample, .. after ?? []])})", () =>
        {
            if (HasRunout)
            {
                writer.Line(
                    $"bool has_angle = {(_plan.Scheme.IsReal ? "isfinite(r0) && isfinite(r1)" : types.HasMask ? "(missing & 3) == 0" : "true")};"
                );
            }

            writer.Statement($"return {Plain(name)}({List(arguments)});");
        });
    }

    private void OneReading(string suffix)
    {
        const string Name = "tracker_update_one";
        writer.Explain($"{Plain(Name)} for a raw reading." + (HasRunout ? " It keeps its runout." : ""));
        writer.Block($"static inline crt_tracked crt_{Name}{suffix}(crt_tracker *tracker, int which, {types.Reading} reading)", () =>
        {
            for (int i = 0; i < _plan.Scheme.Count; i++)
            {
                writer.Line($"if (which == {Literals.Digits(i)}) reading = {CorrectorName(i, hasAngle: false)}(reading);");
            }

            writer.Line($"return {Plain(Name)}(tracker, which, reading);");
        });
    }
}
