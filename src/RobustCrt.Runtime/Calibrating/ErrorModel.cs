using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>Where each kind of error stands among one reading's terms.</summary>
internal static class Terms
{
    public const int Offset = 0;

    /// <summary>The cosine and the sine of each harmonic of the reading.</summary>
    public const int Ripple = 1;

    /// <summary>The same for the disc's angle.</summary>
    public const int Runout = Ripple + 2 * Limits.RippleHarmonics;

    /// <summary>Error that follows the direction of motion. A correction cannot know that, so it only keeps it out of the other terms.</summary>
    public const int Backlash = Runout + 2 * Limits.RunoutHarmonics;

    /// <summary>The same for error that follows the speed.</summary>
    public const int Delay = Backlash + 1;

    public const int Count = Delay + 1;

    /// <summary>
    /// The ripples to try, from the fewest terms. A magnet that is off centre or tilted has the first two harmonics, and
    /// N phase steps have only the multiples of N. Each is a first harmonic with its multiples up to a last.
    /// </summary>
    public static (int First, int Last)[] UsualRipples =>
        [(1, 1), (4, 4), (1, 2), (3, Limits.RippleHarmonics), (1, 3), (1, 4), (1, Limits.RippleHarmonics)];

    public static bool IsRipple(int term) => term is >= Ripple and < Runout;
}

/// <summary>An estimate of one device's errors, in turns of the raw readings.</summary>
/// <param name="Directions">1 or −1 for each reading.</param>
/// <param name="Errors">For each reading, the factors of <see cref="FitRow.Basis"/> in its error.</param>
internal sealed record ErrorModel(int[] Directions, double[] Errors)
{
    public bool IsZeroKnown { get; init; }

    public bool IsDirectionKnown { get; init; }

    /// <summary>What a calibration can correct.</summary>
    public ErrorModel WithoutMotion => Only(term => term < Terms.Backlash);

    public static ErrorModel None(int count) => new([.. Enumerable.Repeat(1, count)], new double[count * Terms.Count]);

    public double Of(int reading, int term) => Errors[reading * Terms.Count + term];

    /// <summary>A corrected reading, as turns from the value's zero.</summary>
    public double Turns(FitRow row, int i, RealChannel channel)
    {
        double turns = row.Turns[i];
        for (int at = i * Terms.Count; at < (i + 1) * Terms.Count; at++)
        {
            turns -= Errors[at] * row.Basis[at];
        }

        return Directions[i] * turns - channel.Offset / channel.FullScale;
    }

    /// <summary>The same with the other terms at zero.</summary>
    public ErrorModel Only(Func<int, bool> isKept) => With((i, term) => isKept(term) ? Of(i, term) : 0);

    /// <summary>The same device with a constant added to every value.</summary>
    public ErrorModel Shifted(double shift, RealChannel[] channels) =>
        WithOffsets(i => Of(i, Terms.Offset) - Directions[i] * shift / channels[i].Period);

    /// <summary>The same device with every value negated.</summary>
    public ErrorModel Mirrored(RealChannel[] channels) =>
        WithOffsets(i => Of(i, Terms.Offset) + 2 * Directions[i] * channels[i].Offset / channels[i].FullScale) with
        {
            Directions = [.. Directions.Select(direction => -direction)],
        };

    public ErrorModel WithOffsets(Func<int, double> offset) =>
        With((i, term) => term == Terms.Offset ? RealChannel.Wrap(offset(i)) : Of(i, term));

    /// <summary>The same with the errors that a function of the reading and the term gives.</summary>
    public ErrorModel With(Func<int, int, double> error) =>
        this with
        {
            Errors = [.. Errors.Select((_, at) => error(at / Terms.Count, at % Terms.Count))],
        };
}
