namespace RobustCrt.Cli;

/// <summary>An input that several readers go through, each at its own pace. A pipe is first copied to a temporary file.</summary>
internal sealed class Rereadable : IDisposable
{
    private readonly List<Stream> _streams = [];
    private readonly string? _copy;
    private readonly string _path;

    public Rereadable(Stream input)
    {
        if (input is FileStream { CanSeek: true } file)
        {
            _path = file.Name;
            return;
        }

        using FileStream copy = Drafts.Create(Path.GetTempPath(), isPrivate: true);
        _path = _copy = copy.Name;
        input.CopyTo(copy);
    }

    public Stream Open()
    {
        _streams.Add(new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));
        return _streams[^1];
    }

    public void Dispose()
    {
        _streams.ForEach(stream => stream.Dispose());
        Drafts.Delete(_copy);
    }
}
