#if NET
using System.Runtime.InteropServices;

// The generator prints this file into each project that has spans, so it is written in C# 7.3 and uses nothing of ours but ReconstructionStatus.
namespace RobustCrt.Engines;

/// <summary>Refuses results that would overwrite input which has not been read yet.</summary>
internal static class Aliasing
{
    /// <summary>A span of this many numbers can still be viewed as bytes.</summary>
    private const int Longest = 1 << 27;

    /// <summary>Throws unless some results are apart from an input, or take its place row for row.</summary>
    public static void RequireSameOrApart<TInput, TResult>(ReadOnlySpan<TInput> input, Span<TResult> results)
        where TInput : struct
        where TResult : struct
    {
        if (Overlap<TInput, TResult>(input, results) && !AreSame<TInput, TResult>(input, results))
        {
            throw new ArgumentException(
                "The results overlap a part of the input. Give them the very same memory as one column, or memory of their own."
            );
        }
    }

    /// <summary>Throws unless the statuses are apart from a column or from the values.</summary>
    public static void RequireApart<T>(ReadOnlySpan<T> other, Span<ReconstructionStatus> statuses)
        where T : struct
    {
        if (Overlap<T, ReconstructionStatus>(other, statuses))
        {
            throw new ArgumentException("The statuses must not share memory with the readings or the values.");
        }
    }

    private static bool Overlap<TA, TB>(ReadOnlySpan<TA> a, ReadOnlySpan<TB> b)
        where TA : struct
        where TB : struct
    {
        if (a.IsEmpty || b.IsEmpty)
        {
            return false;
        }

        if (a.Length > Longest)
        {
            return Overlap(a.Slice(0, Longest), b) || Overlap(a.Slice(Longest), b);
        }

        return b.Length > Longest ? Overlap(b, a) : MemoryMarshal.AsBytes(a).Overlaps(MemoryMarshal.AsBytes(b));
    }

    /// <summary>The two spans have as many rows as each other, so they are the same memory if they start together and are as long.</summary>
    private static bool AreSame<TA, TB>(ReadOnlySpan<TA> a, ReadOnlySpan<TB> b)
        where TA : struct
        where TB : struct
    {
        ReadOnlySpan<byte> firstOfA = MemoryMarshal.AsBytes(a.Slice(0, 1));
        ReadOnlySpan<byte> firstOfB = MemoryMarshal.AsBytes(b.Slice(0, 1));
        return firstOfA.Slice(0, 1) == firstOfB.Slice(0, 1) && (long)a.Length * firstOfA.Length == (long)b.Length * firstOfB.Length;
    }
}
#endif
