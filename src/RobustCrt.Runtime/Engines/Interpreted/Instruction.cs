using System.Runtime.InteropServices;

namespace RobustCrt.Engines;

/// <summary>What an instruction makes of its cells A, B and C and its constant K. A flag is the integer 0 or 1.</summary>
internal enum Opcode : byte
{
    /// <summary>Holds a reading, and is never run.</summary>
    Input,
    Constant,

    /// <summary>Copies A to B.</summary>
    Copy,

    /// <summary>B if A is set, and otherwise C.</summary>
    Select,

    /// <summary>Moves on by K more instructions unless A is set.</summary>
    JumpUnless,

    // On reals. Scale is K A, AddScaled is K A + B, Offset is A + K, and Reduce is A % K.
    Scale,
    AddScaled,
    Offset,
    Multiply,
    MultiplyAdd,
    Reduce,
    Round,
    Floor,
    Abs,
    Min,
    Max,
    Less,
    LessOrEqual,

    // On longs, which wrap. Outside tests A against 0 to K.
    LongScale,
    LongAddScaled,
    LongOffset,
    LongMultiply,
    LongReduce,
    LongDivide,
    LongShift,
    LongMask,
    LongMin,
    LongMax,
    LongLess,
    LongOutside,
    LongToReal,

    // On integers past 64 bits.
    Widen,
    Narrow,
    WideCopy,
    WideSelect,
    WideMultiplyAdd,
    WideShift,
    WideLess,
    WideToReal,
}

/// <summary>A real or a long.</summary>
[StructLayout(LayoutKind.Explicit)]
internal struct Cell
{
    [FieldOffset(0)]
    public double Real;

    [FieldOffset(0)]
    public long Long;
}

/// <summary>One step of a listing. Its result goes to the cell that has its own number.</summary>
internal struct Instruction
{
    public Opcode Code;
    public int A;
    public int B;
    public int C;
    public Cell K;
}

/// <summary>A routine as a table.</summary>
/// <param name="Inputs">The readings are in this many cells at the start.</param>
/// <param name="Instructions">The steps.</param>
/// <param name="Outputs">The cells of the results.</param>
internal sealed record Listing(int Inputs, Instruction[] Instructions, int[] Outputs);
