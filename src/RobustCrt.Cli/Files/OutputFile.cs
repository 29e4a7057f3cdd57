using RobustCrt.Calibrating;

namespace RobustCrt.Cli;

/// <summary>
/// A file that the user named for a result. A regular one gets a draft beside it, so that a failed run leaves it as it
/// was. Anything else, such as a FIFO or a device, is written into.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const UnixFileMode AnyWriter = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private readonly string _path;
    private readonly FileStream? _existing;
    private readonly FileStream? _draft;

    /// <exception cref="IOException">It cannot be written.</exception>
    public OutputFile(string path)
    {
        _path = path.Length > 0 ? Paths.Resolve(path) : throw new ArgumentException("The name of the file to write is empty.");
        if (Paths.Descriptor(_path) is { } descriptor)
        {
            // The descriptor itself, so that its position and its appending count.
            Stream = DescriptorStream.Of(descriptor, $"'{path}'");
            return;
        }

        if (Directory.Exists(_path) || IsReadOnly(_path))
        {
            throw new IOException($"Cannot write '{path}': it is {(Directory.Exists(_path) ? "a folder" : "read-only")}.");
        }

        _existing = OpenExisting(_path);
        FileStream target = _existing is not null && !IsRegular(_existing) ? _existing : _draft = CreateDraft();
        Stream = new DescriptorStream(target.SafeFileHandle, $"'{path}'");
    }

    public Stream Stream { get; }

    /// <summary>Writes text, and then puts the file in its place.</summary>
    public void Commit(string text)
    {
        Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
        Commit();
    }

    public void Commit()
    {
        if (_draft is null)
        {
            return;
        }

        // If the machine stops while the file is overwritten, the draft has to be whole.
        _draft.Flush(flushToDisk: _existing is not null);
        _draft.Dispose();
        Drafts.Uninterrupted(
            _existing is null
                ? () => File.Move(_draft.Name, _path, overwrite: true)
                : () => SafeFile.CopyInto(_existing, _draft.Name, keepDraft: () => Drafts.Keep(_draft.Name))
        );
    }

    public void Dispose()
    {
        _existing?.Dispose();
        _draft?.Dispose();
        Drafts.Delete(_draft?.Name);
    }

    /// <summary>The superuser may write anything, so opening the file would not tell.</summary>
    private static bool IsReadOnly(string path) =>
        File.Exists(path) && (OperatingSystem.IsWindows() ? new FileInfo(path).IsReadOnly : (File.GetUnixFileMode(path) & AnyWriter) == 0);

    private static FileStream? OpenExisting(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>A device such as /dev/null can seek and has no length, like an empty file, but it cannot be truncated.</summary>
    private static bool IsRegular(FileStream file)
    {
        try
        {
            if (file.Length == 0)
            {
                file.SetLength(0);
            }

            return true;
        }
        catch (Exception error) when (error is IOException or NotSupportedException)
        {
            return false;
        }
    }

    private FileStream CreateDraft()
    {
        try
        {
            return Drafts.Create(Path.GetDirectoryName(_path) ?? "", isPrivate: _existing is not null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A file may be writable in a folder that is not.
            return _existing is null
                ? throw new IOException($"Cannot write '{_path}': no file can be made in its folder.", error)
                : Drafts.Create(Path.GetTempPath(), isPrivate: true);
        }
    }
}
