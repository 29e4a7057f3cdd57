using RobustCrt.Plans;
using RobustCrt.Tooling.C;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Cli;

/// <summary>Writes a device's calibration as C, and a twin of each function that takes raw readings.</summary>
internal sealed class CCorrections(Calibration calibration, Plan plan)
{
    public const string Notice =
        "This header has one device's calibration. Give raw readings to the functions that end in _raw, such as crt_decode_raw. "
        + "The others take corrected readings, and are wrong on raw ones without saying so.";

    /// <summary>An integer's table holds this many parts of a count, so that only the result is rounded.</summary>
    private const int Parts = 256;

    /// <summary>Straight lines through this many points on each cycle of the highest harmonic are within 0.5% of it.</summary>
    private const int PointsForHarmonic = 32;

    /// <summary>A table entry is under four turns, and has to fit an int32_t in parts of a count.</summary>
    private const int MostCounts = 1 << 21;

    /// <summary>The steps in a turn of the disc. Runout changes little within one.</summary>
    private const int AngleSteps = 1 << 16;

    private readonly bool _isReal = plan.Scheme.IsReal;

    public void Write(SourceWriter writer, CTypes types)
    {
        string angle = _isReal ? types.Real : "int64_t";
        if (!_isReal)
        {
            Interpolation(writer);
        }

        foreach ((int i, ReadingCalibration reading) in calibration.Readings.Index())
        {
            Action<SourceWriter, CTypes, ReadingCalibration> body = _isReal ? ByFormula : ByTable;
            writer.Explain($"Corrects r{i} alone. The functions that end in _raw call it.");
            string rest = calibration.HasRunout ? $", bool has_angle, {angle} angle" : "";
            writer.Block($"static inline {types.Reading} {Corrector(i)}({types.Reading} reading{rest})", () =>
                body(writer, types, reading)
            );
        }

        Twin(writer, types, "crt_result", "decode");
        Twin(writer, types, types.Value, "reconstruct");
        Twin(writer, types, "bool", "try_reconstruct", after: [$"{types.Value} *value"]);
        if (plan.Declaration.Sigma is not null)
        {
            string[] guess = [$"{types.Value} guess", $"{types.Value} spread"];
            Twin(writer, types, types.Value, "reconstruct_near", after: guess);
            Twin(writer, types, "crt_tracked", "tracker_update", before: "crt_tracker *tracker");
            Twin(writer, types, "crt_tracked", "tracker_update_near", before: "crt_tracker *tracker", after: guess);
            OneReading(writer, types);
        }
    }

    private static void Interpolation(SourceWriter writer)
    {
        writer.Explain("Reads a table of errors at even steps round a circle of some counts.");
        writer.Block("static inline int64_t crt_inner_between(const int32_t *errors, int64_t steps, int64_t at, int64_t counts)", () =>
            writer.Lines(
                """
                int64_t step = at * steps / counts;
                int64_t past = at * steps % counts;
                return (errors[step] * (counts - past) + errors[step + 1] * past) / counts;
                """
            )
        );
    }

    /// <summary>Writes a table of a function of turns, and returns the call that reads it.</summary>
    private static string Table(SourceWriter writer, string name, int harmonics, Func<double, double> counts, string at, long turn)
    {
        int steps = Math.Max(1, PointsForHarmonic * harmonics);
        double[] errors = [.. Enumerable.Range(0, steps + 1).Select(k => Math.Round(Parts * counts((double)k / steps)))];
        if (turn > MostCounts || errors.Any(error => Math.Abs(error) > int.MaxValue))
        {
            throw new UnprintableException($"A calibration in C takes integer readings of up to {MostCounts:N0} counts; use --periods");
        }

        writer.Statement($"static const int32_t {name}[] = {{ {string.Join(", ", errors.Select(error => (int)error))} }};");
        return $"crt_inner_between({name}, {steps}, {at}, {turn})";
    }

    /// <summary>One reading has no disc angle, so with runout there is no function for callers to correct it alone.</summary>
    private string Corrector(int i) => calibration.HasRunout ? $"crt_inner_correct_{i}" : $"crt_correct_{i}";

