using RobustCrt.Declarations;
using RobustCrt.Generators.Reading;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.Generators.Emitting;

/// <summary>Writes the methods that decode one set of readings. Each has only the arithmetic that its own result needs.</summary>
internal sealed class ScalarEmitter(TypeEmitter type)
{
    private const int MostInlined = 100;
    private const string ReconstructSummary = "The best estimate of the value, always in range";
    private const string TrySummary =
        "Finds the best estimate, and says whether some value in range explains every reading within its bound.";
    private const string ValueText = "The same value as Reconstruct gives, whatever the result.";
    private const string DecodeSummary = "The best estimate, with its status and residual.";

    private readonly SourceWriter _writer = type.Writer;
    private readonly Kernel _kernel = type.Kernel;
    private readonly ApiTypes _types = type.Types;
    private readonly bool _isReal = type.Plan.Scheme.IsReal;

    // The value in code that is short enough to inline.
    private readonly Routine _usualValue = type.Kernel.ValueOnly.UsualPath();

    private string Result => $"global::RobustCrt.Reconstruction<{_types.Value}>";

    private string Summary => ReconstructSummary + (_isReal ? "; NaN where a reading is not finite." : ".");

    public void WritePublic()
    {
        Method(Summary, $"{_types.Value} Reconstruct", _usualValue, [], (printer, _) => _writer.Line($"return {Value(printer)};"));
        Method(TrySummary, "bool TryReconstruct", _kernel.WithStatus, [(_types.Value, "value", ValueText)], (printer, outs) =>
        {
            _writer.Line($"{outs[0]} = {Value(printer)};");
            _writer.Line($"return !{printer.Operand(_kernel.Inconsistent)}{(_isReal ? $" && !double.IsNaN({outs[0]})" : "")};");
        });
        Method(DecodeSummary, $"{Result} Decode", _kernel.WithResidual, [], (printer, _) =>
        {
            _writer.Line($"return new {Result}(");
            _writer.Line($"    {Value(printer)},");
            _writer.Line($"    {Status(printer)},");
            _writer.Line($"    {UnlessNaN(printer, "double.NaN")}{printer.Operand(_kernel.Residual)});");
        });
        Method(
            "Finds the folding numbers: fold × period + reading, reduced to one period, is that reading's estimate of the value.",
            $"{ApiTypes.Status} FindFolds",
            _kernel.WithFolds,
            [
                .. _kernel.Folds.Select(
                    (_, i) => (_types.Fold, Names.Indexed("n", i), $"The folding number {Documentation.Reading(type.Plan, i)}.")
                ),
            ],
            (printer, outs) =>
            {
                for (int i = 0; i < outs.Length; i++)
                {
                    Code fold = printer.As(_kernel.Folds[i], type.Plan.ValueWidth);
                    _writer.Line($"{outs[i]} = {UnlessNaN(printer, "0")}{(_isReal ? "(long)" + fold.At(Binding.Atom) : fold.Text)};");
                }

                _writer.Line($"return {Status(printer)};");
            }
        );

        if (type.Target.IsDomainType)
        {
            InstanceMethods();
        }
    }

    /// <summary>Where Reconstruct goes for unusual readings, which leaves it small enough to be inlined.</summary>
    public void WriteHelper()
    {
        if (!_usualValue.Escapes)
        {
            return;
        }

        string[] readings = [.. _kernel.Routine.Inputs.Select((_, i) => Names.Indexed("r", i))];
        type.MethodImpl("NoInlining");
        _writer.Block(
            $"internal static {_types.Value} Unusual({string.Join(", ", readings.Select(name => $"{_types.Reading} {name}"))})",
            () =>
            {
                _writer.Line($"TryReconstruct({string.Join(", ", readings)}, out {_types.Value} value);");
                _writer.Line("return value;");
            }
        );
    }

    private Code Value(ScalarPrinter printer) => printer.As(_kernel.Value, type.Plan.ValueWidth);

    private string Status(ScalarPrinter printer) => type.Status(Value(printer), printer.Operand(_kernel.Inconsistent));

    private string UnlessNaN(ScalarPrinter printer, string instead) => _isReal ? $"double.IsNaN({Value(printer)}) ? {instead} : " : "";

    private void Method(
        string summary,
        string head,
        Routine routine,
        (string Type, string Name, string Text)[] outputs,
        Action<ScalarPrinter, string[]> finish
    )
    {
        (Scope scope, string[] readings) = type.NewScope();
        string[] outs = [.. outputs.Select(output => scope.Fresh(output.Name))];
        _writer.Summary(summary);
        for (int i = 0; i < readings.Length + outs.Length; i++)
        {
            bool isReading = i < readings.Length;
            type.Parameter(
                isReading ? readings[i] : outs[i - readings.Length],
                isReading ? $"The reading {Documentation.Reading(type.Plan, i)}." : outputs[i - readings.Length].Text
            );
        }

        Documentation.Remarks(type, routine);
        if (
            ReferenceEquals(routine, _usualValue)
            && routine.Operations(always: true) <= MostInlined
            && !type.Wide.UsesStruct
            && !type.Wide.UsesBigInteger
        )
        {
            type.MethodImpl("AggressiveInlining");
        }

        IEnumerable<string> parameters = readings
            .Select(name => $"{_types.Reading} {name}")
            .Concat(outs.Select((name, i) => $"out {outputs[i].Type} {name}"));
        _writer.Block($"public static {head}({string.Join(", ", parameters)})", () => _writer.Block("unchecked", () =>
            {
                var printer = new ScalarPrinter(_writer, scope, type.Wide, type.Reals)
                {
                    OnEscape = $"return Crt.Kernel.Unusual({string.Join(", ", readings)});",
                };
                printer.Print(routine.Body);
                finish(printer, outs);
            }));
    }

    private void InstanceMethods()
    {
        string members = string.Join(", ", type.Target.MemberTypes.Select((_, i) => Member(i)));
        void Forward(string summary, Routine routine, string declaration, string call, bool hasValue = false)
        {
            _writer.Summary(summary);
            if (hasValue)
            {
                type.Parameter("value", ValueText);
            }

            Documentation.Remarks(type, routine);
            _writer.Line($"public {declaration} => {call};");
        }

        Forward(Summary, _usualValue, $"{_types.Value} Reconstruct()", $"Reconstruct({members})");
        Forward(
            TrySummary,
            _kernel.WithStatus,
            $"bool TryReconstruct(out {_types.Value} value)",
            $"TryReconstruct({members}, out value)",
            hasValue: true
        );
        Forward(DecodeSummary, _kernel.WithResidual, $"{Result} Decode()", $"Decode({members})");
    }

    /// <summary>A member as exactly the reading type, so that no overload of the user's is chosen. One too wide for it is reduced first.</summary>
    private string Member(int index)
    {
        ReadingDeclaration reading = type.Plan.Declaration.Readings[index];
        (string member, string from) = ("this." + Host.Escape(reading.Name ?? ""), type.Target.MemberTypes[index]);
        bool tooWide = !_isReal && (from == "ulong" || (_types.Reading == "int" && from is "uint" or "long"));
        return from == _types.Reading ? member
            : tooWide ? $"({_types.Reading})({member} % {type.Plan.Scheme.Channels[index].FullScale.Abs()})"
            : $"({_types.Reading}){member}";
    }
}
