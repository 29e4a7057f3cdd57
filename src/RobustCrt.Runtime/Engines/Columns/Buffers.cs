namespace RobustCrt.Engines;

/// <summary>
/// Each thread's working arrays, which are kept from call to call. A pool would round a frame up to a power of two.
/// An array may be longer than was asked for, holds anything, and belongs to its caller until the thread asks for it again.
/// </summary>
internal static class Buffers<T>
{
    [ThreadStatic]
    private static Buffer<T> _sample,
        _correctedSample,
        _correctedBlock,
        _guessColumns,
        _frameCopies,
        _bandEdges,
        _band,
        _supportCounts,
        _steps,
        _tile;

    /// <summary>The readings of one sample.</summary>
    public static T[] Sample(int length) => _sample.AtLeast(length);

    /// <summary>The readings of one sample after a calibration.</summary>
    public static T[] CorrectedSample(int length) => _correctedSample.AtLeast(length);

    /// <summary>Some rows of a batch after a calibration.</summary>
    public static T[] CorrectedBlock(int length) => _correctedBlock.AtLeast(length);

    /// <summary>Some rows of ReconstructManyNear, with their guesses.</summary>
    public static T[] GuessColumns(int length) => _guessColumns.AtLeast(length);

    /// <summary>The readings of a frame that cannot be read where they are.</summary>
    public static T[] FrameCopies(int length) => _frameCopies.AtLeast(length);

    /// <summary>What a frame's paths carry from one band of rows to the next.</summary>
    public static T[] BandEdges(int length) => _bandEdges.AtLeast(length);

    /// <summary>What the paths propose within one band.</summary>
    public static T[] Band(int length) => _band.AtLeast(length);

    /// <summary>The agreeing and the present neighbours of one row of pixels.</summary>
    public static T[] SupportCounts(int length) => _supportCounts.AtLeast(length);

    /// <summary>What is known of one tile of a scan.</summary>
    public static T[] Tile(int length) => _tile.AtLeast(length);

    /// <summary>Something for each phase step, such as its image or its cosine and sine.</summary>
    public static T[] Steps(int length) => _steps.AtLeast(length);
}

/// <summary>An array that grows as needed.</summary>
internal struct Buffer<T>
{
    /// <summary>The collector may take back an array that is longer than this.</summary>
    private const int LongestKept = 1 << 20;

    private T[]? _short;
    private WeakReference<T[]>? _long;

    public T[] AtLeast(int length)
    {
        if (length <= LongestKept)
        {
            return _short?.Length >= length ? _short : _short = new T[length];
        }

        if (_long is null || !_long.TryGetTarget(out T[]? array) || array.Length < length)
        {
            array = new T[length];
            _long = new WeakReference<T[]>(array);
        }

        return array;
    }
}
