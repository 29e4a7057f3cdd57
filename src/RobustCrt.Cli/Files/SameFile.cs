namespace RobustCrt.Cli;

/// <summary>Keeps a result from being written over another file of the same call.</summary>
internal static class SameFile
{
    /// <summary>Throws where a file that is to be written is also one of some others, under any name.</summary>
    public static void Refuse(string? written, params string?[] others)
    {
        // Windows has no name for standard input, and its shells keep others from writing to the file behind it.
        bool IsFile(string path) => path != "-" && !(OperatingSystem.IsWindows() && path == Paths.StandardInput);
        if (written is not null && IsFile(written) && others.OfType<string>().Where(IsFile).Any(other => AreOne(written, other)))
        {
            throw new ArgumentException($"'{written}' is named twice, and would be overwritten. Choose another file.");
        }
    }

    private static bool AreOne(string first, string second)
    {
        (first, second) = (Paths.Resolve(first), Paths.Resolve(second));
        bool ignoresCase = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();
        return first.Equals(second, ignoresCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal)
            || (HasContent(first) && HasContent(second) && ShareALock(first, second));
    }

    /// <summary>A FIFO or a device has none, and must not be opened to look.</summary>
    private static bool HasContent(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)) is FileInfo { Exists: true, Length: > 0 };
    }

    /// <summary>A lock belongs to the file and not to its name, so this finds hard links, mounts and disks that ignore case.</summary>
    private static bool ShareALock(string first, string second)
    {
        if (!CanLock(second))
        {
            return false;
        }

        using FileStream? held = Lock(first);
        return held is not null && !CanLock(second);
    }

    private static bool CanLock(string path)
    {
        using FileStream? held = Lock(path);
        return held is not null;
    }

    private static FileStream? Lock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
