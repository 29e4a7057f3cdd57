using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>One thread's working memory, and the evaluation of expressions over it.</summary>
internal sealed class Registers
{
    [ThreadStatic]
    private static Registers? _current;

    private Registers(int count) => (Longs, Bigs, Doubles) = (new long[count], new BigInteger[count], new double[count]);

    public long[] Longs { get; }

    public BigInteger[] Bigs { get; }

    public double[] Doubles { get; }

    public static Registers AtLeast(int count) => _current?.Longs.Length >= count ? _current : _current = new Registers(count);

    public void Store(Instruction target, Instruction value)
    {
        switch (target.Storage)
        {
            case Storage.Long:
                Longs[target.Slot] = Long(value);
                break;
            case Storage.Big:
                Bigs[target.Slot] = Big(value);
                break;
            default:
                Doubles[target.Slot] = Double(value);
                break;
        }
    }

    /// <summary>An integer's low 64 bits.</summary>
    public long Long(Instruction code)
    {
        if (code.Arithmetic == Storage.Big)
        {
            return Integers.Truncate(Big(code));
        }

        Instruction[] x = code.Operands;
        switch (code.Op)
        {
            case Op.Stored:
                return Longs[code.Slot];
            case Op.Sum:
                long sum = code.Longs[x.Length];
                for (int i = 0; i < x.Length; i++)
                {
                    sum = unchecked(sum + code.Longs[i] * Long(x[i]));
                }

                return sum;
            default:
                return code.Op switch
                {
                    Op.Product => unchecked(Long(x[0]) * Long(x[1])),
                    Op.Quotient => code.Shift < 0 ? Long(x[0]) / code.Longs[0] : Long(x[0]) >> Math.Min(code.Shift, 63),
                    Op.Remainder when code.Shift >= 0 => Long(x[0]) & (code.Longs[0] - 1),
                    Op.Remainder or Op.Reduce => Long(x[0]) % code.Longs[0],
                    Op.Min => Math.Min(Long(x[0]), Long(x[1])),
                    Op.Max => Math.Max(Long(x[0]), Long(x[1])),
                    Op.Select => Long(x[Flag(x[0]) ? 1 : 2]),
                    _ => throw Unknown(code),
                };
        }
    }

    public BigInteger Big(Instruction code)
    {
        if (code.Arithmetic == Storage.Long)
        {
            return Long(code);
        }

        Instruction[] x = code.Operands;
        switch (code.Op)
        {
            case Op.Stored:
                return Bigs[code.Slot];
            case Op.Sum:
                BigInteger sum = code.Bigs[x.Length];
                for (int i = 0; i < x.Length; i++)
                {
                    sum += code.Bigs[i] * Big(x[i]);
                }

                return sum;
            default:
                return code.Op switch
                {
                    Op.Product => Big(x[0]) * Big(x[1]),
                    Op.Quotient => Integers.FloorDivide(Big(x[0]), code.Bigs[0]),
                    Op.Remainder => Integers.Mod(Big(x[0]), code.Bigs[0]),
                    Op.Min => BigInteger.Min(Big(x[0]), Big(x[1])),
                    Op.Max => BigInteger.Max(Big(x[0]), Big(x[1])),
                    Op.Select => Big(x[Flag(x[0]) ? 1 : 2]),
                    _ => throw Unknown(code),
                };
        }
    }

    public double Double(Instruction code)
    {
        Instruction[] x = code.Operands;
        switch (code.Op)
        {
            case Op.Stored:
                return Doubles[code.Slot];
            case Op.Sum when x.Length > 0:
                double sum = code.Doubles[0] * Double(x[0]);
                for (int i = 1; i < x.Length; i++)
                {
#if NET
                    sum = double.MultiplyAddEstimate(code.Doubles[i], Double(x[i]), sum);
#else
                    sum += code.Doubles[i] * Double(x[i]);
#endif
                }

                return code.Doubles[x.Length] == 0 ? sum : sum + code.Doubles[x.Length];
            default:
                return code.Op switch
                {
                    Op.Sum => code.Doubles[0],
                    Op.Product => Double(x[0]) * Double(x[1]),
                    Op.Reduce => Double(x[0]) % code.Doubles[0],
                    Op.Round => Math.Round(Double(x[0])),
                    Op.Floor => Math.Floor(Double(x[0])),
                    Op.Abs => Math.Abs(Double(x[0])),
                    Op.Sign => Double(x[0]) < 0 ? -1 : 1,
                    Op.Min => Math.Min(Double(x[0]), Double(x[1])),
                    Op.Max => Math.Max(Double(x[0]), Double(x[1])),
                    Op.Clamp => Double(x[0]) is var value && value < code.Doubles[0] ? code.Doubles[0]
                    : value > code.Doubles[1] ? code.Doubles[1]
                    : value,
                    Op.ToReal => x[0].Storage == Storage.Big ? (double)Big(x[0]) : Long(x[0]),
                    Op.Select => Double(x[Flag(x[0]) ? 1 : 2]),
                    _ => throw Unknown(code),
                };
        }
    }

    public bool Flag(Instruction code)
    {
        Instruction[] x = code.Operands;
        return (code.Op, code.Arithmetic) switch
        {
            (Op.Stored, _) => Longs[code.Slot] != 0,
            (Op.Or, _) => Flag(x[0]) || Flag(x[1]),
            (Op.Not, _) => !Flag(x[0]),
            (Op.Outside, _) => unchecked((ulong)Long(x[0]) > (ulong)code.Longs[0]),
            (Op.Less, Storage.Long) => Long(x[0]) < Long(x[1]),
            (Op.Less, Storage.Big) => Big(x[0]) < Big(x[1]),
            (Op.Less, _) => Double(x[0]) < Double(x[1]),
            (Op.LessOrEqual, Storage.Double) => Double(x[0]) <= Double(x[1]),
            _ => throw Unknown(code),
        };
    }

    private static InvalidOperationException Unknown(Instruction code) => new($"{code.Op} is not defined on {code.Arithmetic}.");
}
