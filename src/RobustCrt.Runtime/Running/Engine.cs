using RobustCrt.BackEnds.Interpreted;
using RobustCrt.Kernels;
#if NET
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RobustCrt.BackEnds.Compiled;
#endif

namespace RobustCrt.Running;

/// <summary>Runs one slice of a kernel: by the interpreter for its first calls, and compiled from then on wherever that is possible.</summary>
/// <param name="slice">Makes the slice, which a program that never asks for it need not pay for.</param>
/// <param name="callsToCompile">The calls to interpret first.</param>
internal sealed class Engine<TReading, TValue>(Func<Routine> slice, int callsToCompile)
    where TReading : struct
    where TValue : struct
{
    private Interpreter? _interpreter;
#if NET
    private CompiledRoutine<TReading, TValue>? _compiled;
    private int _calls;
#endif

    public Interpreter Interpreter => _interpreter ??= new Interpreter(slice());

    /// <summary>Returns the first output.</summary>
    /// <param name="readings">As many as the kernel takes.</param>
    /// <param name="results">Has room for the other outputs, and receives them: an integer, 0 or 1 for a flag, or a double's bits.</param>
    public TValue Run(ReadOnlySpan<TReading> readings, Span<long> results)
    {
#if NET
        if (_compiled is { } compiled)
        {
            return compiled(ref MemoryMarshal.GetReference(readings), ref MemoryMarshal.GetReference(results));
        }
#endif
        return Interpret(readings, results);
    }

    private TValue Interpret(ReadOnlySpan<TReading> readings, Span<long> results)
    {
#if NET
        // One thread compiles, and the others go on interpreting until it has.
        bool isDue = _calls <= callsToCompile && Interlocked.Increment(ref _calls) == callsToCompile + 1L;
        if (isDue && RuntimeFeature.IsDynamicCodeCompiled && ScalarCompiler.CanCompile(slice()))
        {
            _compiled = ScalarCompiler.Compile<TReading, TValue>(slice());
            return Run(readings, results);
        }
#else
        _ = callsToCompile;
#endif
        Instruction[] outputs = Interpreter.Outputs;
        Registers registers = Interpreter.Run(readings);
        for (int k = 1; k < outputs.Length; k++)
        {
            results[k - 1] = registers.Bits(outputs[k]);
        }

        return registers.Read<TValue>(outputs[0]);
    }
}
