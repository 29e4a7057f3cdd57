using RobustCrt.Declarations;
using RobustCrt.Numbers;
using RobustCrt.Plans;
using RobustCrt.Tooling.Advice;

namespace RobustCrt.CodeFixes;

/// <summary>Looks outwards from a declaration's moduli for a set that covers the same range and draws no warning.</summary>
internal static class NearbyModuli
{
    /// <summary>Each try may cost a plan, and the user is waiting, so each radius is only sampled.</summary>
    private const int TriesForEachRadius = 400;

    /// <summary>The search ends at about a million times the largest size.</summary>
    private const int FurthestRatio = 1 << 20;

    /// <summary>A suggested real size moves in its third digit, so that it is short to write.</summary>
    private const int RealDigits = 3;

    /// <summary>Random shares of the radius are whole numbers of this many parts, which keeps the arithmetic exact.</summary>
    private const int RadiusParts = 1000;

    /// <summary>Growing by a ratio reaches any size in few rounds, and a small ratio keeps the first find near.</summary>
    private static readonly Rational RadiusGrowth = new(5, 4);

    /// <summary>The nearest set found, the same one each time; null where none is within a millionfold of the moduli.</summary>
    public static Declaration? Find(Plan plan, CancellationToken cancellation)
    {
        Declaration start = plan.Declaration.Unconstrained();
        bool isReal = plan.Scheme.IsReal;
        Rational[] sizes = [.. start.Readings.Select(reading => reading.Size.ToRational())];
        bool MovesByOne(Rational size) => !isReal || (size.IsWhole && start.Kind == DeclarationKind.Frequencies);
        Rational[] steps = [.. sizes.Select(size => MovesByOne(size) ? 1 : Decimals.LastPlace(size, RealDigits))];

        Number ToNumber(Rational value) => isReal ? (Number)value.ToDouble() : (long)value.Numerator;
        bool IsAllowed(Rational size) => size.Sign > 0 && (isReal || size < Limits.Modulus);
        Number max = start.Max ?? ToNumber(plan.Scheme.Max);

        // Integers must at least survive an error of 1 in their noisiest reading.
        Rational leastUseful = isReal ? 0 : 1 / plan.Scheme.Channels.Max(channel => channel.Noise);
        Rational needed = Rational.Max(SimpleFractions.Read(start.Tolerance ?? 0), leastUseful);

        var random = new Random(1);
        Rational furthest = FurthestRatio * sizes.Select((size, i) => size / steps[i]).Max();
        for (Rational radius = 1; radius < furthest; radius = (radius * RadiusGrowth).Ceiling())
        {
            IEnumerable<Rational[]> allowed = RandomSets(sizes, steps, radius, random).Where(set => set.All(IsAllowed));
            IEnumerable<Rational[]> distinct = allowed.GroupBy(set => new EquatableArray<Rational>(set), (_, same) => same.First());
            foreach (Rational[] set in distinct.OrderBy(set => RelativeChange(sizes, set)))
            {
                IEnumerable<ReadingDeclaration> readings = start.Readings.Select((reading, i) => reading with { Size = ToNumber(set[i]) });
                Declaration changed = start with { Readings = new(readings), Max = max };
                if (Accept(changed, start, needed, cancellation) is { } accepted)
                {
                    return accepted;
                }
            }
        }

        return null;
    }

    /// <summary>Sets in which each size has moved by up to about a radius, counted in its own steps.</summary>
    private static IEnumerable<Rational[]> RandomSets(Rational[] sizes, Rational[] steps, Rational radius, Random random)
    {
        Rational ShareOfRadius(int fewestParts) => radius * random.Next(fewestParts, RadiusParts + 1) / RadiusParts;

        for (int attempt = 0; attempt < TriesForEachRadius; attempt++)
        {
            // A common factor is what buys tolerance, and chance seldom finds a large one, so half of the tries have one.
            Rational common = attempt % 2 == 0 ? 1 : ShareOfRadius(fewestParts: 1).Ceiling();
            var set = new Rational[sizes.Length];
            for (int i = 0; i < sizes.Length; i++)
            {
                Rational moved = sizes[i] / steps[i] + ShareOfRadius(fewestParts: -RadiusParts);
                set[i] = steps[i] * common * (moved / common).Round();
            }

            yield return set;
        }
    }

    private static Rational RelativeChange(Rational[] from, Rational[] to) =>
        to.Select((size, i) => (size / from[i] - 1).Abs()).Aggregate((a, b) => a + b);

    private static Declaration? Accept(Declaration changed, Declaration start, Rational needed, CancellationToken cancellation)
    {
        try
        {
            Scheme scheme = SchemeReader.Read(changed);
            bool tolerates = ErrorLimit.AtLeast(scheme, needed, cancellation)?.Level > needed;
            if (!tolerates)
            {
                return null;
            }

            Plan plan = Planner.Plan(changed, cancellation);
            if (Advisor.Advise(plan, cancellation).Any(finding => finding.Kind != FindingKind.Report))
            {
                return null;
            }

            return scheme.IsCircle ? changed with { Max = start.Max } : changed;
        }
        catch (DeclarationException)
        {
            // Their common period is shorter than the range.
            return null;
        }
    }
}
