using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.BackEnds.Interpreted;

/// <summary>Moves one type of number in and out of the interpreter.</summary>
internal sealed record NumberType<T>(
    Action<Registers, int, T> Set,
    Func<Registers, Instruction, T> Get,
    Func<Rational, T> From,
    Func<T, bool> IsNaN
);

/// <summary>The types that readings and values can have.</summary>
internal static class NumberType
{
    public static NumberType<long> Long { get; } =
        new(
            (registers, slot, value) => registers.Longs[slot] = value,
            (registers, code) => registers.Long(code),
            exact => (long)exact.Numerator,
            _ => false
        );

    public static NumberType<BigInteger> Big { get; } =
        new(
            (registers, slot, value) => registers.Bigs[slot] = value,
            (registers, code) => registers.Big(code),
            exact => exact.Numerator,
            _ => false
        );

    public static NumberType<double> Double { get; } =
        new(
            (registers, slot, value) => registers.Doubles[slot] = value,
            (registers, code) => registers.Double(code),
            exact => exact.ToDouble(),
            double.IsNaN
        );
}
