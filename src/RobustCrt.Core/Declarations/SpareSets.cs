using RobustCrt.Numbers;

namespace RobustCrt.Declarations;

/// <summary>A declaration without some of its readings.</summary>
/// <param name="Ignored">A bit for each reading that is left out.</param>
/// <param name="Kept">The others.</param>
/// <param name="Declaration">A declaration of those, with no spares.</param>
/// <param name="Scheme">The problem that it describes.</param>
internal sealed record Subset(long Ignored, int[] Kept, Declaration Declaration, Scheme Scheme)
{
    /// <summary>How many readings are left out.</summary>
    public int Dropped { get; init; }

    /// <summary>The same problem on some of the readings, or null where they repeat within its range.</summary>
    public static Subset? Of(Declaration declaration, Scheme scheme, long ignored)
    {
        int[] all = [.. Enumerable.Range(0, scheme.Count)];
        int[] kept = [.. all.Where(i => (ignored >> i & 1) == 0)];
        Declaration fewer = all.Except(kept).OrderByDescending(i => i).Aggregate(declaration, (rest, i) => rest.Without(i));
        fewer = fewer with { Spares = 0, Sigma = null, KeepsEnds = !scheme.IsCircle };
        try
        {
            Scheme part = SchemeReader.Read(fewer);
            return part.HasRangeOf(scheme) ? new(ignored, kept, fewer, part) { Dropped = all.Length - kept.Length } : null;
        }
        catch (DeclarationException)
        {
            return null;
        }
    }

    /// <summary>Whether it leaves out every missing reading, and no more others than half of the spares that those leave.</summary>
    public bool Serves(long missing, int gaps, int spares) => (missing & ~Ignored) == 0 && gaps >= LeastGaps(spares);

    /// <summary>How many readings must be missing before it may be tried, since any other that it leaves out uses two spares.</summary>
    public int LeastGaps(int spares) => Math.Max(0, 2 * Dropped - spares);
}

/// <summary>Lists the sets of readings that a declaration with spares may have to decode from.</summary>
internal static class SpareSets
{
    /// <summary>Every such set, those with the most readings first. None without spares.</summary>
    /// <exception cref="DeclarationException">There are too many, or one cannot stand alone.</exception>
    public static Subset[] Of(Declaration declaration, Scheme scheme)
    {
        int spares = declaration.Spares;
        if (spares == 0)
        {
            return [];
        }

        if (spares < 0 || spares > scheme.Count - 2)
        {
            throw Fault($"Spares must be from 0 to {scheme.Count - 2}, since two readings have to be left; found {spares}");
        }

        if (declaration.Groups.Count > 0 || declaration.Method is not (ReconstructionMethod.Auto or ReconstructionMethod.Lattice))
        {
            throw Fault($"Spares needs the default method, with no groups");
        }

        // Choosing the best eight of each set would keep the editor waiting for seconds.
        if (scheme.Count > Limits.LatticeModuli && !scheme.IsSweepable)
        {
            throw Fault(
                $"With Spares and more than {Limits.LatticeModuli} readings, the range may span at most {Limits.SweptFolds} times the shortest period"
            );
        }

        long[] masks = [.. Enumerable.Range(0, spares + 1).SelectMany(count => Masks(scheme.Count, count)).Take(Limits.Subsets + 1)];
        if (masks.Length > Limits.Subsets)
        {
            throw Fault(
                $"{spares} spares of {scheme.Count} readings need more than {Limits.Subsets} decoders, one for each set that may be left"
            );
        }

        string Labels(long ignored) =>
            Names.List(scheme.Channels.Where((_, i) => (ignored >> i & 1) == 0).Select(channel => channel.Label));
        const string Cure = "Narrow it with Max, or ask for fewer spares";
        return
        [
            .. masks.Select(mask =>
                Subset.Of(declaration, scheme, mask)
                ?? throw Fault($"{Labels(mask)} cannot stand alone, because their readings repeat within the range. {Cure}")
            ),
        ];
    }

    /// <summary>Each way to set some of the lowest bits.</summary>
    public static IEnumerable<long> Masks(int bits, int set) =>
        set == 0 ? [0] : Enumerable.Range(0, bits).SelectMany(top => Masks(top, set - 1).Select(rest => rest | 1L << top));

    private static DeclarationException Fault(FormattableString message) => new(FindingKind.BadOption, new Site(Option: "Spares"), message);
}
