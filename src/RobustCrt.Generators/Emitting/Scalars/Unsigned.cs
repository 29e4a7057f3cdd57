// Reduces a uint that has come through a type parameter. A cast would box it, which GPU compilers refuse, so this
// reads its hash code, which is its value. A struct for which that is not so gets a DivideByZeroException, not a wrong answer.
internal static class Unsigned
{
    public static int Reduce<TUnsignedReading>(TUnsignedReading reading, uint modulus)
        where TUnsignedReading : struct, global::System.IEquatable<uint>
    {
        uint count = unchecked((uint)reading.GetHashCode());
        uint divisor = reading.Equals(count) ? modulus : 0;
        return (int)(count % divisor);
    }
}
