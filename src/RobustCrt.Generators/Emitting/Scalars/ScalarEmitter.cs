using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Generators.Emitting;

/// <summary>A parameter that a method gives a result through.</summary>
internal sealed record OutParameter(string Type, string Name, string Text, string WhenInvalid = "default");

/// <summary>Writes the methods that decode one set of readings. Each has only the arithmetic that its own result needs.</summary>
internal sealed class ScalarEmitter(TypeEmitter type) : IScalarEmitter
{
    public const string TrySummary =
        "Finds the best estimate, and says whether some value in range explains every reading within its bound.";
    public const string ValueText = "The same value as Reconstruct gives, whatever the result.";
    public const string DecodeSummary = "The best estimate, with its status and residual.";

    private const string Invalid = ApiTypes.Status + ".InvalidInput";

    /// <summary>Past this many operations, a call costs too little beside them to be worth a copy at every call site.</summary>
    private const int MostInlined = 100;

    private readonly SourceWriter _writer = type.Writer;
    private readonly Kernel _kernel = type.Kernel;
    private readonly ApiTypes _types = type.Types;
    private readonly bool _isReal = type.Plan.Scheme.IsReal;

    private Routine? _usualValue;

    /// <summary>The value, in code that is short enough to inline.</summary>
    public Routine UsualValue => _usualValue ??= _kernel.Unsliced(Output.Value).UsualPath();

    public Routine WithResidual => _kernel.Slice([.. _kernel.ValueAndStatus, Output.Residual]);

    public string ReconstructSummary =>
        "The best estimate of the value, always in range" + (_isReal ? "; NaN where a reading is not finite." : ".");

    public void WritePublic()
    {
        Method(ReconstructSummary, $"{_types.Value} Reconstruct", UsualValue, [], _types.Nothing, (printer, _) =>
            _writer.Statement($"return {Value(printer)};")
        );
        Method(
            TrySummary,
            "bool TryReconstruct",
            _kernel.WithStatus,
            [new(_types.Value, "value", ValueText, _types.Nothing)],
            "false",
            FinishTry
        );
        Method(
            DecodeSummary,
            $"{_types.Result} Decode",
            WithResidual,
            [],
            $"new {_types.Result}(double.NaN, {Invalid}, double.NaN)",
            FinishDecode
        );
        WriteFolds();
    }

    /// <summary>Where Reconstruct goes for unusual readings, which leaves it small enough to be inlined; and the routines that the kernel calls.</summary>
    public void WriteHelpers()
    {
        WriteUnusual();
        WriteCallees();
    }

    /// <summary>Writes the decoder of one set of readings of a type with spares. It has a __Crt.Kernel of its own, in which its code finds its helpers.</summary>
    public void WritePart(string[] readingNames, string[] foldNames)
    {
        void Helpers()
        {
            WriteCallees();
            type.Wide.WriteSupport(_writer);
        }

        var scope = new Scope();
        string[] readings = [.. _kernel.Whole.Inputs.Select((input, i) => $"{_types.Reading} {scope.NameOf(input, readingNames[i])}")];
        string[] folds = [.. foldNames.Select(scope.Fresh)];
        void Body()
        {
            CSharpPrinter printer = type.Printer(
                scope,
                onNoFit: $"if (!wantsNearest) return new {_types.Result}(0, {ApiTypes.Status}.Inconsistent, 0);"
            );
            printer.Print(_kernel.Slice([.. _kernel.ValueAndStatus, Output.Residual, Output.Folds]).Body);
            _writer.Block("if (wantsFolds)", () => StoreFolds(printer, folds));
            FinishDecode(printer, []);
        }

        string parameters = Spelling.List([
            .. readings,
            "bool wantsNearest",
            "bool wantsFolds",
            .. folds.Select(name => $"ref {_types.Fold} {name}"),
        ]);
        _writer.Block($"internal static {_types.Result} Decode({parameters})", () => _writer.Block("unchecked", Body));

        if (_kernel.Whole.Callees.Any() || type.Wide.IsUsed)
        {
            _writer.BlankLine();
            _writer.Block("private static class __Crt", () => _writer.Block("internal static class Kernel", Helpers));
        }
    }

    private void WriteFolds()
    {
        OutParameter Fold(Node _, int i) =>
            new(_types.Fold, Names.Indexed("n", i), $"The folding number {Documentation.Reading(type.Plan, i)}.", "0");
        Method(
            "Finds the folding numbers: fold × period + reading is that reading's estimate of the value, if the reading is first freed of its offset, put into the value's unit and reduced to one period.",
            $"{ApiTypes.Status} FindFolds",
            _kernel.Slice([.. _kernel.ValueAndStatus, Output.Folds]),
            [.. _kernel.All(Output.Folds).Select(Fold)],
            Invalid,
            FinishFolds
        );
    }

