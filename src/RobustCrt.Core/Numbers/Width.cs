using System.Numerics;

namespace RobustCrt.Numbers;

/// <summary>The narrowest type that holds an integer. <see cref="Long"/> is outgrown by <see cref="Wide"/>.</summary>
internal enum Width
{
    Int,
    Long,
    Wide,
}

/// <summary>Chooses widths.</summary>
internal static class Widths
{
    public static Width Of(BigInteger low, BigInteger high)
    {
        if (low >= int.MinValue && high <= int.MaxValue)
        {
            return Width.Int;
        }

        return low >= long.MinValue && high <= long.MaxValue ? Width.Long : Width.Wide;
    }

    public static Width Wider(Width a, Width b) => a > b ? a : b;
}
