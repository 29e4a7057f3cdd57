using RobustCrt.Declarations;
using RobustCrt.Kernels;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.Decoders;

/// <summary>
/// Whether one value explains an unfolding. Each reading allows an interval of values, and so does the
/// range; intervals share a point exactly when every two of them do.
/// </summary>
internal sealed class Consistency
{
    /// <summary>With more readings, the extremes take fewer operations than the pairs.</summary>
    private const int MostPaired = 3;

    /// <summary>A tolerance forgives this many times the roundings of our arithmetic and of readings as large as the range.</summary>
    private const int ForgivenRoundings = 4;

    /// <summary>In a range of this many bounds, one value in a hundred is within a bound of an end.</summary>
    private const int LeastScreenedRange = 200;

    private readonly KernelBuilder _code;
    private readonly Scheme _scheme;
    private readonly IReadOnlyList<Sum> _offsets;
    private readonly Sum _anchor;
    private readonly bool _isTolerance;

    private Consistency(KernelBuilder code, Scheme scheme, Unfolding unfolding, bool isTolerance)
    {
        _code = code;
        _scheme = scheme;
        _offsets = unfolding.Offsets;
        _anchor = scheme.IsCircle ? 0 : code.Let("anchor", unfolding.Anchor);
        _isTolerance = isTolerance;
    }

    /// <summary>How far each reading may be off: its bound, or for integers the largest whole error within that.</summary>
    public static Rational[] Sizes(KernelBuilder code, IReadOnlyList<ReadingBound> bounds) =>
        [.. bounds.Select(bound => code.IsReal ? bound.Size : bound.LargestWholeError)];

    /// <summary>Whether nearly all of the range is further than a bound from its ends, so that <see cref="MisfitOrNearEnd"/> is a good screen.</summary>
    public static bool HasInside(Plan plan) => plan.Scheme.Length > LeastScreenedRange * plan.Bounds[plan.Scheme.Quietest].Size;

    /// <summary>The flag that no value in range is within every bound. It is clear for NaN.</summary>
    public static Node Misfit(
        KernelBuilder code,
        Scheme scheme,
        Unfolding unfolding,
        IReadOnlyList<ReadingBound> bounds,
        bool isTolerance = false
    )
    {
        var self = new Consistency(code, scheme, unfolding, isTolerance);
        return KernelBuilder.Or(self.Flags(Sizes(code, bounds), testsEnds: !scheme.IsCircle));
    }

    /// <summary>
    /// The same with one test for the ends, which also takes in what is merely near them: if the quietest reading's whole
    /// interval is in range, so is any point that the intervals share.
    /// </summary>
    public static Node MisfitOrNearEnd(KernelBuilder code, Scheme scheme, Unfolding unfolding, IReadOnlyList<ReadingBound> bounds)
    {
        var self = new Consistency(code, scheme, unfolding, isTolerance: false);
        Rational[] sizes = Sizes(code, bounds);
        Rational own = sizes[scheme.Quietest];
        Node nearEnd = self.Outside(
            self._anchor + unfolding.Offsets[scheme.Quietest],
            scheme.Min + own,
            scheme.Max - own,
            own,
            isEnd: true
        );
        return KernelBuilder.Or([.. self.Flags(sizes, testsEnds: false), nearEnd]);
    }

    /// <summary>The offsets that are within every reading's bound. Where there are none, the least is the greater.</summary>
    public static (Sum Least, Sum Most) Overlap(KernelBuilder code, Scheme scheme, Unfolding unfolding, IReadOnlyList<ReadingBound> bounds)
    {
        var self = new Consistency(code, scheme, unfolding, isTolerance: false);
        return self.Overlap(Sizes(code, bounds));
    }

    /// <summary>The least factor by which the bounds must grow for some value in range to explain every reading. Always a real.</summary>
    public static Sum Residual(KernelBuilder code, Scheme scheme, Unfolding unfolding, IReadOnlyList<ReadingBound> bounds)
    {
        var self = new Consistency(code, scheme, unfolding, isTolerance: false);
        Extent[] extents = self.Extents([.. bounds.Select(bound => bound.Size)]);

        Kind kind = code.Kind;
        code.Kind = Kind.Real;
        IEnumerable<Sum> pairs = from upper in extents from lower in extents select self.Stretch(upper, lower);
        IEnumerable<Sum> ends = scheme.IsCircle ? [] : extents.SelectMany(self.StretchToEnds);
        Node residual = code.Define("residual", code.ToNode(code.Max([.. pairs, .. ends])));
        code.Kind = kind;
        return residual;
    }

    private List<Node> Flags(Rational[] sizes, bool testsEnds) =>
        sizes.Length <= MostPaired ? ByPairs(sizes, testsEnds) : ByExtremes(sizes, testsEnds);

    private List<Node> ByPairs(Rational[] sizes, bool testsEnds)
    {
        var flags = new List<Node>();
        for (int i = 0; i < sizes.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                Rational both = sizes[i] + sizes[j];
                flags.Add(Outside(_offsets[i] - _offsets[j], -both, both, both, isEnd: false));
            }
        }

