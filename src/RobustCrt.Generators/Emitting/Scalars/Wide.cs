// A signed integer of 256 bits that wraps like an int, for intermediates that outgrow a long.
internal readonly struct Wide
{
    // From the least significant to the most.
    private readonly ulong _0,
        _1,
        _2,
        _3;

    public Wide(ulong part0, ulong part1, ulong part2, ulong part3)
    {
        _0 = part0;
        _1 = part1;
        _2 = part2;
        _3 = part3;
    }

    private ulong Sign => unchecked((ulong)((long)_3 >> 63));

    public static implicit operator Wide(long x) => unchecked(new Wide((ulong)x, (ulong)(x >> 63), (ulong)(x >> 63), (ulong)(x >> 63)));

    public static explicit operator long(Wide x) => unchecked((long)x._0);

    public static Wide operator +(Wide a, Wide b) => Add(a, b, 0);

    public static Wide operator -(Wide a, Wide b) => Add(a, new Wide(~b._0, ~b._1, ~b._2, ~b._3), 1);

    public static Wide operator -(Wide a) => default(Wide) - a;

    public static Wide operator &(Wide a, Wide b) => new Wide(a._0 & b._0, a._1 & b._1, a._2 & b._2, a._3 & b._3);

    public static Wide operator *(Wide a, Wide b)
    {
        ulong carry = 0;
        ulong p0 = MultiplyAdd(a._0, b._0, 0, ref carry);
        ulong p1 = MultiplyAdd(a._0, b._1, 0, ref carry);
        ulong p2 = MultiplyAdd(a._0, b._2, 0, ref carry);
        ulong p3 = unchecked(a._0 * b._3 + carry);
        carry = 0;
        p1 = MultiplyAdd(a._1, b._0, p1, ref carry);
        p2 = MultiplyAdd(a._1, b._1, p2, ref carry);
        p3 = unchecked(p3 + a._1 * b._2 + carry);
        carry = 0;
        p2 = MultiplyAdd(a._2, b._0, p2, ref carry);
        return new Wide(p0, p1, p2, unchecked(p3 + a._2 * b._1 + carry + a._3 * b._0));
    }

    public static Wide operator >>(Wide x, int bits)
    {
        int skipped = bits >> 6;
        return new Wide(x.Window(skipped, bits), x.Window(skipped + 1, bits), x.Window(skipped + 2, bits), x.Window(skipped + 3, bits));
    }

    public static bool operator <(Wide a, Wide b) => (a - b).Sign != 0;

    public static bool operator >(Wide a, Wide b) => b < a;

    public static Wide Min(Wide a, Wide b) => a < b ? a : b;

    public static Wide Max(Wide a, Wide b) => a < b ? b : a;

    public static Wide Quotient(Wide x, Wide reciprocal, int shift) => (x * reciprocal) >> shift;

    public static Wide Remainder(Wide x, Wide divisor, Wide reciprocal, int shift) => x - Quotient(x, reciprocal, shift) * divisor;

    public static explicit operator double(Wide x)
    {
        const double Radix = 18446744073709551616.0;
        Wide size = x.Sign == 0 ? x : -x;
        double magnitude = ((size._3 * Radix + size._2) * Radix + size._1) * Radix + size._0;
        return x.Sign == 0 ? magnitude : -magnitude;
    }

    private static Wide Add(Wide a, Wide b, ulong carry) =>
        new Wide(Add(a._0, b._0, ref carry), Add(a._1, b._1, ref carry), Add(a._2, b._2, ref carry), Add(a._3, b._3, ref carry));

    private static ulong Add(ulong a, ulong b, ref ulong carry)
    {
        ulong sum = unchecked(a + b + carry);
        carry = ((a & b) | ((a | b) & ~sum)) >> 63;
        return sum;
    }

    // The low half of a * b + c + carry; the high half becomes the carry.
    private static ulong MultiplyAdd(ulong a, ulong b, ulong c, ref ulong carry)
    {
        unchecked
        {
            ulong low = (ulong)(uint)a * (uint)b + (uint)c + (uint)carry;
            ulong middle = (a >> 32) * (uint)b + (low >> 32) + (c >> 32);
            ulong cross = (uint)a * (b >> 32) + (uint)middle + (carry >> 32);
            carry = (a >> 32) * (b >> 32) + (middle >> 32) + (cross >> 32);
            return (cross << 32) | (uint)low;
        }
    }

    private ulong Part(int index) =>
        index == 0 ? _0
        : index == 1 ? _1
        : index == 2 ? _2
        : index == 3 ? _3
        : Sign;

    // Shift counts are taken mod 64, and two shifts make the count of 64 that one cannot.
    private ulong Window(int index, int bits) => (Part(index) >> bits) | (Part(index + 1) << 1 << ~bits);
}
