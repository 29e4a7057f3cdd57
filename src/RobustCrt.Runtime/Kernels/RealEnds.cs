namespace RobustCrt.Kernels;

/// <summary>The ends of a clamp in a floating-point type, rounded so that a clamped value is in range.</summary>
internal static class RealEnds
{
    /// <summary>The greatest double below a number.</summary>
    public static double Below(double value) =>
        value == 0 ? -double.Epsilon : BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(value) - Math.Sign(value));

    /// <summary>The greatest float that is not above a number.</summary>
    public static float SingleAtMost(double value)
    {
        float nearest = (float)value;
        return nearest <= value ? nearest
            : nearest == 0 ? -float.Epsilon
            : BitConverter.ToSingle(BitConverter.GetBytes(BitConverter.ToInt32(BitConverter.GetBytes(nearest), 0) - Math.Sign(nearest)), 0);
    }

    /// <summary>A clamp's ends: the doubles that the user sees as Min and Max, or the floats just inside them.</summary>
    public static (double Low, double High) Of(Node clamp, bool single)
    {
        (double low, double high) = (clamp.Factors[0].ToDouble(), clamp.Factors[1].ToDouble());
        return single ? (0 - SingleAtMost(-low), SingleAtMost(high)) : (low, high);
    }
}
