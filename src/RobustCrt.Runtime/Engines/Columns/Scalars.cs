using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Engines;

/// <summary>Converts between the types that readings and values can have. The JIT keeps only the line for each type, and boxes nothing.</summary>
internal static class Scalars
{
    public static bool IsReal<T>() => typeof(T) == typeof(double) || typeof(T) == typeof(float);

    /// <summary>A number in another type, which has to hold it, or else be real.</summary>
    public static TTo Convert<TFrom, TTo>(TFrom value)
        where TFrom : struct
        where TTo : struct
    {
        if (typeof(TFrom) == typeof(TTo))
        {
            return (TTo)(object)value;
        }

        return IsReal<TFrom>() ? FromDouble<TTo>(ToDouble(value)) : FromLong<TTo>(ToLong(value));
    }

    public static double ToDouble<T>(T value)
        where T : struct
    {
        if (typeof(T) == typeof(double))
        {
            return (double)(object)value;
        }

        return typeof(T) == typeof(float) ? (float)(object)value : (double)ToLong(value);
    }

    public static T FromDouble<T>(double value)
        where T : struct
    {
        if (typeof(T) == typeof(double))
        {
            return (T)(object)value;
        }

        return typeof(T) == typeof(float) ? (T)(object)(float)value : FromLong<T>((long)value);
    }

    /// <summary>An integer, or the real that has some bits.</summary>
    public static T FromBits<T>(long bits)
        where T : struct => IsReal<T>() ? FromDouble<T>(BitConverter.Int64BitsToDouble(bits)) : FromLong<T>(bits);

    public static T FromExact<T>(Rational value)
        where T : struct
    {
        if (typeof(T) == typeof(BigInteger))
        {
            return (T)(object)value.Numerator;
        }

        return IsReal<T>() ? FromDouble<T>(value.ToDouble()) : FromLong<T>((long)value.Numerator);
    }

    public static long ToLong<T>(T value)
        where T : struct
    {
        if (typeof(T) == typeof(long))
        {
            return (long)(object)value;
        }

        if (typeof(T) == typeof(int))
        {
            return (int)(object)value;
        }

        if (typeof(T) == typeof(short))
        {
            return (short)(object)value;
        }

        if (typeof(T) == typeof(byte))
        {
            return (byte)(object)value;
        }

        return typeof(T) == typeof(ushort) ? (ushort)(object)value : (long)(BigInteger)(object)value;
    }

    public static T FromLong<T>(long value)
        where T : struct
    {
        if (typeof(T) == typeof(long))
        {
            return (T)(object)value;
        }

        if (typeof(T) == typeof(int))
        {
            return (T)(object)unchecked((int)value);
        }

        if (typeof(T) == typeof(float))
        {
            return (T)(object)(float)value;
        }

        return typeof(T) == typeof(double) ? (T)(object)(double)value : (T)(object)new BigInteger(value);
    }
}
