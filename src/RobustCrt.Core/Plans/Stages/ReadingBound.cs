using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The error that one reading may have, in the value's unit.</summary>
internal readonly record struct ReadingBound(Rational Size, bool Inclusive)
{
    public BigInteger LargestWholeError => Inclusive ? Size.Floor() : Size.Ceiling() - 1;

    public static ReadingBound Tighter(ReadingBound a, ReadingBound b)
    {
        if (a.Size == b.Size)
        {
            return a.Inclusive ? b : a;
        }

        return a.Size < b.Size ? a : b;
    }
}
