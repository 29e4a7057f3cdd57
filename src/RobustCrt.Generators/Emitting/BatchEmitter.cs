using RobustCrt.Kernels;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes ReconstructMany: the checks, the choice of a vector width, and the scalar loop for whatever vectors leave.</summary>
internal sealed class BatchEmitter
{
    private readonly TypeEmitter _type;
    private readonly SourceWriter _writer;
    private readonly Batch[] _batches;

    public BatchEmitter(TypeEmitter type)
    {
        (_type, _writer) = (type, type.Writer);
        _batches = [.. type.Types.Batches.Select(types => Batch.For(type, types.Reading, types.Value))];
    }

    public bool UsesVectors => _batches.Any(batch => batch.Lane is not null);

    public void WritePublic()
    {
        foreach (Batch batch in _batches)
        {
            Public(batch, withStatuses: false);
            Public(batch, withStatuses: true);
        }
    }

    public void WriteHelpers()
    {
        foreach (Batch batch in _batches)
        {
            Driver(batch);
            if (batch.Reals.SingleResult)
            {
                Single(batch);
            }

            foreach (int bits in batch.Lane is null ? [] : Lanes.Sizes)
            {
                VectorLoop.Write(_type, batch, bits);
            }
        }
    }

    private void Public(Batch batch, bool withStatuses)
    {
        (Scope scope, string[] columns) = _type.NewScope();
        string values = scope.Fresh("values");
        string? statuses = withStatuses ? scope.Fresh("statuses") : null;
        _writer.Summary(
            $"Decodes columns of readings{(batch.Lane is null ? "" : " with vector instructions")}. "
                + (
                    batch.Reals.SingleArithmetic
                        ? "It computes in float, which takes under 0.1% off the bounds."
                        : "Each result is the one that the scalar methods give."
                )
        );
        for (int i = 0; i < columns.Length; i++)
        {
            _type.Parameter(columns[i], $"The readings {Documentation.Reading(_type.Plan, i)}.");
        }

        _type.Parameter(values, "Receives the values. It may be the very same memory as a column.");
        if (statuses is not null)
        {
            _type.Parameter(statuses, "Receives the statuses.");
        }

        _writer.Line("/// <exception cref=\"global::System.ArgumentException\">The lengths differ. Nothing has been written.</exception>");
        _writer.Block($"public static void ReconstructMany({batch.Parameters(columns, values, statuses)})", () =>
        {
            IEnumerable<string> checks = columns.Append(statuses).OfType<string>().Select(column => $"{column}.Length != {values}.Length");
            _writer.Block($"if ({string.Join(" || ", checks)})", () =>
                _writer.Line("throw new global::System.ArgumentException(\"The readings and the results must all have the same length.\");")
            );
            _writer.Gap();
            _writer.Line(
                $"Crt.Kernel.Many({string.Join(", ", columns)}, {values}, {statuses ?? (batch.Spans ? "default" : $"global::System.Array.Empty<{ApiTypes.Status}>()")});"
            );
        });
    }

    private void Driver(Batch batch)
    {
        string[] columns = batch.Columns;
        string row = string.Join(", ", columns.Select(column => column + "[i]"));
        _writer.Gap();
        _writer.Block($"internal static void Many({batch.Parameters(columns, "values", "statuses")})", () =>
        {
            if (batch.Lane is null)
            {
                _writer.Block("for (int i = 0; i < values.Length; i++)", () => Element(batch, row));
                return;
            }

            _writer.Block("for (int i = 0; i < values.Length;)", () =>
            {
                foreach (int bits in Lanes.Sizes)
                {
                    _writer.Line(
                        $"{(bits == Lanes.Sizes[0] ? "" : "else ")}if ({new Lanes(bits, batch.Lane).Class}.IsHardwareAccelerated) "
                            + $"i = {VectorLoop.Name(bits)}({string.Join(", ", columns)}, values, statuses, i);"
                    );
                }

                _writer.Gap();
                _writer.Line("// The tail, or a block that the vectors had to leave.");
                string block = Literals.Digits(new Lanes(Lanes.Sizes[0], batch.Lane).Count);
                _writer.Block($"for (int end = i + global::System.Math.Min({block}, values.Length - i); i < end; i++)", () =>
                    Element(batch, row)
                );
            });
        });
    }

    private void Element(Batch batch, string row)
    {
        if (batch.Reals.SingleResult)
        {
            _writer.Line($"values[i] = DecodeSingle({row}, out bool inconsistent);");
            _writer.Line($"if (statuses.Length != 0) statuses[i] = {_type.Status("values[i]", "inconsistent", "float")};");
            return;
        }

        _writer.Block("if (statuses.Length == 0)", () => _writer.Line($"values[i] = Reconstruct({row});"));
        _writer.Block("else", () =>
        {
            _writer.Line($"bool inconsistent = !TryReconstruct({row}, out values[i]);");
            _writer.Line($"statuses[i] = {_type.Status("values[i]", "inconsistent")};");
        });
    }

    /// <summary>The scalar twin of the float vectors, so that no result depends on its place in a batch.</summary>
    private void Single(Batch batch)
    {
        Routine routine = _type.Kernel.WithStatus;
        var scope = new Scope();
        var printer = new ScalarPrinter(_writer, scope, _type.Wide, batch.Reals);
        string flag = scope.Fresh("isInconsistent");
        _writer.Gap();
        _writer.Block(
            $"private static float DecodeSingle({string.Concat(routine.Inputs.Select(input => $"{batch.Reals.Type} {scope.NameOf(input)}, "))}out bool {flag})",
            () =>
            {
                printer.Print(routine.Body);
                _writer.Line($"{flag} = {printer.Operand(_type.Kernel.Inconsistent)};");
                _writer.Line($"return (float){printer.Operand(_type.Kernel.Value)};");
            }
        );
        if (batch.Reals.SingleArithmetic && routine.Callee is { } search)
        {
            new ScalarPrinter(_writer, new Scope(), _type.Wide, batch.Reals).PrintSearch(search);
        }
    }
}
