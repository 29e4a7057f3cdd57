using RobustCrt.Kernels;
using RobustCrt.Plans;
using RobustCrt.Tooling.Printing;

namespace RobustCrt.Tooling.C;

/// <summary>Writes the functions that decode one set of readings. Each has only the arithmetic that its own result needs.</summary>
internal sealed class CFunctions(SourceWriter writer, Plan plan, Kernel kernel, CTypes types, CHelpers helpers)
{
    private readonly bool _isReal = plan.Scheme.IsReal;

    public void Write()
    {
        foreach (Routine callee in kernel.WithStatus.Callees)
        {
            new CPrinter(writer, types, helpers).PrintFunction(callee);
        }

        TryReconstruct();
        Reconstruct();
        Decode();
    }

    private void TryReconstruct()
    {
        writer.Explain("Stores the best estimate, and says whether some value in range explains every reading within its bound.");
        writer.Block($"static inline bool crt_try_reconstruct({types.Parameters}, {types.Value} *value)", () =>
        {
            RefuseInvalid($"*value = {types.NaN};", "return false;");
            CPrinter printer = Print(kernel.WithStatus);
            writer.Statement($"*value = {Value(printer)};");
            writer.Statement($"return !{printer.Operand(kernel[Output.Inconsistent]).At(Binding.Unary)};");
        });
    }

    /// <summary>It keeps the search in line: on a small chip, a second function for unusual readings would only cost flash.</summary>
    private void Reconstruct()
    {
        writer.Explain("The best estimate of the value, always in range" + (_isReal ? "; NaN where a reading is not finite." : "."));
        writer.Block($"static inline {types.Value} crt_reconstruct({types.Parameters})", () =>
        {
            RefuseInvalid($"return {types.NaN};");
            writer.Statement($"return {Value(Print(kernel.ValueOnly))};");
        });
    }

    /// <summary>The residual is a real, so integers go without it.</summary>
    private void Decode()
    {
        writer.Explain(_isReal ? "The best estimate, with its status and residual." : "The best estimate, with its status.");
        writer.Block($"static inline crt_result crt_decode({types.Parameters})", () =>
        {
            if (!_isReal)
            {
                writer.Line("crt_result decoded;");
                writer.Statement($"bool fits = crt_try_reconstruct({types.Arguments}, &decoded.value);");
                writer.Line("decoded.status = fits ? CRT_OK : CRT_INCONSISTENT;");
                writer.Line("return decoded;");
                return;
            }

            writer.Line($"crt_result decoded = {{ {types.NaN}, CRT_INVALID_INPUT, {types.NaN} }};");
            RefuseInvalid("return decoded;");
            CPrinter printer = Print(kernel.Slice([.. kernel.ValueAndStatus, Output.Residual]));
            writer.Statement($"decoded.value = {Value(printer)};");
            writer.Statement(
                $"decoded.status = {Code.Choose(printer.Operand(kernel[Output.Inconsistent]), "CRT_INCONSISTENT", "CRT_OK")};"
            );
            writer.Statement($"decoded.residual = {printer.Operand(kernel[Output.Residual])};");
            writer.Line("return decoded;");
        });
    }

    /// <summary>With NaN turned away first, nothing after it has to carry one through.</summary>
    private void RefuseInvalid(params string[] statements)
    {
        if (_isReal)
        {
            writer.Block($"if ({types.AnyInvalid})", () => Array.ForEach(statements, writer.Line));
        }
    }

    private CPrinter Print(Routine routine)
    {
        var printer = new CPrinter(writer, types, helpers);
        printer.Reserve("value");
        printer.Reserve("decoded");
        printer.PrintBody(routine);
        return printer;
    }

    private Code Value(CPrinter printer) => printer.As(kernel[Output.Value], plan.ValueWidth);
}
