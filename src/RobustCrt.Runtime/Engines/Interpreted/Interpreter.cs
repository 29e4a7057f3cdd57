using System.Numerics;

namespace RobustCrt.Engines;

/// <summary>Runs listings, with the same operations in the same order as printed code. It is one thread's working memory.</summary>
internal sealed class Interpreter
{
    private readonly BigInteger[] _wides;

    /// <summary>For listings of up to some length.</summary>
    public Interpreter(int length)
    {
        Cells = new Cell[length];
        _wides = new BigInteger[length];
    }

    /// <summary>Put the readings in the first of these.</summary>
    public Cell[] Cells { get; }

    public BigInteger WideAt(int cell) => _wides[cell];

    public void Run(Listing listing)
    {
        Cell[] cells = Cells;
        Instruction[] instructions = listing.Instructions;
        for (int at = listing.Inputs; at < instructions.Length; at++)
        {
            ref Instruction step = ref instructions[at];
            ref Cell result = ref cells[at];
            ref Cell a = ref cells[step.A];
            ref Cell b = ref cells[step.B];
            // csharpier-ignore
            switch (step.Code)
            {
                case Opcode.Constant: result = step.K; break;
                case Opcode.Copy: b = a; break;
                case Opcode.Select: result = cells[a.Long != 0 ? step.B : step.C]; break;
                case Opcode.JumpUnless: if (a.Long == 0) { at += (int)step.K.Long; } break;
                case Opcode.Scale: result.Real = step.K.Real * a.Real; break;
                case Opcode.AddScaled: result.Real = MultiplyAdd(step.K.Real, a.Real, b.Real); break;
                case Opcode.Offset: result.Real = a.Real + step.K.Real; break;
                case Opcode.Multiply: result.Real = a.Real * b.Real; break;
                case Opcode.MultiplyAdd: result.Real = MultiplyAdd(a.Real, b.Real, cells[step.C].Real); break;
                case Opcode.Reduce: result.Real = a.Real % step.K.Real; break;
                case Opcode.Round: result.Real = Math.Round(a.Real); break;
                case Opcode.Floor: result.Real = Math.Floor(a.Real); break;
                case Opcode.Abs: result.Real = Math.Abs(a.Real); break;
                case Opcode.Min: result.Real = Math.Min(a.Real, b.Real); break;
                case Opcode.Max: result.Real = Math.Max(a.Real, b.Real); break;
                case Opcode.Less: result.Long = a.Real < b.Real ? 1 : 0; break;
                case Opcode.LessOrEqual: result.Long = a.Real <= b.Real ? 1 : 0; break;
                case Opcode.LongScale: result.Long = unchecked(step.K.Long * a.Long); break;
                case Opcode.LongAddScaled: result.Long = unchecked(step.K.Long * a.Long + b.Long); break;
                case Opcode.LongOffset: result.Long = unchecked(a.Long + step.K.Long); break;
                case Opcode.LongMultiply: result.Long = unchecked(a.Long * b.Long); break;
                case Opcode.LongReduce: result.Long = a.Long % step.K.Long; break;
                case Opcode.LongDivide: result.Long = a.Long / step.K.Long; break;
                case Opcode.LongShift: result.Long = a.Long >> (int)step.K.Long; break;
                case Opcode.LongMask: result.Long = a.Long & step.K.Long; break;
                case Opcode.LongMin: result.Long = Math.Min(a.Long, b.Long); break;
                case Opcode.LongMax: result.Long = Math.Max(a.Long, b.Long); break;
                case Opcode.LongLess: result.Long = a.Long < b.Long ? 1 : 0; break;
                case Opcode.LongOutside: result.Long = unchecked((ulong)a.Long > (ulong)step.K.Long) ? 1 : 0; break;
                case Opcode.LongToReal: result.Real = a.Long; break;
                default: RunWide(step, at); break;
            }
        }
    }

#if NET
    /// <summary>Whether a product and a sum may be rounded once, as they are in the code that is generated for this framework.</summary>
    public const bool Fuses = true;

    public static double MultiplyAdd(double left, double right, double addend) => double.MultiplyAddEstimate(left, right, addend);
#else
    public const bool Fuses = false;

    public static double MultiplyAdd(double left, double right, double addend) => addend + left * right;
#endif

    /// <summary>In halves, since a BigInteger would throw rather than keep its low bits.</summary>
    private static long LowBits(BigInteger number) => (long)(number & uint.MaxValue) | (long)(number >> 32 & uint.MaxValue) << 32;

    private void RunWide(in Instruction step, int at)
    {
        BigInteger a = _wides[step.A];
        // csharpier-ignore
        switch (step.Code)
        {
            case Opcode.Widen: _wides[at] = Cells[step.A].Long; break;
            case Opcode.Narrow: Cells[at].Long = LowBits(a); break;
            case Opcode.WideCopy: _wides[step.B] = a; break;
            case Opcode.WideSelect: _wides[at] = _wides[Cells[step.A].Long != 0 ? step.B : step.C]; break;
            case Opcode.WideMultiplyAdd: _wides[at] = unchecked(a * _wides[step.B] + _wides[step.C]); break;
            case Opcode.WideShift: _wides[at] = a >> (int)step.K.Long; break;
            case Opcode.WideLess: Cells[at].Long = a < _wides[step.B] ? 1 : 0; break;
            case Opcode.WideToReal: Cells[at].Real = (double)a; break;
        }
    }
}