    private void WriteUnusual()
    {
        if (UsualValue.Escapes)
        {
            string[] readings = type.Indexed("r");
            _writer.MethodImpl("NoInlining");
            _writer.Block(
                $"internal static {_types.Value} Unusual({Spelling.List(readings.Select(name => $"{_types.Reading} {name}"))})",
                () =>
                {
                    _writer.Statement($"TryReconstruct({Spelling.List(readings)}, out {_types.Value} value);");
                    _writer.Line("return value;");
                }
            );
        }
    }

    private void WriteCallees()
    {
        foreach (Routine callee in _kernel.Whole.Callees)
        {
            type.Printer(new Scope()).PrintMethod(callee);
        }
    }

    private Code Value(CSharpPrinter printer) => printer.As(_kernel[Output.Value], type.Plan.ValueWidth);

    private Code Status(CSharpPrinter printer)
    {
        Code valid = Code.Choose(printer.Operand(_kernel[Output.Inconsistent]), $"{ApiTypes.Status}.Inconsistent", $"{ApiTypes.Status}.Ok");
        return UnlessInvalid(printer, Invalid, valid);
    }

    private Code UnlessInvalid(CSharpPrinter printer, Code instead, Code usual) =>
        _isReal ? Code.Choose($"double.IsNaN({Value(printer)})", instead, usual) : usual;

    private void FinishTry(CSharpPrinter printer, string[] outs)
    {
        _writer.Statement($"{outs[0]} = {Value(printer)};");
        _writer.Line($"return !{printer.Operand(_kernel[Output.Inconsistent])}{(_isReal ? $" && !double.IsNaN({outs[0]})" : "")};");
    }

    private void FinishDecode(CSharpPrinter printer, string[] outs)
    {
        Code residual = UnlessInvalid(printer, "double.NaN", printer.Operand(_kernel[Output.Residual]));
        _writer.Statement($"return new {_types.Result}({Value(printer)}, {Status(printer)}, {residual});");
    }

    private void FinishFolds(CSharpPrinter printer, string[] outs)
    {
        StoreFolds(printer, outs);
        _writer.Statement($"return {Status(printer)};");
    }

    private void StoreFolds(CSharpPrinter printer, string[] outs)
    {
        for (int i = 0; i < outs.Length; i++)
        {
            Code fold = printer.As(_kernel.All(Output.Folds)[i], type.Plan.ValueWidth);
            _writer.Statement($"{outs[i]} = {UnlessInvalid(printer, "0", _isReal ? Code.Cast("long", fold) : fold)};");
        }
    }

    private void Method(
        string summary,
        string head,
        Routine routine,
        OutParameter[] outputs,
        string whenInvalid,
        Action<CSharpPrinter, string[]> finish
    )
    {
        (Scope scope, string[] readings) = type.StartMember(summary, "reading");
        string[] outs = [.. outputs.Select(output => scope.Fresh(output.Name))];
        for (int i = 0; i < outs.Length; i++)
        {
            _writer.Parameter(outs[i], outputs[i].Text);
        }

        Documentation.Remarks(type, routine);
        bool isShort = ReferenceEquals(routine, UsualValue) && !type.Wide.IsUsed && routine.Operations(always: true) <= MostInlined;
        if (isShort && type.Framework.HasRuntimeLibrary)
        {
            _writer.MethodImpl("AggressiveInlining");
        }

        void Refuse()
        {
            _writer.Lines(string.Concat(outs.Select((name, i) => $"{name} = {outputs[i].WhenInvalid};\n")));
            _writer.Statement($"return {whenInvalid};");
        }

        void Body()
        {
            // Elsewhere NaN flows through to the result. nanoFramework's interpreter takes it for greater than any number.
            if (_isReal && !type.Framework.HasRuntimeLibrary)
            {
                _writer.Block($"if ({string.Join(" || ", readings.Select(name => $"!{StandIns.MathClass}.IsFinite({name})"))})", Refuse);
            }

            CSharpPrinter printer = type.Printer(scope, onEscape: $"return __Crt.Kernel.Unusual({Spelling.List(readings)});");
            printer.Print(routine.Body);
            finish(printer, outs);
        }

        IEnumerable<string> parameters =
        [
            .. readings.Select(name => $"{_types.Reading} {name}"),
            .. outs.Select((name, i) => $"out {outputs[i].Type} {name}"),
        ];
        _writer.Block($"public static {head}({Spelling.List(parameters)})", () => _writer.Block("unchecked", Body));
    }
}
