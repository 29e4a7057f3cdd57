namespace RobustCrt.Cli;

/// <summary>The temporary files of this process, so that a signal that ends it can take them along.</summary>
internal static class Drafts
{
    private static readonly HashSet<string> Open = [];

    /// <param name="folder">Where to make it.</param>
    /// <param name="isPrivate">Whether only its owner may read it.</param>
    public static FileStream Create(string folder, bool isPrivate)
    {
        string path = Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isPrivate && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        lock (Open)
        {
            var stream = new FileStream(path, options);
            Open.Add(stream.Name);
            return stream;
        }
    }

    /// <summary>Does something that a signal has to wait for.</summary>
    public static void Uninterrupted(Action action)
    {
        lock (Open)
        {
            action();
        }
    }

    /// <summary>Leaves a draft for the user.</summary>
    public static void Keep(string path) => Uninterrupted(() => Open.Remove(path));

    public static void Delete(string? path)
    {
        lock (Open)
        {
            if (path is not null && Open.Remove(path))
            {
                File.Delete(path);
            }
        }
    }

    public static void DeleteAll()
    {
        lock (Open)
        {
            Array.ForEach([.. Open], Delete);
        }
    }
}
