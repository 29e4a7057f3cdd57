using RobustCrt.Declarations;
using RobustCrt.Design;
using RobustCrt.Plans;

namespace RobustCrt;

/// <summary>Chooses moduli before the hardware is built: the sets that tolerate the most error over a range.</summary>
public static class Designer
{
    /// <summary>The most allowed values that a design takes.</summary>
    public const int MostAllowed = 1_000_000;

    /// <summary>The whole numbers of an interval, as allowed moduli or frequencies.</summary>
    /// <param name="smallest">The first.</param>
    /// <param name="largest">The last.</param>
    /// <exception cref="ArgumentException">The interval is empty, not positive, or has more than <see cref="MostAllowed"/> numbers.</exception>
    public static IEnumerable<long> Between(long smallest, long largest) =>
        smallest < 1 || largest < smallest || largest - smallest >= MostAllowed
            ? throw new ArgumentException(
                FormattableString.Invariant(
                    $"The allowed values must run upwards from at least 1, and number at most {MostAllowed}; found {smallest} to {largest}."
                )
            )
            : Enumerable.Range(0, (int)(largest - smallest + 1)).Select(i => smallest + i);

    /// <summary>The sets of moduli that tolerate the most error, equal in each reading, over the integers from min to max.</summary>
    /// <param name="count">How many moduli, from 2 to 8.</param>
    /// <param name="allowed">The moduli to choose from: <see cref="Between"/>, or a list such as the gears in stock.</param>
    /// <param name="min">The least value.</param>
    /// <param name="max">The greatest value.</param>
    /// <param name="options">How many sets to return, and how long to look.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    /// <exception cref="ArgumentException">The range is empty, or there are too few allowed moduli.</exception>
    public static DesignResult ForModuli(
        int count,
        IEnumerable<long> allowed,
        long min,
        long max,
        DesignOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new DesignSearch(
            new DesignProblem(
                new(DeclarationKind.Moduli, default)
                {
                    Min = min,
                    Spares = options?.Spares ?? 0,
                    Max = max,
                },
                count,
                allowed
            ),
            options ?? new(),
            cancellationToken
        ).Run();

    /// <summary>The sets of frequencies that tolerate the most error, equal in phase and measured in turns, around the whole span.</summary>
    /// <param name="count">How many frequencies, from 2 to 8.</param>
    /// <param name="allowed">The numbers of cycles over the span to choose from.</param>
    /// <param name="options">How many sets to return, and how long to look.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    /// <exception cref="ArgumentException">There are too few allowed frequencies.</exception>
    public static DesignResult ForFrequencies(
        int count,
        IEnumerable<long> allowed,
        DesignOptions? options = null,
        CancellationToken cancellationToken = default
    ) => ForFrequenciesInRange(count, allowed, 1, 0, 1, options, cancellationToken);

    /// <summary>The same over a part of the span.</summary>
    /// <param name="count">How many frequencies, from 2 to 8.</param>
    /// <param name="allowed">The numbers of cycles over the span to choose from.</param>
    /// <param name="span">The length over which cycles are counted.</param>
    /// <param name="min">The least value.</param>
    /// <param name="max">The greatest value.</param>
    /// <param name="options">How many sets to return, and how long to look.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    /// <exception cref="ArgumentException">The range is empty or longer than the span, or there are too few allowed frequencies.</exception>
    public static DesignResult ForFrequenciesInRange(
        int count,
        IEnumerable<long> allowed,
        double span,
        double min,
        double max,
        DesignOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        new DesignSearch(
            new DesignProblem(
                new(DeclarationKind.Frequencies, default)
                {
                    Min = min,
                    Spares = options?.Spares ?? 0,
                    Max = max,
                    Span = span,
                },
                count,
                allowed
            ),
            options ?? new(),
            cancellationToken
        ).Run();

    /// <summary>The sets of pinions on a ring that tolerate the most error, equal in angle and measured in their turns.</summary>
    /// <param name="count">How many pinions, from 2 to 8.</param>
    /// <param name="allowed">Their numbers of teeth to choose from.</param>
    /// <param name="ring">The teeth of the ring, so that a pinion's period is its teeth over this.</param>
    /// <param name="min">The least value, in turns of the ring.</param>
    /// <param name="max">The greatest value.</param>
    /// <param name="options">How many sets to return, and how long to look.</param>
    /// <param name="cancellationToken">Abandons the search.</param>
    /// <exception cref="ArgumentException">The range is empty, the ring has no teeth, or there are too few allowed pinions.</exception>
    public static DesignResult ForPinions(
        int count,
        IEnumerable<long> allowed,
        int ring,
        double min,
        double max,
        DesignOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var range = new Declaration(DeclarationKind.Periods, default)
        {
            Min = min,
            Spares = options?.Spares ?? 0,
            Max = max,
            FullScale = 1,
        };
        return new DesignSearch(new DesignProblem(range, count, allowed, ring), options ?? new(), cancellationToken).Run();
    }

    /// <summary>The table of range against tolerance for a decoder's moduli, from a range of the longest one up to the whole period.</summary>
    /// <param name="reconstructor">A decoder of up to 8 readings. Its own range and method do not matter.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ArgumentException">It has more than 8 readings.</exception>
    public static IReadOnlyList<RangeLevel> RangeLevels(Reconstructor reconstructor, CancellationToken cancellationToken = default)
    {
        Scheme scheme = (reconstructor ?? throw new ArgumentNullException(nameof(reconstructor))).Plan.Scheme;
        return scheme.Count > Limits.LatticeModuli
            ? throw new ArgumentException("The limit is computed for at most 8 readings.", nameof(reconstructor))
            :
            [
                .. RangeTable
                    .Levels(scheme, cancellationToken)
                    .Select(row => new RangeLevel(
                        row.Level.ToDouble(),
                        (row.Length ?? scheme.Period.GetValueOrDefault()).ToDouble(),
                        row.Length is null
                    )),
            ];
    }
}
