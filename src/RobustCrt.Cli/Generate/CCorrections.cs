using RobustCrt.Tooling.C;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Cli;

/// <summary>Writes a unit's calibration as one C function for each reading.</summary>
internal sealed class CCorrections(Calibration calibration, bool isReal)
{
    /// <summary>An integer's table holds this many parts of a count, so that only the result is rounded.</summary>
    private const int Parts = 256;

    /// <summary>Straight lines through this many points on each cycle of the highest harmonic are within 0.5% of it.</summary>
    private const int PointsForHarmonic = 32;

    /// <summary>A table entry is under four turns, and has to fit an int32_t in parts of a count.</summary>
    private const int MostCounts = 1 << 21;

    public void Write(SourceWriter writer, CTypes types)
    {
        foreach ((int i, ReadingCalibration reading) in calibration.Readings.Index())
        {
            writer.Explain($"Corrects r{i} by this unit's calibration. Pass each reading through its own before you decode.");
            Action<SourceWriter, CTypes, ReadingCalibration> body = isReal ? ByFormula : ByTable;
            writer.Block($"static inline {types.Reading} crt_correct_{i}({types.Reading} reading)", () => body(writer, types, reading));
        }
    }

    private static void ByFormula(SourceWriter writer, CTypes types, ReadingCalibration reading)
    {
        string Term(string function, double size, int h) =>
            $"{types.Literal(size)} * {types.Math(function)}({types.Literal(Math.Tau * (h + 1))} * turns)";

        writer.Line($"{types.Real} turns = reading / {types.Literal(reading.FullScale)};");
        writer.Line($"{types.Real} error = {types.Literal(reading.Offset)};");
        for (int h = 0; h < reading.Cosines.Count; h++)
        {
            writer.Statement($"error += {Term("cos", reading.Cosines[h], h)} + {Term("sin", reading.Sines[h], h)};");
        }

        writer.Line($"return {types.Literal(reading.FullScale * reading.Direction)} * (turns - error);");
    }

    private static void ByTable(SourceWriter writer, CTypes types, ReadingCalibration reading)
    {
        long counts = (long)Math.Abs(reading.FullScale);
        int steps = Math.Max(1, PointsForHarmonic * reading.Cosines.Count);
        double[] errors = [.. Enumerable.Range(0, steps + 1).Select(k => Math.Round(Parts * reading.Error((double)counts * k / steps)))];
        if (counts > MostCounts || errors.Any(error => Math.Abs(error) > int.MaxValue))
        {
            throw new UnprintableException($"A calibration in C takes integer readings of up to {MostCounts:N0} counts; use --periods");
        }

        writer.Comment($"The error at even steps round the period, in parts of which a count has {Parts}.");
        writer.Statement($"static const int32_t errors[] = {{ {string.Join(", ", errors.Select(error => (int)error))} }};");
        writer.Lines(
            $"""
            const int64_t counts = {counts};
            int64_t raw = (reading % counts + counts) % counts;
            int64_t step = raw * {steps} / counts;
            int64_t past = raw * {steps} % counts;
            int64_t error = (errors[step] * (counts - past) + errors[step + 1] * past) / counts;
            int64_t corrected = (raw * {reading.Direction * Parts} - error + {Parts / 2}) % (counts * {Parts}) + counts * {Parts};
            return ({types.Reading})(corrected / {Parts} % counts);
            """
        );
    }
}
