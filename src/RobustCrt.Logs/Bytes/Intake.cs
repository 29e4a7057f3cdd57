namespace RobustCrt.Logs;

/// <summary>Reads a stream that may be a live pipe, without ever being stuck in a read that cannot be abandoned.</summary>
internal sealed class Intake(Stream stream, bool mayWait, CancellationToken cancellation)
{
    /// <summary>The size of a pipe's buffer on Linux.</summary>
    public const int ChunkSize = 1 << 16;

    private readonly byte[] _chunk = new byte[ChunkSize];
    private Task<int>? _pending;

    /// <summary>The next bytes, valid until the next call: empty at the end, and null if none came in time.</summary>
    public ReadOnlyMemory<byte>? Read(TimeSpan patience)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!mayWait)
        {
            return _chunk.AsMemory(0, ReadChunk());
        }

        _pending ??= Task.Run(ReadChunk, CancellationToken.None);
        if (Task.WaitAny([_pending], (int)patience.TotalMilliseconds, cancellation) < 0)
        {
            return null;
        }

        int count = _pending.GetAwaiter().GetResult();
        _pending = null;
        return _chunk.AsMemory(0, count);
    }

    public ReadOnlyMemory<byte> Read() => Read(Timeout.InfiniteTimeSpan).GetValueOrDefault();

    private int ReadChunk() => stream.Read(_chunk, 0, _chunk.Length);
}
