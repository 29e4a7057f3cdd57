using System.IO.Compression;
using System.Text;
using RobustCrt.Logs;

namespace RobustCrt.Cli;

/// <summary>The file that a decoded log goes to. It keeps the log's encoding, and is compressed if its name says so.</summary>
internal sealed class CsvFile : IDisposable
{
    private readonly OutputFile _file;

    public CsvFile(string path, CsvLog log)
    {
        _file = new OutputFile(path);
        bool compresses = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        Stream bytes = compresses ? new GZipStream(_file.Stream, CompressionLevel.Fastest) : _file.Stream;
        bytes.Write(log.ByteOrderMark);
        Stream = log.WideEncoding is { } wide ? Encoding.CreateTranscodingStream(bytes, wide, Encoding.UTF8) : bytes;
    }

    public Stream Stream { get; }

    public void Commit()
    {
        Stream.Dispose();
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();
}
