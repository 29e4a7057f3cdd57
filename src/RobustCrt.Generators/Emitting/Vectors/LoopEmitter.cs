using RobustCrt.BackEnds;
using RobustCrt.BackEnds.Lanes;
using RobustCrt.Decoders;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes one loop over the vectors of a batch, in text that names no width.</summary>
/// <param name="type">Whose batch it is.</param>
/// <param name="batch">The types of the columns.</param>
/// <param name="name">The method's name.</param>
/// <param name="pass">What it computes.</param>
/// <param name="attempt">The attempt whose pass that is, if any.</param>
internal sealed class LoopEmitter(TypeEmitter type, Batch batch, string name, Pass pass, Attempt? attempt = null)
{
    private readonly string[] _columns = type.Indexed("column");

    public string Header =>
        $"internal static {(attempt is null ? "void" : "ulong")} {name}({Spelling.List(Parameters.Select(each => $"{each.Type} {each.Name}"))})";

    private string Vector => LanePrinter.Vector(pass.Lane);

    private IEnumerable<(string Type, string Name)> Parameters =>
        [
            .. _columns.Select(column => ($"ReadOnlySpan<{batch.Reading}>", column)),
            ($"Span<{batch.Value}>", "values"),
            ("Span<ReconstructionStatus>", "statuses"),
            ("int", "start"),
            ("int", "count"),
            ("Span<ulong>", "marks"),
            .. attempt is null ? [] : new[] { ("int", "leads") },
        ];

    /// <summary>The statement that hands its own parameters to the loop of some class.</summary>
    public string Forward(string owner) =>
        $"{(attempt is null ? "" : "return ")}{owner}.{name}({Spelling.List(Parameters.Select(each => each.Name))});";

    public void Write(SourceWriter writer, LaneMemory memory)
    {
        writer.Gap();
        writer.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        writer.Block(Header, () =>
        {
            WriteStarts(writer);
            writer.Block($"for (int i = 0; i < count; i += {Vector}.Count)", () => WriteBody(writer, memory));
            if (attempt is not null)
            {
                writer.Gap();
                writer.Line("return missed;");
            }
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
            attempt is null
                ? """
                bool wantsStatuses = statuses.Length != 0;
                ref sbyte statusesStart = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<ReconstructionStatus, sbyte>(statuses));
                """
                : $"""
                if (statuses.Length != 0) statuses.Slice(start, count).Fill(ReconstructionStatus.{attempt.Status});
                ulong missed = 0;
                """
        );
        writer.Line("ref ulong marksStart = ref MemoryMarshal.GetReference(marks);");
    }

    private void WriteBody(SourceWriter writer, LaneMemory memory)
    {
        LaneProgram program = LaneLowering.Lower(pass, _columns.Length, type.Framework.HasNet9Math, batch.IsSingle);
        program = attempt is null ? program : program.ForAttempt(attempt.IsRough);
        var scope = new Scope();
        Array.ForEach(["start", "count", "i", "at", "values", "statuses", "marks", "missed"], each => scope.Fresh(each));
        var printer = new LanePrinter(writer, scope);

        writer.Line("UIntPtr at = (UIntPtr)(uint)i;");
        for (int i = 0; i < _columns.Length; i++)
        {
            writer.Line($"{Vector} {printer.Text(program.Inputs[i])} = {memory.Load(batch.Reading, pass.Lane, _columns[i] + "Start")};");
        }

        printer.Print(program.Body);
        Code value = printer.Text(program.Value);
        if (program.Doubtful is { } doubtful)
        {
            writer.Gap();
            writer.Line("// The values may be the same memory as a column, so a row that is left must stay as it is.");
            writer.Line($"Unsafe.Add(ref marksStart, i >> 6) |= (ulong){printer.Text(doubtful)}.ExtractMostSignificantBits() << i;");
            value = $"ConditionalSelect({printer.Text(doubtful)}, {memory.Load(batch.Value, pass.Lane, "valuesStart")}, {value})";
        }

        writer.Statement(memory.Store(pass.Lane, value.At(Binding.Atom), batch.Value, "valuesStart") + ";");
        if (attempt is not null)
        {
            writer.Line($"missed |= (ulong){printer.Text(program.Misses).At(Binding.Atom)}.ExtractMostSignificantBits() << i;");
            return;
        }

        writer.Block("if (wantsStatuses)", () =>
        {
            printer.Print(program.StatusBody);
            string status = printer.Text(program.Status).Text;
            writer.Statement(memory.Store(pass.Lane.Signed(), status, "sbyte", "Unsafe.Add(ref statusesStart, start)") + ";");
        });
    }
}
