using System.Numerics;
using RobustCrt.Kernels;
using RobustCrt.Numbers;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>One thread's working memory, and the evaluation of expressions over it.</summary>
internal sealed class Registers
{
    [ThreadStatic]
    private static Registers? _current;

    private Registers(int count)
    {
        Longs = new long[count];
        Bigs = new BigInteger[count];
        Doubles = new double[count];
    }

    public long[] Longs { get; }

    public BigInteger[] Bigs { get; }

    public double[] Doubles { get; }

    public static Registers AtLeast(int count)
    {
        if (_current is null || _current.Longs.Length < count)
        {
            _current = new Registers(count);
        }

        return _current;
    }

    /// <summary>A number in the type that the caller holds values in.</summary>
    public T Read<T>(Instruction code)
        where T : struct
    {
        if (typeof(T) == typeof(BigInteger))
        {
            return (T)(object)Big(code);
        }

        return Scalars.IsReal<T>() ? Scalars.FromDouble<T>(Double(code)) : Scalars.FromLong<T>(Long(code));
    }

    /// <summary>An integer's low 64 bits, 0 or 1 for a flag, or a double's bits.</summary>
    public long Bits(Instruction code) =>
        code.Node.Kind switch
        {
            Kind.Flag => Flag(code) ? 1 : 0,
            Kind.Real => BitConverter.DoubleToInt64Bits(Double(code)),
            _ => Long(code),
        };

    public void Store(Instruction target, Instruction value)
    {
        switch (target.Storage)
        {
            case Storage.Long:
                Longs[target.Slot] = Bits(value);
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
        return code.Op switch
        {
            Op.Stored => Doubles[code.Slot],
            Op.Sum => x.Length == 0 ? code.Doubles[0] : RealSum(code),
            Op.Product => Double(x[0]) * Double(x[1]),
            Op.Reduce => Double(x[0]) % code.Doubles[0],
            Op.Round => Math.Round(Double(x[0])),
            Op.Floor => Math.Floor(Double(x[0])),
            Op.Abs => Math.Abs(Double(x[0])),
            Op.Sign => Double(x[0]) < 0 ? -1 : 1,
            Op.Min => Math.Min(Double(x[0]), Double(x[1])),
            Op.Max => Math.Max(Double(x[0]), Double(x[1])),
            Op.Clamp => Clamp(Double(x[0]), code.Doubles[0], code.Doubles[1]),
            Op.ToReal => x[0].Storage == Storage.Big ? (double)Big(x[0]) : Long(x[0]),
            Op.Select => Double(x[Flag(x[0]) ? 1 : 2]),
            _ => throw Unknown(code),
        };
    }

    public bool Flag(Instruction code)
    {
        Instruction[] x = code.Operands;
        return (code.Op, code.Arithmetic) switch
        {
            (Op.Stored, _) => Longs[code.Slot] != 0,
            (Op.Flag, _) => code.Longs[0] != 0,
            (Op.And, _) => Flag(x[0]) && Flag(x[1]),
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

    private static double Clamp(double value, double low, double high)
    {
        double capped = value > high ? high : value;
        return value < low ? low : capped;
    }

    private static double MultiplyAdd(double left, double right, double addend) =>
#if NET
        double.MultiplyAddEstimate(left, right, addend);
#else
        addend + left * right;
#endif

    /// <summary>In the order of <see cref="RealSums"/>. A factor of ±1 multiplies exactly, so fusing it changes nothing.</summary>
    private double RealSum(Instruction code)
    {
        Instruction[] x = code.Operands;
        double sum = code.Doubles[0] * Double(x[0]);
        for (int i = 1; i < x.Length; i++)
        {
            sum = code.Terms[i].IsProduct
                ? MultiplyAdd(code.Doubles[i] * Double(x[i].Operands[0]), Double(x[i].Operands[1]), sum)
                : MultiplyAdd(code.Doubles[i], Double(x[i]), sum);
        }

        return code.Doubles[x.Length] == 0 ? sum : sum + code.Doubles[x.Length];
    }
}
