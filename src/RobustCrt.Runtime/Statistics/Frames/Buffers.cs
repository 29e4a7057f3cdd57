namespace RobustCrt.Statistics;

/// <summary>Arrays on loan. netstandard2.0 has no pool, so there each thread keeps the few that it last used.</summary>
internal static class Buffers<T>
{
#if NET
    public static T[] Rent(int length) => System.Buffers.ArrayPool<T>.Shared.Rent(length);

    public static void Return(T[] buffer) => System.Buffers.ArrayPool<T>.Shared.Return(buffer);
#else
    [ThreadStatic]
    private static List<T[]>? _free;

    public static T[] Rent(int length)
    {
        _free ??= [];
        if (_free.Count == 0)
        {
            return new T[length];
        }

        // The smallest that is long enough. If none is, one gives way to a longer one.
        int best = 0;
        for (int k = 1; k < _free.Count; k++)
        {
            bool isCloser = _free[k].Length >= length && (_free[best].Length < length || _free[k].Length < _free[best].Length);
            best = isCloser ? k : best;
        }

        T[] buffer = _free[best];
        _free.RemoveAt(best);
        return buffer.Length >= length ? buffer : new T[length];
    }

    public static void Return(T[] buffer) => (_free ??= []).Add(buffer);
#endif
}
