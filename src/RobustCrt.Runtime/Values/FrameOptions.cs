namespace RobustCrt;

/// <summary>How a frame is decoded. The default is one thread, and support from a window of 7.</summary>
public readonly record struct FrameOptions
{
    /// <summary>The most that <see cref="Window"/> may be.</summary>
    public const int WidestWindow = 31;

    /// <summary>The most that <see cref="Rounds"/> may be.</summary>
    public const int MostRounds = 16;

    private readonly int? _window;
    private readonly int? _candidates;
    private readonly int? _rounds;
    private readonly int? _threads;

    /// <summary>The side of the square over which support is counted: an odd number from 1 to 31. Pass 1 to decode each pixel without its neighbours. Other numbers have no effect.</summary>
    public int Window
    {
        get => _window ?? 7;
        init => _window = value;
    }

    /// <summary>From 1 to 8. With 1, each pixel is decoded alone; any other makes no difference.</summary>
    public int Candidates
    {
        get => _candidates ?? 2;
        init => _candidates = value;
    }

    /// <summary>From 1 to 16. It makes no difference.</summary>
    public int Rounds
    {
        get => _rounds ?? 2;
        init => _rounds = value;
    }

    /// <summary>The most threads to use, from 1. A frame uses up to two. No result depends on it.</summary>
    public int Threads
    {
        get => _threads ?? 1;
        init => _threads = value;
    }

    /// <summary>The same with <see cref="Threads"/> set, for C# before version 9.</summary>
    public FrameOptions WithThreads(int threads) => this with { Threads = threads };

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
