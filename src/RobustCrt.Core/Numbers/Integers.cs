using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>Number theory on exact integers.</summary>
internal static class Integers
{
    public static BigInteger Gcd(BigInteger a, BigInteger b) => BigInteger.GreatestCommonDivisor(a, b);

    public static BigInteger Lcm(BigInteger a, BigInteger b) => a / Gcd(a, b) * b;

    public static BigInteger PowerOfTwo(int exponent) => BigInteger.One << exponent;

    public static BigInteger Sum(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.Zero, BigInteger.Add);

    /// <summary>The remainder in [0, modulus).</summary>
    public static BigInteger Mod(BigInteger value, BigInteger modulus)
    {
        BigInteger remainder = value % modulus;
        return remainder.Sign < 0 ? remainder + modulus : remainder;
    }

    /// <summary>The remainder nearest to zero.</summary>
    public static BigInteger CentredMod(BigInteger value, BigInteger modulus)
    {
        BigInteger remainder = Mod(value, modulus);
        return 2 * remainder > modulus ? remainder - modulus : remainder;
    }

    public static BigInteger FloorDivide(BigInteger value, BigInteger positiveDivisor)
    {
        BigInteger quotient = BigInteger.DivRem(value, positiveDivisor, out BigInteger remainder);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The nearest integer to the quotient, halves up: the paper's [x].</summary>
    public static BigInteger RoundDivide(BigInteger value, BigInteger positiveDivisor) =>
        FloorDivide(value + (positiveDivisor >> 1), positiveDivisor);

    /// <summary>The inverse of a value that is coprime to the modulus.</summary>
    public static BigInteger Inverse(BigInteger value, BigInteger modulus)
    {
        // Euclid's algorithm, keeping a ≡ timesA × value and b ≡ timesB × value.
        BigInteger a = Mod(value, modulus);
        BigInteger b = modulus;
        BigInteger timesA = BigInteger.One;
        BigInteger timesB = BigInteger.Zero;
        while (!b.IsZero)
        {
            BigInteger quotient = a / b;
            (a, b) = (b, a - quotient * b);
            (timesA, timesB) = (timesB, timesA - quotient * timesB);
        }

        return Mod(timesA, modulus);
    }

    /// <summary>The number of bits in the magnitude.</summary>
    public static int BitLength(BigInteger value)
    {
        byte[] bytes = BigInteger.Abs(value).ToByteArray();
        int bits = 8 * (bytes.Length - 1);
        for (int top = bytes[bytes.Length - 1]; top != 0; top >>= 1)
        {
            bits++;
        }

        return bits;
    }

    /// <summary>The low 64 bits, in two's complement.</summary>
    public static long Truncate(BigInteger value) => unchecked((long)(ulong)(value & ulong.MaxValue));

    /// <summary>
    /// A divisor of each modulus such that the divisors are pairwise coprime and keep the lcm (Ore's
    /// method). It needs no factoring: each shared prime stays where its power is highest.
    /// </summary>
    public static BigInteger[] CoprimeParts(IEnumerable<BigInteger> moduli)
    {
        BigInteger[] parts = [.. moduli];
        for (int i = 0; i < parts.Length; i++)
        {
            for (int j = i + 1; j < parts.Length; j++)
            {
                parts[j] /= Gcd(parts[i], parts[j]);

                // A prime that is still shared had its higher power in j, so all of it moves there.
                BigInteger shared = Gcd(parts[i], parts[j]);
                while (!shared.IsOne)
                {
                    parts[i] /= shared;
                    parts[j] *= shared;
                    shared = Gcd(parts[i], parts[j]);
                }
            }
        }

        return parts;
    }
}
