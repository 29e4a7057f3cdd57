using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>
/// Writes a baked calibration for the members that hand readings to the runtime library. The decoder itself has the corrections
/// in its kernel. Only numbers are written, so none of the file's text becomes code.
/// </summary>
internal sealed class CalibrationEmitter(TypeEmitter type, Baked baked)
{
    /// <summary>The calibration as the runtime library takes it.</summary>
    public const string Table = "__Crt.Table.Calibration";

    private readonly SourceWriter _writer = type.Writer;
    private readonly string _reading = type.Types.Reading;

    /// <summary>The routines that correct single readings, which only the members of Sigma need.</summary>
    public static IEnumerable<Routine> Routines(Plan plan)
    {
        bool[] angles =
            plan.Baked is null || plan.Declaration.Sigma is null ? []
            : plan.Baked.HasRunout ? [false, true]
            : [false];
        Routine Of(int i, bool hasAngle) => Corrections.OfOne(plan, i, hasAngle) with { Name = Name(i, hasAngle) };
        return angles.SelectMany(hasAngle => Enumerable.Range(0, plan.Scheme.Count).Select(i => Of(i, hasAngle)));
    }

    /// <summary>The call that gives a corrected reading as a double, which is NaN if the reading is missing.</summary>
    /// <param name="index">Which reading it is.</param>
    /// <param name="reading">The raw reading.</param>
    /// <param name="sample">All the raw readings, or none for a reading that comes alone.</param>
    public static string Corrected(string index, string reading, IReadOnlyList<string> sample) =>
        $"__Crt.Corrections.Of({index}, {reading}, {(sample.Count > 0 ? $"{sample[0]}, {sample[1]}" : "null, null")})";

    public void WriteHelpers()
    {
        _writer.BlankLine();
        _writer.Block("internal static class Table", WriteTable);
        if (type.Correctors.Length > 0)
        {
            _writer.BlankLine();
            _writer.Block("internal static class Corrections", () =>
            {
                _writer.Block($"internal static double Of(int index, {_reading}? reading, {_reading}? first, {_reading}? second)", Choose);
                Array.ForEach(type.Correctors, WriteRoutine);
            });
        }
    }

    private static string Name(int index, bool hasAngle) => Names.Indexed(hasAngle ? "OnDisc" : "Alone", index);

    private void WriteTable()
    {
        static IEnumerable<IEnumerable<double>> Rows(ReadingCalibration each) =>
            [
                [each.Period, each.FullScale, each.DeclaredOffset, each.Direction, each.Offset],
                each.Cosines,
                each.Sines,
                each.RunoutCosines,
                each.RunoutSines,
            ];

        Scheme scheme = type.Plan.Scheme;
        const string Type = SigmaEmitter.Services + ".BakedCalibration";
        string[] rows =
        [
            .. baked.Readings.SelectMany(Rows).Select(row => RunTimeDeclaration.Numbers("double", row.Select(number => (Number)number))),
        ];
        _writer.Line($"internal static readonly {Type} Calibration = new {Type}(");
        _writer.Line(
            $"    {Spelling.Double(scheme.Min.ToDouble())}, {Spelling.Double(scheme.Max.ToDouble())}, {(scheme.IsReal ? "false" : "true")},"
        );
        _writer.Lines("    " + string.Join(",\n    ", rows) + ");");
    }

    private void Choose()
    {
        string Present(string reading) => type.Plan.Scheme.IsReal ? $"{reading} - {reading} == 0" : $"{reading}.HasValue";

        _writer.Line("if (!reading.HasValue) return double.NaN;");
        if (baked.HasRunout)
        {
            _writer.Statement($"bool hasAngle = {Present("first")} && {Present("second")};");
        }

        for (int i = 0; i < baked.Readings.Count; i++)
        {
            string onDisc = baked.HasRunout ? $"hasAngle ? {Name(i, hasAngle: true)}(reading.Value, first.Value, second.Value) : " : "";
            _writer.Statement($"if (index == {Literals.Digits(i)}) return {onDisc}{Name(i, hasAngle: false)}(reading.Value);");
        }

        _writer.Line("return reading.Value;");
    }

    private void WriteRoutine(Routine routine)
    {
        CSharpPrinter printer = type.Printer(new Scope());
        string parameters = Spelling.List(routine.Inputs.Select(input => $"{_reading} {printer.Operand(input)}"));
        _writer.BlankLine();
        _writer.Block($"private static {_reading} {routine.Name}({parameters})", () => _writer.Block("unchecked", () =>
            {
                printer.Print(routine.Body);
                _writer.Statement($"return {printer.As(routine.Outputs[0], type.Plan.ReadingWidth)};");
            }));
    }
}
