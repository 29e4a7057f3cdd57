namespace RobustCrt.Engines;

/// <summary>
/// Each thread's own array for one purpose, kept from call to call. A pool would round a frame up to a power of two.
/// </summary>
/// <typeparam name="T">Its elements.</typeparam>
/// <typeparam name="TPurpose">Tells apart the arrays that are in use at once.</typeparam>
internal static class Scratch<T, TPurpose>
{
    /// <summary>The collector may take back an array that is longer than this.</summary>
    private const int LongestKept = 1 << 20;

    [ThreadStatic]
    private static T[]? _kept;

    [ThreadStatic]
    private static WeakReference<T[]>? _lent;

    /// <summary>For short arrays on netstandard2.0, which has no slices.</summary>
    public static T[] Exactly(int length) => _kept?.Length == length ? _kept : _kept = new T[length];

    /// <summary>It may be longer, and holds anything.</summary>
    public static T[] Get(int length)
    {
        if (length <= LongestKept)
        {
            return _kept?.Length >= length ? _kept : _kept = new T[length];
        }

        if (_lent is null || !_lent.TryGetTarget(out T[]? array) || array.Length < length)
        {
            array = new T[length];
            _lent = new WeakReference<T[]>(array);
        }

        return array;
    }
}
