using RobustCrt.Decoders;
using RobustCrt.Lanes;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes one loop over the vectors of a batch, in text that names no width.</summary>
/// <param name="type">Whose batch it is.</param>
/// <param name="batch">The types of the columns.</param>
/// <param name="index">Which of its passes it is.</param>
/// <param name="pass">What it computes.</param>
internal sealed class LoopEmitter(TypeEmitter type, Batch batch, int index, Pass pass)
{
    private readonly string[] _columns = type.Indexed("column");

    public string Name =>
        pass.Set switch
        {
            null => index == 0 ? "First" : "Search",
            { Dropped: 0 } => "All",
            { } set => "With_" + string.Join("_", set.Kept.Select(i => Literals.Digits(i))),
        };

    /// <summary>
    /// The sets' loops are many, so they are printed once, for the width that System.Numerics gives. So is a search
    /// that a row reaches only after all of them.
    /// </summary>
    public bool IsAnyWidth => pass.Set is not null || (index > 0 && type.Plan.Declaration.Spares > 1);

    public string Parameters => Spelling.List(Signature.Select(each => $"{each.Type} {each.Name}"));

    public string Arguments => Spelling.List(Signature.Select(each => each.Name));

    private string Vector => LanePrinter.Vector(pass.Lane);

    private IEnumerable<(string Type, string Name)> Signature =>
        [
            .. _columns.Select(column => ($"ReadOnlySpan<{batch.Reading}>", column)),
            ($"Span<{batch.Value}>", "values"),
            ("Span<ReconstructionStatus>", "statuses"),
            ("int", "start"),
            ("int", "count"),
            ("Span<ulong>", "marks"),
            ("int", "leads"),
        ];

    public void Write(SourceWriter writer, LaneMemory memory)
    {
        writer.BlankLine();
        writer.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        writer.Block($"internal static ulong {Name}({Parameters})", () =>
        {
            WriteStarts(writer);
            writer.Block($"for (int i = 0; i < count; i += {Vector}.Count)", () => WriteBody(writer, memory));
            writer.BlankLine();
            writer.Line("return unsure;");
        });
    }

    private void WriteStarts(SourceWriter writer)
    {
        foreach (string column in _columns)
        {
            writer.Line($"ref {batch.Reading} {column}Start = ref MemoryMarshal.GetReference({column}.Slice(start));");
        }

        writer.Line($"ref {batch.Value} valuesStart = ref MemoryMarshal.GetReference(values.Slice(start));");
        writer.Lines(
            """
            bool wantsStatuses = statuses.Length != 0;
            ref sbyte statusesStart = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<ReconstructionStatus, sbyte>(statuses));
            ref ulong marksStart = ref MemoryMarshal.GetReference(marks);
            ulong unsure = 0;
            """
        );
    }

    private void WriteBody(SourceWriter writer, LaneMemory memory)
    {
        LaneProgram program = LaneLowering.Lower(pass, _columns.Length, type.Framework.HasNet9Math, batch.IsSingle);

        var scope = new Scope();
        Array.ForEach(["start", "count", "i", "at", "values", "statuses", "marks", "unsure"], each => scope.Fresh(each));
        var printer = new LanePrinter(writer, scope, IsAnyWidth);

        writer.Line("UIntPtr at = (UIntPtr)(uint)i;");
        for (int i = 0; i < _columns.Length; i++)
        {
            writer.Line($"{Vector} {printer.Text(program.Inputs[i])} = {memory.Load(batch.Reading, pass.Lane, _columns[i] + "Start")};");
        }

        printer.Print(program.Body);
        Code value = printer.Text(program.Value);
        if (program.Left is { } doubtful)
        {
            writer.BlankLine();
            writer.Line("// The values may be the same memory as a column, so a row that is left must stay as it is.");
            writer.Line($"Unsafe.Add(ref marksStart, i >> 6) |= (ulong){printer.Text(doubtful)}.ExtractMostSignificantBits() << i;");
            value = $"ConditionalSelect({printer.Text(doubtful)}, {memory.Load(batch.Value, pass.Lane, "valuesStart")}, {value})";
        }

        writer.Statement(memory.Store(pass.Lane, value.At(Binding.Atom), batch.Value, "valuesStart") + ";");
        if (program.Unsure is { } unsure)
        {
            writer.Line($"unsure |= (ulong){printer.Text(unsure)}.ExtractMostSignificantBits() << i;");
        }

        writer.Block("if (wantsStatuses)", () =>
        {
            printer.Print(program.StatusBody);
            string status = printer.Text(program.Status).Text;
            writer.Statement(memory.Store(pass.Lane.Signed(), status, "sbyte", "Unsafe.Add(ref statusesStart, start)") + ";");
        });
    }
}
