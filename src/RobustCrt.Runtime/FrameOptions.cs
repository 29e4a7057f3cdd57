namespace RobustCrt;

/// <summary>How the pixels of a frame vote. The default is a window of 7, two candidates and two rounds.</summary>
public readonly record struct FrameOptions
{
    /// <summary>The most that <see cref="Window"/> may be.</summary>
    public const int WidestWindow = 31;

    /// <summary>The most that <see cref="Rounds"/> may be.</summary>
    public const int MostRounds = 16;

    private readonly int? _window;
    private readonly int? _candidates;
    private readonly int? _rounds;

    /// <summary>The side of the square of pixels that vote: an odd number from 1 to 31.</summary>
    public int Window
    {
        get => _window ?? 7;
        init => _window = value;
    }

    /// <summary>How many of each pixel's best foldings stand, from 1 to 8. More mend more noise, and blur more edges.</summary>
    public int Candidates
    {
        get => _candidates ?? 2;
        init => _candidates = value;
    }

    /// <summary>How often the vote is taken, from 1 to 16. The first round's voters are each pixel's best value, and later ones the winners.</summary>
    public int Rounds
    {
        get => _rounds ?? 2;
        init => _rounds = value;
    }

    /// <summary>The same as setting the properties, for C# before version 9.</summary>
    /// <param name="window">See <see cref="Window"/>.</param>
    /// <param name="candidates">See <see cref="Candidates"/>.</param>
    /// <param name="rounds">See <see cref="Rounds"/>.</param>
    public FrameOptions(int? window = null, int? candidates = null, int? rounds = null)
    {
        _window = window;
        _candidates = candidates;
        _rounds = rounds;
    }
}
