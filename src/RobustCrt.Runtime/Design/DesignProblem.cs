using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using static System.FormattableString;

namespace RobustCrt.Design;

/// <summary>A checked request, and the two ways to score a set for it: exactly, and from above at a hundredth of the cost.</summary>
internal sealed class DesignProblem
{
    /// <summary>A range within this share of the span is the span, but for rounding.</summary>
    private const double Rounding = 1e-14;

    private readonly Declaration _range;
    private readonly int _ring;

    // The places in a set of each choice of readings that may be all that is left.
    private readonly int[][] _fewest;

    private readonly CollisionFinder _finder;
    private readonly double[] _periods;
    private readonly double[] _spreads;

    /// <param name="range">A declaration with everything but its readings.</param>
    /// <param name="count">How many readings.</param>
    /// <param name="allowed">Their sizes to choose from.</param>
    /// <param name="ring">What an allowed period is divided by.</param>
    public DesignProblem(Declaration range, int count, IEnumerable<long> allowed, int ring = 1)
    {
        IEnumerable<long> given = allowed ?? throw new ArgumentNullException(nameof(allowed));
        Allowed = [.. given.Take(Designer.MostAllowed + 1).Distinct().OrderByDescending(size => size)];
        Count = count;
        _range = range;
        _ring = ring;
        Rational? length = range is { Min: { IsFinite: true } min, Max: { IsFinite: true } max }
            ? max.ToRational() - min.ToRational()
            : null;
        if (Fault(length?.ToDouble() ?? double.NaN) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        int left = count - range.Spares;
        _fewest = [.. SpareSets.Masks(count, left).Select(mask => Enumerable.Range(0, count).Where(i => (mask >> i & 1) != 0).ToArray())];
        _periods = new double[left];
        _spreads = new double[left];
        double extent = (length.GetValueOrDefault() * ring).ToDouble() / (range.Span ?? 1);
        _finder = range.Kind switch
        {
            DeclarationKind.Moduli => new(left, extent, wholePeriod: extent + 1),
            DeclarationKind.Periods => new(left, extent, wholePeriod: extent),

            // Around a circle, every collision shows within half of it.
            _ => new(left, extent > 1 - Rounding ? 0.5 : extent, wholePeriod: double.NaN),
        };
    }

    /// <summary>Largest first, since large moduli tend to be the best and so raise the bar early.</summary>
    public long[] Allowed { get; }

    public int Count { get; }

    /// <summary>A level at which the set surely fails: its limit is no higher. It stops looking at the first one that is not above the bar.</summary>
    public double Ceiling(int[] set, double bar)
    {
        double ceiling = double.PositiveInfinity;
        for (int k = 0; k < _fewest.Length && ceiling > bar; k++)
        {
            for (int i = 0; i < _periods.Length; i++)
            {
                _periods[i] = Period(set[_fewest[k][i]]);
                _spreads[i] = Spread(set[_fewest[k][i]]);
            }

            ceiling = Math.Min(ceiling, _finder.Ceiling(_periods, _spreads, bar));
        }

        return ceiling;
    }

    /// <summary>The inverse of the value's variance, for errors of one level.</summary>
    public double Precision(int[] set)
    {
        double precision = 0;
        foreach (int index in set)
        {
            precision += 1 / (Spread(index) * Spread(index));
        }

        return precision;
    }

    /// <summary>The set's limit, or null where it is below the bar or the set does not cover the range.</summary>
    public Rational? Limit(int[] set, Rational bar, CancellationToken cancellation)
    {
        ReadingDeclaration Reading(int index) =>
            new(_range.Kind == DeclarationKind.Moduli ? (Number)Allowed[index] : (double)Allowed[index] / _ring);

        try
        {
            Declaration declaration = _range with { Readings = new(set.Select(Reading)) };
            Rational? limit =
                _range.Spares == 0
                    ? ErrorLimit.AtLeast(SchemeReader.Read(declaration), bar, cancellation)?.Level
                    : Planner.Plan(declaration, cancellation).ErrorBound;
            return limit >= bar ? limit : null;
        }
        catch (DeclarationException)
        {
            return null;
        }
    }

    private double Period(int index) => _range.Kind == DeclarationKind.Frequencies ? 1.0 / Allowed[index] : Allowed[index];

    private double Spread(int index) => _range.Kind == DeclarationKind.Moduli ? 1 : Period(index);

    private string? Fault(double length)
    {
        if (Count is < 2 or > Limits.LatticeModuli)
        {
            return Invariant($"A design has from 2 to 8 {_range.PluralNoun}, not {Count}.");
        }

        if (_range.Spares < 0 || _range.Spares > Count - 2)
        {
            return Invariant($"A design of {Count} has from 0 to {Count - 2} spares, not {_range.Spares}.");
        }

        if (Allowed.Length < Count || Allowed.Length > Designer.MostAllowed)
        {
            return Invariant(
                $"There must be from {Count} to {Designer.MostAllowed} different values to choose from; found {Allowed.Length}."
            );
        }

        long tooLarge = _range.Kind == DeclarationKind.Moduli ? Limits.Modulus : Limits.Cycles;
        if (Allowed[Allowed.Length - 1] < 1 || Allowed[0] >= tooLarge || _ring < 1)
        {
            return Invariant($"Every allowed value must be positive and below 2^{Math.Log(tooLarge, 2):0}, and a ring must have teeth.");
        }

        if (!(length > 0))
        {
            return Invariant($"The range from {_range.Min} to {_range.Max} is empty.");
        }

        bool spanHolds =
            _range.Span is not { } span || (span is >= 1 / Limits.Magnitude and <= Limits.Magnitude && length <= span * (1 + Rounding));
        return spanHolds ? null : Invariant($"The span must be finite and hold the range from {_range.Min} to {_range.Max}.");
    }
}
