using System.Numerics;
using RobustCrt.Planning;

namespace RobustCrt.Execution;

/// <summary>Moves one type of number in and out of the interpreter.</summary>
internal sealed record Numbers<T>(Action<Registers, int, T> Set, Func<Registers, Instruction, T> Get, Func<Rational, T> From, Func<T, bool> IsNaN);

/// <summary>The types that readings and values can have.</summary>
internal static class Numbers
{
    public static Numbers<long> Long { get; } = new(
        (registers, slot, value) => registers.Longs[slot] = value, (registers, code) => registers.Long(code), exact => (long)exact.Numerator, _ => false);

    public static Numbers<BigInteger> Big { get; } = new(
        (registers, slot, value) => registers.Bigs[slot] = value, (registers, code) => registers.Big(code), exact => exact.Numerator, _ => false);

    public static Numbers<double> Double { get; } = new(
        (registers, slot, value) => registers.Doubles[slot] = value, (registers, code) => registers.Double(code), exact => exact.ToDouble(), double.IsNaN);
}
