namespace RobustCrt.Logs;

/// <summary>Bytes that were already read, and then the rest of a stream that cannot seek back to them.</summary>
internal sealed class JoinedStream(ReadOnlyMemory<byte> start, Stream rest) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (start.IsEmpty)
        {
            return rest.Read(buffer, offset, count);
        }

        count = Math.Min(count, start.Length);
        start[..count].CopyTo(buffer.AsMemory(offset));
        start = start[count..];
        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
