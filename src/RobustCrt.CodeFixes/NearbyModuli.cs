using RobustCrt.Advice;
using RobustCrt.Declarations;
using RobustCrt.Decoders;
using RobustCrt.Numbers;
using RobustCrt.Plans;

namespace RobustCrt.CodeFixes;

/// <summary>Looks outwards from a declaration's moduli for a set that covers the same range and draws no warning.</summary>
internal static class NearbyModuli
{
    private const int TriesForEachRadius = 400;

    /// <summary>The nearest set found, the same one each time; null where none is within a millionfold of the moduli.</summary>
    public static Declaration? Find(Plan plan, CancellationToken cancellation)
    {
        Declaration start = plan.Declaration.Unconstrained();
        bool isReal = plan.Scheme.IsReal;
        Rational[] sizes = [.. start.Readings.Select(reading => reading.Size.ToRational())];
        Rational[] steps =
        [
            .. sizes.Select(size =>
                !isReal || (size.IsWhole && start.Kind == DeclarationKind.Frequencies) ? 1 : Decimals.LastPlace(size, 3)
            ),
        ];
        Rational needed = Rational.Max(
            SimpleFractions.Read(start.Tolerance ?? 0),
            isReal ? 0 : 1 / plan.Scheme.Channels.Max(channel => channel.Noise)
        );
        Number max = start.Max ?? (isReal ? (Number)plan.Scheme.Max.ToDouble() : (long)plan.Scheme.Max.Numerator);
        var random = new Random(1);
        for (
            Rational radius = 1;
            radius < (1 << 20) * sizes.Select((size, i) => size / steps[i]).Max();
            radius = (radius * 5 / 4).Ceiling()
        )
        {
            // A common factor is what buys tolerance, and chance seldom finds a large one, so half of the tries have one.
            IEnumerable<Rational[]> sets = Enumerable
                .Range(0, TriesForEachRadius)
                .Select(attempt =>
                {
                    Rational common = attempt % 2 == 0 ? 1 : (radius * random.Next(1, 1001) / 1000).Ceiling();
                    return sizes
                        .Select(
                            (size, i) => steps[i] * common * ((size / steps[i] + radius * random.Next(-1000, 1001) / 1000) / common).Round()
                        )
                        .ToArray();
                });
            foreach (
                Rational[] set in sets.Where(set => set.All(size => size.Sign > 0 && (isReal || size < Limits.Modulus)))
                    .GroupBy(set => new EquatableArray<Rational>(set), (_, same) => same.First())
                    .OrderBy(set => set.Select((size, i) => (size / sizes[i] - 1).Abs()).Aggregate((a, b) => a + b))
            )
            {
                Declaration changed = start with
                {
                    Readings = new(
                        start.Readings.Select(
                            (reading, i) => reading with { Size = isReal ? (Number)set[i].ToDouble() : (long)set[i].Numerator }
                        )
                    ),
                    Max = max,
                };
                if (Accept(changed, start, needed, cancellation) is { } accepted)
                {
                    return accepted;
                }
            }
        }

        return null;
    }

    private static Declaration? Accept(Declaration changed, Declaration start, Rational needed, CancellationToken cancellation)
    {
        try
        {
            Scheme scheme = SchemeReader.Read(changed);
            bool cured =
                ErrorLimit.AtLeast(scheme, needed, cancellation)?.Level > needed
                && Advisor.Advise(Planner.Plan(changed, cancellation), cancellation).All(finding => finding.Kind == FindingKind.Report);
            return !cured ? null
                : scheme.IsCircle ? changed with { Max = start.Max }
                : changed;
        }
        catch (DeclarationException)
        {
            // Their common period is shorter than the range.
            return null;
        }
    }
}