    private void ByFormula(SourceWriter writer, CTypes types, ReadingCalibration reading)
    {
        void Series(string start, IReadOnlyList<double> cosines, IReadOnlyList<double> sines, string turns)
        {
            for (int h = 0; h < cosines.Count; h++)
            {
                string Term(string function, double size) =>
                    $"{types.Literal(size)} * {types.Math(function)}({types.Literal(Math.Tau * (h + 1))} * {turns})";
                writer.Statement($"{start}error += {Term("cos", cosines[h])} + {Term("sin", sines[h])};");
            }
        }

        writer.Line($"{types.Real} turns = reading / {types.Literal(reading.FullScale)};");
        writer.Line($"{types.Real} error = {types.Literal(reading.Offset)};");
        Series("", reading.Cosines, reading.Sines, "turns");
        Series("if (has_angle) ", reading.RunoutCosines, reading.RunoutSines, "angle");
        writer.Line($"return {types.Literal(reading.FullScale * reading.Direction)} * (turns - error);");
    }

    private void ByTable(SourceWriter writer, CTypes types, ReadingCalibration reading)
    {
        long counts = (long)Math.Abs(reading.FullScale);
        double Error(double part) => reading.FullScale * reading.Error(part * Math.Sign(reading.FullScale));

        writer.Comment($"Errors are in parts, of which a count has {Parts}.");
        string error = Table(writer, "errors", reading.Cosines.Count, Error, "raw", counts);
        if (calibration.HasRunout)
        {
            string runout = Table(
                writer,
                "runout",
                reading.RunoutCosines.Count,
                part => reading.FullScale * reading.Runout(part),
                "angle",
                AngleSteps
            );
            error += $" + (has_angle ? {runout} : 0)";
        }

        writer.Lines(
            $"""
            const int64_t counts = {counts};
            int64_t raw = (reading % counts + counts) % counts;
            int64_t error = {error};
            int64_t corrected = ({reading.Direction} * (raw * {Parts} - error) + {Parts / 2}) % (counts * {Parts}) + counts * {Parts};
            return ({types.Reading})(corrected / {Parts} % counts);
            """
        );
    }

    private void Angle(SourceWriter writer, CTypes types)
    {
        (ReadingCalibration first, ReadingCalibration second) = (calibration.Readings[0], calibration.Readings[1]);
        double opposed = second.FullScale * first.Direction * second.Direction;
        string Steps(string reading, double fullScale) =>
            $"(int64_t)({reading} % {(long)Math.Abs(fullScale)}) * {AngleSteps} / {(long)fullScale}";

        writer.Line($"bool has_angle = {(_isReal ? "isfinite(r0) && isfinite(r1)" : types.HasMask ? "(missing & 3) == 0" : "true")};");
        writer.Statement(
            _isReal
                ? $"{types.Real} angle = r0 / {types.Literal(first.FullScale)} - r1 / {types.Literal(opposed)};"
                : $"int64_t angle = ({Steps("r0", first.FullScale)} - {Steps("r1", opposed)}) & {AngleSteps - 1};"
        );
    }

    private void Twin(SourceWriter writer, CTypes types, string returns, string name, string? before = null, string[]? after = null)
    {
        static string? NameOf(string? parameter) => parameter?.Split(' ', '*')[^1];
        static string List(params IEnumerable<string?> items) => string.Join(", ", items.OfType<string>());

        IEnumerable<string> corrected = types.Readings.Select(
            (raw, i) => $"{Corrector(i)}({raw}{(calibration.HasRunout ? ", has_angle, angle" : "")})"
        );
        writer.Explain($"crt_{name} for raw readings.");
        writer.Block($"static inline {returns} crt_{name}_raw({List([before, types.Sample, .. after ?? []])})", () =>
        {
            if (calibration.HasRunout)
            {
                Angle(writer, types);
            }

            writer.Statement(
                $"return crt_{name}({List([NameOf(before), .. corrected, types.HasMask ? "missing" : null, .. (after ?? []).Select(NameOf)])});"
            );
        });
    }

    private void OneReading(SourceWriter writer, CTypes types)
    {
        writer.Explain("crt_tracker_update_one for a raw reading." + (calibration.HasRunout ? " It keeps its runout." : ""));
        writer.Block(
            $"static inline crt_tracked crt_tracker_update_one_raw(crt_tracker *tracker, int which, {types.Reading} reading)",
            () =>
            {
                for (int i = 0; i < calibration.Readings.Count; i++)
                {
                    writer.Line($"if (which == {i}) reading = {Corrector(i)}(reading{(calibration.HasRunout ? ", false, 0" : "")});");
                }

                writer.Line("return crt_tracker_update_one(tracker, which, reading);");
            }
        );
    }
}