        for (int i = 0; i < sizes.Length && testsEnds; i++)
        {
            flags.Add(Outside(_anchor + _offsets[i], _scheme.Min - sizes[i], _scheme.Max + sizes[i], sizes[i], isEnd: true));
        }

        return flags;
    }

    private (Sum Least, Sum Most) Overlap(Rational[] sizes)
    {
        Extent[] extents = Extents(sizes);
        Sum least = _code.Let("least", _code.Max(extents.Select(extent => extent.Highest - extent.Bound)));
        Sum most = _code.Let("most", _code.Min(extents.Select(extent => extent.Lowest + extent.Bound)));
        return (least, most);
    }

    private List<Node> ByExtremes(Rational[] sizes, bool testsEnds)
    {
        Node Positive(Sum quantity, bool isEnd) => Beyond(quantity - quantity.Constant, -quantity.Constant, sizes.Min(), unit: 1, isEnd);

        (Sum least, Sum most) = Overlap(sizes);
        Node disagree = Positive(least - most, isEnd: false);
        return testsEnds
            ? [disagree, Positive(_anchor + least - _scheme.Max, isEnd: true), Positive(_scheme.Min - _anchor - most, isEnd: true)]
            : [disagree];
    }

    /// <param name="quantity">What is tested.</param>
    /// <param name="low">The least that it may be.</param>
    /// <param name="high">The most.</param>
    /// <param name="scale">The sum of the bounds that go into those, against which its rounding counts.</param>
    /// <param name="isEnd">Whether it is tested against the range.</param>
    private Node Outside(Sum quantity, Rational low, Rational high, Rational scale, bool isEnd)
    {
        if (!_code.IsReal)
        {
            return _code.Outside(quantity, low.Numerator, high.Numerator);
        }

        // Dividing through by the largest factor saves a multiplication.
        Rational unit = quantity.Terms.Select(term => term.Factor).OrderBy(factor => factor.Abs()).DefaultIfEmpty(1).Last();
        Sum fromMiddle = _code.Abs((quantity - (low + high) / 2) / unit);
        return Beyond(fromMiddle, (high - low) / 2, scale, unit.Abs(), isEnd);
    }

    /// <summary>Whether a quantity, which is in multiples of a unit, passes a limit.</summary>
    private Node Beyond(Sum quantity, Rational limit, Rational scale, Rational unit, bool isEnd)
    {
        Node node = _code.ToNode(quantity);
        if (!_code.IsReal)
        {
            return _code.Less(limit, node);
        }

        if (isEnd && !_isTolerance)
        {
            // The limit is rounded too.
            _code.Rounding.EndDecision(node.Error * unit.ToDouble() + Math.Abs(limit.ToDouble()), scale.ToDouble());
        }
        else
        {
            _code.Rounding.Decision(node, (scale / unit).ToDouble(), _isTolerance);
        }

        // A tolerance is inclusive and may be 0, so it must forgive our rounding and that of the readings.
        double largest = Rational.Max(_scheme.Min.Abs(), _scheme.Max.Abs()).ToDouble() / unit.ToDouble();
        double slack = _isTolerance ? ForgivenRoundings * (node.Error + largest) * RoundingLedger.DoublePrecision : 0;
        return _code.LessOrEqual(limit / unit + Rational.Exactly(slack), node);
    }

    private Sum Real(Sum quantity) => _scheme.IsReal ? quantity : _code.ToReal(quantity);

    /// <summary>The factor by which two bounds must grow for the intervals around the highest of one and the lowest of the other to meet.</summary>
    private Sum Stretch(Extent upper, Extent lower)
    {
        Rational both = upper.Bound + lower.Bound;
        if (_scheme.IsReal)
        {
            return (upper.Highest - lower.Lowest) / both;
        }

        // The best whole value is on one side or the other of the best real one.
        Sum apart = _code.Let("apart", Real(upper.Highest - lower.Lowest));
        Sum share = _code.Let("share", _code.Quotient(apart, both / upper.Bound));
        return _code.Min([(apart - share) / lower.Bound, (share + 1) / upper.Bound]);
    }

    private Sum[] StretchToEnds(Extent extent) =>
        [Real(_anchor + extent.Highest - _scheme.Max) / extent.Bound, Real(_scheme.Min - _anchor - extent.Lowest) / extent.Bound];

    private Extent[] Extents(Rational[] sizes)
    {
        Sum[] named = [.. _offsets.Select((offset, i) => _code.Let(Names.Indexed("offset", i), offset))];
        Extent Of(IGrouping<Rational, Sum> alike) =>
            new(alike.Key, _code.Let("lowest", _code.Min(alike)), _code.Let("highest", _code.Max(alike)));

        return [.. Enumerable.Range(0, sizes.Length).GroupBy(i => sizes[i], i => named[i]).Select(Of)];
    }

    /// <summary>The extreme offsets among the readings that have one bound.</summary>
    private sealed record Extent(Rational Bound, Sum Lowest, Sum Highest);
}
