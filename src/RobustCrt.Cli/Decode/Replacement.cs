namespace RobustCrt.Cli;

/// <summary>Writes a file beside its final place and moves it there at the end, so that a failed run leaves the old one as it was.</summary>
internal sealed class Replacement : IDisposable
{
    private readonly string _path;
    private readonly string? _temporary;

    public Replacement(string path)
    {
        var file = new FileInfo(path);
        _path = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName;
        if (Directory.Exists(_path) || !Directory.Exists(Path.GetDirectoryName(_path)))
        {
            throw new IOException($"Cannot write '{path}': {(Directory.Exists(_path) ? "it is a folder" : "its folder does not exist")}.");
        }

        // A device such as /dev/null is written to, never replaced.
        bool isDevice =
            file.FullName.StartsWith("/dev/", StringComparison.Ordinal) && !file.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal);
        _temporary = isDevice ? null : Path.Combine(Path.GetDirectoryName(_path) ?? "", $".{Path.GetRandomFileName()}.tmp");
        Stream = new FileStream(_temporary ?? file.FullName, isDevice ? FileMode.Open : FileMode.CreateNew, FileAccess.Write);
        if (_temporary is not null && File.Exists(_path) && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(_temporary, File.GetUnixFileMode(_path));
        }
    }

    public Stream Stream { get; }

    public void Commit()
    {
        Stream.Dispose();
        if (_temporary is not null)
        {
            File.Move(_temporary, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (_temporary is not null)
            {
                File.Delete(_temporary);
            }
        }
    }
}
