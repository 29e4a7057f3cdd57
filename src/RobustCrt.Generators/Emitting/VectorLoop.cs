using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the loop for one vector width. It makes no calls, so its vectors stay in registers, and returns where it stopped.</summary>
internal static class VectorLoop
{
    private const string Marshal = "global::System.Runtime.InteropServices.MemoryMarshal";

    public static string Name(int bits) => Names.Indexed("Many", bits);

    public static void Write(TypeEmitter type, Batch batch, int bits)
    {
        SourceWriter writer = type.Writer;
        var lanes = new Lanes(bits, batch.Lane ?? batch.Value);
        string count = Literals.Digits(lanes.Count);
        writer.Gap();
        type.MethodImpl("AggressiveOptimization");
        writer.Block($"private static int {Name(bits)}({batch.Parameters(batch.Columns, "values", "statuses")}, int i)", () =>
        {
            foreach (string column in batch.Columns)
            {
                writer.Line($"ref {batch.Reading} {column}Start = ref {Marshal}.GetReference({column});");
            }

            writer.Line($"ref {batch.Value} valuesStart = ref {Marshal}.GetReference(values);");
            writer.Line(
                $"ref sbyte statusesStart = ref {Lanes.Unsafe}.As<{ApiTypes.Status}, sbyte>(ref {Marshal}.GetReference(statuses));"
            );
            writer.Line("bool wantsStatuses = statuses.Length != 0;");
            writer.Block($"for (int last = values.Length - {count}; i <= last; i += {count})", () => Body(type, batch, lanes));
            writer.Gap();
            writer.Line("return i;");
        });
    }

    private static void Body(TypeEmitter type, Batch batch, Lanes lanes)
    {
        (SourceWriter writer, Kernel kernel, Scope scope) = (type.Writer, type.Kernel, new Scope());
        var printer = new VectorPrinter(writer, scope, lanes, batch.Reals);
        writer.Line("global::System.UIntPtr at = (global::System.UIntPtr)(uint)i;");
        for (int i = 0; i < batch.Columns.Length; i++)
        {
            writer.Line(
                $"{lanes.Type} {scope.NameOf(kernel.Routine.Inputs[i])} = {lanes.Load(batch.Reading, batch.Columns[i] + "Start", "at")};"
            );
        }

        // What follows the last statement that the value needs is for the status alone.
        IReadOnlyList<Statement> body = kernel.WithStatus.Body;
        HashSet<Node> forValue = [.. kernel.ValueOnly.Statements.SelectMany(statement => statement.Writes)];
        int shared =
            body.Count
            - body.Reverse()
                .TakeWhile(statement => statement is Comment || (statement is Define define && !forValue.Contains(define.Node)))
                .Count();
        printer.Print(body.Take(shared));
        string value = printer.Local("result", printer.Operand(kernel.Value));
        lanes.Store(writer, scope, value, batch.Value, "valuesStart", "at");
        writer.Block("if (wantsStatuses)", () =>
        {
            printer.Print(body.Skip(shared));
            Lanes codes = lanes with { Element = lanes.Size == 4 ? "int" : "long" };
            Code Status(int number) => codes.Call("Create", Literals.Integer(number, lanes.Size == 4 ? Width.Int : Width.Long));
            string status = $"{lanes.As(codes.Element, printer.Operand(kernel.Inconsistent))} & {Status(1)}";
            if (type.Plan.Scheme.IsReal)
            {
                status = codes.Call("ConditionalSelect", lanes.As(codes.Element, lanes.Call("Equals", value, value)), status, Status(2));
            }

            writer.Line($"{codes.Type} status = {status};");
            if (codes is { Bits: 512, Element: "int" })
            {
                // One instruction, where the portable narrowing takes nine.
                string avx = Lanes.Alias + "::X86.Avx512F";
                writer.Block($"if ({avx}.IsSupported)", () =>
                {
                    new Lanes(128, "sbyte").Store(writer, scope, avx + ".ConvertToVector128SByte(status)", "sbyte", "statusesStart", "at");
                    writer.Line("continue;");
                });
            }

            codes.Store(writer, scope, "status", "sbyte", "statusesStart", "at");
        });
    }
}
