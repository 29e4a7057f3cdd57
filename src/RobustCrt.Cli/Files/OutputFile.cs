using Mono.Unix;
using Mono.Unix.Native;

namespace RobustCrt.Cli;

/// <summary>
/// A file that the user named for a result. A regular one is written beside its place and put there only at the end, so
/// that a failed run leaves it as it was. Anything else, such as a FIFO or a device, is written into.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const UnixFileMode AnyWriter = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private readonly string _path;
    private readonly string? _draft;

    // Whether moving the draft over the file leaves its owner, its group and its other names as they were.
    private readonly bool _mayMove = true;

    /// <exception cref="IOException">It cannot be written.</exception>
    public OutputFile(string path)
    {
        _path = path.Length > 0 ? Paths.Resolve(path) : throw new ArgumentException("The name of the file to write is empty.");
        if (Directory.Exists(_path))
        {
            throw new IOException($"Cannot write '{path}': it is a folder.");
        }

        if (Paths.Descriptor(_path) is { } descriptor)
        {
            // The descriptor itself, so that its position and its appending count.
            Stream = new UnixStream(descriptor, ownsHandle: false);
            return;
        }

        Stat? old = Status(_path);
        if (old is { } kind && (kind.st_mode & FilePermissions.S_IFMT) != FilePermissions.S_IFREG)
        {
            Stream = new FileStream(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            return;
        }

        if (IsReadOnly(_path))
        {
            throw new IOException($"Cannot write '{path}': it is read-only.");
        }

        string folder = Path.GetDirectoryName(_path) ?? "";
        bool folderIsClosed = old is not null && Syscall.access(folder, AccessModes.W_OK) != 0;
        _draft = Path.Combine(folderIsClosed ? Path.GetTempPath() : folder, $".{Path.GetRandomFileName()}.tmp");
        Stream = Drafts.Create(_draft, isPrivate: old is not null);
        if (old is { } file)
        {
            _mayMove = !folderIsClosed && file.st_nlink == 1 && TakeOver(file, _draft);
        }
    }

    public Stream Stream { get; }

    /// <summary>Writes a whole file, or nothing.</summary>
    public static void Write(string path, string text)
    {
        using var file = new OutputFile(path);
        file.Commit(text);
    }

    /// <summary>Writes text, and then puts the file in its place.</summary>
    public void Commit(string text)
    {
        Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
        Commit();
    }

    public void Commit()
    {
        Stream.Dispose();
        if (_draft is not null)
        {
            Drafts.Uninterrupted(_mayMove ? () => File.Move(_draft, _path, overwrite: true) : () => CopyInto(_draft, _path));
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
            Drafts.Delete(_draft);
        }
    }

    private static Stat? Status(string path) => !OperatingSystem.IsWindows() && Syscall.stat(path, out Stat status) == 0 ? status : null;

    /// <summary>The superuser may write anything, so a file with no write permission at all counts too.</summary>
    private static bool IsReadOnly(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        return OperatingSystem.IsWindows()
            ? new FileInfo(path).IsReadOnly
            : (File.GetUnixFileMode(path) & AnyWriter) == 0 || Syscall.access(path, AccessModes.W_OK) != 0;
    }

    /// <summary>Gives the draft a file's owner, group and permissions, and says whether that was allowed.</summary>
    private static bool TakeOver(Stat file, string draft) =>
        Syscall.chown(draft, unchecked((int)file.st_uid), unchecked((int)file.st_gid)) == 0
        && Syscall.chmod(draft, file.st_mode & FilePermissions.ALLPERMS) == 0;

    /// <summary>The part past the old end goes first, so that a full disk shows before anything is overwritten.</summary>
    private static void CopyInto(string draft, string path)
    {
        using FileStream source = File.OpenRead(draft);
        using var target = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        long oldLength = target.Length;
        try
        {
            source.Position = target.Position = oldLength;
            source.CopyTo(target);
        }
        catch (IOException)
        {
            target.SetLength(oldLength);
            throw;
        }

        source.Position = target.Position = 0;
        source.CopyTo(target);
        target.SetLength(source.Length);
    }
}
