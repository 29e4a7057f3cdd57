namespace RobustCrt.Kernels;

/// <summary>The ends of a clamp in a floating-point type, rounded so that a clamped value is in range.</summary>
internal static class RealEnds
{
    /// <summary>The greatest double below a number.</summary>
    public static double Below(double value)
    {
        if (value == 0)
        {
            return -double.Epsilon;
        }

        // Among numbers of one sign, the bits count upwards with the magnitude.
        long bits = BitConverter.DoubleToInt64Bits(value);
        return BitConverter.Int64BitsToDouble(bits - Math.Sign(value));
    }

    /// <summary>The greatest float that is not above a number.</summary>
    public static float SingleAtMost(double value)
    {
        float nearest = (float)value;
        if (nearest <= value)
        {
            return nearest;
        }

        if (nearest == 0)
        {
            return -float.Epsilon;
        }

        int bits = BitConverter.ToInt32(BitConverter.GetBytes(nearest), 0);
        return BitConverter.ToSingle(BitConverter.GetBytes(bits - Math.Sign(nearest)), 0);
    }

    /// <summary>A clamp's ends: the doubles that the user sees as Min and Max, or the floats just inside them.</summary>
    public static (double Low, double High) Of(Node clamp, bool single)
    {
        double low = clamp.Factors[0].ToDouble();
        double high = clamp.Factors[1].ToDouble();

        // Subtracting from 0, unlike negating, never gives −0.
        return single ? (0 - SingleAtMost(-low), SingleAtMost(high)) : (low, high);
    }
}
