using RobustCrt.Declarations;

namespace RobustCrt.Calibrating;

/// <summary>A guess at one unit's flaws, in turns of the raw readings.</summary>
/// <param name="Directions">1 or −1 for each reading.</param>
/// <param name="Errors">For each reading, the factors of <see cref="FitRow.Basis"/> in its error. The first is the offset.</param>
internal sealed record Unit(int[] Directions, double[] Errors)
{
    /// <summary>A projector's gamma needs this many; a magnet off centre needs two.</summary>
    public const int MostHarmonics = 6;

    public const int Terms = 1 + 2 * MostHarmonics;

    public int Harmonics { get; init; }

    public bool IsZeroKnown { get; init; }

    public bool IsDirectionKnown { get; init; }

    public static Unit Flawless(int count) => new([.. Enumerable.Repeat(1, count)], new double[count * Terms]);

    /// <summary>A corrected reading, as turns from the value's zero.</summary>
    public double Turns(FitRow row, int i, RealChannel channel)
    {
        double turns = row.Turns[i];
        for (int at = i * Terms; at <= i * Terms + 2 * Harmonics; at++)
        {
            turns -= Errors[at] * row.Basis[at];
        }

        return Directions[i] * turns - channel.Offset / channel.FullScale;
    }

    public Unit WithHarmonics(int harmonics) =>
        this with
        {
            Harmonics = harmonics,
            Errors = [.. Errors.Select((error, at) => at % Terms <= 2 * harmonics ? error : 0)],
        };

    /// <summary>The same unit with a constant added to every value.</summary>
    public Unit Shifted(double shift, RealChannel[] channels) =>
        WithOffsets(i => Errors[i * Terms] - Directions[i] * shift / channels[i].Period);

    /// <summary>The same unit with every value negated.</summary>
    public Unit Mirrored(RealChannel[] channels) =>
        WithOffsets(i => Errors[i * Terms] + 2 * Directions[i] * channels[i].Offset / channels[i].FullScale) with
        {
            Directions = [.. Directions.Select(direction => -direction)],
        };

    public Unit WithOffsets(Func<int, double> offset) =>
        this with
        {
            Errors = [.. Errors.Select((error, at) => at % Terms == 0 ? RealChannel.Wrap(offset(at / Terms)) : error)],
        };
}
