using System.Numerics;
using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Whether one value explains an unfolding. Each reading allows an interval of values, and so does the
/// range; intervals share a point exactly when every two of them do.
/// </summary>
internal static class Consistency
{
    /// <summary>The flag that no value in range is within every bound. It is clear for NaN.</summary>
    public static Node Misfit(
        KernelBuilder code,
        Scheme scheme,
        Unfolding unfolding,
        IReadOnlyList<ReadingBound> bounds,
        bool isTolerance = false
    )
    {
        Rational[] sizes = [.. bounds.Select(bound => code.IsReal ? bound.Size : bound.LargestWholeError)];
        IReadOnlyList<Sum> offsets = unfolding.Offsets;
        Sum anchor = scheme.IsCircle ? 0 : code.Let("anchor", unfolding.Anchor);
        double largest = Rational.Max(scheme.Min.Abs(), scheme.Max.Abs()).ToDouble();

        // Whether a quantity passes a limit that is made up of the bounds, whose sum is the scale. The quantity is in multiples of the unit.
        Node Beyond(Sum quantity, Rational limit, Rational scale, Rational unit)
        {
            Node node = code.ToNode(quantity);
            if (!code.IsReal)
            {
                return code.Less(limit, node);
            }

            // A tolerance is inclusive and may be 0, so it must forgive our rounding and that of the readings.
            code.Rounding.Decision(node, (scale / unit).ToDouble(), isTolerance);
            double slack = isTolerance ? 4 * (node.Error + largest / unit.ToDouble()) * RoundingLedger.DoublePrecision : 0;
            return code.LessOrEqual(limit / unit + Rational.Exactly(slack), node);
        }

        Node Outside(Sum quantity, Rational low, Rational high, Rational scale)
        {
            // Dividing through by one factor saves a multiplication.
            Rational unit =
                quantity.Terms.Count == 0 ? 1 : quantity.Terms.Select(term => term.Factor).OrderBy(factor => factor.Abs()).Last();
            return code.IsReal
                ? Beyond(code.Abs((quantity - (low + high) / 2) / unit), (high - low) / 2, scale, unit.Abs())
                : code.Outside(quantity, low.Numerator, high.Numerator);
        }

        var flags = new List<Node>();
        if (scheme.Count <= 3)
        {
            for (int i = 0; i < scheme.Count; i++)
            {
                flags.AddRange(
                    Enumerable
                        .Range(0, i)
                        .Select(j => Outside(offsets[i] - offsets[j], -sizes[i] - sizes[j], sizes[i] + sizes[j], sizes[i] + sizes[j]))
                );
            }

            flags.AddRange(
                scheme.IsCircle ? [] : sizes.Select((size, i) => Outside(anchor + offsets[i], scheme.Min - size, scheme.Max + size, size))
            );
            return KernelBuilder.Or(flags);
        }

        Extent[] extents = Extents(code, offsets, sizes);
        Sum least = code.Let("least", code.Max(extents.Select(extent => extent.Highest - extent.Bound)));
        Sum most = code.Let("most", code.Min(extents.Select(extent => extent.Lowest + extent.Bound)));
        Node Above(Sum quantity) => Beyond(quantity - quantity.Constant, -quantity.Constant, sizes.Min(), 1);
        flags.Add(Above(least - most));
        flags.AddRange(scheme.IsCircle ? [] : [Above(anchor + least - scheme.Max), Above(scheme.Min - anchor - most)]);
        return KernelBuilder.Or(flags);
    }

    /// <summary>The least factor by which the bounds must grow for some value in range to explain every reading. Always a real.</summary>
    public static Sum Residual(KernelBuilder code, Scheme scheme, Unfolding unfolding, IReadOnlyList<ReadingBound> bounds)
    {
        Extent[] extents = Extents(code, unfolding.Offsets, [.. bounds.Select(bound => bound.Size)]);
        Sum anchor = scheme.IsCircle ? 0 : code.Let("anchor", unfolding.Anchor);
        Sum Real(Sum quantity) => scheme.IsReal ? quantity : code.ToReal(quantity);
        Kind kind = code.Kind;
        code.Kind = Kind.Real;

        Sum Between(Extent upper, Extent lower)
        {
            Rational both = upper.Bound + lower.Bound;
            if (scheme.IsReal)
            {
                return (upper.Highest - lower.Lowest) / both;
            }

            // The best whole value is on one side or the other of the best real one.
            Sum apart = code.Let("apart", Real(upper.Highest - lower.Lowest));
            Sum share = code.Let("share", code.Quotient(apart, both / upper.Bound));
            return code.Min([(apart - share) / lower.Bound, (share + BigInteger.One) / upper.Bound]);
        }

        IEnumerable<Sum> ends = scheme.IsCircle
            ? []
            : extents.SelectMany(extent =>
                new[]
                {
                    Real(anchor + extent.Highest - scheme.Max) / extent.Bound,
                    Real(scheme.Min - anchor - extent.Lowest) / extent.Bound,
                }
            );
        Sum[] misfits = [.. extents.SelectMany(upper => extents.Select(lower => Between(upper, lower))), .. ends];
        Node residual = code.Define("residual", code.ToNode(code.Max(misfits)));
        code.Kind = kind;
        return residual;
    }

    private static Extent[] Extents(KernelBuilder code, IReadOnlyList<Sum> offsets, Rational[] sizes)
    {
        Sum[] named = [.. offsets.Select((offset, i) => code.Let(Names.Indexed("offset", i), offset))];
        return
        [
            .. Enumerable
                .Range(0, sizes.Length)
                .GroupBy(i => sizes[i], i => named[i])
                .Select(alike => new Extent(alike.Key, code.Let("lowest", code.Min(alike)), code.Let("highest", code.Max(alike)))),
        ];
    }

    /// <summary>The extreme offsets among the readings that have one bound.</summary>
    private sealed record Extent(Rational Bound, Sum Lowest, Sum Highest);
}
