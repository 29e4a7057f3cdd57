using System.Numerics;
using System.Runtime.CompilerServices;
using RobustCrt.Kernels;

namespace RobustCrt.Engines;

/// <summary>Runs one slice of a kernel: by the interpreter for its first calls, and compiled from then on wherever that is possible.</summary>
/// <param name="slice">Makes the slice, which a program that never asks for it need not pay for.</param>
/// <param name="callsToCompile">The calls to interpret first.</param>
internal sealed class Engine<TReading, TValue>(Func<Routine> slice, int callsToCompile)
    where TReading : struct
    where TValue : struct
{
    [ThreadStatic]
    private static Interpreter? _interpreter;

    private CompiledRoutine<TValue>? _compiled;
    private int _calls;

    private static bool IsWide => typeof(TValue) == typeof(BigInteger);

    private Listing Listing => field ??= Assembler.Assemble(slice(), IsWide);

    /// <summary>Returns the first output.</summary>
    /// <param name="readings">As many as the kernel takes.</param>
    /// <param name="results">Has room for the other outputs, and receives them: an integer, 0 or 1 for a flag, or a double's bits.</param>
    public unsafe TValue Run(ReadOnlySpan<TReading> readings, Span<long> results)
    {
        if (_compiled is not { } compiled)
        {
            return RunOrCompile(readings, results);
        }

        fixed (TReading* firstReading = readings)
        fixed (long* firstResult = results)
        {
            return compiled((nint)firstReading, (nint)firstResult);
        }
    }

    /// <summary>The same for a slice that ends in the folds, which may be too wide for a long.</summary>
    public TValue RunWide(ReadOnlySpan<TReading> readings, Span<long> results, Span<TValue> folds)
    {
        TValue value = Interpret(readings, results);
        for (int k = 0; k < readings.Length; k++)
        {
            folds[k] = Output(Listing.Outputs.Length - readings.Length + k);
        }

        return value;
    }

    private TValue RunOrCompile(ReadOnlySpan<TReading> readings, Span<long> results)
    {
        // One thread compiles, and the others go on interpreting until it has.
        bool isDue = _calls <= callsToCompile && Interlocked.Increment(ref _calls) == callsToCompile + 1L;
        if (isDue && RuntimeFeature.IsDynamicCodeCompiled && ScalarCompiler.CanCompile(slice()))
        {
            _compiled = ScalarCompiler.Compile<TReading, TValue>(slice());
            return Run(readings, results);
        }

        return Interpret(readings, results);
    }

    private TValue Interpret(ReadOnlySpan<TReading> readings, Span<long> results)
    {
        Listing listing = Listing;
        if (_interpreter is null || _interpreter.Cells.Length < listing.Instructions.Length)
        {
            _interpreter = new Interpreter(listing.Instructions.Length);
        }

        Cell[] cells = _interpreter.Cells;
        for (int i = 0; i < listing.Inputs; i++)
        {
            cells[i] = Scalars.IsReal<TReading>()
                ? new() { Real = Scalars.ToDouble(readings[i]) }
                : new() { Long = Scalars.ToLong(readings[i]) };
        }

        _interpreter.Run(listing);
        for (int k = 1; k < listing.Outputs.Length; k++)
        {
            results[k - 1] = cells[listing.Outputs[k]].Long;
        }

        return Output(0);
    }

    /// <summary>A number from this thread's last interpreted run.</summary>
    private TValue Output(int index)
    {
        int cell = Listing.Outputs[index];
        return IsWide ? (TValue)(object)_interpreter!.WideAt(cell) : Scalars.FromBits<TValue>(_interpreter!.Cells[cell].Long);
    }
}
