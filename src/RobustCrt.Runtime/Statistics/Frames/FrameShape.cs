using static System.FormattableString;

namespace RobustCrt.Statistics;

/// <summary>The size of a frame, and what every way of voting on it agrees on.</summary>
internal readonly record struct FrameShape(int Width, int Height)
{
    /// <summary>A candidate that costs this much more than the best never wins, so a thin feature that its own readings are sure of stays.</summary>
    public const double MostExtraCost = 100;

    /// <summary>Room past the end of a buffer for the rest of the widest vector.</summary>
    public const int Spare = 16;

    public int Length => Width * Height;

    /// <summary>How near a neighbour's value has to be to a candidate to vote for it.</summary>
    public static double Reach(Model model)
    {
        double shortest = double.PositiveInfinity;
        foreach (double period in model.Periods)
        {
            shortest = Math.Min(shortest, period);
        }

        return shortest / 2;
    }

    public static FrameShape Checked(int length, int width, FrameOptions options, int readings)
    {
        if (width < 1 || length % width != 0)
        {
            throw new ArgumentException(
                Invariant($"The width must be positive and divide the length, {length}; it is {width}."),
                nameof(width)
            );
        }

        bool isValid =
            options.Window is >= 1 and <= FrameOptions.WidestWindow
            && options.Window % 2 == 1
            && options.Candidates is >= 1 and <= Shortlist.Longest
            && options.Rounds is >= 1 and <= FrameOptions.MostRounds;
        if (!isValid)
        {
            throw new ArgumentException(
                Invariant(
                    $"The window must be odd and at most {FrameOptions.WidestWindow}, the candidates from 1 to {Shortlist.Longest}, and the rounds from 1 to {FrameOptions.MostRounds}."
                ),
                nameof(options)
            );
        }

        // Every plane of a kind has to fit one array, with its border.
        long padded = (width + Spare + (long)options.Window) * (length / width + options.Window);
        return padded * Math.Max(readings, options.Candidates + 2) <= int.MaxValue / 2
            ? new FrameShape(width, length / width)
            : throw new ArgumentException("The frame is too large. Decode it in bands.", nameof(length));
    }
}
