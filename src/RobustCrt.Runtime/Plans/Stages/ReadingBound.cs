using System.Numerics;
using RobustCrt.Numbers;

namespace RobustCrt.Plans;

/// <summary>The error that one reading may have, in the value's unit.</summary>
internal readonly record struct ReadingBound(Rational Size, bool Inclusive)
{
    public BigInteger LargestWholeError => Inclusive ? Size.Floor() : Size.Ceiling() - 1;

    public static ReadingBound Tighter(ReadingBound a, ReadingBound b) => a.Size < b.Size || (a.Size == b.Size && !a.Inclusive) ? a : b;
}
