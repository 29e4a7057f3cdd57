using RobustCrt.Declarations;

namespace RobustCrt.Plans;

/// <summary>The corrections that a kernel applies to raw readings before it decodes them.</summary>
/// <param name="Readings">Those of each of the plan's readings, in the plan's units.</param>
/// <param name="HasRunout">Whether the first two readings give a disc's angle, on which further corrections depend.</param>
internal sealed record Baked(IReadOnlyList<ReadingCalibration> Readings, bool HasRunout)
{
    /// <summary>The error of a corrected real, in turns, where it is close to the rounding of a double.</summary>
    public const double ForDoubles = 1e-15;

    /// <summary>The same for a float, which holds a reading only to this share of a turn.</summary>
    public const double ForSingles = 1e-7;

    /// <summary>How far a corrected real may be off, in turns. A looser limit needs fewer terms.</summary>
    public double Precision { get; init; } = ForDoubles;

    /// <summary>A plan whose kernels take raw readings.</summary>
    /// <param name="plan">The plan for corrected readings.</param>
    /// <param name="calibration">It has been adapted to that plan.</param>
    public static Plan Into(Plan plan, Calibration calibration)
    {
        // A set that lacks either of the first two readings has no angle, and keeps its runout.
        const long FirstTwo = 0b11;
        Baked Of(Subset set) =>
            new([.. set.Kept.Select(i => calibration.Readings[i])], calibration.HasRunout && (set.Ignored & FirstTwo) == 0);

        return plan with
        {
            Baked = new(calibration.Readings, calibration.HasRunout),
            Parts = [.. plan.Parts.Select(part => part with { Plan = part.Plan with { Baked = Of(part.Subset) } })],
        };
    }
}
