using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Design;

/// <summary>A checked request, and the two ways to score a set for it: exactly, and from above at a hundredth of the cost.</summary>
internal sealed class DesignProblem
{
    private readonly DeclarationKind _kind;
    private readonly Declaration _template;
    private readonly CollisionFinder _finder;
    private readonly double[] _periods;
    private readonly double[] _spreads;

    public DesignProblem(DeclarationKind kind, int count, IEnumerable<long> allowed, Number min, Number max, double? span)
    {
        Allowed =
        [
            .. (allowed ?? throw new ArgumentNullException(nameof(allowed)))
                .Take(Designer.MostAllowed + 1)
                .Distinct()
                .OrderByDescending(size => size),
        ];
        _template = new Declaration(kind, default)
        {
            Min = min,
            Max = max,
            Span = span,
        };
        double length = min.IsFinite && max.IsFinite ? (max.ToRational() - min.ToRational()).ToDouble() : double.NaN;
        string? fault =
            count is < 2 or > Limits.LatticeModuli ? Invariant($"A design has from 2 to 8 {_template.PluralNoun}, not {count}.")
            : Allowed.Length < count || Allowed.Length > Designer.MostAllowed
                ? Invariant(
                    $"There must be from {count} to {Designer.MostAllowed} different values to choose from; found {Allowed.Length}."
                )
            : Allowed[Allowed.Length - 1] < 1 || Allowed[0] >= (span is null ? Limits.Modulus : Limits.Cycles)
                ? $"Every allowed value must be positive and below 2^{(span is null ? 62 : 40)}."
            : !(length > 0) ? Invariant($"The range from {min} to {max} is empty.")
            : span is not null && !(span >= 1 / Limits.Magnitude && span <= Limits.Magnitude && length <= span * (1 + 1e-15))
                ? Invariant($"The span must be finite and hold the range from {min} to {max}.")
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }

        (_kind, Count, _periods, _spreads) = (kind, count, new double[count], new double[count]);

        // Around a circle, every collision shows within half of it.
        double share = length / (span ?? 1);
        _finder = span is null
            ? new(count, length, wholePeriod: length + 1)
            : new(count, share > 1 - 1e-14 ? 0.5 : share, wholePeriod: double.NaN);
    }

    /// <summary>Largest first, since large moduli tend to be the best and so raise the bar early.</summary>
    public long[] Allowed { get; }

    public int Count { get; }

    /// <summary>A level at which the set surely fails: its limit is no higher. It stops looking at the first one that is not above the bar.</summary>
    public double Ceiling(int[] set, double bar)
    {
        for (int i = 0; i < Count; i++)
        {
            _periods[i] = _kind == DeclarationKind.Moduli ? Allowed[set[i]] : 1.0 / Allowed[set[i]];
            _spreads[i] = _kind == DeclarationKind.Moduli ? 1 : _periods[i];
        }

        return _finder.Ceiling(_periods, _spreads, bar);
    }

    /// <summary>The set's limit, or null where it is below the bar or the set does not cover the range.</summary>
    public Rational? Limit(int[] set, Rational bar, CancellationToken cancellation)
    {
        try
        {
            return ErrorLimit.AtLeast(SchemeReader.Read(Declare(set)), bar, cancellation)?.Level;
        }
        catch (DeclarationException)
        {
            return null;
        }
    }

    private Declaration Declare(int[] set) =>
        _template with
        {
            Readings = new(
                set.Select(i => new ReadingDeclaration(_kind == DeclarationKind.Moduli ? (Number)Allowed[i] : (double)Allowed[i]))
            ),
        };
}
